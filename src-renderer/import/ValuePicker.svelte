<!-- Some of a column's values, each with its number of rows. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import type { ColumnValues } from '../../src-main/contract/preview.ts'
  import { formatCount } from '../../src-main/contract/wording.ts'
  import Checklist from '../common/Checklist.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import type { ImportSession } from './session.svelte.ts'

  interface Props {
    session: ImportSession
    column: string
    chosen: string[]
    onChange: (chosen: string[]) => void
  }
  let { session, column, chosen, onChange }: Props = $props()

  const SEARCH_ABOVE = 8
  const request = new Request<ColumnValues>()
  let query = $state('')
  const { distinct, values } = $derived(request.value ?? { distinct: 0, values: [] })
  const choices = $derived.by(() => {
    const typed = query.trim()
    const listed = values.map(({ value, count }) => ({ value, label: value || '(empty)', detail: formatCount(count) }))
    // A value too rare to be listed can still be chosen, by typing it.
    const rare = [...new Set([...chosen, ...(typed && distinct > values.length ? [typed] : [])])]
      .filter((value) => !values.some((each) => each.value === value))
      .map((value) => ({ value, label: value || '(empty)' }))
    return [...listed, ...rare].filter(({ label }) => label.toLowerCase().includes(typed.toLowerCase()))
  })

  const wanted = $derived(JSON.stringify([column, session.reading.encoding]))
  $effect(() => {
    void wanted
    untrack(() => {
      const reading = { ...session.reading, where: undefined }
      void request.run(() => call('columnValues', { source: session.source, reading, column }))
    })
  })
</script>

{#if distinct > SEARCH_ABOVE}
  <input
    type="text"
    aria-label="Find a value of {column}"
    placeholder="Find among {formatCount(distinct)} values"
    bind:value={query}
  />
{/if}
{#if request.failure}
  <p class="hint" role="alert">{request.failure.message}</p>
{:else if request.value}
  <Checklist {choices} {chosen} {onChange} />
{:else}
  <p class="hint">Counting the values…</p>
{/if}

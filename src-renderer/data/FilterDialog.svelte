<!-- Limits the rows by one column: to some of its values, to those that contain a text, or to a range. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import type { ColumnInfo, ColumnValues, RowFilter } from '../../src-main/contract/preview.ts'
  import type { Reading } from '../../src-main/contract/reading.ts'
  import { formatCount } from '../../src-main/contract/wording.ts'
  import Callout from '../common/Callout.svelte'
  import Checklist from '../common/Checklist.svelte'
  import Dialog from '../common/Dialog.svelte'
  import Field from '../common/Field.svelte'
  import Tabs from '../common/Tabs.svelte'
  import type { Exploration } from '../explore/exploration.svelte.ts'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'

  interface Props {
    source: string
    reading: Reading
    info: ColumnInfo
    brushes: Exploration
    onClose: () => void
  }
  let { source, reading, info, brushes, onClose }: Props = $props()

  const DATES = 'Such as 2016-02-01 or 2016-02-01 18:00.'
  const RANGE_HINTS: Partial<Record<ColumnInfo['type'], string>> = {
    number: 'Numbers with a decimal point.',
    date: DATES,
    'date-time': DATES,
    time: 'Such as 18:00. It may run through midnight.',
  }
  const { name: column, type } = untrack(() => info)
  const tabs: { id: RowFilter['kind']; label: string }[] = [
    ...(RANGE_HINTS[type] ? [{ id: 'range' as const, label: 'Range' }] : []),
    { id: 'values', label: 'Values' },
    { id: 'text', label: 'Text' },
  ]
  const before = untrack(() => brushes.filters.find(({ filter }) => filter.column === column)?.filter)
  const draft = $state({ kind: tabs[0].id, values: [] as string[], text: '', from: '', to: '', ...before })
  let query = $state('')
  let isOpen = true

  const counted = new Request<ColumnValues>()
  const applying = new Request<void>()
  $effect(() => {
    if (draft.kind !== 'values') return
    untrack(() => counted.value ?? counted.run(() => call('columnValues', { source, reading, column })))
  })
  const choices = $derived(
    (counted.value?.values ?? [])
      .map(({ value, count }) => ({ value, label: value || '(empty)', detail: formatCount(count) }))
      .filter(({ label }) => label.toLowerCase().includes(query.trim().toLowerCase())),
  )

  /** With nothing filled in, there is none. */
  function filterOf({ kind, values, text, from, to }: typeof draft): RowFilter | undefined {
    if (kind === 'values') return values.length > 0 ? { kind, column, values: [...values] } : undefined
    if (kind === 'text') return text ? { kind, column, text } : undefined
    return from.trim() || to.trim() ? { kind, column, from: from.trim(), to: to.trim() } : undefined
  }

  function close(): void {
    isOpen = false
    onClose()
  }

  async function apply(): Promise<void> {
    const filter = filterOf(draft)
    const applied = filter && { filter, passes: await call('filterRows', { source, reading, filter }) }
    if (!isOpen) return
    brushes.setFilter(column, applied)
    close()
  }
</script>

<Dialog
  title="Filter by {column}"
  action="Apply"
  width={400}
  canSubmit={!applying.isBusy}
  onSubmit={() => applying.run(apply)}
  onClose={close}
>
  <Tabs label="Kinds of filter" {tabs} bind:selected={draft.kind} />
  <div role="tabpanel" aria-label={tabs.find(({ id }) => id === draft.kind)?.label}>
    {#if draft.kind === 'range'}
      <Field label="From">
        {#snippet children(control)}
          <input {...control} type="text" placeholder="No limit" data-first-focus bind:value={draft.from} />
        {/snippet}
      </Field>
      <Field label="To" hint="{RANGE_HINTS[type]} Both ends are included.">
        {#snippet children(control)}<input
            {...control}
            type="text"
            placeholder="No limit"
            bind:value={draft.to}
          />{/snippet}
      </Field>
    {:else if draft.kind === 'text'}
      <Field label="Contains" hint="Capitals and accents make no difference.">
        {#snippet children(control)}<input
            {...control}
            type="text"
            data-first-focus
            bind:value={draft.text}
          />{/snippet}
      </Field>
    {:else}
      <input type="text" aria-label="Find a value" placeholder="Find a value" data-first-focus bind:value={query} />
      {#if counted.value}
        {@const { distinct, values } = counted.value}
        <Checklist {choices} chosen={draft.values} onChange={(chosen) => (draft.values = chosen)} />
        <p class="hint">
          The counts are of the whole file.
          {#if distinct > values.length}
            These are the {formatCount(values.length)} commonest of {formatCount(distinct)} values: find others by text.
          {/if}
        </p>
      {:else}
        <p class="hint">{counted.failure?.message ?? 'Counting the values…'}</p>
      {/if}
    {/if}
  </div>
  {#if applying.failure}<Callout level="error">{applying.failure.message}</Callout>{/if}
</Dialog>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
  }
</style>

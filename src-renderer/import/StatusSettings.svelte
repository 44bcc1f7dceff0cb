<!-- Every status value found, with those that count as the event ticked. -->
<script lang="ts">
  import { countOf, listOf } from '../../src-main/contract/wording.ts'
  import Checklist from '../common/Checklist.svelte'
  import Disclosure from '../common/Disclosure.svelte'
  import Field from '../common/Field.svelte'
  import type { ImportSession } from './session.svelte.ts'
  import ValuePicker from './ValuePicker.svelte'

  let { session, column }: { session: ImportSession; column: string } = $props()

  const statuses = $derived(session.view?.dataset?.survival?.statuses ?? [])
  const events = $derived(statuses.filter(({ isEvent }) => isEvent))
  /** The preview knows how a typed value matches the file's spellings, so it is followed once it has caught up. */
  const chosen = $derived(
    (session.isReading || statuses.length === 0 ? session.reading.event : undefined) ??
      events.map(({ value }) => value),
  )
  const total = $derived(events.reduce((sum, { count }) => sum + count, 0))
  const onChange = (event: string[]): void => session.change({ event })
</script>

<Disclosure title="Status" summary={listOf(chosen)} open>
  <div data-setting="event">
    <Field
      label="Values of {column} that mean the event happened"
      hint={statuses.length > 0 ? `${countOf(total, 'event')}. The other values are censored.` : undefined}
      isGroup
    >
      {#if statuses.length > 0}
        <Checklist
          choices={statuses.map(({ value, count }) => ({
            value,
            label: value || '(empty)',
            detail: countOf(count, 'row'),
          }))}
          {chosen}
          {onChange}
        />
      {:else}
        <ValuePicker {session} {column} {chosen} {onChange} />
      {/if}
    </Field>
  </div>
</Disclosure>

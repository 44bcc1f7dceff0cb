<script lang="ts">
  import type { DatasetFacts } from '../../src-main/contract/preview.ts'
  import type { ReadingSetting } from '../../src-main/contract/reading.ts'
  import Disclosure from '../common/Disclosure.svelte'
  import Field from '../common/Field.svelte'
  import { wordsFor } from './choices.ts'
  import ChoiceSetting from './ChoiceSetting.svelte'
  import type { ImportSession } from './session.svelte.ts'
  import SwitchSetting from './SwitchSetting.svelte'
  import ZonePicker from './ZonePicker.svelte'

  let { session, facts }: { session: ImportSession; facts: DatasetFacts } = $props()

  const { effective } = $derived(session)
  const { roles, timeScale } = $derived(facts)
  const hasTimes = $derived(timeScale !== undefined || facts.kind === 'intervals' || Boolean(roles.origin?.length))
  const mayHaveDates = $derived(hasTimes && (timeScale ?? 'date-time') === 'date-time')
  const hasZone = $derived(mayHaveDates && facts.kind !== 'survival')
  const usesNumbers = $derived(
    [roles.start, roles.end, roles.startDate, roles.endDate, roles.time, roles.origin]
      .flat()
      .some((name) => facts.columns.some((column) => column.name === name && column.type === 'number')),
  )
  const bearing: Partial<Record<ReadingSetting, boolean>> = $derived({
    dateOrder: mayHaveDates,
    zone: hasZone,
    ignoreOffset: hasZone,
    timeNumbers: hasTimes && (usesNumbers || effective.timeNumbers !== undefined),
    reversed: hasTimes && Boolean(roles.end ?? roles.endDate ?? roles.endYear ?? roles.endTime),
    keepFarDates: hasZone,
  })
  const shown = $derived(
    (Object.keys(bearing) as ReadingSetting[]).filter((setting) => bearing[setting] || session.concerns(setting)),
  )
  const summary = $derived(
    [
      wordsFor('timeNumbers', effective.timeNumbers),
      wordsFor('dateOrder', effective.dateOrder),
      effective.zone?.replaceAll('_', ' '),
    ]
      .filter(Boolean)
      .join(' · '),
  )
</script>

{#if shown.length > 0}
  <Disclosure title="Dates and times" summary={summary || 'As written'}>
    {#if shown.includes('dateOrder')}<ChoiceSetting {session} setting="dateOrder" label="Order of dates" />{/if}
    {#if shown.includes('timeNumbers')}<ChoiceSetting {session} setting="timeNumbers" label="Numbers stand for" />{/if}
    {#if shown.includes('reversed')}<ChoiceSetting
        {session}
        setting="reversed"
        label="End before start"
        usual="set-aside"
      />{/if}
    {#if shown.includes('zone')}
      <div data-setting="zone">
        <Field label="Time zone">
          {#snippet children(control)}<ZonePicker {session} {control} />{/snippet}
        </Field>
      </div>
    {/if}
    {#if shown.includes('ignoreOffset')}
      <SwitchSetting
        {session}
        setting="ignoreOffset"
        label="Ignore offsets such as Z or +00"
        hint="For local times that were marked as UTC."
      />
    {/if}
    {#if shown.includes('keepFarDates')}
      <SwitchSetting {session} setting="keepFarDates" label="Keep dates far from the rest" />
    {/if}
  </Disclosure>
{/if}

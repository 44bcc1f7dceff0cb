<!-- Every setting of the reading that bears on the file. -->
<script lang="ts">
  import { tick } from 'svelte'
  import Disclosure from '../common/Disclosure.svelte'
  import Field from '../common/Field.svelte'
  import HelpLink from '../help/HelpLink.svelte'
  import ChoiceSetting from './ChoiceSetting.svelte'
  import ColumnSettings from './ColumnSettings.svelte'
  import CrsPicker from './CrsPicker.svelte'
  import FileSettings from './FileSettings.svelte'
  import RowSettings from './RowSettings.svelte'
  import type { ImportSession } from './session.svelte.ts'
  import StatusSettings from './StatusSettings.svelte'
  import TextSetting from './TextSetting.svelte'
  import SwitchSetting from './SwitchSetting.svelte'
  import TimeSettings from './TimeSettings.svelte'
  import WindowSettings from './WindowSettings.svelte'

  let { session }: { session: ImportSession } = $props()

  let panel: HTMLElement | undefined = $state()
  const facts = $derived(session.preview?.facts)
  const hasFacts = $derived(facts !== undefined)
  const statusColumn = $derived(facts?.roles.event?.[0] ?? facts?.roles.censored?.[0])
  const hasPlaces = $derived(
    facts && (facts.located > 0 || ['points', 'regions'].includes(facts.kind) || facts.roles.x?.length),
  )

  async function reveal(setting: string): Promise<void> {
    await tick()
    const target = panel?.querySelector<HTMLElement>(`[data-setting="${setting}"]`)
    if (!target) return
    target.closest('details')?.setAttribute('open', '')
    target.scrollIntoView({ block: 'center' })
    target.querySelector<HTMLElement>('input, select, .link')?.focus()
    target.classList.add('pointed')
    target.onanimationend = () => target.classList.remove('pointed')
  }

  $effect(() => {
    if (session.pointedAt && (hasFacts || session.failure)) void reveal(session.pointedAt.setting)
  })
</script>

<div class="settings" bind:this={panel}>
  <header>
    <h2 class="eyebrow">How the file is read</h2>
    <HelpLink page="reading-files">Help with reading</HelpLink>
  </header>
  {#if facts || session.failure}
    <div class="kind"><ChoiceSetting {session} setting="as" label="The rows are" /></div>
    {#if facts}
      <ColumnSettings {session} {facts} />
      {#if facts.kind === 'survival' && statusColumn}<StatusSettings {session} column={statusColumn} />{/if}
      {#if facts.kind === 'survival'}
        {@const unit = session.view?.dataset?.survival?.unit}
        <Disclosure title="Unit of time" summary={unit ?? 'Not named'}>
          <TextSetting {session} setting="timeUnit" label="Times are in" placeholder={unit ?? 'days, months, …'} />
        </Disclosure>
      {/if}
      <TimeSettings {session} {facts} />
      {#if hasPlaces || session.concerns('crs')}
        <Disclosure title="Coordinates" summary={facts.onGlobe ? session.preview?.crs?.name : 'Not on the globe'}>
          <div data-setting="crs">
            <Field label="Coordinate system">
              {#snippet children(control)}<CrsPicker {session} {control} />{/snippet}
            </Field>
          </div>
          <SwitchSetting {session} setting="swapAxes" label="Swap x and y" />
          {#if facts.kind === 'regions'}<ChoiceSetting
              {session}
              setting="contiguity"
              label="Neighbours"
              usual="point"
            />{/if}
        </Disclosure>
      {/if}
      {#if (hasPlaces && facts.kind !== 'regions') || session.concerns('window')}<WindowSettings {session} />{/if}
      <RowSettings {session} {facts} />
    {/if}
    <FileSettings {session} />
  {/if}
</div>

<style>
  .settings {
    flex: 1;
    min-height: 0;
    overflow-y: auto;
    --field-gap: var(--space-2);
  }
  header {
    display: flex;
    align-items: center;
    justify-content: space-between;
    font-size: var(--text-sm);
    padding: var(--space-4) var(--space-4) var(--space-3);
  }
  .kind {
    padding: 0 var(--space-4) var(--space-3);
  }
  .settings :global(.pointed) {
    border-radius: 2px;
    animation: pointed 2s;
  }
  @keyframes pointed {
    from,
    60% {
      background: var(--warning-wash);
      box-shadow: 0 0 0 var(--space-1) var(--warning-wash);
    }
  }
</style>

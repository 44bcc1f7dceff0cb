<script lang="ts">
  import { untrack } from 'svelte'
  import type { DatasetEntry } from '../../src-main/contract/api.ts'
  import type { DatasetView } from '../../src-main/contract/preview.ts'
  import type { Reading } from '../../src-main/contract/reading.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import Icon from '../common/Icon.svelte'
  import Notices from '../common/Notices.svelte'
  import PaneHeader from '../common/PaneHeader.svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import Tabs from '../common/Tabs.svelte'
  import { explorationOf } from '../explore/exploration.svelte.ts'
  import KeepDialog from '../explore/KeepDialog.svelte'
  import { Linked } from '../explore/linked.svelte.ts'
  import LinkedViews from '../explore/LinkedViews.svelte'
  import SelectionBar from '../explore/SelectionBar.svelte'
  import WhereAndWhen from '../explore/WhereAndWhen.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { changeReading, removeDataset } from '../shell/actions.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import DataTable from './DataTable.svelte'
  import { describeCoverage, hasHotSpots, hasMap, headlineOf } from './kinds.ts'
  import ReadingProgress from './ReadingProgress.svelte'

  let { entry, rows }: { entry: DatasetEntry; rows?: number[] } = $props()

  const request = new Request<DatasetView & { reading: Reading; linked?: Linked }>()
  const view = $derived(request.value)
  const linked = $derived(view?.linked)
  const showsMap = $derived(view !== undefined && hasMap(view))
  const showsTimeline = $derived(linked?.records !== undefined)
  const notices = $derived(view?.preview.notices ?? [])
  const warnings = $derived(notices.filter(({ level }) => level === 'warning').length)

  type Tab = 'overview' | 'hot-spots' | 'table' | 'notices'
  const tabs: { id: Tab; label: string; count?: number }[] = $derived([
    ...(showsMap || showsTimeline
      ? [
          {
            id: 'overview' as const,
            label: showsMap && showsTimeline ? 'Map and timeline' : showsMap ? 'Map' : 'Timeline',
          },
        ]
      : []),
    ...(view && hasHotSpots(view) ? [{ id: 'hot-spots' as const, label: 'Where and when' }] : []),
    { id: 'table', label: 'Table' },
    { id: 'notices', label: 'Notices', count: notices.length },
  ])
  let tab: Tab = $derived(rows ? 'table' : tabs[0].id)
  let isKeeping = $state(false)

  const hint = $derived.by(() => {
    if (tab === 'table') return 'Filter a column, or tick rows, to select.'
    const drags = [showsTimeline && 'the timeline', linked?.times?.slots && `the ${linked.times.slots.noun}s`].filter(
      Boolean,
    )
    const onMap = linked?.dataset.regions ? 'click regions or draw an area' : 'draw an area on the map'
    return `To select, ${[drags.length > 0 && `drag over ${drags.join(' or ')}`, showsMap && onMap].filter(Boolean).join(', or ')}.`
  })

  /** Rows named by a notice are all shown, whatever else was selected. */
  function pickOnly({ brushes }: Linked, chosen: number[]): void {
    brushes.clear()
    brushes.picked = chosen
  }

  function read(): void {
    const { source, reading, problem } = entry
    if (problem) return
    const brushes = explorationOf(workspace.project?.key, entry)
    const named = rows
    void request.run(async () => {
      const answer = await call('read', { source, reading })
      const linked = answer.dataset && new Linked(answer.dataset, brushes)
      if (linked && named) pickOnly(linked, named)
      return { ...answer, reading, linked }
    })
  }

  /** Every project event brings a new entry, but few change its reading. */
  const readingText = $derived(JSON.stringify(entry.reading))
  $effect(() => {
    if (readingText) untrack(read)
  })

  function showRows(chosen: number[]): void {
    if (linked) pickOnly(linked, chosen)
    tab = 'table'
  }
</script>

{#if entry.facts}
  <PaneHeader title={headlineOf(entry.facts)} detail={[entry.name, ...describeCoverage(entry.facts)].join(' · ')}>
    {#if linked?.selection}
      <button disabled={linked.count === 0} onclick={() => (isKeeping = true)}>
        <Icon name="plus" />Keep as dataset…
      </button>
    {/if}
    <button onclick={() => changeReading(entry)}><Icon name="sliders" />Change reading</button>
  </PaneHeader>
{/if}

{#if entry.problem}
  <Placeholder icon="error" title="This dataset cannot be read" text={entry.problem}>
    <button onclick={() => removeDataset(entry)}>Remove it</button>
  </Placeholder>
{:else if request.failure}
  {@const isStopped = request.failure.code === 'cancelled'}
  <Placeholder
    icon={isStopped ? 'info' : 'error'}
    title={isStopped ? 'Reading was stopped' : 'This dataset cannot be read'}
    text={isStopped ? undefined : request.failure.message}
  >
    <button onclick={read}>Read it again</button>
  </Placeholder>
{:else if !view}
  <ReadingProgress />
{:else}
  <div class="bar">
    <Tabs label="Views of the dataset" {tabs} bind:selected={tab} />
    <div class="aside">
      {#if tab === 'overview' && linked?.selection && linked.count > 0}
        <button class="link" onclick={() => (tab = 'table')}>Show {countOf(linked.count, 'selected row')}</button>
      {:else if tab !== 'notices' && warnings > 0}
        <button class="link warnings" onclick={() => (tab = 'notices')}>
          <Icon name="warning" size={14} />{countOf(warnings, 'warning')}
        </button>
      {/if}
    </div>
  </div>
  <div class="panel" role="tabpanel" aria-label={tabs.find(({ id }) => id === tab)?.label}>
    {#if linked && tab !== 'notices' && (tab !== 'hot-spots' || linked.selection)}<SelectionBar {linked} {hint} />{/if}
    {#if tab === 'table'}
      <DataTable source={entry.source} {view} {linked} />
    {:else if tab === 'notices'}
      {#if notices.length > 0}
        <div class="notices">
          <Notices {notices} onShowRows={showRows} onShowSetting={(setting) => changeReading(entry, setting)} />
        </div>
      {:else}
        <Placeholder icon="check" title="Nothing to report" text="Every row was read as it stands." />
      {/if}
    {:else if linked}
      {#key linked}
        {#if tab === 'overview'}
          <LinkedViews {linked} />
        {:else if linked.scene}
          <WhereAndWhen {entry} {linked} scene={linked.scene} />
        {/if}
      {/key}
    {/if}
  </div>
  {#if isKeeping && linked}<KeepDialog {entry} {linked} onClose={() => (isKeeping = false)} />{/if}
{/if}

<style>
  .bar {
    position: relative;
    --tabs-inset: var(--space-4);
  }
  .aside {
    position: absolute;
    inset: 0 var(--space-4) 0 auto;
    display: flex;
    align-items: center;
    gap: var(--space-3);
  }
  .aside .warnings {
    color: var(--warning);
  }
  .panel {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .notices {
    padding: var(--space-4) var(--space-4);
    overflow-y: auto;
  }
</style>

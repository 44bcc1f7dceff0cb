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
  import MapView from '../map/MapView.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { changeReading, removeDataset } from '../shell/actions.ts'
  import Timeline from '../timeline/Timeline.svelte'
  import DataTable from './DataTable.svelte'
  import { describeCoverage, hasMap, headlineOf } from './kinds.ts'
  import ReadingProgress from './ReadingProgress.svelte'

  let { entry, rows }: { entry: DatasetEntry; rows?: number[] } = $props()

  const request = new Request<DatasetView & { reading: Reading }>()
  const view = $derived(request.value)
  const dataset = $derived(view?.dataset)
  const showsMap = $derived(view !== undefined && hasMap(view))
  const showsTimeline = $derived(Boolean(dataset?.times ?? dataset?.survival))
  const notices = $derived(view?.preview.notices ?? [])
  const warnings = $derived(notices.filter(({ level }) => level === 'warning').length)

  type Tab = 'overview' | 'table' | 'notices'
  const tabs: { id: Tab; label: string; count?: number }[] = $derived([
    ...(showsMap || showsTimeline
      ? [
          {
            id: 'overview' as const,
            label: showsMap && showsTimeline ? 'Map and timeline' : showsMap ? 'Map' : 'Timeline',
          },
        ]
      : []),
    { id: 'table', label: 'Table' },
    { id: 'notices', label: 'Notices', count: notices.length },
  ])
  let tab: Tab = $derived(rows ? 'table' : tabs[0].id)
  let selectedRows = $derived(rows ?? [])

  function read(): void {
    const { source, reading, problem } = entry
    if (!problem) void request.run(async () => ({ reading, ...(await call('read', { source, reading })) }))
  }

  /** Every project event brings a new entry, but few change its reading. */
  const readingText = $derived(JSON.stringify(entry.reading))
  $effect(() => {
    if (readingText) untrack(read)
  })

  function showRows(chosen: number[]): void {
    selectedRows = chosen
    tab = 'table'
  }
</script>

{#if entry.facts}
  <PaneHeader title={headlineOf(entry.facts)} detail={[entry.name, ...describeCoverage(entry.facts)].join(' · ')}>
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
      {#if tab === 'overview' && selectedRows.length > 0}
        <button class="link" onclick={() => (tab = 'table')}>
          Show {countOf(selectedRows.length, 'selected row')}
        </button>
        <button class="link" onclick={() => (selectedRows = [])}>Clear</button>
      {:else if tab !== 'notices' && warnings > 0}
        <button class="link warnings" onclick={() => (tab = 'notices')}>
          <Icon name="warning" size={14} />{countOf(warnings, 'warning')}
        </button>
      {/if}
    </div>
  </div>
  <div class="panel" role="tabpanel" aria-label={tabs.find(({ id }) => id === tab)?.label}>
    {#if tab === 'table'}
      <DataTable source={entry.source} {view} onlyRows={selectedRows} onShowAll={() => (selectedRows = [])} />
    {:else if tab === 'notices'}
      {#if notices.length > 0}
        <div class="notices">
          <Notices {notices} onShowRows={showRows} onShowSetting={(setting) => changeReading(entry, setting)} />
        </div>
      {:else}
        <Placeholder icon="check" title="Nothing to report" text="Every row was read as it stands." />
      {/if}
    {:else if dataset}
      {#if showsMap}
        <div class="map"><MapView {dataset} {selectedRows} onSelectRows={(chosen) => (selectedRows = chosen)} /></div>
      {/if}
      {#if showsTimeline}
        <div class="timeline">
          <Timeline {dataset} {selectedRows} onSelectRows={(chosen) => (selectedRows = chosen)} />
        </div>
      {/if}
    {/if}
  </div>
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
  .map,
  .timeline {
    position: relative;
    flex: 2 1 0;
    min-height: 0;
    isolation: isolate;
  }
  .map {
    flex-grow: 3;
  }
  .map + .timeline {
    border-top: 1px solid var(--line);
  }
  .notices {
    padding: var(--space-4) var(--space-4);
    overflow-y: auto;
  }
</style>

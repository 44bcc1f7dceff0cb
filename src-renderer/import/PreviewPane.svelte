<!-- What the reading makes of the file: questions and notices beside a small map, above the cells. -->
<script lang="ts">
  import type { DatasetView } from '../../src-main/contract/preview.ts'
  import type { Reading, WindowChoice } from '../../src-main/contract/reading.ts'
  import Callout from '../common/Callout.svelte'
  import Notices from '../common/Notices.svelte'
  import DataTable from '../data/DataTable.svelte'
  import { hasMap } from '../data/kinds.ts'
  import MapView from '../map/MapView.svelte'
  import Questions from './Questions.svelte'
  import type { ImportSession } from './session.svelte.ts'

  let { session, view }: { session: ImportSession; view: DatasetView & { reading: Reading } } = $props()

  const { preview, dataset } = $derived(view)
  const { problem, questions, notices } = $derived(preview)
  const showsMap = $derived(hasMap(view))
  const isDrawing = $derived(session.isDrawing && showsMap && !view.reading.window)
  /** Rows belong to the reading that named them. */
  let onlyRows: number[] = $derived(view && [])

  function finishDrawing(window: WindowChoice | null): void {
    if (window) session.change({ window })
    else session.setDrawing(false)
  }
</script>

<div class="top" class:showsMap class:isDrawing class:isAsking={questions.length > 0}>
  <div class="messages" hidden={isDrawing}>
    <Questions {session} />
    {#if problem}
      {@const { message, setting } = problem}
      <Callout level="error">
        {message}
        {#snippet action()}
          {#if setting}<button class="link" onclick={() => session.pointAt(setting)}>Change</button>{/if}
        {/snippet}
      </Callout>
    {/if}
    <Notices {notices} onShowRows={(rows) => (onlyRows = rows)} onShowSetting={(setting) => session.pointAt(setting)} />
    {#if !problem && questions.length + notices.length === 0}
      <Callout level="info">
        Nothing to report. Check the columns on the right, and how the rows were read below.
      </Callout>
    {/if}
  </div>
  {#if dataset && showsMap}
    <div class="map">
      <MapView {dataset} compact={!isDrawing} selectedRows={onlyRows} drawing={isDrawing} onDrawn={finishDrawing} />
    </div>
  {/if}
</div>
<div class="table" hidden={isDrawing}>
  <DataTable source={session.source} {view} {onlyRows} onShowAll={() => (onlyRows = [])} />
</div>

<style>
  .top {
    display: flex;
    flex: none;
    gap: var(--space-4);
    max-height: 36vh;
    padding: var(--space-2) var(--space-4) var(--space-4);
  }
  .showsMap {
    height: 36vh;
  }
  .isAsking {
    height: auto;
    max-height: 52vh;
  }
  .isAsking.showsMap {
    min-height: 36vh;
  }
  .top.isDrawing {
    flex: 1;
    max-height: none;
  }
  .messages {
    display: flex;
    flex: 7 1 0;
    flex-direction: column;
    gap: var(--space-2);
    min-width: 0;
    overflow-y: auto;
  }
  .map {
    position: relative;
    flex: 5 1 0;
    min-width: 0;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    isolation: isolate;
  }
  .map > :global(*) {
    position: absolute;
    inset: 0;
  }
  .table {
    display: flex;
    flex: 1;
    min-height: 0;
    border-top: 1px solid var(--line);
  }
</style>

<!-- The map, the week grid and the timeline, as far as the dataset has them. -->
<script lang="ts">
  import Timeline from '../timeline/Timeline.svelte'
  import AreaMap from './AreaMap.svelte'
  import type { Linked } from './linked.svelte.ts'
  import PeriodDialog from './PeriodDialog.svelte'
  import WeekGrid from './WeekGrid.svelte'

  let { linked }: { linked: Linked } = $props()

  const { brushes, dataset, scene, records, times } = $derived(linked)
  let isTyping = $state(false)
</script>

<div class="views" class:hasBoth={scene && records}>
  {#if scene}<div class="map"><AreaMap {linked} {scene} /></div>{/if}
  {#if records && !scene}{@render timeline()}{/if}
  {#if times?.slots && linked.slotCounts}
    <div class="week">
      <WeekGrid
        slots={times.slots}
        counts={linked.slotCounts}
        isSpread={linked.hasIntervals}
        bind:chosen={brushes.slots}
      />
    </div>
  {/if}
  {#if records && scene}{@render timeline()}{/if}
</div>
{#if isTyping && times}<PeriodDialog {times} bind:period={brushes.period} onClose={() => (isTyping = false)} />{/if}

{#snippet timeline()}
  <div class="timeline">
    <Timeline
      {dataset}
      {records}
      selection={linked.selection}
      selectedRows={brushes.picked}
      onSelectRows={(rows) => (brushes.picked = rows)}
      period={brushes.period}
      onPeriod={(period) => (brushes.period = period)}
    >
      {#snippet tools()}<button onclick={() => (isTyping = true)}>Period…</button>{/snippet}
    </Timeline>
  </div>
{/snippet}

<style>
  .views {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) auto;
    min-height: 0;
  }
  .hasBoth {
    grid-template-rows: minmax(0, 5fr) minmax(150px, 3fr);
  }
  .map,
  .timeline {
    position: relative;
    isolation: isolate;
  }
  .hasBoth .timeline {
    grid-column: 1 / -1;
    border-top: 1px solid var(--line);
  }
  .week {
    width: clamp(232px, 19vw, 330px);
    border-left: 1px solid var(--line);
  }
  button {
    --control: 24px;
    flex: none;
    padding: 0 var(--space-2);
    color: var(--ink-soft);
    font-size: var(--text-sm);
  }
</style>

<!-- One figure of several analyses, side by side. -->
<script lang="ts">
  import { blockChart } from '../../src-figures/block-chart.ts'
  import { isMap } from '../../src-figures/figure.ts'
  import { tableOf } from '../../src-figures/table.ts'
  import type { Compared, PanelSet } from '../../src-main/contract/comparison.ts'
  import ChartView from '../blocks/ChartView.svelte'
  import FigureFrame from '../blocks/FigureFrame.svelte'
  import TableView from '../blocks/TableView.svelte'
  import MapPanels from './MapPanels.svelte'
  import PanelGrid from './PanelGrid.svelte'
  import { heatmapAmong } from './shared-scale.ts'

  let { set, analyses, height }: { set: PanelSet; analyses: Compared[]; height: number } = $props()

  const { title, panels } = $derived(set)
  const owners = $derived(panels.flatMap((panel) => analyses.filter(({ analysis }) => analysis === panel.analysis)))
  const [{ block: first }] = $derived(panels)
  const isHeatmap = $derived(first.kind === 'heatmap')
  const isColoured = $derived(isHeatmap || Boolean(first.layers))
  const caption = $derived(
    isColoured ? 'The panels share one colour scale.' : isMap(first) ? undefined : 'Each panel has its own axes.',
  )
</script>

<FigureFrame {title} {caption}>
  {#snippet drawing()}
    {#if isMap(first)}
      <MapPanels {set} {owners} {height} />
    {:else}
      <PanelGrid {owners}>
        {#snippet panel(i)}
          {@const { layers, block } = panels[i]}
          {@const drawn = isHeatmap ? heatmapAmong(panels[i], panels) : block}
          <ChartView
            name="{title}, {owners[i].label}"
            {height}
            make={(canvas) => blockChart(drawn, layers, owners[i].level, canvas)}
          />
        {/snippet}
      </PanelGrid>
    {/if}
  {/snippet}
  {#snippet numbers()}
    {#each panels as { block }, i (block)}
      <h4>{owners[i].label}</h4>
      <TableView name="Numbers of {title}, {owners[i].label}" table={tableOf(block, owners[i].level)} {height} />
    {/each}
  {/snippet}
</FigureFrame>

<style>
  h4 {
    margin-top: var(--space-1);
    font-weight: 500;
  }
</style>

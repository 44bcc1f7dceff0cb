<!-- One figure of several analyses, side by side. -->
<script lang="ts">
  import { blockChart } from '../../src-figures/block-chart.ts'
  import { isMap } from '../../src-figures/figure.ts'
  import { coloursOfFigures } from '../../src-figures/series-colours.ts'
  import { tableOf } from '../../src-figures/table.ts'
  import type { Figure, Look } from '../../src-main/contract/calls/export.ts'
  import type { Compared, PanelSet } from '../../src-main/contract/comparison.ts'
  import ChartView from '../blocks/ChartView.svelte'
  import FigureFrame from '../blocks/FigureFrame.svelte'
  import TableView from '../blocks/TableView.svelte'
  import MapPanels from './MapPanels.svelte'
  import PanelGrid from './PanelGrid.svelte'
  import { onOneScale } from './shared-scale.ts'

  let { set, analyses, height }: { set: PanelSet; analyses: Compared[]; height: number } = $props()

  const { title } = $derived(set)
  const panels = $derived(onOneScale(set.panels))
  const owners = $derived(panels.flatMap((panel) => analyses.filter(({ analysis }) => analysis === panel.analysis)))
  const [{ block: first }] = $derived(panels)
  const isColoured = $derived(first.kind === 'heatmap' || Boolean(first.layers))
  const colours = $derived(coloursOfFigures(panels.map(({ block, layers }) => [block, ...layers])))
  let looks = $state.raw<Look[][]>()
  const figures: Figure[] = $derived(
    panels.map(({ block, layers, geography }, i) => ({
      block: { ...block, title: `${title}, ${owners[i].label}` },
      layers,
      geography,
      level: owners[i].level,
      colours: [...colours],
      looks: looks?.[i],
      unconverged: owners[i].status === 'unconverged',
      outOfDate: owners[i].outOfDate,
    })),
  )
  const caption = $derived(
    isColoured ? 'The panels share one colour scale.' : isMap(first) ? undefined : 'Each panel has its own axes.',
  )
</script>

<FigureFrame {title} {caption} {figures}>
  {#snippet drawing()}
    {#if isMap(first)}
      <MapPanels {title} {panels} {owners} {colours} {height} onLooks={(chosen) => (looks = chosen)} />
    {:else}
      <PanelGrid {owners}>
        {#snippet panel(i)}
          {@const { layers, block } = panels[i]}

          <ChartView
            name="{title}, {owners[i].label}"
            {height}
            make={(canvas) => blockChart(block, layers, owners[i].level, { ...canvas, colours })}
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

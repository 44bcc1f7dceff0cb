<script lang="ts">
  import type { Trace } from '../../src-main/contract/result.ts'
  import ChartView from '../blocks/ChartView.svelte'
  import FigureFrame from '../blocks/FigureFrame.svelte'
  import TableView from '../blocks/TableView.svelte'
  import { rankChart, rankTable, traceChart, traceTable } from './trace-charts.ts'

  let { trace, label }: { trace: Trace; label: string } = $props()
</script>

<FigureFrame title="Trace: {label}" caption="Chains that have converged overlap in one level band, with no drift.">
  {#snippet drawing()}
    <ChartView name="Trace of {label}" height={190} make={(canvas) => traceChart(trace, 'Value', canvas)} />
  {/snippet}
  {#snippet numbers()}
    <TableView name="Draws of {label}" table={traceTable(trace)} height={210} />
  {/snippet}
</FigureFrame>
<FigureFrame
  title="Ranks: {label}"
  caption="Each histogram should be about flat. A slope or a spike shows a chain that differs from the others."
>
  {#snippet drawing()}
    <ChartView name="Ranks of {label}" height={160} make={(canvas) => rankChart(trace, canvas)} />
  {/snippet}
  {#snippet numbers()}
    <TableView name="Ranks of {label}" table={rankTable(trace)} height={180} />
  {/snippet}
</FigureFrame>

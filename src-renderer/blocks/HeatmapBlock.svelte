<script lang="ts">
  import ChartView from './ChartView.svelte'
  import type { BlockProps } from '../../src-figures/figure.ts'
  import { heatmapChart } from '../../src-figures/heatmap-chart.ts'

  let { block, level, height }: BlockProps = $props()
</script>

<ChartView name={block.title} {height} make={(canvas) => heatmapChart(block, level, canvas)} />

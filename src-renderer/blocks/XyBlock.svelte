<script lang="ts">
  import ChartView from './ChartView.svelte'
  import type { BlockProps } from '../../src-figures/figure.ts'
  import { xyChart } from '../../src-figures/xy-chart.ts'

  let { block, layers, level, height }: BlockProps = $props()
</script>

<ChartView name={block.title} {height} make={(canvas) => xyChart(block, layers, level, canvas)} />

<script lang="ts">
  import ChartView from './ChartView.svelte'
  import type { BlockProps } from './figure.ts'
  import { xyChart } from './xy-chart.ts'

  let { block, layers, level, height }: BlockProps = $props()
</script>

<ChartView name={block.title} {height} make={(canvas) => xyChart(block, layers, level, canvas)} />

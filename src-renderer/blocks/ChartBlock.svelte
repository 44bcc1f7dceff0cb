<script lang="ts">
  import { blockChart } from '../../src-figures/block-chart.ts'
  import type { BlockProps } from '../../src-figures/figure.ts'
  import ChartView from './ChartView.svelte'

  let { block, layers, level, height, colours, onChoice }: BlockProps = $props()
</script>

<ChartView
  name={block.title}
  {height}
  make={(canvas) => blockChart(block, layers, level, { ...canvas, colours })}
  onFocus={(focus) => onChoice?.({ focus })}
/>

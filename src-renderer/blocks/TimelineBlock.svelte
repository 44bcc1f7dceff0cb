<script lang="ts">
  import { blockRecords } from '../../src-figures/timeline/records.ts'
  import TimelineCanvas from '../timeline/TimelineCanvas.svelte'
  import type { BlockProps } from '../../src-figures/figure.ts'

  let { block, level, height }: BlockProps = $props()
  const records = $derived(blockRecords(block, level))
</script>

<div style:height="{Math.min(height + 20, 110 + 24 * records.rows.length)}px">
  <TimelineCanvas name={block.title} {records} embedded />
</div>

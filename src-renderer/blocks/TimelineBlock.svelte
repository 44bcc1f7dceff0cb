<script lang="ts">
  import { blockRecords } from '../timeline/records.ts'
  import TimelineCanvas from '../timeline/TimelineCanvas.svelte'
  import type { BlockProps } from './figure.ts'

  let { block, level, height }: BlockProps = $props()
  const records = $derived(blockRecords(block, level))
</script>

<div style:height="{height + 50}px">
  <TimelineCanvas name={block.title} {records} embedded />
</div>

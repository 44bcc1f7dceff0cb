<script lang="ts">
  import MapCanvas from '../map/MapCanvas.svelte'
  import { blockScene } from '../map/scene.ts'
  import type { BlockProps } from './figure.ts'

  let { block, height }: BlockProps = $props()
  const scene = $derived(blockScene(block))
</script>

<div style:height="{height + 90}px">
  <MapCanvas name={block.title} {scene} embedded />
</div>

<script lang="ts">
  import { type BlockProps, isMap } from '../../src-figures/figure.ts'
  import { groundOf } from '../../src-figures/map/ground.ts'
  import { FIRST_LOOK, partsOf, resultScene } from '../../src-figures/map/parts.ts'
  import type { Position } from '../../src-main/contract/dataset.ts'
  import { transformPosition } from '../../src-main/contract/projection/transform.ts'
  import MapCanvas from '../map/MapCanvas.svelte'
  import MapLegend from '../map/MapLegend.svelte'

  let { block, layers, height, geography, colours, probed, onProbe, onChoice }: BlockProps = $props()

  const LEAST_HEIGHT = 300

  const blocks = $derived([block, ...layers.filter(isMap)])
  const ground = $derived(groundOf(blocks, geography))
  const parts = $derived(partsOf(blocks, ground, colours))
  let looks = $derived(parts.map(() => FIRST_LOOK))
  const scene = $derived(resultScene(parts, looks, ground))
  $effect(() => onChoice?.({ looks }))

  const places = $derived(probed && [transformPosition(ground.projection.toLonLat, probed)])
  const ask = (place: Position): void => onProbe?.(transformPosition(ground.projection.fromLonLat, place))
</script>

<div class="block" style:height="{Math.max(LEAST_HEIGHT, height + 20)}px">
  <MapCanvas name={block.title} {scene} {places} onPicked={onProbe && ask} embedded />
  <MapLegend
    {parts}
    {looks}
    hasWindow={Boolean(ground.window)}
    invitation={onProbe && block.probe}
    onLook={(index, change) => (looks = looks.with(index, { ...looks[index], ...change }))}
  />
</div>

<style>
  .block {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 220px;
    gap: var(--space-2);
    margin-top: 2px;
  }
</style>

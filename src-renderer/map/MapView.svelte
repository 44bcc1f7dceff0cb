<script lang="ts">
  import { datasetScene, type Scene } from '../../src-figures/map/scene.ts'
  import type { Dataset } from '../../src-main/contract/dataset.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import Unavailable from '../blocks/Unavailable.svelte'
  import type { MapProps } from './map-props.ts'
  import MapCanvas from './MapCanvas.svelte'

  interface Props extends Omit<MapProps, 'name' | 'scene'> {
    dataset: Dataset
    /** The dataset's scene, where the caller has made it already. */
    scene?: Scene
    /** While true, a click picks a place. */
    picking?: boolean
  }
  let { dataset, scene: given, picking = false, onPicked, ...rest }: Props = $props()

  const scene = $derived(given ?? datasetScene(dataset))
</script>

{#key dataset}
  <svelte:boundary>
    {#if scene}
      <MapCanvas
        name="Map of {countOf(scene.rows.length, dataset.regions ? 'region' : 'record')}"
        {scene}
        onPicked={picking ? onPicked : undefined}
        {...rest}
      />
    {:else}
      <Unavailable text="These data have no locations to draw." />
    {/if}
    {#snippet failed(error)}
      <Unavailable text="The map could not be drawn." {error} />
    {/snippet}
  </svelte:boundary>
{/key}

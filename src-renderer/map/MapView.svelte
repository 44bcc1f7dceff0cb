<script lang="ts">
  import type { Dataset } from '../../src-main/contract/dataset.ts'
  import type { WindowChoice } from '../../src-main/contract/reading.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import Unavailable from '../blocks/Unavailable.svelte'
  import MapCanvas from './MapCanvas.svelte'
  import { datasetScene } from '../../src-figures/map/scene.ts'

  interface Props {
    dataset: Dataset
    /** For a small preview. */
    compact?: boolean
    selectedRows?: number[]
    onSelectRows?: (rows: number[]) => void
    /** While true, clicks draw a study window. */
    drawing?: boolean
    /** Given null when the drawing is cancelled. */
    onDrawn?: (window: WindowChoice | null) => void
    /** While true, a click picks a place. Places are longitude and latitude on the globe, else x and y. */
    picking?: boolean
    /** Marked on the map, and numbered from 1. */
    places?: [number, number][]
    onPicked?: (place: [number, number]) => void
  }
  let { dataset, picking = false, onPicked, ...rest }: Props = $props()

  const scene = $derived(datasetScene(dataset))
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

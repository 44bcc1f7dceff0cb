<script lang="ts">
  import type { Dataset } from '../../src-main/contract/dataset.ts'
  import type { WindowChoice } from '../../src-main/contract/reading.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import Unavailable from '../blocks/Unavailable.svelte'
  import MapCanvas from './MapCanvas.svelte'
  import { datasetScene } from './scene.ts'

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
  }
  let { dataset, ...rest }: Props = $props()

  const scene = $derived(datasetScene(dataset))
</script>

{#key dataset}
  <svelte:boundary>
    {#if scene}
      <MapCanvas name="Map of {countOf(scene.rows.length, dataset.regions ? 'region' : 'record')}" {scene} {...rest} />
    {:else}
      <Unavailable text="These data have no locations to draw." />
    {/if}
    {#snippet failed(error)}
      <Unavailable text="The map could not be drawn." {error} />
    {/snippet}
  </svelte:boundary>
{/key}

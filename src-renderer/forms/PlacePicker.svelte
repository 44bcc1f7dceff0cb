<!-- Adds to a list of places by clicking the map. -->
<script lang="ts">
  import type { Position } from '../../src-main/contract/dataset.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import MapView from '../map/MapView.svelte'
  import { formData } from './form-data.ts'
  import MapDialog from './MapDialog.svelte'

  let { title, onPicked }: { title: string; onPicked: (places: Position[]) => void } = $props()
  const data = formData()
  let places = $state.raw<Position[]>()

  function finish(picked: Position[]): void {
    onPicked(picked)
    places = undefined
  }
</script>

{#if data.entry}
  <button type="button" class="link" onclick={() => (places = [])}>Pick on the map…</button>
  {#if places}
    {@const picked = places}
    <MapDialog
      entry={data.entry}
      {title}
      hint="Click each place, or press Enter to mark the centre of the map."
      action="Add {countOf(picked.length, 'place')}"
      canSubmit={picked.length > 0}
      onSubmit={() => finish(picked)}
      onClose={() => (places = undefined)}
    >
      {#snippet map(dataset)}
        <MapView {dataset} picking places={picked} onPicked={(place) => (places = [...picked, place])} />
      {/snippet}
    </MapDialog>
  {/if}
{/if}

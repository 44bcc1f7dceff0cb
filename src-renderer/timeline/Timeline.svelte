<script lang="ts">
  import type { Dataset } from '../../src-main/contract/dataset.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import Unavailable from '../blocks/Unavailable.svelte'
  import { datasetRecords } from '../../src-figures/timeline/records.ts'
  import TimelineCanvas from './TimelineCanvas.svelte'

  interface Props {
    dataset: Dataset
    selectedRows?: number[]
    onSelectRows?: (rows: number[]) => void
  }
  let { dataset, selectedRows, onSelectRows }: Props = $props()

  const records = $derived(datasetRecords(dataset))
</script>

{#key dataset}
  <svelte:boundary>
    {#if records?.parts.length}
      <TimelineCanvas
        name="Timeline of {countOf(records.rows.length, 'record')}"
        {records}
        {selectedRows}
        {onSelectRows}
      />
    {:else}
      <Unavailable text="These data have no times to draw." />
    {/if}
    {#snippet failed(error)}
      <Unavailable text="The timeline could not be drawn." {error} />
    {/snippet}
  </svelte:boundary>
{/key}

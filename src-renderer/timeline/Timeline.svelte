<script lang="ts">
  import type { ComponentProps } from 'svelte'
  import { datasetRecords, type Records } from '../../src-figures/timeline/records.ts'
  import type { Dataset } from '../../src-main/contract/dataset.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import Unavailable from '../blocks/Unavailable.svelte'
  import TimelineCanvas from './TimelineCanvas.svelte'

  interface Props extends Omit<ComponentProps<typeof TimelineCanvas>, 'name' | 'records'> {
    dataset: Dataset
    /** The dataset's records, where the caller has made them already. */
    records?: Records
  }
  let { dataset, records: given, ...rest }: Props = $props()

  const records = $derived(given ?? datasetRecords(dataset))
</script>

{#key dataset}
  <svelte:boundary>
    {#if records?.parts.length}
      <TimelineCanvas name="Timeline of {countOf(records.rows.length, 'record')}" {records} {...rest} />
    {:else}
      <Unavailable text="These data have no times to draw." />
    {/if}
    {#snippet failed(error)}
      <Unavailable text="The timeline could not be drawn." {error} />
    {/snippet}
  </svelte:boundary>
{/key}

<!-- A dataset's map in a dialog, for marking places or regions on it. -->
<script lang="ts">
  import { onMount, type Snippet } from 'svelte'
  import type { DatasetEntry } from '../../src-main/contract/api.ts'
  import type { Dataset } from '../../src-main/contract/dataset.ts'
  import { settled } from '../../src-main/contract/preview.ts'
  import Dialog from '../common/Dialog.svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'

  interface Props {
    entry: DatasetEntry
    title: string
    hint: string
    action: string
    canSubmit: boolean
    onSubmit: () => void
    onClose: () => void
    map: Snippet<[Dataset]>
  }
  let { entry, hint, map, ...dialog }: Props = $props()
  const request = new Request<Dataset>()

  onMount(() => {
    void request.run(async () => settled(await call('read', { source: entry.source, reading: entry.reading })).dataset)
  })
</script>

<Dialog {...dialog} width={820}>
  <p class="soft" role="status">{hint}</p>
  <div>
    {#if request.value}
      {@render map(request.value)}
    {:else if request.failure}
      <Placeholder icon="error" title="The map cannot be shown" text={request.failure.message} />
    {:else}
      <Placeholder title="Reading the data" isBusy />
    {/if}
  </div>
</Dialog>

<style>
  div {
    height: min(560px, 62vh);
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
</style>

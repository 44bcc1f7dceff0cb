<!-- A further file for an analysis: one chosen now, or a dataset of the project, read as that dataset is. -->
<script lang="ts">
  import type { AttachmentInfo, Attachments } from '../../src-main/contract/analysis.ts'
  import Field from '../common/Field.svelte'
  import { pickData } from '../service/files.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'

  type Attachment = Attachments[string]

  interface Props {
    info: AttachmentInfo
    chosen?: Attachment
    onChange: (chosen: Attachment | undefined) => void
  }
  let { info, chosen, onChange }: Props = $props()

  const request = new Request<void>()
  let file: { source: string; name: string } | undefined = $state.raw()
  const datasets = $derived(workspace.project?.datasets.filter(({ facts }) => facts?.kind === info.kind) ?? [])
  const dataset = $derived(
    datasets.find(
      ({ source, reading }) => source === chosen?.source && JSON.stringify(reading) === JSON.stringify(chosen.reading),
    ),
  )

  async function chooseFile(): Promise<void> {
    const picked = await pickData()
    if (!picked) return
    file = picked
    onChange({ source: picked.source, reading: {} })
  }

  function chooseDataset(id: string): void {
    const entry = datasets.find((each) => String(each.id) === id)
    onChange(entry && { source: entry.source, reading: entry.reading })
  }
</script>

<Field label={info.title} hint={info.description} problem={request.failure?.message}>
  {#snippet children(control)}
    <div>
      <select
        {...control}
        value={dataset ? String(dataset.id) : chosen ? 'file' : ''}
        onchange={(event) => chooseDataset(event.currentTarget.value)}
      >
        <option value="">None</option>
        {#each datasets as { id, name } (id)}<option value={String(id)}>{name}</option>{/each}
        {#if chosen && !dataset}
          <option value="file">{file?.source === chosen.source ? file.name : 'The file of this analysis'}</option>
        {/if}
      </select>
      <button type="button" aria-label="Choose a file: {info.title}" onclick={() => request.run(chooseFile)}>
        File…
      </button>
    </div>
  {/snippet}
</Field>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: var(--space-2);
  }
</style>

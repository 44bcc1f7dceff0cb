<!-- A further file for an analysis: one chosen now, or a dataset of the project, read as that dataset is. -->
<script lang="ts">
  import type { AttachmentInfo, Attachments } from '../../src-main/contract/analysis.ts'
  import type { SourceFile } from '../../src-main/contract/reading.ts'
  import Field from '../common/Field.svelte'
  import { call } from '../service/client.svelte.ts'
  import { pickData } from '../service/files.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import { formData } from './form-data.ts'
  import RegionDrawer from './RegionDrawer.svelte'

  type Attachment = Attachments[string]

  interface Props {
    info: AttachmentInfo
    chosen?: Attachment
    problem?: string
    onChange: (chosen: Attachment | undefined) => void
  }
  let { info, chosen, problem, onChange }: Props = $props()

  const data = formData()
  let isDrawing = $state(false)
  const request = new Request<void>()
  let file: { source: string; name: string } | undefined = $state.raw()
  const datasets = $derived(workspace.project?.datasets.filter(({ facts }) => facts?.kind === info.kind) ?? [])
  const dataset = $derived(
    datasets.find(
      ({ source, reading }) => source === chosen?.source && JSON.stringify(reading) === JSON.stringify(chosen.reading),
    ),
  )

  function attach(picked: typeof file): void {
    if (!picked) return
    file = picked
    onChange({ source: picked.source, reading: {} })
  }

  async function chooseFile(): Promise<void> {
    attach(await pickData())
  }

  async function finishDrawing(drawn?: SourceFile): Promise<void> {
    isDrawing = false
    const received = drawn && (await call('receiveFiles', { files: [drawn] }))
    if (received?.kind === 'data') attach(received)
  }

  function chooseDataset(id: string): void {
    const entry = datasets.find((each) => String(each.id) === id)
    onChange(entry && { source: entry.source, reading: entry.reading })
  }
</script>

<Field label={info.title} hint={info.description} problem={request.failure?.message ?? problem}>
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
      {#if info.kind === 'regions' && data.entry?.facts?.located}
        <button type="button" aria-label="Draw: {info.title}" onclick={() => (isDrawing = true)}>Draw…</button>
      {/if}
    </div>
  {/snippet}
</Field>
{#if isDrawing && data.entry}
  <RegionDrawer entry={data.entry} title={info.title} onDone={(drawn) => request.run(() => finishDrawing(drawn))} />
{/if}

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    gap: var(--space-2);
  }
</style>

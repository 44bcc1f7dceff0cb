<!-- The name of a dataset or an analysis, and the note on it. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import type { AnalysisEntry, DatasetEntry } from '../../src-main/contract/api.ts'
  import { MAX_NAME_LENGTH, MAX_NOTE_LENGTH } from '../../src-main/contract/calls/keeping.ts'
  import Callout from '../common/Callout.svelte'
  import Dialog from '../common/Dialog.svelte'
  import Field from '../common/Field.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'

  let { entry, onClose }: { entry: DatasetEntry | AnalysisEntry; onClose: () => void } = $props()
  const isDataset = $derived('source' in entry)
  const before = untrack(() => ({ name: entry.name, note: entry.note ?? '' }))
  let { name, note } = $state(before)
  const request = new Request<void>()

  function save(): Promise<void> {
    // What was not touched here may have been changed in another window meanwhile.
    const labels = { name: name === before.name ? undefined : name, note: note === before.note ? undefined : note }
    return request.run(async () => {
      if (isDataset) await call('labelDataset', { dataset: entry.id, ...labels })
      else await call('labelAnalysis', { analysis: entry.id, ...labels })
      onClose()
    })
  }
</script>

<Dialog
  title="Name and note of this {isDataset ? 'dataset' : 'analysis'}"
  action="Save"
  width={520}
  canSubmit={name.trim() !== '' && !request.isBusy}
  onSubmit={save}
  {onClose}
>
  <Field label="Name">
    {#snippet children(control)}
      <input
        {...control}
        type="text"
        autocomplete="off"
        maxlength={MAX_NAME_LENGTH}
        data-first-focus
        bind:value={name}
        onfocus={(event) => event.currentTarget.select()}
      />
    {/snippet}
  </Field>
  <Field label="Note" hint="Kept in the project, for you and for those you send it to.">
    {#snippet children(control)}
      <textarea {...control} rows="5" maxlength={MAX_NOTE_LENGTH} bind:value={note}></textarea>
    {/snippet}
  </Field>
  {#if request.failure}<Callout level="error">{request.failure.message}</Callout>{/if}
</Dialog>

<style>
  textarea {
    resize: vertical;
  }
</style>

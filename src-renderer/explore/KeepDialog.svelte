<!-- Makes the selection a dataset of the project. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import type { DatasetEntry } from '../../src-main/contract/api.ts'
  import { MAX_NAME_LENGTH } from '../../src-main/contract/calls/keeping.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import Callout from '../common/Callout.svelte'
  import Dialog from '../common/Dialog.svelte'
  import Field from '../common/Field.svelte'
  import { KINDS } from '../data/kinds.ts'
  import { unusedName } from '../forms/questions.ts'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import { chipsOf } from './chips.ts'
  import type { Linked } from './linked.svelte.ts'

  let { entry, linked, onClose }: { entry: DatasetEntry; linked: Linked; onClose: () => void } = $props()

  const { brushes, dataset } = $derived(linked)
  const saving = new Request<void>()
  let name = $state(untrack(suggestName))

  function suggestName(): string {
    const labels = chipsOf(linked).map(({ label }) => label)
    const taken = workspace.project?.datasets.map((each) => each.name) ?? []
    return unusedName(`${entry.name}: ${labels.join(', ')}`.slice(0, MAX_NAME_LENGTH - 6), taken)
  }

  async function keep(): Promise<void> {
    const rows = linked.rowList() ?? ''
    const kept = await call('keepRows', { dataset: entry.id, name, rows, area: brushes.area?.polygons })
    onClose()
    workspace.select(kept)
  }
</script>

<Dialog
  title="Keep the selection as a dataset"
  action="Keep"
  canSubmit={name.trim() !== '' && !saving.isBusy}
  onSubmit={() => saving.run(keep)}
  {onClose}
>
  <p>
    The new dataset holds {countOf(linked.count, KINDS[dataset.kind].noun)}, under the same row numbers.
    {#if brushes.area && dataset.places}
      Its study window is {dataset.window ? 'the part of this one in ' : ''}the selected area.
    {/if}
  </p>
  <Field label="Dataset name">
    {#snippet children(control)}
      <input {...control} type="text" maxlength={MAX_NAME_LENGTH} data-first-focus bind:value={name} />
    {/snippet}
  </Field>
  {#if dataset.survival && brushes.period}
    <Callout level="warning">
      These subjects were chosen by when their follow-up ended, so survival estimated from them will be biased.
    </Callout>
  {:else if brushes.slots || (brushes.period && dataset.times?.scale === 'clock')}
    <Callout level="warning">
      These events were chosen by when they happened, so a daily or weekly pattern fitted to them will partly show that
      choice.
    </Callout>
  {/if}
  {#if saving.failure}<Callout level="error">{saving.failure.message}</Callout>{/if}
</Dialog>

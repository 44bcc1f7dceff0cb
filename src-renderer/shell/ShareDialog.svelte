<!-- Says what a copy that holds results only leaves out and what it keeps, then asks where to write it. -->
<script lang="ts">
  import type { ProjectView } from '../../src-main/contract/api.ts'
  import { type ShareSummary, SHARING_CAUTION } from '../../src-main/contract/calls/keeping.ts'
  import Callout from '../common/Callout.svelte'
  import Dialog from '../common/Dialog.svelte'
  import Field from '../common/Field.svelte'
  import { call, desktop } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import FolderDialog from './FolderDialog.svelte'
  import { workspace } from './workspace.svelte.ts'

  let { project, onClose }: { project: ProjectView; onClose: () => void } = $props()
  const suggestedName = $derived(`${project.name} (results only)`)
  const hasNotes = $derived([...project.datasets, ...project.analyses].some(({ note }) => note))
  let withNotes = $state(false)
  let isChoosingPath = $state(false)
  const preview = new Request<ShareSummary>()
  const writing = new Request<void>()
  const failure = $derived(preview.failure ?? writing.failure)

  $effect(() => {
    const args = { withNotes }
    void preview.run(() => call('previewShare', args))
  })

  async function write(chosen: string, replace: boolean): Promise<void> {
    const { path } = await call('shareResults', { path: chosen, replace, withNotes })
    workspace.message = { level: 'info', text: `The results are in ${path}. This project is unchanged.` }
  }

  function choosePath(): Promise<void> {
    return writing.run(async () => {
      isChoosingPath = !desktop
      const path = await desktop?.chooseSavePath(suggestedName)
      if (!path) return
      // The system's dialog has already asked about an existing file.
      await write(path, true)
      onClose()
    })
  }
</script>

{#snippet list(title: string, lines: string[])}
  <section>
    <h3>{title}</h3>
    <ul class="bullets" aria-label={title}>
      {#each lines as line (line)}<li>{line}</li>{/each}
    </ul>
  </section>
{/snippet}

{#if isChoosingPath}
  <FolderDialog title="Save the results as" {suggestedName} onSave={write} {onClose} />
{:else}
  <Dialog
    title="Share results only"
    action="Save a copy…"
    width={760}
    canSubmit={!preview.failure && !writing.isBusy}
    onSubmit={choosePath}
    {onClose}
  >
    <p class="soft">A project file holds every row of its data. This copy shows the results without them.</p>
    {#if preview.value}
      <div class="lists">
        {@render list('Left out', preview.value.removed)}
        {@render list('Still in the copy', preview.value.remaining)}
      </div>
      <Callout level="warning">{SHARING_CAUTION}</Callout>
    {:else if preview.isBusy}
      <p role="status">Looking through the results…</p>
    {/if}
    {#if hasNotes}
      <Field label="Include my notes" layout="checkbox">
        {#snippet children(control)}<input {...control} type="checkbox" bind:checked={withNotes} />{/snippet}
      </Field>
    {/if}
    {#if failure}<Callout level="error">{failure.message}</Callout>{/if}
  </Dialog>
{/if}

<style>
  .lists {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-5);
  }
  h3 {
    margin-bottom: var(--space-1);
  }
</style>

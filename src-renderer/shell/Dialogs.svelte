<script lang="ts">
  import type { ProjectView } from '../../src-main/contract/api.ts'
  import Dialog from '../common/Dialog.svelte'
  import { call } from '../service/client.svelte.ts'
  import { pastedTable } from '../service/files.ts'
  import { receive } from './actions.ts'
  import FolderDialog from './FolderDialog.svelte'
  import LabelDialog from './LabelDialog.svelte'
  import ShareDialog from './ShareDialog.svelte'
  import { workspace } from './workspace.svelte.ts'

  let { project }: { project: ProjectView } = $props()
  let pasted = $state('')

  function close(): void {
    workspace.dialog = undefined
    pasted = ''
  }

  function readPasted(): void {
    receive(pastedTable(pasted))
    close()
  }

  function confirm(): void {
    const { confirmation } = workspace
    workspace.confirmation = undefined
    confirmation?.onConfirm()
  }
</script>

{#if workspace.dialog === 'paste'}
  <Dialog
    title="Paste a table"
    action="Read the table"
    width={640}
    canSubmit={pasted.trim() !== ''}
    onSubmit={readPasted}
    onClose={close}
  >
    <p class="soft">Copy the cells from a spreadsheet, with their headings, and paste them here.</p>
    <textarea aria-label="Table" rows="12" spellcheck="false" bind:value={pasted}></textarea>
  </Dialog>
{:else if workspace.dialog === 'open'}
  <FolderDialog title="Open a project" onClose={close} />
{:else if workspace.dialog === 'save-as'}
  <FolderDialog
    title="Save the project as"
    suggestedName={project.name}
    onSave={(path, replace) => call('saveProjectAs', { path, replace })}
    onClose={close}
  />
{:else if workspace.dialog === 'share'}
  <ShareDialog {project} onClose={close} />
{/if}

{#if workspace.labelling}
  <LabelDialog entry={workspace.labelling} onClose={() => (workspace.labelling = undefined)} />
{/if}

{#if workspace.confirmation}
  {@const { title, text, action } = workspace.confirmation}
  <Dialog {title} {action} isDangerous onSubmit={confirm} onClose={() => (workspace.confirmation = undefined)}>
    <p>{text}</p>
  </Dialog>
{/if}

<style>
  textarea {
    resize: vertical;
    white-space: pre;
    tab-size: 20;
  }
</style>

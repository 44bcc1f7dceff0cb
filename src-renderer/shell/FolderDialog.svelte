<!-- Opens or saves a project where the host has no file dialogs of its own. -->
<script lang="ts">
  import { type FolderListing, PROJECT_EXTENSION } from '../../src-main/contract/api.ts'
  import Callout from '../common/Callout.svelte'
  import Dialog from '../common/Dialog.svelte'
  import Icon from '../common/Icon.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from './workspace.svelte.ts'

  interface Props {
    title: string
    suggestedName?: string
    /** Without it, the project chosen is opened. */
    onSave?: (path: string, replace: boolean) => Promise<unknown>
    onClose: () => void
  }
  let { title, suggestedName = '', onSave, onClose }: Props = $props()

  const SUFFIX = `.${PROJECT_EXTENSION}`
  const isSaving = $derived(onSave !== undefined)
  const request = new Request<FolderListing>()
  const listing = $derived(request.value)
  let folder = $derived(listing?.path ?? '')
  let name = $derived(suggestedName)
  let entries: HTMLElement | undefined = $state()

  function list(path?: string): Promise<void> {
    return request.run(() => call('listFolder', { path }))
  }
  void list()

  function finish(work: (here: FolderListing) => Promise<boolean>): Promise<void> {
    return request.run(async () => {
      const here = await call('listFolder', { path: folder })
      if (await work(here)) onClose()
      return here
    })
  }

  function pathIn({ path, separator }: FolderListing): string {
    const file = name.trim().toLowerCase().endsWith(SUFFIX) ? name.trim() : name.trim() + SUFFIX
    return path.endsWith(separator) ? path + file : path + separator + file
  }

  async function open(here: FolderListing): Promise<boolean> {
    await call('openProject', { path: pathIn(here) })
    return true
  }

  async function save(here: FolderListing, replace: boolean = false): Promise<boolean> {
    const path = pathIn(here)
    if (!replace && here.entries.some((entry) => entry.kind === 'project' && entry.path === path)) {
      workspace.confirmation = {
        title: 'Replace this project?',
        text: `${path} already exists. Its datasets and analyses will be lost.`,
        action: 'Replace',
        onConfirm: () => finish((again) => save(again, true)),
      }
      return false
    }
    await onSave?.(path, replace)
    return true
  }

  const submit = (): Promise<void> => finish(isSaving ? save : open)

  async function choose(entry: FolderListing['entries'][number]): Promise<void> {
    if (entry.kind === 'project') name = entry.path.slice(entry.path.lastIndexOf(listing?.separator ?? '/') + 1)
    else {
      entries?.focus()
      await list(entry.path)
    }
  }

  function goOnEnter(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return
    event.preventDefault()
    void list(folder)
  }
</script>

<Dialog
  {title}
  action={isSaving ? 'Save' : 'Open'}
  width={560}
  canSubmit={name.trim() !== '' && !request.isBusy}
  onSubmit={submit}
  {onClose}
>
  <div class="row">
    <label for="folder">Folder</label>
    <input id="folder" type="text" spellcheck="false" bind:value={folder} onkeydown={goOnEnter} />
    <button
      type="button"
      class="square"
      aria-label="Up one folder"
      title="Up one folder"
      disabled={!listing?.parent}
      onclick={() => list(listing?.parent)}
    >
      <Icon name="up" />
    </button>
  </div>
  <ul bind:this={entries} aria-label="Folders and projects" tabindex="-1">
    {#each listing?.entries ?? [] as entry (entry.path)}
      <li>
        <button
          type="button"
          class="quiet {entry.kind}"
          aria-current={listing && entry.path === pathIn(listing)}
          onclick={() => choose(entry)}
          ondblclick={() => entry.kind === 'project' && submit()}
        >
          <Icon name={entry.kind === 'folder' ? 'folder' : 'file'} /><span class="truncate">{entry.name}</span>
        </button>
      </li>
    {:else}
      <li class="empty soft">{request.isBusy ? 'Looking…' : 'No folders or projects here'}</li>
    {/each}
  </ul>
  <div class="row">
    <label for="project-name">Name</label>
    <input
      id="project-name"
      type="text"
      autocomplete="off"
      data-first-focus
      bind:value={name}
      onfocus={(event) => event.currentTarget.select()}
    />
  </div>
  {#if request.failure}<Callout level="error">{request.failure.message}</Callout>{/if}
</Dialog>

<style>
  .row {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }
  label {
    width: 48px;
  }
  input {
    flex: 1;
  }
  ul {
    height: 260px;
    margin: 0;
    padding: var(--space-1);
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    list-style: none;
  }
  li button {
    justify-content: flex-start;
    width: 100%;
    font-weight: 400;
    outline-offset: -2px;
  }
  .project :global(svg) {
    color: var(--accent);
  }
  li button[aria-current='true'] {
    background: var(--accent-wash);
  }
  .empty {
    display: grid;
    place-content: center;
    height: 100%;
  }
</style>

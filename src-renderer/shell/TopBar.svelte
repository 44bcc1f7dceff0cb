<script lang="ts">
  import type { ProjectView } from '../../src-main/contract/api.ts'
  import Icon from '../common/Icon.svelte'
  import Menu from '../common/Menu.svelte'
  import HelpButton from '../help/HelpButton.svelte'
  import logo from '../logo.svg'
  import { connection, desktop } from '../service/client.svelte.ts'
  import { newProject, openProject, openRecent, saveProjectAs, step } from './actions.ts'
  import { COMMAND_KEY } from './shortcuts.ts'
  import ThemeMenu from './ThemeMenu.svelte'
  import { workspace } from './workspace.svelte.ts'

  const STEPS = [
    { direction: 'undo', label: 'Undo', keys: `${COMMAND_KEY}+Z` },
    { direction: 'redo', label: 'Redo', keys: `${COMMAND_KEY}+Shift+Z` },
  ] as const

  let { project }: { project: ProjectView } = $props()
  const recent = $derived(
    project.recent
      .filter(({ path }) => path !== project.path)
      .map(({ name, path }) => ({ label: name, detail: path, choose: () => openRecent(path) })),
  )
</script>

<header>
  <span class="brand"><img src={logo} alt="" width="22" height="22" />Whenabouts</span>
  <span class="name truncate" title={project.path}>{project.name}</span>
  <span class="state hint" role="status">
    {#if connection.isLost}
      <span class="badge danger">Not connected</span>
    {:else if project.jobs.some(({ isUnsaved }) => isUnsaved)}
      <span class="badge danger">An analysis is not saved</span>
    {:else if project.condition === 'moved'}
      <span class="badge danger">File not found</span>
    {:else if project.condition === 'read-only'}
      <span class="badge warning">Read-only</span>
    {:else if project.path}
      <Icon name="check" size={14} />All changes saved
    {:else if !workspace.isEmpty}
      <Icon name="check" size={14} />Kept safe on this computer
    {/if}
  </span>
  {#each STEPS as { direction, label, keys } (direction)}
    <button
      class="quiet square"
      aria-label={label}
      title="{label}{project[direction] ? `: ${project[direction]}` : ''} ({keys})"
      disabled={!project[direction] || workspace.importing !== undefined}
      onclick={() => step(direction)}
    >
      <Icon name={direction} />
    </button>
  {/each}
  <span class="rule"></span>
  <button class="quiet" title="New project ({COMMAND_KEY}+{desktop ? '' : 'Alt+'}N)" onclick={newProject}>New</button>
  <button class="quiet" title="Open a project ({COMMAND_KEY}+O)" onclick={openProject}>Open…</button>
  <Menu label="Recent projects" items={recent}>Recent<Icon name="down" size={12} /></Menu>
  <button class="quiet" title="Save under a name ({COMMAND_KEY}+{desktop ? '' : 'Shift+'}S)" onclick={saveProjectAs}>
    Save as…
  </button>
  <button
    class="quiet"
    title="Write a copy without the data"
    disabled={project.analyses.length === 0}
    onclick={() => (workspace.dialog = 'share')}
  >
    Share results only…
  </button>
  <span class="rule"></span>
  <HelpButton />
  <ThemeMenu />
</header>

<style>
  header {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-1);
    height: 46px;
    padding: 0 var(--space-2) 0 var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
    white-space: nowrap;
  }
  .brand {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    font-size: var(--text-lg);
    font-weight: 650;
    letter-spacing: -0.01em;
  }
  .name {
    margin-left: var(--space-3);
    padding-left: var(--space-4);
    border-left: 1px solid var(--line);
    font-weight: 550;
  }
  .state {
    display: flex;
    flex: 1;
    align-items: center;
    gap: var(--space-1);
    padding: 0 var(--space-2);
  }
  .rule {
    height: 18px;
    margin: 0 var(--space-1);
    border-left: 1px solid var(--line);
  }
</style>

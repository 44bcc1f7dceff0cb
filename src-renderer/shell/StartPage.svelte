<script lang="ts">
  import type { ProjectView } from '../../src-main/contract/api.ts'
  import Icon from '../common/Icon.svelte'
  import { importFiles, openRecent } from './actions.ts'
  import Examples from './Examples.svelte'
  import { workspace } from './workspace.svelte.ts'

  const MOST_RECENT = 4
  let { project }: { project: ProjectView } = $props()
  const { isEmpty } = $derived(workspace)
  const recent = $derived(project.recent.filter(({ path }) => path !== project.path).slice(0, MOST_RECENT))
</script>

<div class="scroller">
  <div class="page">
    <header>
      <h1>{isEmpty ? 'Find out when and where, and how sure you can be' : 'Add data to this project'}</h1>
      <p class="soft">Open your records as they are, pick a question, and read the answer with its uncertainty.</p>
    </header>

    <section class="drop" aria-label="Your data">
      <span class="icon"><Icon name="upload" size={24} /></span>
      <h2>Drop a file anywhere in this window</h2>
      <p class="soft">CSV, Excel, shapefile or GeoJSON. Your data stay on this computer.</p>
      <div class="buttons">
        <button class="primary" onclick={importFiles}>Choose files…</button>
        <button onclick={() => (workspace.dialog = 'paste')}>Paste a table…</button>
        {#if workspace.models.some(({ dataOptional }) => dataOptional)}
          <button onclick={() => workspace.select({})}>Simulate without data</button>
        {/if}
      </div>
    </section>

    <Examples />

    {#if isEmpty && recent.length > 0}
      <section class="recent" aria-labelledby="recent-title">
        <h2 id="recent-title" class="eyebrow">Recent projects</h2>
        {#each recent as { name, path } (path)}
          <button class="quiet" title={path} onclick={() => openRecent(path)}>
            <Icon name="file" /><span class="name truncate">{name}</span><span class="hint truncate">{path}</span>
          </button>
        {/each}
      </section>
    {/if}
  </div>
</div>

<style>
  .scroller {
    display: flex;
    flex: 1;
    padding: 0 var(--space-6);
    overflow-y: auto;
    background: var(--page);
  }
  .page {
    display: flex;
    flex-direction: column;
    gap: var(--space-5);
    width: 1040px;
    min-width: 0;
    margin: 0 auto auto;
    padding: max(var(--space-5), 45vh - 290px) 0 var(--space-6);
  }
  h1 {
    margin-bottom: var(--space-1);
    font-size: var(--text-2xl);
    letter-spacing: -0.02em;
  }
  header p {
    font-size: var(--text-lg);
  }
  .drop {
    display: grid;
    justify-items: center;
    gap: var(--space-1);
    padding: clamp(var(--space-5), 4vh, var(--space-6));
    border: 1px dashed var(--line-strong);
    border-radius: calc(2 * var(--radius));
    background: var(--surface);
  }
  .icon {
    display: flex;
    margin-bottom: var(--space-2);
    padding: var(--space-3);
    border-radius: 50%;
    background: var(--accent-wash);
    color: var(--accent);
  }
  .buttons {
    display: flex;
    gap: var(--space-2);
    margin-top: var(--space-3);
  }
  .recent h2 {
    margin-bottom: var(--space-2);
  }
  .recent button {
    justify-content: flex-start;
    gap: var(--space-2);
    width: 100%;
  }
  .recent .name {
    flex: none;
    max-width: 50%;
  }
  .recent .hint {
    font-weight: 400;
  }
</style>

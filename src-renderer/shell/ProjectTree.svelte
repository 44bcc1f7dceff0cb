<script lang="ts">
  import type { AnalysisEntry, JobEntry, ProjectView } from '../../src-main/contract/api.ts'
  import Icon from '../common/Icon.svelte'
  import { timeLeft } from '../common/progress.ts'
  import ProgressBar from '../common/ProgressBar.svelte'
  import { headlineOf, KINDS } from '../data/kinds.ts'
  import { cancelJob, removeAnalysis, removeDataset } from './actions.ts'
  import TreeItem from './TreeItem.svelte'
  import { workspace } from './workspace.svelte.ts'

  let { project }: { project: ProjectView } = $props()
  const { selection } = $derived(workspace)
  const isOnDataset = $derived(selection?.job === undefined && selection?.analysis === undefined)
  const showsSimulations = $derived(
    [selection, ...project.analyses, ...project.jobs].some((each) => each && each.dataset === undefined),
  )
</script>

{#snippet problemText(text: string | undefined)}
  <span class="problem" title={text}>{text}</span>
{/snippet}

{#snippet analysisItem(entry: AnalysisEntry)}
  {@const method = workspace.modelTitle(entry.recipe?.model)}
  <TreeItem
    name={entry.name}
    icon={entry.problem ? 'error' : 'chart'}
    isSelected={selection?.analysis === entry.id}
    onSelect={() => workspace.select({ dataset: entry.dataset, analysis: entry.id })}
    action={{ verb: 'Remove', icon: 'trash', run: () => removeAnalysis(entry) }}
  >
    {#if entry.problem}
      {@render problemText(entry.problem)}
    {:else if method !== entry.name}
      <span class="line truncate">{method}</span>
    {/if}
    {#if entry.status === 'unconverged'}<span class="badge warning">Not converged</span>{/if}
    {#if entry.outOfDate}<span class="badge warning">Out of date</span>{/if}
  </TreeItem>
{/snippet}

{#snippet jobItem(entry: JobEntry)}
  {@const progress = workspace.jobProgress.get(entry.id) ?? entry.progress}
  <TreeItem
    name={entry.name}
    icon={entry.state === 'failed' ? 'error' : 'play'}
    isSelected={selection?.job === entry.id}
    onSelect={() => workspace.select({ dataset: entry.dataset, job: entry.id })}
    action={{ verb: entry.state === 'failed' ? 'Dismiss' : 'Cancel', icon: 'close', run: () => cancelJob(entry) }}
  >
    {#if entry.state === 'failed'}
      {@render problemText(workspace.failureText(entry))}
    {:else if entry.state === 'waiting'}
      Waiting its turn
    {:else}
      <span class="line truncate">{timeLeft(progress) ?? progress?.stage ?? 'Starting'}</span>
      <ProgressBar label={entry.name} {progress} />
    {/if}
  </TreeItem>
{/snippet}

{#snippet itemsOf(id: number | undefined)}
  <ul class="analyses">
    {#each project.analyses.filter(({ dataset }) => dataset === id) as analysis (analysis.id)}
      <li>{@render analysisItem(analysis)}</li>
    {/each}
    {#each project.jobs.filter(({ dataset }) => dataset === id) as job (job.id)}
      <li>{@render jobItem(job)}</li>
    {/each}
  </ul>
{/snippet}

<nav aria-label="Project">
  <header>
    <h2 class="eyebrow">Project</h2>
    <button class="quiet" aria-current={!selection} onclick={() => workspace.select(undefined)}>
      <Icon name="plus" size={14} />Add data
    </button>
  </header>
  <ul class="datasets">
    {#each project.datasets as entry (entry.id)}
      <li>
        <TreeItem
          name={entry.name}
          icon={entry.facts ? KINDS[entry.facts.kind].icon : 'error'}
          isSelected={isOnDataset && selection?.dataset === entry.id}
          onSelect={() => workspace.select({ dataset: entry.id })}
          action={{ verb: 'Remove', icon: 'trash', run: () => removeDataset(entry) }}
        >
          {#if entry.facts}{headlineOf(entry.facts)}{:else}{@render problemText(entry.problem)}{/if}
        </TreeItem>
        {@render itemsOf(entry.id)}
      </li>
    {/each}
    {#if showsSimulations}
      <li>
        <TreeItem
          name="Simulations"
          icon="sliders"
          isSelected={isOnDataset && selection !== undefined && selection.dataset === undefined}
          onSelect={() => workspace.select({})}
        >
          Made without data
        </TreeItem>
        {@render itemsOf(undefined)}
      </li>
    {/if}
  </ul>
</nav>

<style>
  nav {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(220px, 18.5vw, 290px);
    border-right: 1px solid var(--line);
  }
  header {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: var(--space-2) var(--space-2) var(--space-1) var(--space-4);
  }
  header button {
    color: var(--accent);
  }
  header button[aria-current='true'] {
    background: var(--accent-wash);
  }
  ul {
    margin: 0;
    list-style: none;
  }
  .datasets {
    padding: 0 var(--space-2) var(--space-2);
    overflow-y: auto;
  }
  .datasets > li {
    margin-bottom: var(--space-2);
  }
  .analyses {
    margin-left: 15px;
    padding-left: var(--space-1);
    border-left: 1px solid var(--line);
  }
  .analyses li {
    margin-top: 2px;
  }
  .line {
    width: 100%;
  }
  .problem {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 4;
    line-clamp: 4;
    color: var(--danger);
    overflow-wrap: anywhere;
  }
</style>

<script lang="ts">
  import type { ComponentProps } from 'svelte'
  import type { AnalysisEntry, DatasetEntry, JobEntry, ProjectView } from '../../src-main/contract/api.ts'
  import Doubts from '../common/Doubts.svelte'
  import Icon from '../common/Icon.svelte'
  import { timeLeft } from '../common/progress.ts'
  import ProgressBar from '../common/ProgressBar.svelte'
  import { headlineOf, KINDS } from '../data/kinds.ts'
  import { cancelJob, discardFit, removeAnalysis, removeDataset, runAgain } from './actions.ts'
  import TreeItem from './TreeItem.svelte'
  import { workspace } from './workspace.svelte.ts'

  let { project }: { project: ProjectView } = $props()
  const { selection } = $derived(workspace)
  const isOnDataset = $derived(selection?.job === undefined && selection?.analysis === undefined)
  const showsSimulations = $derived(
    [selection, ...project.analyses, ...project.jobs].some((each) => each && each.dataset === undefined),
  )

  function actionsOn(
    entry: DatasetEntry | AnalysisEntry,
    remove: () => void,
  ): ComponentProps<typeof TreeItem>['actions'] {
    return [
      { verb: 'Rename or annotate', icon: 'pencil', key: 'F2', run: () => (workspace.labelling = entry) },
      { verb: 'Remove', icon: 'trash', key: 'Delete', run: remove },
    ]
  }

  let tree: HTMLElement | undefined = $state()
  let lastCount = 0
  // A line that is removed takes the focus with it.
  $effect(() => {
    const count = project.datasets.length + project.analyses.length
    if (count < lastCount && document.activeElement === document.body) {
      tree?.querySelector<HTMLElement>('[aria-current="true"]')?.focus()
    }
    lastCount = count
  })
</script>

{#snippet problemText(text: string | undefined)}
  <span class="problem" title={text}>{text}</span>
{/snippet}

{#snippet noteText(text: string | undefined)}
  {#if text}<span class="line truncate note" title={text}>{text}</span>{/if}
{/snippet}

{#snippet analysisItem(entry: AnalysisEntry)}
  {@const method = workspace.modelTitle(entry.recipe?.model)}
  <TreeItem
    name={entry.name}
    icon={entry.problem ? 'error' : 'chart'}
    isSelected={selection?.analysis === entry.id}
    onSelect={() => workspace.select({ dataset: entry.dataset, analysis: entry.id })}
    actions={actionsOn(entry, () => removeAnalysis(entry))}
  >
    {#if entry.problem}
      {@render problemText(entry.problem)}
    {:else if method !== entry.name}
      <span class="line truncate">{method}</span>
    {/if}
    <Doubts status={entry.status} outOfDate={entry.outOfDate} />
    {@render noteText(entry.note)}
  </TreeItem>
  {#if entry.outOfDate && entry.recipe && !entry.resultsOnly && !project.jobs.some(({ replaces }) => replaces === entry.id)}
    <button class="link again" aria-label="Run again: {entry.name}" onclick={() => runAgain(entry)}> Run again </button>
  {/if}
{/snippet}

{#snippet jobItem(entry: JobEntry)}
  {@const progress = workspace.jobProgress.get(entry.id) ?? entry.progress}
  {@const verb = entry.isUnsaved ? 'Discard' : entry.state === 'failed' ? 'Dismiss' : 'Cancel'}
  <TreeItem
    name={entry.name}
    icon={entry.state === 'failed' ? 'error' : 'play'}
    isSelected={selection?.job === entry.id}
    onSelect={() => workspace.select({ dataset: entry.dataset, job: entry.id })}
    actions={[{ verb, icon: 'close', run: () => (entry.isUnsaved ? discardFit(entry) : cancelJob(entry)) }]}
  >
    {#if entry.isUnsaved}
      <span class="badge danger">Finished, not saved</span>
    {:else if entry.state === 'failed'}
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

<nav aria-label="Project" bind:this={tree}>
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
          actions={actionsOn(entry, () => removeDataset(entry))}
        >
          {#if entry.facts}{headlineOf(entry.facts)}{:else}{@render problemText(entry.problem)}{/if}
          {#if entry.resultsOnly}<span class="badge">Results only</span>{/if}
          {@render noteText(entry.note)}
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
  .note {
    font-style: italic;
  }
  .again {
    min-height: 24px;
    margin-left: var(--space-6);
    font-size: var(--text-sm);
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

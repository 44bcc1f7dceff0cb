<script lang="ts">
  import { onMount, tick } from 'svelte'
  import type { AnalysisEntry } from '../../src-main/contract/api.ts'
  import type { Result } from '../../src-main/contract/result.ts'
  import Callout from '../common/Callout.svelte'
  import Icon from '../common/Icon.svelte'
  import PaneHeader from '../common/PaneHeader.svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import AnalysisPicker from '../compare/AnalysisPicker.svelte'
  import { comparing } from '../compare/comparing.svelte.ts'
  import ComparisonPane from '../compare/ComparisonPane.svelte'
  import ResultExportMenu from '../publish/ResultExportMenu.svelte'
  import ResultView from '../results/ResultView.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { keepBlock, removeAnalysis, runAgain, runLonger } from './actions.ts'
  import AnalysisNote from './AnalysisNote.svelte'
  import { workspace } from './workspace.svelte.ts'

  let { analysis }: { analysis: AnalysisEntry } = $props()
  const id = $derived(analysis.id)
  const request = new Request<Result>()
  const problem = $derived(analysis.problem ?? request.failure?.message)
  const isRunningLonger = $derived(workspace.project?.jobs.some((job) => job.replaces === id && job.state !== 'failed'))
  const canRefit = $derived(!isRunningLonger && !analysis.resultsOnly)
  const hasOthers = $derived(workspace.project?.analyses.some((other) => other.id !== id && !other.problem))
  let isPicking = $state(false)
  let compareButton = $state<HTMLElement>()

  async function closeComparison(): Promise<void> {
    comparing.close()
    await tick()
    compareButton?.focus()
  }

  onMount(() => {
    if (!analysis.problem) void request.run(() => call('result', { analysis: id }))
  })
</script>

{#snippet unreadable(text: string)}
  <Placeholder icon="error" title="This result cannot be shown" {text}>
    <button onclick={() => removeAnalysis(analysis)}>Remove it</button>
  </Placeholder>
{/snippet}

{#if comparing.shown}
  <ComparisonPane analyses={comparing.shown} onPick={() => (isPicking = true)} onClose={closeComparison} />
{:else}
  <PaneHeader
    title={analysis.name}
    detail={[workspace.modelTitle(analysis.recipe?.model), workspace.dataset?.name].filter(Boolean).join(' · ')}
  >
    {#if request.value}
      {#if !analysis.resultsOnly}
        <button
          title="Open a copy in the form, to change an option and compare the results"
          onclick={() => (comparing.toCopy = id)}
        >
          <Icon name="copy" size={14} />Duplicate
        </button>
      {/if}
      {#if hasOthers}<button bind:this={compareButton} onclick={() => (isPicking = true)}>Compare…</button>{/if}
      <ResultExportMenu {analysis} result={request.value} />
    {/if}
  </PaneHeader>
  {#if !analysis.problem}<div class="note"><AnalysisNote {analysis} /></div>{/if}
  {#if analysis.outOfDate}
    <div class="callout">
      <Callout level="warning">
        The dataset’s reading has changed since this result was made. Run it again to use the new reading.
        {#snippet action()}
          {#if canRefit}<button class="link" onclick={() => runAgain(analysis)}>Run again</button>{/if}
        {/snippet}
      </Callout>
    </div>
  {/if}
  {#if problem}
    {@render unreadable(problem)}
  {:else if request.value}
    <svelte:boundary>
      <div class="result">
        <ResultView
          result={request.value}
          loadTrace={(quantity) => call('trace', { analysis: id, quantity })}
          probe={(x, y) => call('probe', { analysis: id, x, y })}
          onKeep={(block) => keepBlock(analysis, block)}
          onRunLonger={canRefit ? () => runLonger(analysis) : undefined}
          onShowRows={(rows) => workspace.select({ dataset: analysis.dataset, rows })}
        />
      </div>
      {#snippet failed(error)}{@render unreadable(String(error))}{/snippet}
    </svelte:boundary>
  {:else}
    <Placeholder title="Opening the result" isBusy />
  {/if}
{/if}
{#if isPicking}<AnalysisPicker {analysis} onClose={() => (isPicking = false)} />{/if}

<style>
  .note {
    padding: 0 var(--space-4);
  }
  .callout {
    padding: var(--space-1) var(--space-4);
  }
  .result {
    flex: 1;
    min-height: 0;
  }
</style>

<script lang="ts">
  import { onMount } from 'svelte'
  import type { AnalysisEntry } from '../../src-main/contract/api.ts'
  import type { Result } from '../../src-main/contract/result.ts'
  import Callout from '../common/Callout.svelte'
  import PaneHeader from '../common/PaneHeader.svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import ResultView from '../results/ResultView.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { keepBlock, removeAnalysis, runLonger } from './actions.ts'
  import { workspace } from './workspace.svelte.ts'

  let { analysis }: { analysis: AnalysisEntry } = $props()
  const id = $derived(analysis.id)
  const request = new Request<Result>()
  const problem = $derived(analysis.problem ?? request.failure?.message)
  const isRunningLonger = $derived(workspace.project?.jobs.some((job) => job.replaces === id && job.state !== 'failed'))

  onMount(() => {
    if (!analysis.problem) void request.run(() => call('result', { analysis: id }))
  })
</script>

{#snippet unreadable(text: string)}
  <Placeholder icon="error" title="This result cannot be shown" {text}>
    <button onclick={() => removeAnalysis(analysis)}>Remove it</button>
  </Placeholder>
{/snippet}

<PaneHeader
  title={analysis.name}
  detail={[workspace.modelTitle(analysis.recipe?.model), workspace.dataset?.name].filter(Boolean).join(' · ')}
/>
{#if analysis.outOfDate}
  <div class="callout">
    <Callout level="warning">
      The dataset’s reading has changed since this result was made. Run it again to use the new reading.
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
        onRunLonger={isRunningLonger ? undefined : () => runLonger(analysis)}
        onShowRows={(rows) => workspace.select({ dataset: analysis.dataset, rows })}
      />
    </div>
    {#snippet failed(error)}{@render unreadable(String(error))}{/snippet}
  </svelte:boundary>
{:else}
  <Placeholder title="Opening the result" isBusy />
{/if}

<style>
  .callout {
    padding: var(--space-1) var(--space-4);
  }
  .result {
    flex: 1;
    min-height: 0;
  }
</style>

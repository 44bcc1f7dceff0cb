<!-- Says what the events on a hot-spot map are weighted by, and offers the fit that would do better. -->
<script lang="ts">
  import type { AnalysisEntry, DatasetEntry } from '../../src-main/contract/api.ts'
  import { CURVE_MODEL, type HotSpots, type HotSpotSettings } from '../../src-main/contract/hot-spots.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import { describeProgress } from '../common/progress.ts'
  import Spinner from '../common/Spinner.svelte'

  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import { cycleOf } from './curves.ts'

  interface Props {
    entry: DatasetEntry
    cycle: HotSpotSettings['cycle']
    spots: HotSpots
    /** The fit that gave these weights, and all that could. */
    fit?: AnalysisEntry
    fits: AnalysisEntry[]
    onFitting: () => void
  }
  let { entry, cycle, spots, fit, fits, onFitting }: Props = $props()

  const queued = new Request<{ job: number }>()
  const jobs = $derived(workspace.project?.jobs.filter((job) => job.dataset === entry.id) ?? [])
  const running = $derived(jobs.find(({ model, state }) => model === CURVE_MODEL && state !== 'failed'))
  const failed = $derived(jobs.find(({ id, state }) => id === queued.value?.job && state === 'failed'))
  const failure = $derived(failed ? workspace.failureText(failed) : queued.failure?.message)
  const isExact = $derived(!fit && spots.uncertain === 0)
  const lacksFit = $derived(!isExact && !fits.some((each) => cycle === 'day' || cycleOf(each) === 'week'))

  function run(): void {
    const { questions = [], title = '' } = workspace.models.find(({ id }) => id === CURVE_MODEL) ?? {}
    const name = workspace.nameForAnalysis(
      questions.find(({ options }) => options?.cycle === cycle)?.text ?? title,
      entry.id,
    )
    onFitting()
    void queued.run(() => call('fit', { dataset: entry.id, model: CURVE_MODEL, name, options: { cycle } }))
  }
</script>

<div class="note" class:isDoubtful={(!fit && !isExact) || fit?.status === 'unconverged'}>
  <p role="status">
    {#if isExact}
      Every event is known to the hour, so each counts in full in its own.
    {:else if fit}
      <strong>Posterior weights{fit.status === 'unconverged' ? ', from a fit that has not converged' : ''}.</strong>
      Each event counts by its probability of lying in these hours, over {countOf(spots.draws ?? 0, 'draw')} of
      {cycleOf(fit) === 'week'
        ? 'the weekly curve'
        : `the daily curve${cycle === 'week' ? ', the same every day' : ''}`}.
    {:else}
      <strong>Classical weights, not a posterior.</strong>
      Each event is spread evenly over its interval.
    {/if}
    {#if failure}<span class="failure">The fit failed: {failure}</span>{/if}
  </p>
  {#if lacksFit && running}
    <Spinner />{describeProgress(workspace.jobProgress.get(running.id) ?? { stage: 'Waiting' })}
  {:else if lacksFit}
    <button class:primary={!fit} disabled={queued.isBusy} onclick={run}>
      Fit the {cycle === 'day' ? 'daily' : 'weekly'} curve
    </button>
  {/if}
</div>

<style>
  .note {
    --control: 24px;
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    min-height: 34px;
    padding: var(--space-1) var(--space-4);
    border-bottom: 1px solid var(--line);
    color: var(--ink-soft);
    font-size: var(--text-sm);
    line-height: 1.3;
  }
  .isDoubtful {
    background: var(--warning-wash);
    color: var(--ink);
  }
  p {
    flex: 1;
  }
  strong {
    color: var(--ink);
    font-weight: 600;
  }
  .failure {
    display: block;
    color: var(--danger);
  }
  button {
    flex: none;
  }
</style>

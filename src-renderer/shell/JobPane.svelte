<script lang="ts">
  import type { JobEntry } from '../../src-main/contract/api.ts'
  import type { Draft } from '../../src-main/contract/result.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import PaneHeader from '../common/PaneHeader.svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import { describeProgress } from '../common/progress.ts'
  import ProgressBar from '../common/ProgressBar.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { cancelJob, changeReading } from './actions.ts'
  import DraftFigures from './DraftFigures.svelte'
  import { workspace } from './workspace.svelte.ts'

  let { job }: { job: JobEntry } = $props()
  const { dataset } = $derived(workspace)
  const progress = $derived(workspace.jobProgress.get(job.id) ?? job.progress)

  const id = $derived(job.id)
  const latest = new Request<{ job: number; draft: Draft | null }>()
  const draft = $derived(latest.value?.job === id ? latest.value.draft : null)

  $effect(() => {
    const [job] = [id, workspace.drafts]
    // A job that has just finished has no draft, and its last one stays until the result takes its place.
    void latest.run(async () => ({ job, draft: (await call('draft', { job })) ?? draft }))
  })
</script>

<PaneHeader title={job.name} detail="{workspace.modelTitle(job.model)} · {dataset?.name ?? 'No data'}" />
{#if job.state === 'failed'}
  <Placeholder
    icon="error"
    title={job.failure?.code === 'input' ? 'This analysis cannot run as it is set' : 'This analysis failed'}
    text={workspace.failureText(job)}
  >
    <div>
      {#if job.failure?.setting && dataset}
        <button onclick={() => changeReading(dataset, job.failure?.setting)}>Change reading</button>
      {/if}
      <button onclick={() => cancelJob(job)}>Dismiss</button>
    </div>
  </Placeholder>
{:else if draft}
  <div class="status">
    <span>{describeProgress(progress)}</span>
    <ProgressBar label="Progress" {progress} />
    <button onclick={() => cancelJob(job)}>Cancel</button>
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
  <section aria-label="Draft of the result" tabindex="0">
    <p class="soft">
      A rough draft{draft.draws > 0 ? `, from ${countOf(draft.draws, 'draw')}` : ''}. It will change, so do not rely on
      it yet.
    </p>
    <DraftFigures {draft} />
  </section>
{:else}
  <Placeholder title={job.state === 'waiting' ? 'Waiting for another analysis to finish' : describeProgress(progress)}>
    {#if job.state === 'running'}<ProgressBar label="Progress" {progress} />{/if}
    <p class="soft">You can go on working. The result is saved when it is ready.</p>
    <button onclick={() => cancelJob(job)}>Cancel</button>
  </Placeholder>
{/if}

<style>
  div {
    display: flex;
    gap: var(--space-2);
  }
  .status {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(80px, 240px) auto;
    align-items: center;
    gap: var(--space-4);
    padding: var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
  }
  section {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1120px);
    align-content: start;
    gap: var(--space-4);
    min-height: 0;
    padding: var(--space-3) var(--space-4) var(--space-5);
    overflow: hidden auto;
    outline-offset: -2px;
  }
</style>

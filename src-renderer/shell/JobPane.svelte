<script lang="ts">
  import type { JobEntry } from '../../src-main/contract/api.ts'
  import PaneHeader from '../common/PaneHeader.svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import { describeProgress } from '../common/progress.ts'
  import ProgressBar from '../common/ProgressBar.svelte'
  import { cancelJob, changeReading } from './actions.ts'
  import { workspace } from './workspace.svelte.ts'

  let { job }: { job: JobEntry } = $props()
  const { dataset } = $derived(workspace)
  const progress = $derived(workspace.jobProgress.get(job.id) ?? job.progress)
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
</style>

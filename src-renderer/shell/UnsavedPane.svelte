<!-- A fit that finished and could not be written to the project. -->
<script lang="ts">
  import type { JobEntry } from '../../src-main/contract/api.ts'
  import PaneHeader from '../common/PaneHeader.svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import { discardFit, saveFit, saveProjectAs } from './actions.ts'
  import { workspace } from './workspace.svelte.ts'

  let { job }: { job: JobEntry } = $props()
</script>

<PaneHeader title={job.name} detail="{workspace.modelTitle(job.model)} · {workspace.dataset?.name ?? 'No data'}" />
<Placeholder icon="error" title="This analysis finished, but is not saved yet" text={job.failure?.message}>
  <p class="soft">Its result is held for as long as Whenabouts stays open.</p>
  <div>
    <button class="primary" onclick={saveProjectAs}>Save the project elsewhere…</button>
    <button onclick={() => saveFit(job)}>Try again</button>
    <button onclick={() => discardFit(job)}>Discard</button>
  </div>
</Placeholder>

<style>
  div {
    display: flex;
    gap: var(--space-2);
  }
</style>

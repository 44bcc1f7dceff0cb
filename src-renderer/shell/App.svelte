<script lang="ts">
  import Placeholder from '../common/Placeholder.svelte'
  import DatasetPane from '../data/DatasetPane.svelte'
  import QuestionPanel from '../forms/QuestionPanel.svelte'
  import ImportScreen from '../import/ImportScreen.svelte'
  import { connect } from './actions.ts'
  import AnalysisPane from './AnalysisPane.svelte'
  import Dialogs from './Dialogs.svelte'
  import DropAndPaste from './DropAndPaste.svelte'
  import FileCondition from './FileCondition.svelte'
  import JobPane from './JobPane.svelte'
  import Messages from './Messages.svelte'
  import ProjectTree from './ProjectTree.svelte'
  import { onShortcut } from './shortcuts.ts'
  import StartPage from './StartPage.svelte'
  import TopBar from './TopBar.svelte'
  import UnsavedPane from './UnsavedPane.svelte'
  import WithheldPane from './WithheldPane.svelte'
  import { workspace } from './workspace.svelte.ts'

  const connecting = connect()
  const { project, selection, dataset, analysis, job, importing } = $derived(workspace)
  const hasNoData = $derived(selection !== undefined && selection.dataset === undefined)
</script>

<svelte:head><title>{project ? `${project.name} – Whenabouts` : 'Whenabouts'}</title></svelte:head>
<svelte:window onkeydown={onShortcut} />

<div class="window">
  {#await connecting}
    <Placeholder title="Starting" isBusy />
  {:then}
    {#if project}
      <TopBar {project} />
      {#if project.condition}<FileCondition condition={project.condition} />{/if}
      {#if importing}
        {#key importing}<ImportScreen session={importing} />{/key}
      {/if}
      {#key project.key}
        <div class="panes" hidden={importing !== undefined}>
          {#if !workspace.isEmpty || selection}<ProjectTree {project} />{/if}
          <main>
            {#if !selection}
              <StartPage {project} />
            {:else if analysis}
              {#key `${analysis.id} ${analysis.revision}`}<AnalysisPane {analysis} />{/key}
            {:else if job?.isUnsaved}
              <UnsavedPane {job} />
            {:else if job}
              <JobPane {job} />
            {:else if dataset?.resultsOnly}
              <WithheldPane entry={dataset} />
            {:else if dataset && selection.job === undefined && !importing}
              {#key selection}<DatasetPane entry={dataset} rows={selection.rows} />{/key}
            {:else if hasNoData && selection.job === undefined}
              <Placeholder
                icon="chart"
                title="Simulate without data"
                text="Choose a question and a study window on the right, then run."
              />
            {/if}
          </main>
          {#if (dataset?.facts && !dataset.resultsOnly) || hasNoData}
            {#key dataset?.id}<QuestionPanel entry={dataset} />{/key}
          {/if}
        </div>
      {/key}
      <Dialogs {project} />
      <DropAndPaste />
    {/if}
  {:catch error}
    <Placeholder icon="error" title="Whenabouts could not start" text={error.message} />
  {/await}
  <Messages />
</div>

<style>
  .window {
    display: flex;
    flex-direction: column;
    min-width: 900px;
    height: 100%;
  }
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  main {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    background: var(--surface);
  }
</style>

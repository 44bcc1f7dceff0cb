<!-- Reads a new file, or changes the reading of a dataset. Nothing is saved until the last button. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import { MAX_NAME_LENGTH } from '../../src-main/contract/calls/keeping.ts'
  import { countOf, formatCount } from '../../src-main/contract/wording.ts'
  import Callout from '../common/Callout.svelte'
  import Field from '../common/Field.svelte'
  import PaneHeader from '../common/PaneHeader.svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import { describeProgress } from '../common/progress.ts'
  import Spinner from '../common/Spinner.svelte'
  import { choosesRows } from '../data/kinds.ts'
  import ReadingProgress from '../data/ReadingProgress.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { importFiles, stopReading } from '../shell/actions.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import PreviewPane from './PreviewPane.svelte'
  import type { ImportSession } from './session.svelte.ts'
  import Settings from './Settings.svelte'

  let { session }: { session: ImportSession } = $props()

  const saving = new Request<void>()
  let name = $state(untrack(() => session.name))
  const { view, failure, preview, saved } = $derived(session)
  const questions = $derived(failure ? 0 : (preview?.questions.length ?? 0))
  const isUsable = $derived(
    Boolean(view?.dataset) && !failure && !preview?.problem && questions === 0 && !session.isDrawing,
  )
  const counts = $derived.by(() => {
    if (!preview || failure) return saved ? 'Change how this dataset is read' : 'Not yet in the project'
    const { rows, used, located, kind } = preview.facts
    if (!view?.dataset) return `${countOf(rows, 'row')} in the file`
    const usable =
      used > rows
        ? `${countOf(used, 'record')} from ${countOf(rows, 'row')}`
        : `${formatCount(used)} of ${countOf(rows, 'row')} ${choosesRows(view.reading) ? 'chosen and usable' : 'usable'}`
    return [
      usable,
      located > 0 && kind === 'intervals' && `${formatCount(located)} with a location`,
      questions > 0 && 'provisional',
    ]
      .filter(Boolean)
      .join(' · ')
  })

  async function leave(): Promise<void> {
    const left = session
    await left.close()
    if (workspace.importing === left) workspace.importing = undefined
  }

  async function save(): Promise<void> {
    const { source, reading } = session
    if (saved) await call('changeReading', { dataset: saved.dataset, reading })
    workspace.select(saved ? { dataset: saved.dataset } : await call('addDataset', { source, reading, name }))
    await leave()
  }
</script>

<div class="screen">
  <main aria-label="Preview" aria-busy={session.isReading} tabindex="-1" {@attach (main) => main.focus()}>
    <PaneHeader title={session.name} detail={counts}>
      {#if session.isReading && view && !failure}
        <div class="reading soft">
          <Spinner />{describeProgress(workspace.readingProgress ?? { stage: 'Reading' })}
          <button class="link" onclick={stopReading}>Stop</button>
        </div>
      {/if}
    </PaneHeader>
    {#if session.isReading && (failure || !view)}
      <ReadingProgress />
    {:else if failure?.code === 'cancelled'}
      <Placeholder icon="info" title="Reading was stopped">
        <button onclick={() => session.read()}>Read it again</button>
      </Placeholder>
    {:else if failure}
      {@const { setting } = failure}
      <Placeholder icon="error" title="This file cannot be read as it is" text={failure.message}>
        <div class="buttons">
          {#if setting}<button onclick={() => session.pointAt(setting)}>Go to the setting</button>{/if}
          {#if !saved}<button onclick={importFiles}>Choose another file…</button>{/if}
        </div>
      </Placeholder>
    {:else if view}
      <PreviewPane {session} {view} />
    {/if}
  </main>

  <aside aria-label="How the file is read">
    <Settings {session} />
    <footer>
      {#if !saved}
        <Field label="Dataset name" layout="beside">
          {#snippet children(control)}<input
              {...control}
              type="text"
              maxlength={MAX_NAME_LENGTH}
              bind:value={name}
            />{/snippet}
        </Field>
      {:else if workspace.project?.analyses.some(({ dataset }) => dataset === saved.dataset)}
        <p class="hint">Results made with the old reading are kept, and marked out of date.</p>
      {/if}
      {#if saving.failure}<Callout level="error">{saving.failure.message}</Callout>{/if}
      {#if questions > 0}<p class="hint">
          Answer {questions === 1 ? 'the question' : `the ${questions} questions`} on the left to go on.
        </p>{/if}
      <div class="buttons">
        <button onclick={leave}>Cancel</button>
        <button
          class="primary"
          disabled={!isUsable || session.isReading || saving.isBusy || !name.trim()}
          onclick={() => saving.run(save)}
        >
          {saved ? 'Use this reading' : 'Add to project'}
        </button>
      </div>
    </footer>
  </aside>
</div>

<style>
  .screen {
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
    outline: none;
  }
  .reading,
  .buttons {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }
  aside {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(350px, 24vw, 420px);
    border-left: 1px solid var(--line);
  }

  footer {
    display: grid;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4);
    border-top: 1px solid var(--line);
  }
  footer .buttons {
    display: grid;
    grid-template-columns: 122px 1fr;
    --control: 34px;
  }
</style>

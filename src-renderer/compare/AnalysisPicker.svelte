<!-- Any analyses of the project, to be compared in the order in which they are ticked. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import type { AnalysisEntry } from '../../src-main/contract/api.ts'
  import { MAX_COMPARED } from '../../src-main/contract/comparison.ts'
  import Dialog from '../common/Dialog.svelte'
  import Doubts from '../common/Doubts.svelte'
  import { workspace } from '../shell/workspace.svelte.ts'
  import { comparing } from './comparing.svelte.ts'

  let { analysis, onClose }: { analysis: AnalysisEntry; onClose: () => void } = $props()

  const readable = $derived(workspace.project?.analyses.filter(({ problem }) => !problem) ?? [])
  const ofDatasets = $derived([...Map.groupBy(readable, ({ dataset }) => dataset)])
  let chosen = $state.raw(untrack(() => comparing.shown ?? firstChoice()))

  /** This analysis, after the one before it on the same data, or else before the next. */
  function firstChoice(): number[] {
    const siblings = readable.filter(({ dataset }) => dataset === analysis.dataset).map(({ id }) => id)
    const from = Math.max(0, siblings.indexOf(analysis.id) - 1)
    return siblings.slice(from, from + 2)
  }

  function toggle(id: number): void {
    chosen = chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id]
  }

  function submit(): void {
    comparing.show(chosen)
    onClose()
  }
</script>

<Dialog
  title="Compare analyses"
  action="Compare"
  width={560}
  canSubmit={chosen.length > 1 && chosen.length <= MAX_COMPARED}
  onSubmit={submit}
  {onClose}
>
  <p class="soft">Tick from 2 to {MAX_COMPARED}. The others are set against the first that you tick, which is A.</p>
  <div>
    {#each ofDatasets as [dataset, analyses] (dataset)}
      <fieldset>
        <legend class="eyebrow">
          {workspace.project?.datasets.find(({ id }) => id === dataset)?.name ?? 'Simulations'}
        </legend>
        {#each analyses as { id, name, recipe, status, outOfDate } (id)}
          {@const place = chosen.indexOf(id)}
          <label>
            <input type="checkbox" checked={place >= 0} onchange={() => toggle(id)} />
            <b aria-hidden="true">{place >= 0 && place < MAX_COMPARED ? String.fromCharCode(65 + place) : ''}</b>
            <span class="name">{name} <span class="hint">{workspace.modelTitle(recipe?.model)}</span></span>
            <Doubts {status} {outOfDate} />
          </label>
        {/each}
      </fieldset>
    {/each}
  </div>
</Dialog>

<style>
  div {
    display: grid;
    gap: var(--space-3);
    max-height: 50vh;
    overflow-y: auto;
  }
  fieldset {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  label {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius);
  }
  label:hover {
    background: var(--surface-hover);
  }
  b {
    flex: none;
    width: 1em;
  }
  .name {
    flex: 1;
  }
  .hint {
    display: block;
  }
</style>

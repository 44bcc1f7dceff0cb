<!-- The study window: the area in which any event would have been recorded. -->
<script lang="ts">
  import type { WindowChoice } from '../../src-main/contract/reading.ts'
  import Disclosure from '../common/Disclosure.svelte'
  import Field from '../common/Field.svelte'
  import OptionFields from '../forms/OptionFields.svelte'
  import { problemOf } from '../forms/problems.ts'
  import type { Options, Schema } from '../forms/schema.ts'
  import { BOUNDS, type Bounds } from '../forms/window-form.ts'
  import type { ImportSession } from './session.svelte.ts'
  import WindowFile from './WindowFile.svelte'

  let { session }: { session: ImportSession } = $props()

  const OPTIONAL_BOUNDS: Schema = {
    ...BOUNDS,
    description: 'In the file’s own coordinates.',
    placeholder: 'The box around the points',
  }
  const WORDS = { none: 'Not chosen', rectangle: 'A rectangle', hull: 'Hull of the points' }

  const choice = $derived(session.reading.window)
  const words = $derived(choice?.kind === 'polygon' ? choice.name : WORDS[choice?.kind ?? 'none'])
  const canDraw = $derived(Boolean(choice ?? session.view?.dataset?.places))
  let typed: Options = $derived({ bounds: choice?.kind === 'rectangle' ? choice.bounds : undefined })

  function choose(window: WindowChoice | undefined): void {
    session.change({ window })
  }

  function chooseKind(kind: string): void {
    choose(kind === 'rectangle' || kind === 'hull' ? { kind } : undefined)
  }

  function commitBounds(): void {
    if (problemOf(BOUNDS, typed.bounds)) return
    choose({ kind: 'rectangle', bounds: typed.bounds as Bounds | undefined })
  }
</script>

<Disclosure title="Study window" summary={words}>
  <p class="hint">The area in which any event would have been recorded. Analyses of place depend on it.</p>
  <div data-setting="window">
    <Field label="Window" layout="beside">
      {#snippet children(control)}
        <select {...control} value={choice?.kind ?? 'none'} onchange={(event) => chooseKind(event.currentTarget.value)}>
          {#each Object.entries(WORDS) as [kind, label] (kind)}<option value={kind}>{label}</option>{/each}
          {#if choice?.kind === 'polygon'}<option value="polygon">{choice.name}</option>{/if}
        </select>
      {/snippet}
    </Field>
  </div>
  {#if choice?.kind === 'rectangle'}
    <div onchange={commitBounds}>
      <OptionFields
        schema={{ properties: { bounds: OPTIONAL_BOUNDS } }}
        values={typed}
        onChange={(values) => (typed = values)}
      />
    </div>
  {/if}
  <div class="buttons">
    <WindowFile onRead={choose} />
    <button disabled={!canDraw} onclick={() => session.setDrawing(!session.isDrawing)}>
      {session.isDrawing ? 'Stop drawing' : 'Draw on the map'}
    </button>
  </div>
</Disclosure>

<style>
  .buttons {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-2);
  }
</style>

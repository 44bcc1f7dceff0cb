<!-- The figures of a running fit, as they stand. -->
<script lang="ts">
  import { isMap, layersOf, levelOf } from '../../src-figures/figure.ts'
  import { seriesColoursOf } from '../../src-figures/series-colours.ts'
  import type { Draft } from '../../src-main/contract/result.ts'
  import { VIEWS } from '../blocks/views.ts'

  let { draft }: { draft: Draft } = $props()
  const colours = $derived(seriesColoursOf([...draft.figures, ...draft.layers]))
</script>

{#each draft.figures as block (block.id)}
  {@const View = VIEWS[block.kind]}
  <section aria-label="Draft: {block.title}">
    <header>
      <h3>{block.title}</h3>
      <span class="badge warning">Draft</span>
    </header>
    <svelte:boundary>
      <View
        {block}
        layers={layersOf(block, draft.layers)}
        level={levelOf(draft)}
        height={isMap(block) ? 400 : 300}
        geography={draft.geography}
        {colours}
      />
      {#snippet failed()}<p class="hint">This figure needs more draws.</p>{/snippet}
    </svelte:boundary>
  </section>
{/each}

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2px;
  }
  header {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
  }
</style>

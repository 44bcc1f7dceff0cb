<!-- A title and a caption around a figure, which can be flipped to its numbers and falls back to them if it fails. -->
<script lang="ts">
  import { type Snippet, untrack } from 'svelte'
  import { SvelteSet } from 'svelte/reactivity'
  import type { Figure } from '../../src-main/contract/calls/export.ts'
  import FigureExportMenu from '../publish/FigureExportMenu.svelte'
  import { acceptOffers } from './offered-figures.ts'
  import Unavailable from './Unavailable.svelte'

  interface Props {
    title: string
    caption?: string
    unconverged?: boolean
    /** What there is to export. Without them, whatever is offered from inside, as every table is. */
    figures?: Figure[]
    actions?: Snippet
    drawing?: Snippet
    numbers: Snippet
  }
  let { title, caption, unconverged = false, figures, actions, drawing, numbers }: Props = $props()

  let showsNumbers = $state(false)
  const offered = new SvelteSet<Figure>()
  acceptOffers((figure) => {
    untrack(() => offered.add(figure))
    return () => offered.delete(figure)
  })
  const exported = $derived(figures ?? [...offered])
</script>

<figure aria-label={title}>
  <header>
    <h3>{title}</h3>
    {#if unconverged}<span class="badge warning">Not converged</span>{/if}
    <div class="actions">
      {@render actions?.()}
      {#if drawing}
        <button class="link" onclick={() => (showsNumbers = !showsNumbers)}>
          {showsNumbers ? 'Show figure' : 'Show numbers'}
        </button>
      {/if}
      {#if exported.length > 0}<FigureExportMenu {title} figures={exported} />{/if}
    </div>
  </header>
  <svelte:boundary>
    {#if drawing && !showsNumbers}
      <svelte:boundary>
        {@render drawing()}
        {#snippet failed(error)}
          <Unavailable text="This figure could not be drawn, so here are its numbers." {error} />
          {@render numbers()}
        {/snippet}
      </svelte:boundary>
    {:else}
      {@render numbers()}
    {/if}
    {#snippet failed(error)}
      <Unavailable text="These numbers could not be shown." {error} />
    {/snippet}
  </svelte:boundary>
  {#if caption}<figcaption class="hint">{caption}</figcaption>{/if}
</figure>

<style>
  figure {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 2px;
    break-inside: avoid;
  }
  header {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
    min-height: 20px;
  }
  h3 {
    overflow-wrap: anywhere;
  }
  .actions {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-4);
    margin-left: auto;
    font-size: var(--text-sm);
  }
  figcaption {
    margin-top: var(--space-1);
  }
  @media print {
    .actions {
      display: none;
    }
  }
</style>

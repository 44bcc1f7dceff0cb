<!-- One figure of a result and, beneath a map that can be asked about a place, the model's answer. -->
<script lang="ts">
  import { layersOf, levelOf } from '../../src-figures/figure.ts'
  import { seriesColoursOf } from '../../src-figures/series-colours.ts'
  import type { Position } from '../../src-main/contract/dataset.ts'
  import type { Block, Probed, Result } from '../../src-main/contract/result.ts'
  import BlockFigure from '../blocks/BlockFigure.svelte'
  import Callout from '../common/Callout.svelte'
  import Disclosure from '../common/Disclosure.svelte'
  import Spinner from '../common/Spinner.svelte'
  import { Request } from '../service/request.svelte.ts'

  interface Props {
    result: Result
    block: Block
    height: number
    probe?: (x: number, y: number) => Promise<Probed>
    onKeep?: (block: string) => void
  }
  let { result, block, height, probe, onKeep }: Props = $props()

  const ANSWER_HEIGHT = 220

  const shared = $derived({
    level: levelOf(result),
    geography: result.geography,
    colours: seriesColoursOf(result.blocks),
    unconverged: result.convergence.status === 'unconverged',
  })
  const layers = $derived(layersOf(block, result.blocks))
  const answer = new Request<Probed>()
  let probed = $state.raw<Position>()
  let opening = $state<HTMLElement>()

  async function ask(position: Position): Promise<void> {
    if (!probe) return
    probed = position
    await answer.run(() => probe(...position))
    requestAnimationFrame(() => opening?.scrollIntoView({ block: 'nearest' }))
  }
</script>

<!-- An answer may be drawn over its own blocks or the result's, such as the events. -->
{#snippet answerFigure(part: Block, parts: Block[])}
  <div class:stale={answer.isBusy}>
    <BlockFigure
      block={part}
      layers={layersOf(part, [...parts, ...result.blocks])}
      height={ANSWER_HEIGHT}
      {...shared}
      {probed}
    />
  </div>
{/snippet}

<div>
  <BlockFigure
    {block}
    {layers}
    {height}
    {...shared}
    {probed}
    onProbe={probe && block.probe ? ask : undefined}
    {onKeep}
  />
  {#if probed}
    {@const found = answer.failure ? undefined : answer.value}
    {@const parts = found?.blocks ?? []}
    <section aria-label="At the marked place" aria-busy={answer.isBusy}>
      <div class="opening" aria-live="polite" bind:this={opening}>
        <header>
          <h3>At the marked place</h3>
          {#if answer.isBusy}<Spinner /><span class="hint">Working…</span>{/if}
          <button class="link" onclick={() => (probed = answer.value = undefined)}>Clear</button>
        </header>
        {#if answer.failure}<Callout level="error">{answer.failure.message}</Callout>{/if}
        {#each found?.findings ?? [] as finding, i (i)}<p class:stale={answer.isBusy}>{finding}</p>{/each}
      </div>
      {#each parts.filter(({ placement = 'main' }) => placement === 'main') as part (part)}{@render answerFigure(
          part,
          parts,
        )}{/each}
      <div>
        {#each parts.filter(({ placement }) => placement === 'detail') as part (part.id)}
          <Disclosure inPage title={part.title}>{@render answerFigure(part, parts)}</Disclosure>
        {/each}
      </div>
    </section>
  {/if}
</div>

<style>
  section,
  .opening {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
  }
  section {
    gap: var(--space-3);
    margin-top: var(--space-3);
    padding-left: var(--space-3);
    border-left: 3px solid var(--series-2);
  }
  .opening {
    overflow-wrap: anywhere;
    scroll-margin-bottom: var(--space-6);
  }
  header {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }
  button {
    margin-left: auto;
    font-size: var(--text-sm);
  }
  .stale {
    opacity: 0.45;
  }
</style>

<!-- A comparison as a page to read from the top. -->
<script lang="ts">
  import { layersOf } from '../../src-figures/figure.ts'
  import { seriesColour } from '../../src-figures/palette.ts'
  import type { Comparison, PanelSet } from '../../src-main/contract/comparison.ts'
  import type { Block } from '../../src-main/contract/result.ts'
  import BlockFigure from '../blocks/BlockFigure.svelte'
  import FigureFrame from '../blocks/FigureFrame.svelte'
  import TableView from '../blocks/TableView.svelte'
  import Disclosure from '../common/Disclosure.svelte'
  import Doubts from '../common/Doubts.svelte'
  import Notices from '../common/Notices.svelte'
  import IntervalTable from '../results/IntervalTable.svelte'

  import { figuresOf } from './order.ts'
  import Panels from './Panels.svelte'
  import { coloursOf, differencesTable, estimateGroups, rankingTable } from './tables.ts'

  interface Props {
    comparison: Comparison
    /** The height that can be seen without scrolling. */
    room: number
    onOpen: (analysis: number) => void
  }
  let { comparison, room, onOpen }: Props = $props()

  const { analyses, findings, notices, rankings, unranked, blocks } = $derived(comparison)
  const figures = $derived(figuresOf(comparison))
  const main = $derived(figures.filter(({ placement }) => placement === 'main'))
  const details = $derived(figures.filter(({ placement }) => placement === 'detail'))
  const estimates = $derived(estimateGroups(comparison))
  const height = $derived(Math.round(Math.max(240, Math.min(400, 0.42 * room))))
</script>

{#snippet figure(shown: Block | PanelSet)}
  <div>
    {#if 'panels' in shown}
      <Panels set={shown} {analyses} {height} />
    {:else}
      <BlockFigure
        block={shown}
        layers={layersOf(shown, blocks)}
        level={analyses[0].level}
        {height}
        colours={coloursOf(analyses)}
        unconverged={false}
      />
    {/if}
  </div>
{/snippet}

<article>
  <div class="part">
    <ul aria-label="Compared analyses">
      {#each analyses as { analysis, letter, name, modelTitle, status, outOfDate }, i (analysis)}
        <li class="analysis">
          <b style:border-color="var(--{seriesColour(i)})">{letter}</b>
          <button class="link" onclick={() => onOpen(analysis)}>{name}</button>
          <span class="hint truncate">{modelTitle}</span>
          <Doubts {status} {outOfDate} />
        </li>
      {/each}
    </ul>
    <ul class="findings" aria-label="Findings">
      {#each findings as finding, i (i)}<li>{finding}</li>{/each}
    </ul>
  </div>

  {#if main.length > 0}
    {@render figure(main[0])}
  {:else if details.length === 0}
    <p class="soft">
      These analyses have no figure in common. To see what one setting does, open a result and duplicate it.
    </p>
  {/if}
  <Notices {notices} />

  {#if rankings.length + unranked.length > 0}
    <FigureFrame
      title="Ranking by leave-one-out"
      caption={rankings.length > 0
        ? 'How well each fit predicts every row from all the others; a higher score is better. Judge a difference by its own standard error (SE), not by those of the scores. A row with a high Pareto k is not scored reliably.'
        : undefined}
    >
      {#snippet numbers()}
        {#each rankings as ranking, i (i)}
          <TableView name="Ranking {i + 1}" table={rankingTable(ranking, analyses)} height={480} />
        {/each}
        {#each unranked as { analysis, letter, reason } (analysis)}
          <p class="unranked"><b>{letter} is not ranked.</b> {reason}</p>
        {/each}
      {/snippet}
    </FigureFrame>
  {/if}

  {#if estimates.length > 0}
    <FigureFrame
      title="Estimates"
      caption="A change is measured in standard deviations (sd) of the first estimate. It has “moved” if it is over three Monte Carlo errors, and “differs” where that error is not known."
    >
      {#snippet numbers()}
        <IntervalTable name="Estimates side by side" groups={estimates} series="Analysis" remark="Change" />
      {/snippet}
    </FigureFrame>
  {/if}

  {#each main.slice(1) as shown (shown)}{@render figure(shown)}{/each}

  {#if comparison.differences.length > 0}
    <FigureFrame title="What differs">
      {#snippet numbers()}<TableView name="What differs" table={differencesTable(comparison)} height={480} />{/snippet}
    </FigureFrame>
  {/if}

  <div>
    {#each details as shown (shown)}
      <Disclosure inPage title={shown.title}>{@render figure(shown)}</Disclosure>
    {/each}
  </div>
</article>

<style>
  article,
  .part,
  ul {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }
  article {
    gap: var(--space-5);
    max-width: 1120px;
    padding: var(--space-3) var(--space-2) var(--space-5) var(--space-4);
  }
  .part {
    gap: var(--space-3);
    margin-bottom: calc(-1 * var(--space-2));
  }
  ul {
    gap: var(--space-1);
    margin: 0;
    padding: 0;
    list-style: none;
    overflow-wrap: anywhere;
  }
  .analysis {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
  }
  .analysis b {
    flex: none;
    width: 24px;
    padding-left: 6px;
    border-left: 4px solid;
  }
  .analysis .hint {
    flex-shrink: 100;
  }
  .findings li:first-child {
    font-size: var(--text-lg);
    font-weight: 550;
    line-height: 1.35;
  }
  .unranked {
    margin-top: var(--space-2);
  }
  b {
    font-weight: 600;
  }
</style>

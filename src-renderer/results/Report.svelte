<!-- A result as a page to read from the top. -->
<script lang="ts">
  import type { Block, Probed, Result } from '../../src-main/contract/result.ts'
  import { countOf, formatCount } from '../../src-main/contract/wording.ts'
  import { isMap, levelOf } from '../../src-figures/figure.ts'
  import { intervalName } from '../../src-figures/format.ts'
  import FigureFrame from '../blocks/FigureFrame.svelte'
  import TableView from '../blocks/TableView.svelte'
  import Disclosure from '../common/Disclosure.svelte'
  import Icon from '../common/Icon.svelte'
  import Notices from '../common/Notices.svelte'
  import { estimatesTable } from '../../src-figures/estimates.ts'
  import { priorGroups } from './intervals.ts'
  import IntervalTable from './IntervalTable.svelte'
  import { openingOf, TRIMMINGS } from './opening.ts'
  import ResultFigure from './ResultFigure.svelte'
  import Verdict from './Verdict.svelte'

  interface Props {
    result: Result
    /** The height that can be seen without scrolling. */
    room: number
    onRunLonger?: () => void
    onShowRows: (rows: number[]) => void
    probe?: (x: number, y: number) => Promise<Probed>
    onKeep?: (block: string) => void
  }
  let { result, room, onRunLonger, onShowRows, probe, onKeep }: Props = $props()

  const LEAST_HEIGHT = 180

  const level = $derived(levelOf(result))
  const unconverged = $derived(result.convergence.status === 'unconverged')
  const main = $derived(result.blocks.filter(({ placement = 'main' }) => placement === 'main'))
  const details = $derived(result.blocks.filter(({ placement }) => placement === 'detail'))
  const warnings = $derived(result.notices.filter((notice) => notice.level === 'warning'))
  const notes = $derived(result.notices.filter((notice) => notice.level !== 'warning'))
  const estimates = $derived(estimatesTable(result.estimates, level))
  const priors = $derived(priorGroups(result.estimates))

  let width = $state(700)
  let openingHeight = $state(0)
  let warningList = $state<HTMLElement>()
  const opening = $derived(openingOf(result, width, room))

  function heightOf(block: Block): number {
    return Math.round(Math.max(260, isMap(block) ? Math.min(560, 0.7 * room) : Math.min(400, 0.45 * room)))
  }

  function firstHeightOf(block: Block): number {
    return Math.max(LEAST_HEIGHT, Math.min(heightOf(block) + 40, room - openingHeight - TRIMMINGS))
  }
</script>

{#snippet figure(block: Block, height: number)}
  <ResultFigure {result} {block} {height} {probe} {onKeep} />
{/snippet}

{#snippet findings(texts: string[], label: string)}
  <ul class="findings" aria-label={label}>
    {#each texts as finding, i (i)}<li>{finding}</li>{/each}
  </ul>
{/snippet}

<section class="opening" bind:clientWidth={width} bind:offsetHeight={openingHeight}>
  {#if unconverged}<Verdict convergence={result.convergence} {onRunLonger} />{/if}
  {@render findings(result.findings.slice(0, opening.findings), 'Findings')}
  {#if opening.warnings}
    <Notices notices={warnings} {onShowRows} />
  {:else}
    <button class="link to-warnings" onclick={() => warningList?.scrollIntoView({ block: 'center' })}>
      <Icon name="warning" />Read the {countOf(warnings.length, 'warning')} below the figure
    </button>
  {/if}
</section>

{#if main.length > 0}{@render figure(main[0], firstHeightOf(main[0]))}{/if}
{#if opening.findings < result.findings.length}
  {@render findings(result.findings.slice(opening.findings), 'Further findings')}
{/if}
{#if !opening.warnings}
  <div bind:this={warningList}><Notices notices={warnings} {onShowRows} /></div>
{/if}
{#each main.slice(1) as block (block)}{@render figure(block, heightOf(block))}{/each}

{#if result.assumptions?.length}
  <section>
    <h3>What this assumes</h3>
    <ul class="assumptions" aria-label="Assumptions">
      {#each result.assumptions as assumption, i (i)}<li>{assumption}</li>{/each}
    </ul>
  </section>
{/if}

{#if estimates.length > 0}
  <FigureFrame title="Estimates" {unconverged}>
    {#snippet numbers()}<TableView name="Table of estimates" table={estimates} height={480} />{/snippet}
  </FigureFrame>
{/if}

{#if priors.length + details.length + notes.length > 0}
  <div>
    <h3 class="eyebrow">More detail</h3>
    {#if priors.length > 0}
      <Disclosure inPage title="Prior beside posterior">
        <div>
          <FigureFrame
            title="Prior beside posterior"
            {unconverged}
            caption="The prior is what the model allowed before the data. Where the posterior is about as wide and in the same place, the answer comes from the prior: duplicate the analysis and change it, to see how much that matters."
          >
            {#snippet numbers()}
              <IntervalTable
                name="Prior beside posterior"
                groups={priors}
                series="Distribution"
                value="Median"
                interval={intervalName(level)}
                remark="Against the prior"
              />
            {/snippet}
          </FigureFrame>
        </div>
      </Disclosure>
    {/if}
    {#each details as block (block)}
      <Disclosure inPage title={block.title}>{@render figure(block, heightOf(block))}</Disclosure>
    {/each}
    {#if notes.length > 0}
      <Disclosure inPage title="Notes on the data and the fit ({notes.length})">
        <Notices notices={notes} {onShowRows} />
      </Disclosure>
    {/if}
  </div>
{/if}

<p class="hint">
  {#if result.data.rows > 0}Used {formatCount(result.data.used)} of {countOf(result.data.rows, 'row')}.{/if}
  Model {result.model}, Whenabouts {result.version}.
</p>

<style>
  section,
  ul {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
  }
  ul {
    gap: var(--space-1);
    margin: 0;
    padding: 0;
    overflow-wrap: anywhere;
  }
  .findings {
    list-style: none;
  }
  .opening .findings li:first-child {
    font-size: var(--text-lg);
    font-weight: 550;
    line-height: 1.35;
  }

  .eyebrow {
    margin-bottom: var(--space-2);
  }

  .assumptions {
    padding-left: var(--space-4);
  }
  button.to-warnings {
    justify-content: start;
    color: var(--warning);
  }
</style>

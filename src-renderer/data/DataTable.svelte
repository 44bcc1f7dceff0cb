<!-- A source's cells, and how each row was read. Only the rows in view exist in the page. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import type { ColumnInfo, DatasetView } from '../../src-main/contract/preview.ts'
  import type { Reading } from '../../src-main/contract/reading.ts'
  import { countOf, formatCount } from '../../src-main/contract/wording.ts'
  import Spinner from '../common/Spinner.svelte'
  import type { Linked } from '../explore/linked.svelte.ts'
  import { maskOfRows } from '../explore/masks.ts'
  import ColumnHeading from './ColumnHeading.svelte'
  import FilterDialog from './FilterDialog.svelte'
  import { choosesRows } from './kinds.ts'
  import { RowCache } from './row-cache.svelte.ts'
  import { type RowSet, rowsOf } from './row-sets.ts'
  import { RowSorter } from './row-sorter.svelte.ts'
  import { firstRowAt, ROW_HEIGHT, scrollingOf } from './scrolling.ts'
  import { tableColumns, widthOf } from './table-columns.ts'

  interface Props {
    source: string
    /** With the reading that gave it. */
    view: DatasetView & { reading: Reading }
    /** When there are any, no other rows are shown. */
    onlyRows?: number[]
    onShowAll?: () => void
    /** The selection that the table follows, and adds its filters and ticks to. */
    linked?: Linked
  }
  let { source, view, onlyRows = [], onShowAll, linked }: Props = $props()
  const {
    reading,
    dataset,
    preview: { facts },
  } = $derived(view)

  const HEAD_HEIGHT = 44
  const ROWS_AHEAD = 60
  const TICK_WIDTH = 32

  let scroller: HTMLElement | undefined = $state()
  let height = $state(0)
  let scrollTop = $state(0)
  const cache = $derived(new RowCache(source, reading))
  /** Rows that the analyst chose to leave out would bury the rest. */
  let set: RowSet = $derived(dataset && choosesRows(reading) ? 'used' : 'all')
  const brushes = $derived(linked?.brushes)
  const sorter = $derived(brushes?.sorter ?? new RowSorter(source, reading))
  const sorted = $derived(sorter.request.value)
  const among = $derived(maskOfRows(onlyRows, facts.rows) ?? linked?.tableRows)
  /** Rows that were asked for by number are shown whether they are used or not. */
  const offersSets = $derived(dataset && facts.used < facts.rows && !onlyRows.length && !brushes?.picked.length)
  const chosen = $derived.by(() => {
    const within = offersSets ? set : 'all'
    if (within === 'all' && !among) return sorted?.rows
    return rowsOf(within, dataset?.rowNumbers ?? new Int32Array(), facts.rows, { among, order: sorted?.rows })
  })
  const isTicked = $derived(brushes && maskOfRows(brushes.ticked, facts.rows))
  let filtering = $state.raw<ColumnInfo>()
  const count = $derived(chosen?.length ?? facts.rows)
  const scrolling = $derived(scrollingOf(count, height - HEAD_HEIGHT))
  const first = $derived(firstRowAt(scrollTop, scrolling))
  const shown = $derived(rowsBetween(first, first + scrolling.visible + 1))

  function rowsBetween(from: number, to: number): number[] {
    const start = Math.max(0, from)
    return Array.from({ length: Math.min(to, count) - start }, (_, i) => chosen?.[start + i] ?? start + i + 1)
  }

  const columns = $derived(tableColumns(facts, cache.sample?.rows ?? []))
  const numberWidth = $derived(widthOf([formatCount(facts.rows)]))
  const width = $derived(columns.reduce((sum, column) => sum + column.width, numberWidth + (brushes ? TICK_WIDTH : 0)))

  function fetchShown(): void {
    void cache.want(shown, rowsBetween(first - ROWS_AHEAD, first + scrolling.visible + ROWS_AHEAD))
  }

  $effect(() => {
    if (cache && shown.length > 0) untrack(fetchShown)
  })

  $effect(() => {
    void chosen
    scroller?.scrollTo({ top: 0 })
  })

  function scrollToRow(position: number): void {
    scroller?.scrollTo({ top: position * scrolling.pixelsPerRow })
  }

  function onKey(event: KeyboardEvent): void {
    const { visible } = scrolling
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -visible, PageDown: visible, Home: -count, End: count }[event.key]
    if (step === undefined) return
    event.preventDefault()
    scrollToRow(first + step)
  }

  /** Where the scroll bar is scaled down, the wheel alone would skip rows. */
  function onWheel(event: WheelEvent): void {
    if (scrolling.pixelsPerRow === ROW_HEIGHT || Math.abs(event.deltaX) >= Math.abs(event.deltaY)) return
    event.preventDefault()
    scrollToRow(first + Math.sign(event.deltaY) * Math.ceil(Math.abs(event.deltaY) / ROW_HEIGHT))
  }

  function goToRow(text: string): void {
    const row = Number(text.replaceAll(',', ''))
    if (!(row >= 1)) return
    if (!chosen) return scrollToRow(Math.floor(row) - 1)
    const position = sorted ? chosen.indexOf(row) : chosen.findLastIndex((each) => each < row) + 1
    if (position >= 0) scrollToRow(position)
  }

  function tick(row: number): void {
    if (!brushes) return
    brushes.ticked = isTicked?.[row] ? brushes.ticked.filter((each) => each !== row) : [...brushes.ticked, row]
  }
</script>

<div class="data-table" style:--row="{ROW_HEIGHT}px" style:--head="{HEAD_HEIGHT}px" style:--tick="{TICK_WIDTH}px">
  <div
    class="scroller"
    role="grid"
    aria-label="Rows of the file"
    aria-readonly="true"
    aria-busy={sorter.request.isBusy}
    aria-rowcount={count + 1}
    tabindex="0"
    bind:this={scroller}
    bind:clientHeight={height}
    onscroll={(event) => (scrollTop = event.currentTarget.scrollTop)}
    onkeydown={onKey}
    onwheel={onWheel}
  >
    <div style:height="{height + scrolling.lastFirst * scrolling.pixelsPerRow}px" style:min-width="{width}px">
      <div class="view" style:height="{height}px">
        <div class="head" role="row" aria-rowindex="1">
          <span role="columnheader" class="row-number" style:width="{numberWidth}px">Row</span>
          {#if brushes}<span role="columnheader" class="tick"><span class="visually-hidden">Ticked</span></span>{/if}
          {#each columns as column, index (index)}
            {@const { type, width, info, sortsBy } = column}
            {@const direction =
              sorted && sorted.column === sortsBy ? (sorted.descending ? 'descending' : 'ascending') : undefined}
            <span role="columnheader" class={type} aria-sort={direction} style:width="{width}px">
              <ColumnHeading
                {column}
                {direction}
                isFiltered={brushes?.filters.some(({ filter }) => filter.column === info?.name) ?? false}
                onSort={sortsBy === undefined ? undefined : () => sorter.toggle(sortsBy)}
                onFilter={brushes && info && (() => (filtering = info))}
              />
            </span>
          {/each}
        </div>
        {#each shown as number, position (position)}
          {@const row = cache.rows[number]}
          {@const isSetAside = facts.used > 0 && row?.records.length === 0}
          <div role="row" aria-rowindex={first + position + 2} class:isSetAside class:isTicked={isTicked?.[number]}>
            <span role="rowheader" class="row-number" style:width="{numberWidth}px">{formatCount(number)}</span>
            {#if brushes}
              <span role="gridcell" class="tick">
                <input
                  type="checkbox"
                  aria-label="Tick row {formatCount(number)}"
                  checked={isTicked?.[number] === 1}
                  onchange={() => tick(number)}
                />
              </span>
            {/if}
            {#each columns as { type, width, textOf }, index (index)}
              {@const text = row && textOf(row)}
              <span role="gridcell" class={type} title={text} style:width="{width}px">
                {#if isSetAside && index === 0}<span class="badge warning">Set aside</span>{:else}{text}{/if}
              </span>
            {/each}
          </div>
        {/each}
      </div>
    </div>
  </div>
  <footer class="hint">
    {#if cache.failure}
      <span class="truncate" role="alert">{cache.failure.message}</span>
      <button class="link" onclick={fetchShown}>Try again</button>
    {:else}
      {#if offersSets}
        <select aria-label="Rows shown" bind:value={set}>
          <option value="all">All rows</option>
          <option value="used">Rows used</option>
          <option value="unused">Rows set aside</option>
        </select>
      {/if}
      {#if among}
        <span class="filtered" role="status">Showing {formatCount(count)} of {countOf(facts.rows, 'row')}</span>
        {#if onShowAll}<button class="link" onclick={onShowAll}>Show all rows</button>{/if}
      {:else}
        <span>{countOf(count, 'row')}, {countOf(facts.columns.length, 'column')}</span>
      {/if}
      {#if sorter.request.isBusy}
        <Spinner /><span role="status">Sorting</span>
      {:else if sorter.request.failure}
        <span class="truncate" role="alert">{sorter.request.failure.message}</span>
      {/if}
      {#if scrolling.lastFirst > 0}
        <label>
          Go to row <input type="text" inputmode="numeric" oninput={(event) => goToRow(event.currentTarget.value)} />
        </label>
      {/if}
    {/if}
  </footer>
</div>
{#if filtering && brushes}
  <FilterDialog {source} {reading} info={filtering} {brushes} onClose={() => (filtering = undefined)} />
{/if}

<style>
  .data-table {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
  }
  .scroller {
    flex: 1 1 0;
    min-height: 0;
    overflow: auto;
    overflow-anchor: none;
    outline-offset: -2px;
    font-size: var(--text-sm);
    font-variant-numeric: tabular-nums;
  }
  .view {
    position: sticky;
    top: 0;
    overflow-y: clip;
  }
  [role='row'] {
    display: flex;
    height: var(--row);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
    line-height: calc(var(--row) - 1px);
  }
  [role='row']:hover {
    background: var(--page);
  }
  [role='row'] > span {
    flex: none;
    padding: 0 var(--space-3);
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  /* New text in a cell then moves nothing else. */
  [role='gridcell'] {
    contain: strict;
  }
  [role='row'].head {
    height: var(--head);
    background: var(--page);
    font-weight: 600;
    line-height: 1.35;
  }
  [role='row'].head > span {
    display: flex;
    flex-direction: column;
    justify-content: flex-end;
    padding-bottom: 6px;
  }
  [role='row'].isTicked {
    background: color-mix(in srgb, var(--series-2) 12%, var(--surface));
  }
  [role='row'] > .tick {
    display: flex;
    align-items: center;
    width: var(--tick);
    padding: 0 var(--space-1);
  }
  .tick input {
    width: 13px;
    margin: 0;
  }
  .number,
  .row-number {
    text-align: right;
  }
  .row-number {
    position: sticky;
    left: 0;
    z-index: 1;
    background: inherit;
    color: var(--ink-soft);
  }
  .reading {
    background: color-mix(in srgb, var(--accent-wash) 50%, transparent);
  }
  .isSetAside {
    color: var(--ink-soft);
  }
  .badge {
    line-height: 1.45;
  }
  footer {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-3);
    height: 34px;
    padding: 0 var(--space-3);
    border-top: 1px solid var(--line);
    --control: 24px;
  }
  .filtered {
    color: var(--ink);
    font-weight: 600;
  }
  label {
    margin-left: auto;
  }
  label input {
    width: 80px;
    margin-left: var(--space-1);
  }
</style>

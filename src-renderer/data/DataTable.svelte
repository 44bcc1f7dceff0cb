<!-- A source's cells, and how each row was read. Only the rows in view exist in the page. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import type { DatasetFacts } from '../../src-main/contract/preview.ts'
  import { type Reading, ROLE_TITLES, ROLES } from '../../src-main/contract/reading.ts'
  import { countOf, formatCount } from '../../src-main/contract/wording.ts'
  import { describeRecords } from './describe-record.ts'
  import { RowCache } from './row-cache.svelte.ts'
  import { firstRowAt, ROW_HEIGHT, scrollingOf } from './scrolling.ts'

  interface Props {
    source: string
    reading: Reading
    facts: DatasetFacts
    /** When there are any, no other rows are shown. */
    onlyRows: number[]
    onShowAll: () => void
  }
  let { source, reading, facts, onlyRows, onShowAll }: Props = $props()

  const HEAD_HEIGHT = 44
  const ROWS_AHEAD = 60
  const CHARACTER_WIDTH = 7.3
  const CELL_PADDING = 26

  let scroller: HTMLElement | undefined = $state()
  let height = $state(0)
  let scrollTop = $state(0)
  const cache = $derived(new RowCache(source, reading))
  const chosen = $derived(onlyRows.length > 0 ? new Int32Array(new Set(onlyRows)).sort() : undefined)
  const count = $derived(chosen?.length ?? facts.rows)
  const scrolling = $derived(scrollingOf(count, height - HEAD_HEIGHT))
  const first = $derived(firstRowAt(scrollTop, scrolling))
  const shown = $derived(rowsBetween(first, first + scrolling.visible + 1))

  function rowsBetween(from: number, to: number): number[] {
    const start = Math.max(0, from)
    return Array.from({ length: Math.min(to, count) - start }, (_, i) => chosen?.[start + i] ?? start + i + 1)
  }

  function widthOf(texts: string[], most: number): number {
    return CELL_PADDING + CHARACTER_WIDTH * Math.min(most, Math.max(4, ...texts.map(({ length }) => length)))
  }

  const sample = $derived(cache.sample?.rows ?? [])
  const columns = $derived(
    facts.columns.map(({ name, type }, index) => {
      const roles = ROLES.filter((role) => facts.roles[role]?.includes(name))
      const role = roles.map((each) => ROLE_TITLES[each]).join(', ')
      const cells = sample.map((row) => row.cells[index] ?? '')
      const width = Math.max(widthOf([role, ...cells], 36), 1.15 * widthOf([name], 30))
      return { name, index, role, isNumber: type === 'number', width }
    }),
  )
  const numberWidth = $derived(widthOf([formatCount(facts.rows)], 12))
  const readings = $derived(sample.map(({ records }) => describeRecords(records, facts.timeScale)))
  const readingWidth = $derived(facts.used > 0 ? 0.9 * widthOf(['Set aside  ', ...readings], 80) : 0)
  const width = $derived(columns.reduce((sum, column) => sum + column.width, numberWidth + readingWidth))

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
    if (row >= 1) scrollToRow(Math.floor(row) - 1)
  }
</script>

<div class="data-table" style:--row="{ROW_HEIGHT}px" style:--head="{HEAD_HEIGHT}px">
  <div
    class="scroller"
    role="grid"
    aria-label="Rows of the file"
    aria-readonly="true"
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
          {#if readingWidth}<span role="columnheader" class="reading" style:width="{readingWidth}px">Read as</span>{/if}
          {#each columns as { name, index, role, isNumber, width } (index)}
            <span role="columnheader" class:isNumber title={name} style:width="{width}px">
              <span class="role truncate">{role}</span><span class="truncate">{name}</span>
            </span>
          {/each}
        </div>
        {#each shown as number, position (position)}
          {@const row = cache.rows[number]}
          {@const isSetAside = readingWidth > 0 && row?.records.length === 0}
          <div role="row" aria-rowindex={first + position + 2} class:isSetAside>
            <span role="rowheader" class="row-number" style:width="{numberWidth}px">{formatCount(number)}</span>
            {#if readingWidth}
              {@const text = describeRecords(row?.records ?? [], facts.timeScale)}
              <span role="gridcell" class="reading" title={text} style:width="{readingWidth}px">
                {#if isSetAside}<span class="badge warning">Set aside</span>{:else}{text}{/if}
              </span>
            {/if}
            {#each columns as { index, isNumber, width } (index)}
              <span role="gridcell" class:isNumber title={row?.cells[index]} style:width="{width}px">
                {row?.cells[index]}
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
    {:else if chosen}
      <span class="filtered" role="status">Showing {formatCount(count)} of {countOf(facts.rows, 'row')}</span>
      <button class="link" onclick={onShowAll}>Show all rows</button>
    {:else}
      <span>{countOf(count, 'row')}, {countOf(columns.length, 'column')}</span>
      {#if scrolling.lastFirst > 0}
        <label>
          Go to row <input type="text" inputmode="numeric" oninput={(event) => goToRow(event.currentTarget.value)} />
        </label>
      {/if}
    {/if}
  </footer>
</div>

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
  .role {
    color: var(--accent);
    font-size: var(--text-xs);
    font-weight: 500;
  }
  .isNumber,
  .row-number {
    text-align: right;
  }
  .row-number {
    position: sticky;
    left: 0;
    background: inherit;
    color: var(--ink-soft);
  }
  .reading {
    border-right: 1px solid var(--line);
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
  input {
    width: 80px;
    margin-left: var(--space-1);
  }
</style>

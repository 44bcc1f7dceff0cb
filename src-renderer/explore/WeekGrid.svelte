<!-- Events by hour and day. Cells, or the headings of whole days and hours, are brushed by pointer or by keyboard. -->
<script lang="ts">
  import { colourScaleOf } from '../../src-figures/colour-scale.ts'
  import { formatNumber } from '../../src-main/contract/wording.ts'
  import ColourRamp from '../blocks/ColourRamp.svelte'
  import { currentPalette } from '../blocks/current-palette.ts'
  import ReadoutBox from '../blocks/ReadoutBox.svelte'
  import { describeSlots, type Slots, slotsBetween, type Spot } from './slots.ts'

  interface Props {
    slots: Slots
    counts: Float64Array
    /** Some events are shared among several slots. */
    isSpread: boolean
    chosen?: Uint8Array
  }
  let { slots, counts, isSpread, chosen = $bindable() }: Props = $props()

  const id = $props.id()
  const { columns, rows } = $derived(slots)
  const scale = $derived(colourScaleOf(counts, { label: 'Events' }))
  let grid: HTMLElement
  let cursor = $state.raw<Spot>({ column: 0, row: 0 })
  let pointer = $state.raw<{ x: number; y: number; spot: Spot }>()
  /** A block that is being drawn out: its first corner, what it is laid over, and whether it adds or removes. */
  let stroke: { from: Spot; base?: Uint8Array; value: number } | undefined

  const idOf = ({ column, row }: Spot): string => `${id}_${column}_${row}`
  const isChosen = (column: number, row: number): boolean =>
    row >= 0 && row < rows.length && chosen?.[column * rows.length + row] === 1

  function marked(members: number[], value: number, base?: Uint8Array): Uint8Array {
    const marks = base?.slice() ?? new Uint8Array(slots.count)
    for (const slot of members) marks[slot] = value
    return marks
  }

  const readout = $derived.by(() => {
    if (!pointer) return undefined
    const members = slotsBetween(slots, pointer.spot, pointer.spot)
    const value = formatNumber(members.reduce((total, slot) => total + counts[slot], 0))
    return { title: describeSlots(slots, marked(members, 1)), lines: [{ label: 'Events', value }] }
  })

  /** The outline of the chosen cells, where it runs along this one. */
  function edgesOf(column: number, row: number): string | undefined {
    if (!isChosen(column, row)) return undefined
    const sides = [-1, 1].flatMap((step) => [
      ...(isChosen(column + step, row) ? [] : [`${-2 * step}px 0`]),
      ...(isChosen(column, row + step) ? [] : [`0 ${-2 * step}px`]),
    ])
    return sides.map((side) => `inset ${side} var(--series-2)`).join() || undefined
  }

  function begin(from: Spot, keepsRest: boolean): void {
    const removes = keepsRest && slotsBetween(slots, from, from).every((slot) => chosen?.[slot])
    stroke = { from, base: keepsRest ? chosen : undefined, value: Number(!removes) }
  }

  function extend(to: Spot): void {
    cursor = to
    if (!stroke) return
    const marks = marked(slotsBetween(slots, stroke.from, to), stroke.value, stroke.base)
    if (String(marks) !== String(chosen)) chosen = marks.includes(1) ? marks : undefined
  }

  function spotAt({ clientX, clientY }: PointerEvent): Spot | undefined {
    const cell = document.elementFromPoint(clientX, clientY)?.closest(`[id^="${id}_"]`)
    const [column, row] = cell?.id.split('_').slice(-2).map(Number) ?? []
    return cell ? { column, row } : undefined
  }

  function press(event: PointerEvent): void {
    const spot = spotAt(event)
    if (!spot || event.button !== 0) return
    grid.setPointerCapture(event.pointerId)
    begin(spot, event.ctrlKey || event.metaKey || event.shiftKey)
    extend(spot)
  }

  function show(spot: Spot | undefined, clientX: number, clientY: number): void {
    const { left, top } = grid.getBoundingClientRect()
    pointer = spot && { x: clientX - left, y: clientY - top, spot }
  }

  function follow(event: PointerEvent): void {
    const spot = spotAt(event)
    const isDragging = grid.hasPointerCapture(event.pointerId)
    if (spot && isDragging) extend(spot)
    show(isDragging ? undefined : spot, event.clientX, event.clientY)
  }

  function pressKey(event: KeyboardEvent): void {
    const steps = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key]
    if (steps) {
      const within = (index: number, { length }: readonly string[]): number => Math.max(-1, Math.min(length - 1, index))
      stroke = event.shiftKey ? (stroke ?? { from: cursor, base: chosen, value: 1 }) : undefined
      extend({ column: within(cursor.column + steps[0], columns), row: within(cursor.row + steps[1], rows) })
      const box = document.getElementById(idOf(cursor))?.getBoundingClientRect()
      if (box) show(cursor, box.left, box.bottom)
    } else if (event.key === ' ' || event.key === 'Enter') {
      begin(cursor, true)
      extend(cursor)
    } else if (event.key === 'Escape') chosen = stroke = undefined
    else return
    event.preventDefault()
  }
</script>

<div class="week" style:--columns={columns.length} style:--rows={rows.length}>
  <h2 id="{id}-title" title="Drag over cells or headings. Hold Ctrl to add more.">{slots.title}</h2>
  <div class="holder">
    <div
      role="grid"
      aria-labelledby="{id}-title"
      aria-describedby="{id}-keys"
      aria-multiselectable="true"
      aria-activedescendant={idOf(cursor)}
      tabindex="0"
      class:hasChosen={chosen}
      class:isBars={columns.length === 1}
      bind:this={grid}
      onpointerdown={press}
      onpointermove={follow}
      onpointerup={() => (stroke = undefined)}
      onpointerleave={() => (pointer = undefined)}
      onblur={() => (pointer = stroke = undefined)}
      onkeydown={pressKey}
    >
      {#each ['', ...rows] as rowName, line (line)}
        {@const row = line - 1}
        <div role="row">
          {#each ['', ...columns] as columnName, place (place)}
            {@const column = place - 1}
            {@const cell = {
              id: idOf({ column, row }),
              class: { isAt: column === cursor.column && row === cursor.row },
            }}
            {#if row < 0}
              <span role="columnheader" {...cell}>
                <span class:visually-hidden={column < 0}>{columnName || 'All'}</span>
              </span>
            {:else if column < 0}
              <span role="rowheader" {...cell}>
                <span class:visually-hidden={rows.length === 24 && row % 3 > 0}>{rowName}</span>
              </span>
            {:else}
              {@const count = counts[column * rows.length + row]}
              <span
                role="gridcell"
                {...cell}
                aria-label="{columnName} {rowName}: {formatNumber(count)}"
                aria-selected={isChosen(column, row)}
                style:--fill={scale.colourAt(scale.fractionOf(count), currentPalette().dark)}
                style:--length={columns.length === 1 ? `${100 * scale.fractionOf(count)}%` : undefined}
                style:box-shadow={edgesOf(column, row)}
              ></span>
            {/if}
          {/each}
        </div>
      {/each}
    </div>
    <ReadoutBox {readout} at={pointer} />
  </div>
  <p id="{id}-keys" hidden>The arrow keys move, Space chooses, Shift with an arrow extends, and Escape clears.</p>
  <div class="legend">
    <p>{isSpread ? 'Events, spread over their intervals' : 'Events'}</p>
    <ColourRamp {scale} />
  </div>
</div>

<style>
  .week {
    display: flex;
    flex-direction: column;
    gap: 2px;
    height: 100%;
    padding: var(--space-2) var(--space-3) 2px;
    color: var(--ink-soft);
    font-size: var(--text-xs);
  }
  h2 {
    color: var(--ink);
    font-size: var(--text-sm);
  }
  .holder {
    position: relative;
    flex: 1;
    min-height: 0;
  }
  [role='grid'] {
    position: absolute;
    inset: 0;
    display: grid;
    grid-template-rows: 18px repeat(var(--rows), minmax(0, 1fr));
    cursor: cell;
    touch-action: none;
    user-select: none;
  }
  [role='row'] {
    display: grid;
    grid-template: minmax(0, 1fr) / 36px repeat(var(--columns), minmax(0, 1fr));
  }
  [role$='header'] {
    position: relative;
    display: flex;
    align-items: center;
    line-height: 1;
    cursor: pointer;
  }
  [role='columnheader'] {
    justify-content: center;
  }
  [role='gridcell'] {
    --shade: var(--fill);
    background: var(--shade);
  }
  /* A single column has room for bars, whose lengths are easier to compare than colours. */
  .isBars [role='gridcell'] {
    background: linear-gradient(var(--shade), var(--shade)) left / var(--length) 76% no-repeat;
  }
  .hasChosen [aria-selected='false'] {
    --shade: color-mix(in srgb, var(--fill) 35%, var(--surface));
  }
  [role='grid']:focus-visible {
    outline: none;
  }
  [role='grid']:focus-visible :global(.isAt) {
    z-index: 1;
    outline: 2px solid var(--ink);
  }
  .legend {
    display: grid;
    justify-content: center;
    gap: 2px;
    padding-top: 2px;
  }
</style>

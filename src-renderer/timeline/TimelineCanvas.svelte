<script lang="ts">
  import { type Snippet, untrack } from 'svelte'
  import type { LegendItem } from '../../src-figures/figure.ts'
  import { guideLegend } from '../../src-figures/guides.ts'
  import { SELECTED_COLOUR } from '../../src-figures/palette.ts'
  import {
    finestSpan,
    fullRange,
    layoutOf,
    movedRange,
    openingRange,
    overlapping,
    type Range,
    valueAt,
    withSelection,
  } from '../../src-figures/timeline/layout.ts'
  import { AXIS_HEIGHT, paintTimeline } from '../../src-figures/timeline/paint.ts'
  import type { Records } from '../../src-figures/timeline/records.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import { freshPen, selectionAfter, selectionMask } from '../blocks/canvas.ts'
  import { currentPalette } from '../blocks/current-palette.ts'
  import Legend from '../blocks/Legend.svelte'
  import ReadoutBox from '../blocks/ReadoutBox.svelte'
  import ZoomButtons from '../blocks/ZoomButtons.svelte'
  import { draggedPeriod, gripAt, periodAround, pixelsOfPeriod, stepOf } from './period.ts'
  import { probeTimeline, stopAt } from './probe.ts'

  interface Props {
    name: string
    records: Records
    /** It sits in a page that scrolls, so the wheel zooms only with Ctrl. */
    embedded?: boolean
    tools?: Snippet
    /** Rows picked one by one. They are brought into view, and highlighted unless a `selection` says what is. */
    selectedRows?: number[]
    selection?: Uint8Array
    onSelectRows?: (rows: number[]) => void
    period?: Range
    /** Follows a period as it is brushed. */
    onPeriod?: (period: Range | undefined) => void
  }
  let {
    name,
    records,
    embedded = false,
    tools,
    selectedRows,
    selection: given,
    onSelectRows,
    period,
    onPeriod,
  }: Props = $props()

  /** The stops that Page Up and Page Down pass. */
  const PAGE = 20

  let width = $state(0)
  let height = $state(0)
  let pointer = $state<{ x: number; y: number }>()
  let drag = $state<{ start: number; last: number; selects: boolean; moved: boolean; before?: Range }>()
  let stop = -1
  /** Where a period that the keyboard is drawing out began. */
  let anchor: Range | undefined

  const limits = $derived(fullRange(records))
  const opening = $derived(openingRange(records))
  let range = $derived(opening)
  const viewport = $derived({ range, width: Math.max(1, width), height: Math.max(10, height - AXIS_HEIGHT) })
  const picked = $derived(selectionMask(records.rows, selectedRows))
  const selection = $derived(given ?? picked)
  const layout = $derived(layoutOf(records, viewport))
  const step = $derived(stepOf(viewport, records.axis.format))
  const grip = $derived(pointer && gripAt(drag?.start ?? pointer.x, drag ? drag.before : period, viewport))
  const dragged = $derived(
    drag?.selects && drag.moved ? draggedPeriod(drag.start, drag.last, drag.before, viewport, step) : undefined,
  )
  const brushes = $derived(pixelsOfPeriod(dragged ?? period, viewport, records.axis.format))
  const probe = $derived(
    pointer && !drag?.moved ? probeTimeline(records, layout, viewport, pointer.x, pointer.y) : undefined,
  )
  const strays = $derived(
    range === opening ? overlapping(records, limits).length - overlapping(records, opening).length : 0,
  )

  const legend: LegendItem[] = $derived([
    ...(layout.kind === 'lanes'
      ? new Map(records.parts.map((part) => [part.label, part])).values()
      : [
          {
            label: `${layout.label} (too many to draw one by one)`,
            mark: 'area',
            colour: 'series-1',
            opacity: 0.8,
          } as const,
        ]),
    ...guideLegend(records.guides ?? []),
    ...(selection ? [{ label: 'Selected', mark: 'area', colour: SELECTED_COLOUR } as const] : []),
  ])
  const help = $derived(
    onPeriod
      ? 'Drag to select, scroll to zoom, drag the axis to move'
      : `${embedded ? 'Ctrl and scroll' : 'Scroll'} to zoom, drag to move`,
  )

  // Rows picked elsewhere are brought into view.
  $effect(() => {
    const shown = untrack(() => range)
    if (picked && !overlapping(records, shown).some((index) => picked[index])) range = limits
  })

  function move(change: Parameters<typeof movedRange>[3]): void {
    range = movedRange(range, limits, finestSpan(limits, records.axis.format), change)
    stop = -1
  }

  const zoom = (steps: number): void => move({ factor: 2 ** -steps })
  const pan = (pixels: number): void => move({ shift: (pixels / width) * (range[1] - range[0]) })

  function press(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button !== 0) return
    event.currentTarget.setPointerCapture(event.pointerId)
    const selects = Boolean(onPeriod) && event.offsetY <= viewport.height && !event.shiftKey
    pointer = { x: event.offsetX, y: event.offsetY }
    drag = { start: event.offsetX, last: event.offsetX, selects, moved: false, before: period }
  }

  function follow({ offsetX: x, offsetY: y }: PointerEvent): void {
    pointer = { x, y }
    if (!drag || !(drag.moved ||= Math.abs(x - drag.start) > 3)) return
    if (!drag.selects) pan(drag.last - x)
    drag.last = Math.max(0, Math.min(width, x))
    if (dragged && String(dragged) !== String(period)) onPeriod?.(dragged)
  }

  function clear(): void {
    anchor = undefined
    onSelectRows?.([])
    onPeriod?.(undefined)
  }

  /** What is under the pointer: a record, a bin of the density, or nothing. */
  function choose(event: MouseEvent | KeyboardEvent): void {
    if (!probe && !event.ctrlKey && !event.metaKey) clear()
    else if (probe && onPeriod && layout.kind === 'density') onPeriod(probe.range)
    else onSelectRows?.(selectionAfter(event, probe?.rows() ?? [], selectedRows))
  }

  function release(event: PointerEvent): void {
    if (drag?.selects && !dragged) choose(event)

    drag = undefined
  }

  function turnWheel(event: WheelEvent): void {
    if (embedded && !event.ctrlKey && !event.metaKey) return
    event.preventDefault()
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX)
    else move({ factor: 2 ** (event.deltaY / 300), centre: valueAt(event.offsetX, viewport) })
  }

  function extendPeriod(): void {
    if (!anchor || !probe) return
    const ends = [...anchor, ...probe.range]
    onPeriod?.(layout.kind === 'density' ? [Math.min(...ends), Math.max(...ends)] : periodAround(ends, step))
  }

  function visit(stops: number): void {
    const { length } = layout.kind === 'lanes' ? layout.indices : layout.counts
    stop = Math.max(0, Math.min(length - 1, stop + stops))
    pointer = stopAt(records, layout, viewport, stop)
    extendPeriod()
  }

  function markEnd(): void {
    if (anchor) return void (anchor = undefined)
    if (!probe) visit(0)
    anchor = probe?.range
    extendPeriod()
  }

  function pressKey(event: KeyboardEvent): void {
    const action = {
      ArrowLeft: () => (event.shiftKey ? pan(-width / 5) : visit(-1)),
      ArrowRight: () => (event.shiftKey ? pan(width / 5) : visit(1)),
      PageUp: () => visit(-PAGE),
      PageDown: () => visit(PAGE),
      ' ': onPeriod && markEnd,
      '+': () => zoom(1),
      '=': () => zoom(1),
      '-': () => zoom(-1),
      Home: () => (range = limits),
      Enter: () => (anchor ? markEnd() : choose(event)),
      Escape: clear,
    }[event.key]
    if (!action || ((event.ctrlKey || event.metaKey) && event.key !== 'Enter')) return
    event.preventDefault()
    action()
  }

  function paint(canvas: HTMLCanvasElement): void {
    const palette = currentPalette()
    if (width > 0)
      paintTimeline(
        freshPen(canvas, width, height, palette),
        records,
        withSelection(records, layout, selection),
        viewport,
        palette,
        selection,
      )
  }
</script>

<div class="timeline" class:embedded>
  <header>
    <Legend items={legend} />
    {#if strays > 0}
      <button class="link" onclick={() => (range = limits)}>Show {countOf(strays, 'record')} far from the rest</button>
    {:else}
      <span class="hint"><span>{help}</span></span>
    {/if}
    {@render tools?.()}
    <ZoomButtons subject="timeline" onZoom={zoom} onFit={() => (range = limits)} />
  </header>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
  <div
    class="plot"
    class:pans={!onPeriod || (pointer && pointer.y > viewport.height)}
    class:moves={grip === 'whole'}
    class:resizes={typeof grip === 'number'}
    role="application"
    aria-roledescription="timeline"
    aria-label="{name}. The arrow keys read the records, with Shift they move the view, and plus and minus zoom.{onPeriod
      ? ' Space starts a period, the arrow keys extend it, Space ends it and Escape clears it.'
      : ''}"
    tabindex="0"
    bind:clientWidth={width}
    bind:clientHeight={height}
    onpointerdown={press}
    onpointermove={follow}
    onpointerup={release}
    onpointercancel={() => (drag = undefined)}
    onpointerleave={() => (pointer = undefined)}
    onblur={() => (pointer = anchor = undefined)}
    onwheel={turnWheel}
    onkeydown={pressKey}
  >
    <canvas {@attach paint}></canvas>
    {#each brushes as [left, right], index (index)}
      <div class="brush" style:left="{left}px" style:width="{right - left}px" style:height="{viewport.height}px"></div>
    {/each}
    {#if probe}
      {@const { left, right, top, bottom } = probe.box}
      <div
        class="marker"
        style:left="{left}px"
        style:top="{top}px"
        style:width="{right - left}px"
        style:height="{bottom - top}px"
      ></div>
    {/if}
    <ReadoutBox readout={probe} at={pointer} />
  </div>
</div>

<style>
  .timeline {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    width: 100%;
    height: 100%;
    padding: var(--space-2) var(--space-3) 2px;
    background: var(--surface);
  }
  .embedded {
    padding: 0;
  }
  header {
    display: flex;
    align-items: center;
    gap: var(--space-3);
  }
  /* With too little room the text drops, whole, to a hidden second line. */
  .hint {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    justify-content: end;
    height: 16px;
    overflow: hidden;
    white-space: nowrap;
    font-size: var(--text-xs);
    visibility: hidden;
  }
  .hint::before {
    height: 100%;
    content: '';
  }
  .timeline:hover .hint {
    visibility: visible;
  }
  .link {
    margin-left: auto;
    font-size: var(--text-sm);
  }
  .plot {
    position: relative;
    flex: 1;
    min-height: 0;
    cursor: crosshair;
    touch-action: pan-y;
    user-select: none;
  }
  .moves {
    cursor: move;
  }
  .resizes {
    cursor: ew-resize;
  }
  .pans {
    cursor: grab;
  }
  canvas,
  .brush,
  .marker {
    position: absolute;
    pointer-events: none;
  }
  .brush {
    border-inline: 1.5px solid var(--series-2);
    background: color-mix(in srgb, var(--series-2) 9%, transparent);
  }
  .marker {
    border-radius: 3px;
    box-shadow: 0 0 0 1px var(--ink);
  }
</style>

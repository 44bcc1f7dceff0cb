<script lang="ts">
  import { untrack } from 'svelte'
  import { countOf } from '../../src-main/contract/wording.ts'
  import { freshPen, selectionAfter, selectionMask } from '../blocks/canvas.ts'
  import { currentPalette } from '../blocks/current-palette.ts'
  import type { LegendItem } from '../../src-figures/figure.ts'
  import { guideLegend } from '../../src-figures/guides.ts'
  import Legend from '../blocks/Legend.svelte'
  import { SELECTED_COLOUR } from '../../src-figures/palette.ts'
  import ReadoutBox from '../blocks/ReadoutBox.svelte'
  import ZoomButtons from '../blocks/ZoomButtons.svelte'
  import {
    finestSpan,
    fullRange,
    layoutOf,
    movedRange,
    openingRange,
    overlapping,
    valueAt,
  } from '../../src-figures/timeline/layout.ts'
  import { AXIS_HEIGHT, paintTimeline } from '../../src-figures/timeline/paint.ts'
  import { probeTimeline, rowsWithin, stopAt } from './probe.ts'
  import type { Records } from '../../src-figures/timeline/records.ts'

  interface Props {
    name: string
    records: Records
    /** It sits in a page that scrolls, so the wheel zooms only with Ctrl. */
    embedded?: boolean
    selectedRows?: number[]
    onSelectRows?: (rows: number[]) => void
  }
  let { name, records, embedded = false, selectedRows, onSelectRows }: Props = $props()

  let width = $state(0)
  let height = $state(0)
  let pointer = $state<{ x: number; y: number }>()
  let drag = $state<{ start: number; last: number; selects: boolean; moved: boolean }>()
  let stop = -1

  const limits = $derived(fullRange(records))
  const opening = $derived(openingRange(records))
  let range = $derived(opening)
  const viewport = $derived({ range, width: Math.max(1, width), height: Math.max(10, height - AXIS_HEIGHT) })
  const selection = $derived(selectionMask(records.rows, selectedRows))
  const layout = $derived(layoutOf(records, viewport, selection))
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
    onSelectRows
      ? 'Drag to select, scroll to zoom, drag the axis to move'
      : `${embedded ? 'Ctrl and scroll' : 'Scroll'} to zoom, drag to move`,
  )

  // A selection made elsewhere is brought into view.
  $effect(() => {
    const shown = untrack(() => range)
    if (selection && !overlapping(records, shown).some((index) => selection[index])) range = limits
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
    const selects = Boolean(onSelectRows) && event.offsetY <= viewport.height && !event.shiftKey
    pointer = { x: event.offsetX, y: event.offsetY }
    drag = { start: event.offsetX, last: event.offsetX, selects, moved: false }
  }

  function follow({ offsetX: x, offsetY: y }: PointerEvent): void {
    pointer = { x, y }
    if (!drag || !(drag.moved ||= Math.abs(x - drag.start) > 3)) return
    if (!drag.selects) pan(drag.last - x)
    drag.last = Math.max(0, Math.min(width, x))
  }

  function release(event: PointerEvent): void {
    if (drag?.selects) {
      const [from, to] = [drag.start, drag.last].sort((a, b) => a - b).map((x) => valueAt(x, viewport))
      onSelectRows?.(
        selectionAfter(event, drag.moved ? rowsWithin(records, [from, to]) : (probe?.rows() ?? []), selectedRows),
      )
    }
    drag = undefined
  }

  function turnWheel(event: WheelEvent): void {
    if (embedded && !event.ctrlKey && !event.metaKey) return
    event.preventDefault()
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX)
    else move({ factor: 2 ** (event.deltaY / 300), centre: valueAt(event.offsetX, viewport) })
  }

  function visit(step: number): void {
    const next = stopAt(records, layout, viewport, stop + step)
    if (next) [pointer, stop] = [next, stop + step]
  }

  function pressKey(event: KeyboardEvent): void {
    const action = {
      ArrowLeft: () => (event.shiftKey ? pan(-width / 5) : visit(-1)),
      ArrowRight: () => (event.shiftKey ? pan(width / 5) : visit(1)),
      '+': () => zoom(1),
      '=': () => zoom(1),
      '-': () => zoom(-1),
      Home: () => (range = limits),
      Enter: () => onSelectRows?.(selectionAfter(event, probe?.rows() ?? [], selectedRows)),
      Escape: () => onSelectRows?.([]),
    }[event.key]
    if (!action || ((event.ctrlKey || event.metaKey) && event.key !== 'Enter')) return
    event.preventDefault()
    action()
  }

  function paint(canvas: HTMLCanvasElement): void {
    const palette = currentPalette()
    if (width > 0)
      paintTimeline(freshPen(canvas, width, height, palette), records, layout, viewport, palette, selection)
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
    <ZoomButtons subject="timeline" onZoom={zoom} onFit={() => (range = limits)} />
  </header>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
  <div
    class="plot"
    class:pans={!onSelectRows || (pointer && pointer.y > viewport.height)}
    role="application"
    aria-roledescription="timeline"
    aria-label="{name}. The arrow keys read the records, with Shift they move the view, and plus and minus zoom."
    tabindex="0"
    bind:clientWidth={width}
    bind:clientHeight={height}
    onpointerdown={press}
    onpointermove={follow}
    onpointerup={release}
    onpointercancel={() => (drag = undefined)}
    onpointerleave={() => (pointer = undefined)}
    onblur={() => (pointer = undefined)}
    onwheel={turnWheel}
    onkeydown={pressKey}
  >
    <canvas {@attach paint}></canvas>
    {#if drag?.selects && drag.moved}
      <div
        class="brush"
        style:left="{Math.min(drag.start, drag.last)}px"
        style:width="{Math.abs(drag.last - drag.start)}px"
        style:height="{viewport.height}px"
      ></div>
    {:else if probe}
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
    border-inline: 1px solid var(--accent);
    background: color-mix(in srgb, var(--accent) 15%, transparent);
  }
  .marker {
    border-radius: 3px;
    box-shadow: 0 0 0 1px var(--ink);
  }
</style>

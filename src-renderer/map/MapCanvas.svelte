<script lang="ts">
  import { untrack } from 'svelte'
  import type { WindowChoice } from '../../src-main/contract/reading.ts'
  import { freshPen, selectionAfter, selectionMask } from '../blocks/canvas.ts'
  import { currentPalette } from '../blocks/current-palette.ts'
  import Legend from '../blocks/Legend.svelte'
  import ReadoutBox from '../blocks/ReadoutBox.svelte'
  import ZoomButtons from '../blocks/ZoomButtons.svelte'
  import { boundsOf, mapPosition, type Position, unionOf, type View } from '../../src-figures/map/frame.ts'
  import { gridLayer, marginLayer } from '../../src-figures/map/graticule.ts'
  import { type Hit, hitIn } from '../../src-figures/map/layer.ts'
  import { createLeafletMap, type LeafletMap } from './leaflet-map.ts'
  import { outlineLayer, outlinesOnTop } from './outlines.ts'
  import { drawPlaces, placeAt } from '../../src-figures/map/picking.ts'
  import type { Scene } from '../../src-figures/map/scene.ts'
  import { drawSketch, isAtCorner, sketchedWindow, sketchFault } from './sketch.ts'
  import SketchBar from './SketchBar.svelte'
  import { tileCredit } from './tile-address.ts'
  import TileChooser from './TileChooser.svelte'

  interface Props {
    name: string
    scene: Scene
    compact?: boolean
    /** It sits in a report, which scrolls and has the legend, so the wheel zooms only with Ctrl. */
    embedded?: boolean
    selectedRows?: number[]
    onSelectRows?: (rows: number[]) => void
    drawing?: boolean
    onDrawn?: (window: WindowChoice | null) => void
    /** Marked, as longitude and latitude on the globe, else x and y. */
    places?: Position[]
    /** When given, a click picks a place and selects nothing. */
    onPicked?: (place: Position) => void
  }
  let {
    name,
    scene,
    compact = false,
    embedded = false,
    selectedRows,
    onSelectRows,
    drawing = false,
    onDrawn,
    places = [],
    onPicked,
  }: Props = $props()

  type Pixel = { x: number; y: number }

  let holder: HTMLElement
  let map = $state.raw<LeafletMap>()
  let view = $state.raw<View>()
  let mouse = $state.raw<Pixel>()
  let usesKeys = $state(false)
  let boxStart = $state.raw<Pixel>()
  let tileAddress = $state<string>()
  let tilesFailed = $state(false)
  let outlines = $state.raw(outlineLayer(refreshOutlines))
  let corners = $state.raw<Position[]>([])

  /** The view is kept while the layers change on the same frame. */
  const frame = $derived(scene.frame)
  const selection = $derived(selectionMask(scene.rows, selectedRows))
  const legend = $derived([
    ...scene.layers.toReversed().flatMap((layer) => layer.legend ?? []),
    ...scene.layers.flatMap(({ selectedKey }) =>
      selection && selectedKey ? [{ ...selectedKey, label: 'Selected' }] : [],
    ),
  ])
  /** The keyboard points with the middle of the map. */
  const pointer = $derived(usesKeys && view ? { x: view.width / 2, y: view.height / 2 } : mouse)
  const hit = $derived(pointer && !drawing && !boxStart ? hitAt(pointer) : undefined)
  const fault = $derived(sketchFault(corners))

  function refreshOutlines(): void {
    outlines = { ...outlines }
  }

  function hitAt({ x, y }: Pixel): Hit | undefined {
    return view && hitIn(scene.layers, view, x, y)
  }

  function recordsBetween(view: View, ...corners: Pixel[]): number[] {
    const box = boundsOf([Float64Array.from(corners.flatMap(({ x, y }) => mapPosition(view, x, y)))])
    return scene.layers.flatMap((layer) => layer.within?.(box) ?? [])
  }

  function select(event: MouseEvent | KeyboardEvent, records: number[]): void {
    onSelectRows?.(
      selectionAfter(
        event,
        records.map((record) => scene.rows[record]),
        selectedRows,
      ),
    )
  }

  function finish(): void {
    if (!fault) onDrawn?.(sketchedWindow(corners, frame))
  }

  function undo(): void {
    corners = corners.slice(0, -1)
  }

  function click(x: number, y: number, event: MouseEvent | KeyboardEvent): void {
    if (!view || event.shiftKey) return
    const isAt = (corner?: Position): boolean => Boolean(view && corner && isAtCorner(corner, view, x, y))
    if (!drawing && onPicked) {
      // The second click of a double click is no new place.
      if (event.detail < 2) onPicked(placeAt(frame, view, x, y))
    } else if (!drawing) select(event, hitAt({ x, y })?.records ?? [])
    else if (isAt(corners.at(0)) || isAt(corners.at(-1))) finish()
    else corners = [...corners, mapPosition(view, x, y)]
  }

  function pixelOf({ clientX, clientY }: PointerEvent): Pixel {
    const { left, top } = holder.getBoundingClientRect()
    return { x: clientX - left, y: clientY - top }
  }

  /** Leaflet does not pan while Shift is held, which leaves that drag free for selecting. */
  function startBox(event: PointerEvent): void {
    if (!event.shiftKey || !onSelectRows || drawing) return
    holder.setPointerCapture(event.pointerId)
    mouse = boxStart = pixelOf(event)
  }

  function endBox(event: PointerEvent): void {
    if (!boxStart || !view) return
    select(event, recordsBetween(view, boxStart, pixelOf(event)))
    boxStart = undefined
  }

  function follow(event: PointerEvent): void {
    usesKeys = false
    mouse = event.buttons === 0 || boxStart ? pixelOf(event) : undefined
  }

  function pressKey(event: KeyboardEvent): void {
    if (event.key.startsWith('Arrow') || event.key === ' ') usesKeys = true
    const clickMiddle = (): void => view && click(view.width / 2, view.height / 2, event)
    const actions: Record<string, (() => void) | undefined> = drawing
      ? { ' ': clickMiddle, Enter: finish, Backspace: undo, Escape: () => onDrawn?.(null) }
      : { ' ': clickMiddle, Enter: clickMiddle, Escape: selection && (() => onSelectRows?.([])) }
    const action = event.key === 'Home' ? map?.fit : actions[event.key]
    if (!action) return
    event.preventDefault()
    event.stopPropagation()
    action()
  }

  $effect(() => {
    const options = { frame, embedded, onView: (next: View) => (view = next), onClick: click }
    const created = untrack(() => {
      const heavy = scene.layers.reduce((total, { size = 0 }) => total + size, 0) > 50_000
      const bounds = unionOf(scene.layers.flatMap((layer) => layer.bounds ?? []))
      return createLeafletMap(holder, { ...options, bounds, heavy })
    })
    map = created
    return () => {
      view = undefined
      created.remove()
    }
  })

  // A selection made elsewhere is brought into view.
  $effect(() => {
    if (!selection) return
    untrack(() => {
      const shown = view && recordsBetween(view, { x: 0, y: 0 }, { x: view.width, y: view.height })
      if (shown && !shown.some((record) => selection[record])) map?.fit()
    })
  })

  $effect(() => {
    tilesFailed = false
    map?.setTiles(frame.isGlobe ? tileAddress : undefined, () => (tilesFailed = true))
  })

  $effect(() => {
    corners = []
    map?.setDoubleClickZoom(!drawing)
    if (drawing) holder.focus()
  })

  $effect(() => {
    if (!map || !view) return
    const palette = currentPalette()
    const pen = freshPen(map.canvas, view.width, view.height, palette)
    const base = frame.isGlobe && (!tileAddress || tilesFailed) ? [outlines] : []
    const data =
      base.length > 0 && scene.covering ? scene.layers.toSpliced(scene.covering, 0, outlinesOnTop) : scene.layers
    for (const layer of [...base, gridLayer(frame), ...data, marginLayer(frame)]) {
      pen.save()
      layer.draw({ pen, view, palette, selection })
      pen.restore()
    }
    map.placeCanvas()
  })

  /** What follows the pointer has a canvas of its own, so that moving it never redraws the data. */
  function paintPointer(canvas: HTMLCanvasElement): void {
    if (!view) return
    const palette = currentPalette()
    const pen = freshPen(canvas, view.width, view.height, palette)
    drawPlaces({ pen, view, palette }, frame, places)
    if (drawing) drawSketch({ pen, view, palette }, corners, pointer)
    pen.beginPath()
    hit?.trace(pen, view)
    if (boxStart && mouse) pen.rect(boxStart.x, boxStart.y, mouse.x - boxStart.x, mouse.y - boxStart.y)
    Object.assign(pen, { strokeStyle: palette.ink, lineWidth: 1.5, lineJoin: 'round' })
    pen.stroke()
    if (usesKeys && pointer) pen.stroke(new Path2D(`M${pointer.x - 9} ${pointer.y}h18m-9-9v18`))
  }

  const keys = $derived(
    drawing
      ? 'Space adds a corner at the middle, Backspace undoes, Enter finishes and Escape cancels.'
      : `Plus and minus zoom${onPicked ? ', and Enter picks the place at the middle' : onSelectRows ? ', and Enter selects what is at the middle' : ''}.`,
  )
</script>

<div class="map" class:embedded class:compact>
  {#if drawing}
    <SketchBar corners={corners.length} {fault} onUndo={undo} onFinish={finish} onCancel={() => onDrawn?.(null)} />
  {/if}
  {#if !embedded}<div class="legend"><Legend items={legend} /></div>{/if}
  <div
    class="stage"
    class:aiming={drawing || onPicked}
    class:pointing={hit && onSelectRows && !onPicked}
    class:dark={currentPalette().dark}
  >
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div
      class="holder"
      role="application"
      aria-roledescription="map"
      aria-label="{name}. The arrow keys move it. {keys}"
      tabindex="0"
      bind:this={holder}
      onpointerdown={startBox}
      onpointermove={follow}
      onpointerup={endBox}
      onpointercancel={() => (boxStart = undefined)}
      onpointerleave={() => (mouse = undefined)}
      onblur={() => (usesKeys = false)}
      onkeydowncapture={pressKey}
    ></div>
    <canvas {@attach paintPointer}></canvas>
    <div class="controls">
      {#if frame.isGlobe && !compact}<TileChooser bind:address={tileAddress} />{/if}
      <ZoomButtons subject="map" onZoom={(steps) => map?.zoom(steps)} onFit={() => map?.fit()} />
    </div>
    {#if frame.isGlobe && tileAddress}
      <p class="credit" role="status">
        {tileCredit(tileAddress)}{tilesFailed ? '. Some tiles did not load: check the connection and the address.' : ''}
      </p>
    {/if}
    <ReadoutBox readout={hit?.readout} at={pointer} />
  </div>
</div>

<style>
  .map {
    display: flex;
    flex-direction: column;
    width: 100%;
    height: 100%;
    background: var(--surface);
  }
  .legend {
    order: 1;
    padding: var(--space-1) var(--space-3);
    border-top: 1px solid var(--line);
  }
  .compact .legend {
    max-height: 46px;
    overflow: auto;
  }
  .stage {
    position: relative;
    flex: 1;
    min-height: 0;
  }
  .embedded .stage {
    box-shadow: 0 0 0 1px var(--line);
  }
  /* Isolated, so that Leaflet's high z-indices stay beneath the rest of the page. */
  .holder {
    position: absolute;
    inset: 0;
    isolation: isolate;
    background: var(--surface);
    outline-offset: -2px;
  }
  .aiming .holder {
    cursor: crosshair;
  }
  .pointing .holder {
    cursor: pointer;
  }
  /* Muted, so that the data stand out. */
  .holder :global(.leaflet-tile-pane) {
    filter: saturate(0.3);
    opacity: 0.75;
  }
  .dark .holder :global(.leaflet-tile-pane) {
    filter: invert(1) hue-rotate(180deg) saturate(0.3);
  }
  canvas {
    position: absolute;
    pointer-events: none;
  }
  .controls {
    position: absolute;
    top: var(--space-2);
    right: var(--space-3);
    z-index: 1;
    display: flex;
    gap: var(--space-2);
  }
  .credit {
    position: absolute;
    right: 0;
    bottom: 44px;
    padding: 0 var(--space-3) 0 var(--space-1);
    background: color-mix(in srgb, var(--surface) 85%, transparent);
    font-size: var(--text-xs);
  }
</style>

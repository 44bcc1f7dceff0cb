<script lang="ts">
  import { type Snippet, untrack } from 'svelte'
  import type { ColourScale } from '../../src-figures/colour-scale.ts'
  import { type Bounds, mapPosition, pixelAt, type Position, unionOf, type View } from '../../src-figures/map/frame.ts'
  import { gridLayer, marginLayer } from '../../src-figures/map/graticule.ts'
  import { type Hit, hitIn, type Layer } from '../../src-figures/map/layer.ts'
  import { drawPlaces, placeAt } from '../../src-figures/map/picking.ts'
  import type { Scene } from '../../src-figures/map/scene.ts'
  import type { WindowChoice } from '../../src-main/contract/reading.ts'
  import { freshPen, selectionAfter, selectionMask } from '../blocks/canvas.ts'
  import { currentPalette } from '../blocks/current-palette.ts'
  import Legend from '../blocks/Legend.svelte'
  import ReadoutBox from '../blocks/ReadoutBox.svelte'
  import ZoomButtons from '../blocks/ZoomButtons.svelte'
  import { boxFrom, type Grip, isInBox } from './box-brush.ts'
  import { createLeafletMap, type LeafletMap } from './leaflet-map.ts'
  import { outlineLayer, outlinesOnTop } from './outlines.ts'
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
    /** For the legend. */
    scale?: ColourScale
    note?: string
    /** Shown above the data, and cheap to change. */
    overlay?: Layer
    tools?: Snippet
    /** Rows picked one by one. They are brought into view, and highlighted unless a `selection` says what is. */
    selectedRows?: number[]
    selection?: Uint8Array
    onSelectRows?: (rows: number[]) => void
    onClear?: () => void
    /** While true, a drag draws a rectangle as it does with Shift, or moves `box`. */
    boxing?: boolean
    box?: Bounds
    /** Follows a rectangle as it is drawn. Without it, the rectangle picks the rows in it. */
    onBox?: (box: Bounds) => void
    /** While true, clicks draw an outline of what `drawingOf` names. */
    drawing?: boolean
    drawingOf?: string
    /** Given null when the drawing is cancelled. The corners are in map units. */
    onDrawn?: (window: WindowChoice | null, corners?: Position[]) => void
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
    scale,
    note,
    overlay,
    tools,
    selectedRows,
    selection: given,
    onSelectRows,
    onClear,
    boxing = false,
    box,
    onBox,
    drawing = false,
    drawingOf = 'study window',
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
  let grip = $state.raw<Grip>()
  /** The click that ends a drag is no click. */
  let wasDragged = false
  let tileAddress = $state<string>()
  let tilesFailed = $state(false)
  let outlines = $state.raw(outlineLayer(refreshOutlines))
  let corners = $state.raw<Position[]>([])

  /** The view is kept while the layers change on the same frame. */
  const frame = $derived(scene.frame)
  const picked = $derived(selectionMask(scene.rows, selectedRows))
  const selection = $derived(given ?? picked)
  const legend = $derived([
    ...scene.layers.toReversed().flatMap((layer) => layer.legend ?? []),
    ...scene.layers.flatMap(({ selectedKey }) =>
      selection && selectedKey ? [{ ...selectedKey, label: 'Selected' }] : [],
    ),
  ])
  /** The keyboard points with the middle of the map. */
  const pointer = $derived(usesKeys && view ? { x: view.width / 2, y: view.height / 2 } : mouse)
  const hit = $derived(pointer && !drawing && !boxing && !grip ? hitAt(pointer) : undefined)
  const fault = $derived(sketchFault(corners, drawingOf))

  function refreshOutlines(): void {
    outlines = { ...outlines }
  }

  function hitAt({ x, y }: Pixel): Hit | undefined {
    return view && hitIn(scene.layers, view, x, y)
  }

  function recordsWithin(bounds: Bounds): number[] {
    return scene.layers.flatMap((layer) => layer.within?.(bounds) ?? [])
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
    if (!fault) onDrawn?.(sketchedWindow(corners, frame), corners)
  }

  function undo(): void {
    corners = corners.slice(0, -1)
  }

  function click(x: number, y: number, event: MouseEvent | KeyboardEvent): void {
    if (!view || event.shiftKey || (wasDragged && event instanceof MouseEvent)) return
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

  function positionOf(event: PointerEvent, view: View): Position {
    const { x, y } = pixelOf(event)
    return mapPosition(view, x, y)
  }

  function reportBox(drawn: Bounds): void {
    if (drawn.left < drawn.right && drawn.top < drawn.bottom) onBox?.(drawn)
  }

  /** Leaflet does not pan while Shift is held, which leaves that drag free for selecting. */
  function startBox(event: PointerEvent): void {
    wasDragged = false
    if (!(event.shiftKey || boxing) || event.button !== 0 || !onSelectRows || drawing || !view) return
    holder.setPointerCapture(event.pointerId)
    const at = positionOf(event, view)
    grip = { at, held: !event.shiftKey && isInBox(at, box) ? box : undefined }
    mouse = pixelOf(event)
  }

  function endBox(event: PointerEvent): void {
    if (grip && view && !onBox) select(event, recordsWithin(boxFrom(grip, positionOf(event, view))))
    grip = undefined
  }

  function follow(event: PointerEvent): void {
    usesKeys = false
    mouse = event.buttons === 0 || grip ? pixelOf(event) : undefined
    if (!grip || !view || !mouse || event.buttons === 0) return
    const [x, y] = pixelAt(view, grip.at)
    wasDragged ||= Math.hypot(mouse.x - x, mouse.y - y) > 3
    if (wasDragged) reportBox(boxFrom(grip, positionOf(event, view)))
  }

  function markCorner(): void {
    if (!view) return
    const at = mapPosition(view, view.width / 2, view.height / 2)
    if (grip) reportBox(boxFrom(grip, at))
    grip = grip ? undefined : { at }
  }

  function pressKey(event: KeyboardEvent): void {
    if (event.key.startsWith('Arrow') || event.key === ' ' || (boxing && event.key === 'Enter')) usesKeys = true
    const clickMiddle = (): void => view && click(view.width / 2, view.height / 2, event)
    const act = boxing ? markCorner : clickMiddle
    const escape = grip ? () => (grip = undefined) : selection && (onClear ?? (() => onSelectRows?.([])))
    const actions: Record<string, (() => void) | undefined> = drawing
      ? { ' ': clickMiddle, Enter: finish, Backspace: undo, Escape: () => onDrawn?.(null) }
      : { ' ': act, Enter: act, Escape: escape }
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

  // Rows picked elsewhere are brought into view.
  $effect(() => {
    if (!picked) return
    untrack(() => {
      if (!view) return
      const whole = boxFrom({ at: mapPosition(view, 0, 0) }, mapPosition(view, view.width, view.height))
      if (!recordsWithin(whole).some((record) => picked[record])) map?.fit()
    })
  })

  $effect(() => {
    tilesFailed = false
    map?.setTiles(frame.isGlobe ? tileAddress : undefined, () => (tilesFailed = true))
  })

  $effect(() => {
    corners = []
    grip = undefined
    map?.setDoubleClickZoom(!drawing)
    map?.setDragging(!boxing)
    if (drawing || boxing) holder.focus()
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
    overlay?.draw({ pen, view, palette })
    drawPlaces({ pen, view, palette }, frame, places)
    if (drawing) drawSketch({ pen, view, palette }, corners, pointer)
    pen.beginPath()
    hit?.trace(pen, view)
    if (grip && pointer && (usesKeys || !onBox)) {
      const [x, y] = pixelAt(view, grip.at)
      pen.rect(x, y, pointer.x - x, pointer.y - y)
    }
    Object.assign(pen, { strokeStyle: palette.ink, lineWidth: 1.5, lineJoin: 'round' })
    pen.stroke()
    if (usesKeys && pointer) pen.stroke(new Path2D(`M${pointer.x - 9} ${pointer.y}h18m-9-9v18`))
  }

  const keys = $derived(
    drawing
      ? 'Space adds a corner at the middle, Backspace undoes, Enter finishes and Escape cancels.'
      : boxing
        ? 'Space marks a corner of the rectangle at the middle, and then the opposite one. Escape clears it.'
        : `Plus and minus zoom${onPicked ? ', and Enter picks the place at the middle' : onSelectRows ? ', and Enter selects what is at the middle' : ''}.`,
  )
</script>

<div class="map" class:embedded class:compact>
  {#if drawing}
    <SketchBar
      subject={drawingOf}
      corners={corners.length}
      {fault}
      onUndo={undo}
      onFinish={finish}
      onCancel={() => onDrawn?.(null)}
    />
  {/if}
  {#if !embedded}<div class="legend"><Legend items={legend} {scale} {note} /></div>{/if}
  <div
    class="stage"
    class:aiming={drawing || boxing || onPicked}
    class:moving={boxing && view && mouse && (grip ? grip.held : isInBox(mapPosition(view, mouse.x, mouse.y), box))}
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
      onpointercancel={() => (grip = undefined)}
      onpointerleave={() => (mouse = undefined)}
      onblur={() => (usesKeys = false)}
      onkeydowncapture={pressKey}
    ></div>
    <canvas {@attach paintPointer}></canvas>
    {#if tools}<div class="controls tools">{@render tools()}</div>{/if}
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
  .moving .holder {
    cursor: move;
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
  .tools {
    right: auto;
    left: var(--space-3);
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

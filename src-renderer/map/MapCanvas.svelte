<script lang="ts">
  import { untrack } from 'svelte'
  import { type Bounds, mapPosition, type Position, unionOf, type View } from '../../src-figures/map/frame.ts'
  import { gridLayer, marginLayer } from '../../src-figures/map/graticule.ts'
  import { type Hit, hitIn } from '../../src-figures/map/layer.ts'
  import { drawPlaces, placeAt } from '../../src-figures/map/picking.ts'
  import { freshPen, selectionAfter, selectionMask } from '../blocks/canvas.ts'
  import { currentPalette } from '../blocks/current-palette.ts'
  import Legend from '../blocks/Legend.svelte'
  import ReadoutBox from '../blocks/ReadoutBox.svelte'
  import ZoomButtons from '../blocks/ZoomButtons.svelte'
  import { boundsOfView, BoxBrush, isInBox, type Pixel } from './box-brush.svelte.ts'
  import { createLeafletMap, type LeafletMap } from './leaflet-map.ts'
  import type { MapProps } from './map-props.ts'
  import { outlineLayer, outlinesOnTop } from './outlines.ts'
  import { drawSketch, isAtCorner, sketchedWindow, sketchFault } from './sketch.ts'
  import SketchBar from './SketchBar.svelte'
  import { tileCredit } from './tile-address.ts'
  import TileChooser from './TileChooser.svelte'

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
  }: MapProps = $props()

  /** The graticule's labels keep clear of the buttons in the top left corner. */
  const TOOLS_HEIGHT = 32

  let holder: HTMLElement
  let map = $state.raw<LeafletMap>()
  let view = $state.raw<View>()
  let mouse = $state.raw<Pixel>()
  let usesKeys = $state(false)
  const brush = new BoxBrush()
  let tileAddress = $state<string>()
  let tilesFailed = $state(false)
  let outlines = $state.raw(outlineLayer(refreshOutlines))
  let corners = $state.raw<Position[]>([])

  /** The view is kept while the layers change on the same frame. */
  const frame = $derived(scene.frame)
  const picked = $derived(selectionMask(scene.rows, selectedRows))
  const isHeavy = $derived(scene.layers.reduce((total, { size = 0 }) => total + size, 0) > 50_000)
  /** A crowded map follows a brush in a task of its own, which keeps each task short. */
  let lagging = $state.raw(untrack(() => given))
  const selection = $derived((isHeavy ? lagging : given) ?? picked)
  const legend = $derived([
    ...scene.layers.toReversed().flatMap((layer) => layer.legend ?? []),
    ...scene.layers.flatMap(({ selectedKey }) =>
      selection && selectedKey ? [{ ...selectedKey, label: 'Selected' }] : [],
    ),
  ])
  /** The keyboard points with the middle of the map. */
  const pointer = $derived(usesKeys && view ? { x: view.width / 2, y: view.height / 2 } : mouse)
  const hit = $derived(pointer && !drawing && !boxing && !brush.grip ? hitAt(pointer) : undefined)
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
    if (!view || event.shiftKey || (brush.wasDragged && event instanceof MouseEvent)) return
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
    brush.wasDragged = false
    if (!(event.shiftKey || boxing) || event.button !== 0 || !onBox || drawing || !view) return
    holder.setPointerCapture(event.pointerId)
    mouse = pixelOf(event)
    brush.begin(view, mouse, event.shiftKey ? undefined : box)
  }

  function follow(event: PointerEvent): void {
    usesKeys = false
    mouse = event.buttons === 0 || brush.grip ? pixelOf(event) : undefined
    const drawn = view && mouse && event.buttons > 0 && brush.drag(view, mouse)
    if (drawn) onBox?.(drawn)
  }

  function markCorner(): void {
    if (!view || !pointer) return
    if (!brush.grip) return brush.begin(view, pointer)
    const drawn = brush.boxAt(view, pointer)
    if (drawn) onBox?.(drawn)
    brush.end()
  }

  function pressKey(event: KeyboardEvent): void {
    if (event.key.startsWith('Arrow') || event.key === ' ' || (boxing && event.key === 'Enter')) usesKeys = true
    const clickMiddle = (): void => view && click(view.width / 2, view.height / 2, event)
    const act = boxing ? markCorner : clickMiddle
    const escape = brush.grip ? () => brush.end() : selection && (onClear ?? (() => onSelectRows?.([])))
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
      const bounds = unionOf(scene.layers.flatMap((layer) => layer.bounds ?? []))
      return createLeafletMap(holder, { ...options, bounds, heavy: isHeavy })
    })
    map = created
    return () => {
      view = undefined
      created.remove()
    }
  })

  $effect(() => {
    const latest = given
    if (isHeavy) setTimeout(() => (lagging = latest))
  })

  // Rows picked elsewhere are brought into view.
  $effect(() => {
    if (!picked) return
    untrack(() => {
      if (view && !recordsWithin(boundsOfView(view)).some((record) => picked[record])) map?.fit()
    })
  })

  $effect(() => {
    tilesFailed = false
    map?.setTiles(frame.isGlobe ? tileAddress : undefined, () => (tilesFailed = true))
  })

  $effect(() => {
    corners = []
    brush.end()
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
    for (const layer of [...base, gridLayer(frame), ...data, marginLayer(frame, tools ? TOOLS_HEIGHT : 0)]) {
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
    if (pointer && usesKeys) brush.trace(pen, view, pointer)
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
    class:moving={boxing && view && mouse && (brush.grip ? brush.grip.held : isInBox(view, mouse, box))}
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
      onpointerup={() => brush.end()}
      onpointercancel={() => brush.end()}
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

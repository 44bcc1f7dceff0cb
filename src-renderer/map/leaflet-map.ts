/** The only file that knows Leaflet, which pans, zooms and fetches tiles. Everything else is drawn on our canvas. */
import * as L from 'leaflet'
import 'leaflet/dist/leaflet.css'
import { type Bounds, type Frame, type View, WORLD } from '../../src-figures/map/frame.ts'

export interface LeafletMap {
  /** Lies above the tiles. It moves with the map until `placeCanvas` puts it back over the view. */
  canvas: HTMLCanvasElement
  placeCanvas(): void
  fit(): void
  zoom(steps: number): void
  setTiles(address: string | undefined, onFailure: () => void): void
  setDoubleClickZoom(enabled: boolean): void
  setDragging(enabled: boolean): void
  remove(): void
}

interface Options {
  frame: Frame
  bounds: Bounds
  /** The wheel is left to the page unless Ctrl is held. */
  embedded: boolean
  /** Too much to redraw in every frame, so while the map is dragged the last drawing slides along with it. */
  heavy: boolean
  onView(view: View): void
  onClick(x: number, y: number, event: MouseEvent): void
}

const PADDING = 22
const BUTTONS = { width: 200, height: 44 }
const PAUSE_MS = 120

export function createLeafletMap(
  holder: HTMLElement,
  { frame, bounds, embedded, heavy, onView, onClick }: Options,
): LeafletMap {
  const map = L.map(holder, {
    crs: frame.isGlobe ? L.CRS.EPSG3857 : L.CRS.Simple,
    minZoom: frame.isGlobe ? 0 : -4,
    maxZoom: frame.isGlobe ? 22 : 20,
    zoomSnap: 0,
    wheelPxPerZoomLevel: 40,
    zoomAnimation: false,
    zoomControl: false,
    attributionControl: false,
    boxZoom: false,
    trackResize: false,
  })
  const canvas = L.DomUtil.create('canvas', '', map.getPane('overlayPane'))
  let tiles: L.TileLayer | undefined
  let frameRequest = 0
  let pause: ReturnType<typeof setTimeout> | undefined
  /** Until the analyst moves the map, it stays fitted to the data as its size changes. */
  let fitted = true

  function fit(): void {
    const { x: width, y: height } = map.getSize()
    const { left, top, right, bottom } = bounds
    const scaleBelow = (margin: number): number =>
      Math.min(Math.max(20, width - 2 * PADDING) / (right - left), Math.max(20, height - 2 * margin) / (bottom - top))
    // Data that would reach under the buttons in the corner are fitted below them.
    const isWide = scaleBelow(PADDING) * (right - left) > width - 2 * BUTTONS.width
    const scale = scaleBelow(isWide ? Math.min(BUTTONS.height, height / 8) : PADDING)
    const zoom = scale < Infinity ? Math.min(Math.log2(scale), 20) : frame.isGlobe ? 14 : Math.log2(width / WORLD)
    map.setView(map.unproject([(left + right) / 2, (top + bottom) / 2], 0), zoom, { animate: false })
    fitted = true
  }

  function report(): void {
    const [{ x: width, y: height }, corner] = [
      map.getSize(),
      map.containerPointToLayerPoint([0, 0]).add(map.getPixelOrigin()),
    ]
    if (width > 0 && height > 0) onView({ scale: 2 ** map.getZoom(), left: corner.x, top: corner.y, width, height })
  }

  function reportSoon(): void {
    clearTimeout(pause)
    cancelAnimationFrame(frameRequest)
    frameRequest = requestAnimationFrame(report)
  }

  map.on('zoom moveend', reportSoon)
  map.on('move', () => {
    fitted = false
    clearTimeout(pause)
    if (heavy) pause = setTimeout(reportSoon, PAUSE_MS)
    else reportSoon()
  })
  map.on('click', ({ containerPoint, originalEvent }) => onClick(containerPoint.x, containerPoint.y, originalEvent))
  const resizes = new ResizeObserver(() => {
    const wasFitted = fitted
    map.invalidateSize({ animate: false })
    if (wasFitted) fit()
    report()
  })
  resizes.observe(holder)
  const keepWheelForPage = (event: WheelEvent): void => {
    if (embedded && !event.ctrlKey && !event.metaKey) event.stopImmediatePropagation()
  }
  holder.addEventListener('wheel', keepWheelForPage, { capture: true, passive: true })
  fit()

  return {
    canvas,
    placeCanvas: () => L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0])),
    fit,
    zoom: (steps) => map.setZoom(map.getZoom() + steps),
    setTiles(address, onFailure) {
      tiles?.remove()
      tiles = address
        ? L.tileLayer(address, { maxNativeZoom: 19, maxZoom: 22, referrerPolicy: 'origin' })
            .on('tileerror', onFailure)
            .addTo(map)
        : undefined
    },
    setDoubleClickZoom: (enabled) => map.doubleClickZoom[enabled ? 'enable' : 'disable'](),
    setDragging: (enabled) => map.dragging[enabled ? 'enable' : 'disable'](),
    remove() {
      resizes.disconnect()
      holder.removeEventListener('wheel', keepWheelForPage, { capture: true })
      map.remove()
      clearTimeout(pause)
      cancelAnimationFrame(frameRequest)
    },
  }
}

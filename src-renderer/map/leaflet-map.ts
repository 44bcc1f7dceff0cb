/** The only file that knows Leaflet, which pans, zooms and fetches tiles. Everything else is drawn on our canvas. */
import * as L from 'leaflet'
import 'leaflet/dist/leaflet.css'
import { type Bounds, type Frame, type View, WORLD } from './frame.ts'

export interface LeafletMap {
  /** Lies above the tiles. It moves with the map until `placeCanvas` puts it back over the view. */
  canvas: HTMLCanvasElement
  placeCanvas(): void
  fit(): void
  zoom(steps: number): void
  setTiles(address: string | undefined, onFailure: () => void): void
  setDoubleClickZoom(enabled: boolean): void
  remove(): void
}

interface Options {
  frame: Frame
  bounds: Bounds
  /** The wheel is left to the page unless Ctrl is held. */
  embedded: boolean
  onView(view: View): void
  onClick(x: number, y: number, event: MouseEvent): void
}

const PADDING = 22

export function createLeafletMap(
  holder: HTMLElement,
  { frame, bounds, embedded, onView, onClick }: Options,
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
  /** Until the analyst moves the map, it stays fitted to the data as its size changes. */
  let fitted = true

  function fit(): void {
    const { x: width, y: height } = map.getSize()
    const { left, top, right, bottom } = bounds
    const scale = Math.min(
      Math.max(20, width - 2 * PADDING) / (right - left),
      Math.max(20, height - 2 * PADDING) / (bottom - top),
    )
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

  map.on('move zoom', () => {
    fitted = false
    cancelAnimationFrame(frameRequest)
    frameRequest = requestAnimationFrame(report)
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
    remove() {
      resizes.disconnect()
      holder.removeEventListener('wheel', keepWheelForPage, { capture: true })
      map.remove()
      cancelAnimationFrame(frameRequest)
    },
  }
}

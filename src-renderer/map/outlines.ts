/** Coasts and borders from Natural Earth, bundled so that they work offline, and loaded only when they are needed. */
import { feature, mesh } from 'topojson-client'
import type { GeometryCollection, Topology } from 'topojson-specification'
import fine from 'world-atlas/countries-10m.json?url'
import coarse from 'world-atlas/countries-50m.json?url'
import {
  type Bounds,
  boundsOf,
  globeFrame,
  isInView,
  type Ring,
  ringOf,
  type View,
  WORLD,
} from '../../src-figures/map/frame.ts'
import { type Layer, type Painter, traceRing } from '../../src-figures/map/layer.ts'

/** Each set serves up to the zoom at which its errors, of some kilometres, would pass a few pixels. */
const SETS = [
  { maxZoom: 5.5, address: coarse },
  { maxZoom: 8.5, address: fine },
]

interface Line {
  ring: Ring
  bounds: Bounds
}

interface Outlines {
  land: Line[]
  borders: Line[]
}

type World = Topology<Record<'land' | 'countries', GeometryCollection>>

function outlinesOf(world: World): Outlines {
  const frame = globeFrame([])
  const lineOf = (ring: Ring): Line => ({ ring, bounds: boundsOf([ring]) })
  // A coast that goes right round the world is closed by way of the South Pole.
  const closed = (ring: Ring): Ring => {
    const [first, last] = [ring[0], ring[ring.length - 2]]
    return Math.abs(first - last) < WORLD / 2 ? ring : Float64Array.from([...ring, last, WORLD, first, WORLD])
  }
  const coasts = feature(world, world.objects.land).features.flatMap(({ geometry }) =>
    geometry.type === 'MultiPolygon' ? geometry.coordinates.flat() : [],
  )
  return {
    land: coasts.map((ring) => lineOf(closed(ringOf(ring, frame)))),
    borders: mesh(world, world.objects.countries, (a, b) => a !== b).coordinates.map((line) =>
      lineOf(ringOf(line, frame)),
    ),
  }
}

const loaded = new Map<object, Outlines>()
const loading = new Map<object, Promise<unknown>>()

/** Adds the lines to the path once for each copy of the world in view. */
function traceLines({ pen, view }: Painter, lines: Line[]): void {
  pen.beginPath()
  const worldPixels = WORLD * view.scale
  for (let copy = Math.floor(view.left / worldPixels) - 1; (copy - 1) * worldPixels < view.left + view.width; copy++) {
    const shifted = { ...view, left: view.left - copy * worldPixels }
    for (const { ring, bounds } of lines) if (isInView(bounds, shifted)) traceRing(pen, ring, shifted)
  }
}

function setFor({ scale }: View): (typeof SETS)[number] | undefined {
  return SETS.find(({ maxZoom }) => Math.log2(scale) <= maxZoom)
}

function outlinesFor(set: object): Outlines | undefined {
  return loaded.get(set) ?? loaded.get(SETS[0])
}

/** Draws nothing at city scale, where a coast a kilometre out of place would put events in the sea. */
export function outlineLayer(onLoad: () => void): Layer {
  return {
    draw(painter) {
      const { pen, view, palette } = painter
      const set = setFor(view)
      if (!set) return
      if (!loaded.has(set)) {
        const pending =
          loading.get(set) ??
          fetch(set.address).then(async (response) => loaded.set(set, outlinesOf(await response.json())))
        loading.set(set, pending)
        pending.then(onLoad, (error) => console.warn('The outlines could not be loaded.', error))
      }
      const outlines = outlinesFor(set)
      if (!outlines) return
      pen.fillStyle = palette[palette.dark ? 'page' : 'accent-wash']
      pen.fillRect(0, 0, view.width, view.height)
      Object.assign(pen, {
        fillStyle: palette[palette.dark ? 'surface-hover' : 'surface'],
        strokeStyle: palette['line-strong'],
        lineWidth: 0.6,
        lineJoin: 'bevel',
      })
      traceLines(painter, outlines.land)
      pen.fill('evenodd')
      pen.stroke()
      traceLines(painter, outlines.borders)
      pen.globalAlpha = 0.6
      pen.stroke()
    },
  }
}

/** The same lines again, for where a surface has covered them. */
export const outlinesOnTop: Layer = {
  draw(painter) {
    const set = setFor(painter.view)
    const outlines = set && outlinesFor(set)
    if (!outlines) return
    const { pen, palette } = painter
    Object.assign(pen, { strokeStyle: palette['ink-soft'], lineWidth: 0.5, lineJoin: 'bevel', globalAlpha: 0.7 })
    traceLines(painter, [...outlines.land, ...outlines.borders])
    pen.stroke()
  },
}

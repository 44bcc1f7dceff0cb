/** Coasts and borders from Natural Earth, as layers of a map. */
import { feature, mesh } from 'topojson-client'
import type { GeometryCollection, Topology } from 'topojson-specification'
import { type Bounds, boundsOf, globeFrame, isInView, type Ring, ringOf, type View, WORLD } from './frame.ts'
import { type Layer, type Painter, traceRing } from './layer.ts'

export type Detail = 'coarse' | 'fine'

interface Line {
  ring: Ring
  bounds: Bounds
}

export interface Outlines {
  land: Line[]
  borders: Line[]
}

type World = Topology<Record<'land' | 'countries', GeometryCollection>>

export function outlinesOf(world: World): Outlines {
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

/** Adds the lines to the path once for each copy of the world in view. */
function traceLines({ pen, view }: Painter, lines: Line[]): void {
  pen.beginPath()
  const worldPixels = WORLD * view.scale
  for (let copy = Math.floor(view.left / worldPixels) - 1; (copy - 1) * worldPixels < view.left + view.width; copy++) {
    const shifted = { ...view, left: view.left - copy * worldPixels }
    for (const { ring, bounds } of lines) if (isInView(bounds, shifted)) traceRing(pen, ring, shifted)
  }
}

/**
 * Each set serves up to the zoom at which its errors, of some kilometres, would pass a few pixels. There is none at
 * city scale, where a coast a kilometre out of place would put events in the sea.
 */
export function detailFor({ scale }: View): Detail | undefined {
  const zoom = Math.log2(scale)
  return zoom <= 5.5 ? 'coarse' : zoom <= 8.5 ? 'fine' : undefined
}

export function landLayer(outlines: Outlines): Layer {
  return {
    draw(painter) {
      const { pen, view, palette } = painter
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
export function coastLayer(outlines: Outlines): Layer {
  return {
    draw(painter) {
      const { pen, palette } = painter
      Object.assign(pen, { strokeStyle: palette['ink-soft'], lineWidth: 0.5, lineJoin: 'bevel', globalAlpha: 0.7 })
      traceLines(painter, [...outlines.land, ...outlines.borders])
      pen.stroke()
    },
  }
}

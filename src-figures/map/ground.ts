/** The way between the plane in which a result's maps are given and the map on which they are drawn. */
import { projectionOf } from '../../src-main/contract/projection/plane.ts'
import {
  type Coordinates,
  type Projection,
  type Transform,
  transformPath,
  transformPoints,
} from '../../src-main/contract/projection/transform.ts'
import type { Block, Geography } from '../../src-main/contract/result.ts'
import { cellsOf, positionsOf, requiredCells } from '../figure.ts'
import { extentOf } from '../format.ts'
import { type Frame, globeFrame, planeFrame, type Position, type Ring, unbrokenRing } from './frame.ts'

export interface Ground {
  frame: Frame
  /** Between the plane and the frame's own coordinates, which off the globe are the plane's. */
  projection: Projection
  /** From the plane to map units, and back. */
  toMap: Transform
  toPlane: Transform
  /** The study window, in map units. */
  window?: Ring[]
  /** Where a block's rows lie in the plane, or where they end. */
  coordinatesOf(block: Block, suffix?: '' | 'End'): Coordinates
  /** A path of straight lines in the plane, as it bends on the map. */
  ringOf(path: Position[]): Ring
}

const unchanged: Transform = (x, y, out) => {
  out[0] = x
  out[1] = y
}
const UNPROJECTED: Projection = { fromLonLat: unchanged, toLonLat: unchanged }

/** Enough positions to find which meridians the data occupy. */
const SAMPLE = 2000
/** How closely bends are followed, as a share of the map's width: under a pixel until it is zoomed a hundredfold. */
const BEND_TOLERANCE = 1e-5

function split(positions: Position[]): Coordinates {
  return { x: Float64Array.from(positions, ([x]) => x), y: Float64Array.from(positions, ([, y]) => y) }
}

function sampleOf(lists: Coordinates[]): Coordinates {
  return split(
    lists.flatMap(({ x, y }) => {
      const placed = new Int32Array(x.length).map((_, i) => i).filter((i) => Number.isFinite(x[i] + y[i]))
      const every = Math.ceil(placed.length / SAMPLE)
      return Array.from(
        placed.filter((_, i) => i % every === 0),
        (i): Position => [x[i], y[i]],
      )
    }),
  )
}

export function groundOf(blocks: Block[], geography?: Geography): Ground {
  // Without a geography there is no plane, and blocks that have longitudes and latitudes are drawn from those.
  const inDegrees = !geography && blocks.every((block) => cellsOf(block, 'lon') && cellsOf(block, 'lat'))
  const coordinatesOf: Ground['coordinatesOf'] = (block, suffix = '') => {
    const channels = inDegrees ? ['lon', 'lat'] : ['x', 'y']
    const [x, y] = channels.map((channel) => positionsOf(requiredCells(block, channel + suffix)))
    return { x, y }
  }
  const positionsIn = (block: Block): Coordinates[] => {
    if (block.kind === 'regions') return [split(block.shapes?.flat(3) ?? [])]
    return [coordinatesOf(block), ...(block.kind === 'segments' ? [coordinatesOf(block, 'End')] : [])]
  }
  const lists = [split(geography?.window?.flat(2) ?? []), ...blocks.flatMap(positionsIn)]
  const onGlobe = inDegrees ? UNPROJECTED : geography && projectionOf(geography.plane)
  const projection = onGlobe ?? UNPROJECTED
  const sample = transformPoints(projection.toLonLat, sampleOf(lists))
  if (sample.x.length === 0) throw new Error('No row has a location.')

  const extent = (axis: 'x' | 'y'): number[] => extentOf(...lists.map((list) => list[axis]))
  const frame = onGlobe ? globeFrame(sample.x) : planeFrame(extent('x'), extent('y'), geography?.plane.unit ?? 'units')
  const toMap: Transform = (x, y, out) => {
    projection.toLonLat(x, y, out)
    out[0] = frame.u(out[0])
    out[1] = frame.v(out[1])
  }
  const spans = [sample.x.map(frame.u), sample.y.map(frame.v)].map((values) => extentOf(values))
  const tolerance = BEND_TOLERANCE * Math.max(...spans.map(([from, to]) => to - from)) || Infinity
  const ringOf = (path: Position[]): Ring => unbrokenRing(transformPath(toMap, path, tolerance), frame)
  return {
    frame,
    projection,
    toMap,
    toPlane: (u, v, out) => projection.fromLonLat(frame.x(u), frame.y(v), out),
    window: geography?.window?.flat().map(ringOf),
    coordinatesOf,
    ringOf,
  }
}

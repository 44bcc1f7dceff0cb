/** An area selected on the map, and the records that lie in it. */
import { containmentOf } from '../../src-figures/map/containment.ts'
import { type Bounds, boundsOf, type Frame, type Position, type Ring, ringsOf } from '../../src-figures/map/frame.ts'
import { type Layer, traceRings } from '../../src-figures/map/layer.ts'
import { SELECTED_COLOUR } from '../../src-figures/palette.ts'
import type { Dataset, Places, Shape } from '../../src-main/contract/dataset.ts'
import { wrapLongitude } from '../../src-main/contract/projection/transform.ts'
import type { MultiPolygon } from '../../src-main/contract/reading.ts'
import { listOf } from '../../src-main/contract/wording.ts'
import { segmentsCross } from '../map/sketch.ts'

export interface Area {
  name: string
  /** Longitude and latitude on the globe, else x and y. */
  polygons: MultiPolygon
  /** In map units. */
  outline: Ring[]
  /** For a rectangle, which can be moved. */
  box?: Bounds
  /** For regions: their dataset, and their positions in it. */
  regions?: { dataset: number; records: number[] }
}

/** An edge that is straight on the map is bent in degrees, so it is cut into pieces of about this much latitude. */
const DEGREES_PER_PIECE = 0.02
const MOST_PIECES = 32

/** `corners` are in map units. */
export function drawnArea(corners: Position[], frame: Frame, name: string = 'Polygon'): Area {
  const ring = corners.flatMap(([u, v], i) => {
    const [nextU, nextV] = corners[(i + 1) % corners.length]
    const [across, up] = [Math.abs(frame.x(nextU) - frame.x(u)), Math.abs(frame.y(nextV) - frame.y(v))]
    // An edge of over half the globe would be taken the short way round.
    const onGlobe = Math.max(1, across / 90, across > 0 ? Math.min(MOST_PIECES, up / DEGREES_PER_PIECE) : 1)
    const pieces = frame.isGlobe ? Math.ceil(onGlobe) : 1
    return Array.from({ length: pieces }, (_, piece): Position => [
      frame.x(u + ((nextU - u) * piece) / pieces),
      frame.y(v + ((nextV - v) * piece) / pieces),
    ])
  })
  return { name, polygons: [[[...ring, ring[0]]]], outline: [Float64Array.from([...corners, corners[0]].flat())] }
}

export function boxArea(box: Bounds, frame: Frame): Area {
  const { left, top, right, bottom } = box
  const corners: Position[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ]
  return { ...drawnArea(corners, frame, 'Rectangle'), box }
}

export function polygonsOf({ lonLat, polygons }: Shape): MultiPolygon {
  return lonLat ?? polygons
}

export function regionsArea(
  { regions }: Dataset,
  chosen: NonNullable<Area['regions']>,
  frame: Frame,
): Area | undefined {
  if (!regions || chosen.records.length === 0) return undefined
  const polygons = chosen.records.flatMap((record) => polygonsOf(regions.shapes[record]))
  const names = chosen.records.map((record) => regions.ids[record])
  return { name: listOf(names, 2), polygons, outline: ringsOf(polygons, frame), regions: chosen }
}

/** One polygon, ready to be tested against. */
interface Part {
  rings: Ring[]
  bounds: Bounds
}

function partOf(polygon: Position[][], shift: number = 0): Part {
  const rings = polygon.map((ring) => Float64Array.from(ring.flatMap(([x, y]) => [x + shift, y])))
  return { rings, bounds: boundsOf(rings) }
}

/** A moving brush asks for these at every step. */
const partsOfRegion = new WeakMap<Shape, Part[]>()

function markPoints({ rings, bounds }: Part, places: Places, isBox: boolean, marks: Uint8Array): void {
  const { left, right, top, bottom } = bounds
  const { lon, lat: y = places.y } = places
  const contains = containmentOf(rings)
  const middle = (left + right) / 2
  for (let i = 0; i < y.length; i++) {
    if (!(y[i] >= top && y[i] <= bottom)) continue
    const x = lon ? wrapLongitude(lon[i], middle) : places.x[i]
    if (x >= left && x <= right && (isBox || contains(x, y[i]))) marks[i] = 1
  }
}

function edgesCross(a: Ring, b: Ring): boolean {
  for (let i = 2; i < a.length; i += 2) {
    for (let j = 2; j < b.length; j += 2) {
      if (segmentsCross([a[i - 2], a[i - 1]], [a[i], a[i + 1]], [b[j - 2], b[j - 1]], [b[j], b[j + 1]])) return true
    }
  }
  return false
}

function meet({ rings: a, bounds: p }: Part, { rings: b, bounds: q }: Part): boolean {
  if (p.left > q.right || q.left > p.right || p.top > q.bottom || q.top > p.bottom) return false
  if (containmentOf(a)(b[0][0], b[0][1]) || containmentOf(b)(a[0][0], a[0][1])) return true
  return a.some((ring) => b.some((other) => edgesCross(ring, other)))
}

function markRegions(polygon: Position[][], shapes: Shape[], marks: Uint8Array): void {
  // A region's longitudes may be a whole turn from those of the same place on the map.
  const copies = (shapes[0].lonLat ? [0, -360, 360] : [0]).map((shift) => partOf(polygon, shift))
  shapes.forEach((shape, record) => {
    const parts = partsOfRegion.get(shape) ?? polygonsOf(shape).map((each) => partOf(each))
    partsOfRegion.set(shape, parts)
    if (parts.some((part) => copies.some((copy) => meet(copy, part)))) marks[record] = 1
  })
}

/** 1 for each point in the area or on its edge, and for each region that the area meets. */
export function recordsIn({ polygons, box }: Area, { places, regions, rowNumbers }: Dataset): Uint8Array {
  const marks = new Uint8Array(rowNumbers.length)
  for (const polygon of polygons) {
    if (regions) markRegions(polygon, regions.shapes, marks)
    else if (places) markPoints(partOf(polygon), places, box !== undefined, marks)
  }
  return marks
}

export function areaLayer({ outline }: Area): Layer {
  return {
    draw({ pen, view, palette }) {
      pen.beginPath()
      traceRings(pen, outline, view)
      Object.assign(pen, { strokeStyle: palette.surface, lineWidth: 3.5, lineJoin: 'round' })
      pen.stroke()
      Object.assign(pen, { strokeStyle: palette[SELECTED_COLOUR], lineWidth: 1.5 })
      pen.stroke()
    },
  }
}

/** The geometry of a shapefile (ESRI, 1998). Heights and measures come after x and y, and are not read. */
import type { Buffer } from 'node:buffer'
import type { Position } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import { checkLimit, MAX_ROWS } from '../limits.ts'
import { Growing } from './growing.ts'
import { RingGrouper } from './rings.ts'
import { linesRefusal, type ShapeCollector } from './shapes.ts'

const FILE_CODE = 9994
const FILE_HEADER = 100
const RECORD_HEADER = 8
const NULL_SHAPE = 0
const POINT = [1, 11, 21]
const LINE = [3, 13, 23]
const POLYGON = [5, 15, 25]
const MULTIPOINT = [8, 18, 28]
const MULTIPATCH = 31
/** Numbers beyond this stand for "no data". */
const NO_DATA = 1e38

export interface ShpFile {
  /** The number of whole records. */
  count: number
  /** The number that the index lists, if there is one. */
  indexed?: number
  endsEarly: boolean
  read(record: number, row: number, shapes: ShapeCollector): void
}

export function isShp(bytes: Buffer): boolean {
  return bytes.length >= 4 && bytes.readInt32BE(0) === FILE_CODE
}

/** Lengths are counted in 16-bit words. */
function recordEnd(shp: Buffer, start: number): number {
  return start + RECORD_HEADER > shp.length ? Infinity : start + RECORD_HEADER + 2 * shp.readUInt32BE(start + 4)
}

function startsInTurn(shp: Buffer): { starts: Int32Array; endsEarly: boolean } {
  const declaredEnd = 2 * shp.readUInt32BE(24)
  const starts = new Growing(Int32Array)
  let at = FILE_HEADER
  for (let end = recordEnd(shp, at); end <= shp.length && end > at + RECORD_HEADER; end = recordEnd(shp, at)) {
    starts.push(at)
    checkLimit(starts.length, MAX_ROWS, 'rows')
    at = end
  }
  return { starts: starts.view(), endsEarly: at < declaredEnd }
}

/** Editing can leave gaps and move records, which only the index shows. Undefined if it is not this file's index. */
function startsByIndex(shp: Buffer, shx: Buffer): { starts: Int32Array; endsEarly: boolean } | undefined {
  if (shx.length <= FILE_HEADER || 2 * shx.readUInt32BE(24) !== shx.length || shx.length % 8 !== 4) return undefined
  const starts = new Int32Array((shx.length - FILE_HEADER) / 8)
  checkLimit(starts.length, MAX_ROWS, 'rows')
  for (let record = 0; record < starts.length; record++) {
    const start = 2 * shx.readUInt32BE(FILE_HEADER + 8 * record)
    const end = start + RECORD_HEADER + 2 * shx.readUInt32BE(FILE_HEADER + 8 * record + 4)
    if (end > shp.length || start < FILE_HEADER || recordEnd(shp, start) !== end) return undefined
    starts[record] = start
  }
  return { starts, endsEarly: false }
}

/** Undefined if any is not a number. */
function readPositions(content: Buffer, start: number, count: number): Position[] | undefined {
  const positions: Position[] = []
  for (let at = start; positions.length < count; at += 16) {
    const x = content.readDoubleLE(at)
    const y = content.readDoubleLE(at + 8)
    if (!(Math.abs(x) < NO_DATA && Math.abs(y) < NO_DATA)) return undefined
    positions.push([x, y])
  }
  return positions
}

function readRings(content: Buffer, shapes: ShapeCollector): Position[][] | undefined {
  if (content.length < 44) return undefined
  const ringCount = content.readUInt32LE(36)
  const cornerCount = content.readUInt32LE(40)
  const cornersStart = 44 + 4 * ringCount
  if (cornersStart + 16 * cornerCount > content.length || (ringCount === 0 && cornerCount > 0)) return undefined
  shapes.countCorners(Math.max(cornerCount, ringCount))
  const rings: Position[][] = []
  for (let index = 0; index < ringCount; index++) {
    const first = content.readUInt32LE(44 + 4 * index)
    const end = index + 1 < ringCount ? content.readUInt32LE(48 + 4 * index) : cornerCount
    if (end < first || end > cornerCount || (index === 0 && first > 0)) return undefined
    const ring = readPositions(content, cornersStart + 16 * first, end - first)
    if (!ring) return undefined
    if (ring.length > 0) rings.push(ring)
  }
  return rings
}

/** Returns whether the points are all there. One with no data is an empty point, as GIS programs write it. */
function readPoints(content: Buffer, start: number, count: number, row: number, shapes: ShapeCollector): boolean {
  if (start + 16 * count > content.length) return false
  for (let at = start; at < start + 16 * count; at += 16) {
    const x = content.readDoubleLE(at)
    const y = content.readDoubleLE(at + 8)
    if (Math.abs(x) < NO_DATA && Math.abs(y) < NO_DATA) shapes.addPoint(row, x, y)
  }
  return true
}

export function openShp(shp: Buffer, shx?: Buffer): ShpFile {
  if (!isShp(shp) || shp.length < FILE_HEADER) {
    throw new InputError('The .shp file is damaged or is not a shapefile. Copy or export it again.')
  }
  const layerType = shp.readInt32LE(32)
  if (LINE.includes(layerType)) throw linesRefusal()
  if (layerType === MULTIPATCH) {
    throw new InputError(
      'The layer holds 3D surfaces (multipatches). In your GIS, export their footprints as polygons.',
    )
  }
  const { starts, endsEarly } = (shx && startsByIndex(shp, shx)) ?? startsInTurn(shp)
  const grouper = new RingGrouper()

  function readShape(content: Buffer, row: number, shapes: ShapeCollector): boolean {
    const type = content.length < 4 ? -1 : content.readInt32LE(0)
    if (POINT.includes(type)) return readPoints(content, 4, 1, row, shapes)
    if (MULTIPOINT.includes(type)) {
      return content.length >= 40 && readPoints(content, 40, content.readUInt32LE(36), row, shapes)
    }
    const rings = POLYGON.includes(type) ? readRings(content, shapes) : undefined
    if (rings) shapes.addPolygons(row, grouper.group(rings))
    return rings !== undefined || type === NULL_SHAPE
  }

  return {
    count: starts.length,
    indexed: shx && Math.floor(Math.max(0, shx.length - FILE_HEADER) / 8),
    endsEarly,
    read(record, row, shapes) {
      const content = shp.subarray(starts[record] + RECORD_HEADER, recordEnd(shp, starts[record]))
      if (!readShape(content, row, shapes)) shapes.addDamaged(row)
    },
  }
}

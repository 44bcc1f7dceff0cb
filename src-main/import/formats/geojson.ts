/** GeoJSON (RFC 7946), with the `crs` member of its 2008 form, and with one feature to a line. */
import type { Position } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import { listOf } from '../../contract/wording.ts'
import { checkLimit, MAX_CELLS, MAX_COLUMNS } from '../limits.ts'
import type { Table } from '../table.ts'
import { jsonItems } from './json-items.ts'
import { uniqueNames } from './names.ts'
import { ShapeCollector } from './shapes.ts'
import { TypedCells } from './typed-cells.ts'
import type { Shape } from './wkt.ts'

type JsonObject = Record<string, unknown>

const FEATURE_ID = Symbol('the id beside the properties')
const OGC_CODES = new Map([
  ['84', 'EPSG:4326'],
  ['83', 'EPSG:4269'],
  ['27', 'EPSG:4267'],
])

function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

function toCoordinate(value: unknown): number {
  if (typeof value === 'string' && /^-?\d+(?:\.\d+)?$/.test(value)) return Number(value)
  return typeof value === 'number' ? value : NaN
}

function toPosition(value: unknown): Position | undefined {
  if (!Array.isArray(value)) return undefined
  const position: Position = [toCoordinate(value[0]), toCoordinate(value[1])]
  return Number.isFinite(position[0]) && Number.isFinite(position[1]) ? position : undefined
}

/** Undefined if any member is. Empty members are left out. */
function toList<Item extends unknown[]>(
  value: unknown,
  toItem: (member: unknown) => Item | undefined,
): Item[] | undefined {
  if (!Array.isArray(value)) return undefined
  const items = value.map(toItem)
  return items.every((item) => item !== undefined) ? items.filter((item) => item.length > 0) : undefined
}

function toShape({ type, coordinates }: JsonObject): Shape | undefined {
  if (Array.isArray(coordinates) && coordinates.every((part) => part === null)) return { type: 'points', points: [] }
  if (type === 'Point' || type === 'MultiPoint') {
    const points = toList(type === 'Point' ? [coordinates] : coordinates, toPosition)
    return points && { type: 'points', points }
  }
  if (type !== 'Polygon' && type !== 'MultiPolygon') return undefined
  const polygons = toList(type === 'Polygon' ? [coordinates] : coordinates, (rings) =>
    toList(rings, (ring) => toList(ring, toPosition)),
  )
  return polygons && { type: 'polygons', polygons }
}

/** Its code, such as EPSG:27700, or else whatever it says. */
function crsName(crs: JsonObject): string {
  const { name, code, href } = isObject(crs.properties) ? crs.properties : crs
  const text = typeof code === 'number' ? `EPSG:${code}` : [name, code, href].find((part) => typeof part === 'string')
  const said = (text ?? '').trim().slice(0, 200)
  const [, authority, number] = /(EPSG|ESRI)(?:[:/][\d.]*)?[:/](\d+)$/i.exec(said) ?? []
  if (number) return `${authority.toUpperCase()}:${number}`
  return OGC_CODES.get(/CRS:?(\d\d)h?$/i.exec(said)?.[1] ?? '') ?? said
}

function notGeoJson(value: unknown): InputError {
  const isTopology = isObject(value) && value.type === 'Topology'
  const kind = isTopology ? 'TopoJSON' : isObject(value) && 'attributes' in value ? 'Esri JSON' : 'JSON'
  return new InputError(`The file is ${kind}, but not GeoJSON. Export the data as GeoJSON, a shapefile or CSV.`)
}

class FeatureReader {
  readonly cells = new TypedCells()
  readonly shapes = new ShapeCollector()
  readonly columns = new Map<string | typeof FEATURE_ID, number>()
  readonly systems = new Set<string>()

  noteCrs({ crs }: JsonObject): void {
    if (isObject(crs)) this.systems.add(crsName(crs))
    if (this.systems.size < 2) return
    throw new InputError(
      `The file names several coordinate systems (${listOf([...this.systems])}). Export it again in a single one.`,
    )
  }

  /** A feature, or a bare geometry. */
  addRow(value: unknown): void {
    if (!isObject(value)) throw notGeoJson(value)
    const isFeature = value.type === 'Feature' || ('geometry' in value && 'properties' in value)
    if (!isFeature && !('coordinates' in value || 'geometries' in value)) throw notGeoJson(value)
    if (!isFeature && typeof value.type !== 'string') throw notGeoJson(value)
    this.noteCrs(value)
    this.cells.addRecord()
    this.addGeometry(isFeature ? value.geometry : value)
    if (isObject(value.properties))
      for (const [name, cell] of Object.entries(value.properties)) this.addCell(name, cell)
    if (value.id !== undefined) this.addCell(FEATURE_ID, value.id)
  }

  private addCell(name: string | typeof FEATURE_ID, value: unknown): void {
    const column = this.columns.get(name) ?? this.columns.size
    if (column === this.columns.size) this.columns.set(name, column)
    checkLimit(this.columns.size, MAX_COLUMNS, 'columns')
    if (typeof value === 'number') this.cells.set(column, value)
    else if (typeof value === 'string') this.cells.set(column, value.trim())
    else if (value !== null) this.cells.set(column, JSON.stringify(value))
  }

  private addGeometry(geometry: unknown): void {
    const row = this.cells.count - 1
    if (geometry === null || geometry === undefined) return
    if (!isObject(geometry)) return this.shapes.addDamaged(row)
    this.noteCrs(geometry)
    if (Array.isArray(geometry.geometries)) return geometry.geometries.forEach((member) => this.addGeometry(member))
    if (geometry.type === 'LineString' || geometry.type === 'MultiLineString') return this.shapes.addLine(row)
    const shape = toShape(geometry)
    if (shape) this.shapes.add(row, shape)
    else this.shapes.addDamaged(row)
  }
}

export function readGeoJson(pieces: Iterable<string>): Table {
  const reader = new FeatureReader()
  const { cells, shapes, columns, systems } = reader
  const notices: Notice[] = []
  for (const { isListed, value } of jsonItems(pieces)) {
    if (isListed || !(Array.isArray(value) || (isObject(value) && Array.isArray(value.features)))) reader.addRow(value)
    else if (isObject(value)) {
      reader.noteCrs(value)
      if (value.exceededTransferLimit || (isObject(value.properties) && value.properties.exceededTransferLimit)) {
        const text = 'The file says that the server stopped at its limit of features, so some rows are missing.'
        notices.push({ level: 'warning', text })
      }
    }
  }
  checkLimit(cells.count * columns.size, MAX_CELLS, 'cells', 'Export fewer rows or columns.')
  const idName = columns.has('id') ? 'feature id' : 'id'
  const named = uniqueNames(Array.from(columns.keys(), (name) => (name === FEATURE_ID ? idName : name)))
  const { geometry, notices: shapeNotices } = shapes.finish(cells.count)
  const [code = 'EPSG:4326'] = systems
  const isCode = /^(?:EPSG|ESRI):\d+$/.test(code)
  if (!isCode) {
    const text = `The file names its coordinate system as "${code}", which is not an EPSG code.`
    notices.push({ level: 'warning', text, setting: 'crs' })
  }
  return {
    format: 'geojson',
    names: named.names,
    rowCount: cells.count,
    cell: (column, row) => cells.cell(row, column),
    isTypedNumber: (column, row) => cells.isNumber(row, column),
    geometry,
    crs: isCode && geometry ? { code } : undefined,
    decided: {},
    notices: [...notices, ...named.notices, ...shapeNotices],
    questions: [],
    sheets: [],
    layers: [],
  }
}

/** Coordinates as the file has them: from its geometry, from two columns, or from one column of text. */
import { InputError } from '../../contract/errors.ts'
import { type Notice, rowNotices } from '../../contract/notice.ts'
import type { RoleColumns } from '../../contract/reading.ts'
import { countOf, listOfRows } from '../../contract/wording.ts'
import type { Position } from '../../geometry/rings.ts'
import type { Coordinates } from '../../contract/projection/transform.ts'
import { shareOf } from '../../numerics/statistics.ts'
import type { Columns } from '../columns.ts'
import type { DeclaredCrs, Report, Table } from '../table.ts'
import { readAxis } from './axis-column.ts'
import { axisOfName, orderInName } from './axis-names.ts'
import { type Pair, parsePair } from './coordinate-text.ts'
import { couldBeDegrees, looksLikePlot } from './sample.ts'
import { zoneNotices } from './stated-systems.ts'
import { WktColumn } from './wkt-cell.ts'

/** What is known of some coordinates apart from their values. */
export interface Provenance {
  /** For messages, in the plural and without a capital: `the values of "x" and "y"`. */
  label: string
  declared?: DeclaredCrs
  /**
   * Whether they are degrees. `stated`: names or notation say so. `standard`: the format does.
   * `usual`: such geometry mostly is. `unknown`: plain x and y.
   */
  degrees: 'stated' | 'standard' | 'usual' | 'unknown'
  /** Why x seems to hold the latitude or northing, whatever the values. */
  swapReason?: string
}

/** One entry per point, and one that holds NaN for a row without any. */
export interface PointSource extends Coordinates, Provenance, Pick<Report, 'notices' | 'questions'> {
  /** Table rows, from 0, ascending. */
  rows: Int32Array
  /** The table rows whose location is written but could not be read. They are in the notices already. */
  unreadable: Set<number>
}

export function geometryProvenance({ crs, format }: Table): Provenance {
  const label = format === 'shapefile' && !crs ? 'the coordinates, which come with no .prj file,' : 'the coordinates'
  return { label, declared: crs, degrees: format === 'geojson' ? 'standard' : 'usual' }
}

/** Undefined when the file has no locations. */
export function readPointSource(columns: Columns, roles: RoleColumns, rows: Int32Array): PointSource | undefined {
  const [x, y, location] = [roles.x?.[0], roles.y?.[0], roles.location?.[0]]
  if (x !== undefined && y !== undefined) return fromColumns(columns, x, y, rows)
  if (location !== undefined) return fromText(columns, location, rows)
  if ((x ?? y) !== undefined) {
    const lacking = x === undefined ? 'longitude or x' : 'latitude or y'
    throw new InputError(
      `"${x ?? y}" gives only one coordinate. Choose the column that holds the ${lacking}.`,
      'columns',
    )
  }
  const { geometry } = columns.table
  if (geometry?.type !== 'points') return undefined
  return {
    ...pointsOfRows(geometry, rows),
    ...geometryProvenance(columns.table),
    notices: [],
    questions: [],
    unreadable: new Set(),
  }
}

function pointsOfRows(
  points: Coordinates & { rows: Int32Array },
  wanted: Int32Array,
): Coordinates & { rows: Int32Array } {
  const rows = new Int32Array(wanted.length + points.rows.length)
  const x = new Float64Array(rows.length).fill(NaN)
  const y = x.slice()
  let count = 0
  let next = 0
  for (const row of wanted) {
    while (points.rows[next] < row) next++
    if (points.rows[next] !== row) rows[count++] = row
    for (; points.rows[next] === row; next++, count++) {
      rows[count] = row
      x[count] = points.x[next]
      y[count] = points.y[next]
    }
  }
  return { rows: rows.slice(0, count), x: x.slice(0, count), y: y.slice(0, count) }
}

function unreadableNotices(columns: Columns, name: string, rows: number[]): Notice[] {
  if (rows.length === 0) return []
  const numbers = rows.map((row) => row + 1)
  const example = columns.table.cell(columns.indexOf(name), rows[0]).slice(0, 60)
  const text = `"${name}" could not be read as a location in ${countOf(rows.length, 'row')} (${listOfRows(numbers)}), as in "${example}".`
  return rowNotices(numbers, { level: 'warning', text })
}

function fromColumns(columns: Columns, xName: string, yName: string, rows: Int32Array): PointSource {
  if (xName === yName) throw new InputError(`"${xName}" cannot give both coordinates. Choose two columns.`, 'columns')
  const [x, y] = [xName, yName].map((name) => readAxis(columns, name, rows))
  const [xSays, ySays] = [xName, yName].map(axisOfName)
  const isLetteredBackwards = x.lettered.has('lat') && !x.lettered.has('lon') && !y.lettered.has('lat')
  const isNamedBackwards = xSays?.axis === 'y' && ySays?.axis === 'x' && xSays.isDegrees
  const swapReason = isLetteredBackwards
    ? `"${xName}" holds values marked north or south`
    : isNamedBackwards
      ? `"${xName}" was chosen as the longitude and "${yName}" as the latitude`
      : undefined
  return {
    rows,
    x: x.values,
    y: y.values,
    label: `the values of "${xName}" and "${yName}"`,
    degrees: (xSays?.isDegrees && ySays?.isDegrees) || x.hasAngles || y.hasAngles ? 'stated' : 'unknown',
    swapReason,
    notices: [
      ...x.notices,
      ...y.notices,
      ...(xSays?.isDegrees ? [] : zoneNotices(columns, xName, rows)),
      ...unreadableNotices(columns, xName, x.unreadable),
      ...unreadableNotices(columns, yName, y.unreadable),
    ],
    questions: x.questions.length > 0 ? x.questions : y.questions,
    unreadable: new Set([...x.unreadable, ...y.unreadable]),
  }
}

function fromText(columns: Columns, name: string, tableRows: Int32Array): PointSource {
  const column = columns.indexOf(name)
  const wkt = new WktColumn(name)
  const [rows, x, y, unreadable]: number[][] = [[], [], [], []]
  const add = (row: number, [first, second]: Position): void => {
    rows.push(row)
    x.push(first)
    y.push(second)
  }
  const { order, isGuess } = orderOfPairs(columns, name)
  let hasPairs = false
  for (const row of tableRows) {
    const text = columns.table.cell(column, row)
    const shape = wkt.read(text)
    const pair = shape ? undefined : parsePair(text)
    const points = shape?.type === 'points' ? shape.points : undefined
    if (pair) add(row, (pair.order ?? order) === 'lat-lon' ? [pair.second, pair.first] : [pair.first, pair.second])
    else if (points?.length) for (const point of points) add(row, point)
    else add(row, [NaN, NaN])
    if (!pair && !points && !columns.isMissing(text)) unreadable.push(row)
    hasPairs ||= pair !== undefined && !pair.order
  }
  const text = `The pairs in "${name}" were read as ${order === 'lat-lon' ? 'latitude, then longitude' : 'longitude or x, then latitude or y'}.`
  return {
    rows: Int32Array.from(rows),
    x: Float64Array.from(x),
    y: Float64Array.from(y),
    label: `the coordinates in "${name}"`,
    declared: wkt.declared,
    degrees: order === 'lat-lon' || (!isGuess && /lat/i.test(name)) ? 'stated' : isGuess ? 'usual' : 'unknown',
    notices: [
      ...unreadableNotices(columns, name, unreadable),
      ...(hasPairs && isGuess ? [{ level: 'info', text, setting: 'swapAxes' } as const] : []),
    ],
    questions: [],
    unreadable: new Set(unreadable),
  }
}

/** Unless the name says otherwise, degrees are written latitude first, as maps and open-data portals write them. */
function orderOfPairs(columns: Columns, name: string): { order: Pair['order']; isGuess: boolean } {
  const named = orderInName(name)
  if (named) return { order: named, isGuess: false }
  const pairs = columns.sample(name).flatMap((text) => parsePair(text) ?? [])
  const asLatLon = pairs.map(({ first, second, order }): Position =>
    order === 'lon-lat' ? [first, second] : [second, first],
  )
  // Square brackets are how GeoJSON and programs write them, longitude first.
  const isArray =
    columns.sample(name).at(0)?.startsWith('[') && pairs.every(({ first, second }) => couldBeDegrees([first, second]))
  const isLettered = pairs.some(({ order }) => order)
  const isPlot = looksLikePlot(asLatLon) && !columns.sample(name).some((text) => /[.,]\d{4}/.test(text))
  const isLatFirst = isLettered || (!isArray && !isPlot && shareOf(asLatLon, couldBeDegrees) >= 0.7)
  return { order: isLatFirst ? 'lat-lon' : 'lon-lat', isGuess: true }
}

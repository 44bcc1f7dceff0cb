/** The locations of a table's rows, on the globe and in the plane of the models. */
import type { Places, Plane, StudyWindow } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import type { CrsInfo } from '../../contract/preview.ts'
import type { Reading, RoleColumns } from '../../contract/reading.ts'
import { countOf } from '../../contract/wording.ts'
import type { Position } from '../../geometry/rings.ts'
import { type Coordinates, transformPoints } from '../../contract/projection/transform.ts'
import type { Columns } from '../columns.ts'
import type { Report } from '../table.ts'
import { LON_LAT } from './crs/system.ts'
import { chooseFrame, distortionNotices, type Frame } from './frame.ts'
import { interpolated } from './interpolation.ts'
import { decidePlacement } from './placement.ts'
import { repeatNotices } from './repeats.ts'
import { noticeOfRows } from './row-notices.ts'
import { couldBeDegrees, formatPosition, looksLikePlot, samplePoints, swapped } from './sample.ts'
import { type PointSource, readPointSource } from './source.ts'
import { datumNotices } from './stated-systems.ts'
import { boundsOfBulk, findFarOff, findPlaceholders } from './strays.ts'
import { studyWindowOf } from './study-window.ts'

/** No coordinate is this large, but the numbers that GIS programs write for "no data" are. */
const NO_DATA = 1e20

/** Every array has one entry per record. */
export interface PlacesReport extends Report {
  /** Table rows, from 0. The row of a multipoint is repeated. */
  rows: Int32Array
  places: Places
  plane: Plane
  window?: StudyWindow
  crs?: CrsInfo
  /** As in the file, after any swap of the axes. */
  sourceX: Float64Array
  sourceY: Float64Array
  /** When the analyst chose a window: 1 in it, and 0 outside it or without a location. */
  inside?: Uint8Array
}

/**
 * `rows` are the table rows still usable, from 0 and ascending. With `isRequired`, as for a point pattern, rows
 * without a location are left out; otherwise they hold NaN, and a file with no locations gives undefined.
 */
export function readPlaces(
  columns: Columns,
  roles: RoleColumns,
  reading: Reading,
  rows: Int32Array,
  isRequired: boolean,
): PlacesReport | undefined {
  const source = readPointSource(columns, roles, rows)
  if (!source && !isRequired) return undefined
  if (!source) throw noLocations(columns)

  const fate = (isOne: boolean): string =>
    isRequired
      ? `${isOne ? 'It was' : 'They were'} set aside.`
      : `${isOne ? 'It still counts' : 'They still count'} in analyses of time.`
  const blanks = blankNotices(source, fate)
  const placeholders = clearPlaceholders(source, fate)
  const notices = [...source.notices, ...splitNotices(source), ...blanks, ...placeholders]
  const given = samplePoints(source)
  if (given.length === 0) {
    if (!isRequired) return undefined
    const cause = (placeholders.at(0) ?? source.notices.find(({ level }) => level === 'warning'))?.text
    const remedy = 'Correct the file, or choose the columns that hold the coordinates.'
    throw new InputError(`No row has a usable location. ${cause ? `${cause} ` : ''}${remedy}`, 'columns')
  }

  const { system, swap, notices: placementNotices } = decidePlacement(given, source, reading)
  if (swap) [source.x, source.y] = [source.y, source.x]
  const frame = chooseFrame(swap ? given.map(swapped) : given, system)
  const everyPlace = locate(source, frame)
  notices.push(...placementNotices, ...clearImpossible(source, everyPlace, frame, fate))
  if (system === LON_LAT && !source.declared) notices.push(...datumNotices(columns, source.rows))

  const isComplete = !isRequired || !source.x.includes(NaN)
  const located = <Values extends Int32Array | Float64Array>(values: Values): Values =>
    isComplete ? values : withoutUnlocated(values, source.x)
  const points = { rows: located(source.rows), x: located(source.x), y: located(source.y) }
  const places: Places = { x: located(everyPlace.x), y: located(everyPlace.y) }
  if (everyPlace.lon && everyPlace.lat)
    Object.assign(places, { lon: located(everyPlace.lon), lat: located(everyPlace.lat) })

  const { far, reach } = findFarOff(places)
  const {
    window,
    inside,
    questions,
    notices: windowNotices,
  } = studyWindowOf(reading.window, { source: points, places, frame }, isRequired)
  notices.push(
    ...farNotices(points, inside && reading.window?.kind === 'polygon' ? far.filter((i) => inside[i]) : far),
    ...distortionNotices(frame, reach),
    ...repeatNotices(columns.table, points, [roles.x ?? [], roles.y ?? [], roles.location ?? []].flat(), isRequired),
    ...windowNotices,
  )
  return {
    decided: swap ? { swapAxes: true } : {},
    notices,
    questions: [...source.questions, ...questions],
    rows: points.rows,
    places,
    plane: frame.plane,
    window,
    crs: system?.info,
    sourceX: points.x,
    sourceY: points.y,
    inside,
  }
}

type Fate = (isOne: boolean) => string

function noLocations({ table }: Columns): InputError {
  if (table.geometry?.type === 'polygons')
    return new InputError('The file holds polygons, not points. Read it as regions, or use it as a study window.', 'as')
  return new InputError(
    'No locations were found. Choose the columns that hold longitude and latitude, or x and y, or the location as text.',
    'columns',
  )
}

function withoutUnlocated<Values extends Int32Array | Float64Array>(values: Values, x: Float64Array): Values {
  const kept = values.slice()
  let count = 0
  for (let i = 0; i < x.length; i++) if (!Number.isNaN(x[i])) kept[count++] = values[i]
  return kept.subarray(0, count).slice() as Values
}

function clear({ x, y }: Coordinates, entries: number[]): void {
  for (const i of entries) x[i] = y[i] = NaN
}

function splitNotices({ rows }: PointSource): Notice[] {
  const extra: number[] = []
  for (let i = 1; i < rows.length; i++) if (rows[i] === rows[i - 1]) extra.push(rows[i])
  return noticeOfRows(
    extra,
    { level: 'info' },
    (which) =>
      `Records with several points were split into one record for each point: ${which} gave ${countOf(extra.length + new Set(extra).size, 'point')}.`,
  )
}

/** Also makes both coordinates NaN where either is. */
function blankNotices(source: PointSource, fate: Fate): Notice[] {
  const { x, y, rows } = source
  const blank: number[] = []
  for (let i = 0; i < x.length; i++) if (!(Math.abs(x[i]) + Math.abs(y[i]) < NO_DATA)) blank.push(i)
  clear(source, blank)
  return noticeOfRows(
    blank.map((i) => rows[i]),
    { level: 'warning' },
    (which, isOne) => `${which} ${isOne ? 'has' : 'have'} no location. ${fate(isOne)}`,
  )
}

function clearPlaceholders(source: PointSource, fate: Fate): Notice[] {
  const { x, y, rows, degrees } = source
  const seemDegrees = (sample: Position[]): boolean => sample.every(couldBeDegrees) && !looksLikePlot(sample)
  const found = findPlaceholders(
    source,
    degrees === 'usual' ? seemDegrees(samplePoints(source)) : degrees !== 'unknown',
  )
  const notices = noticeOfRows(
    found.map((i) => rows[i]),
    { level: 'warning' },
    (which, isOne) =>
      `${which} ${isOne ? 'lies' : 'lie'} at a placeholder far from the rest, such as ${x[found[0]]},${y[found[0]]}, which was read as no location. ${fate(isOne)}`,
  )
  clear(source, found)
  return notices
}

function locate(source: Coordinates, { globe, toPlane }: Frame): Places {
  if (!globe) return { x: source.x, y: source.y }
  const toLonLat = globe.system.isCostly
    ? interpolated(globe.toLonLat, boundsOfBulk(source), source.x.length)
    : globe.toLonLat
  const lonLat = transformPoints(toLonLat, source)
  const inPlane = globe.keepsGrid ? transformPoints(toPlane, source) : transformPoints(globe.local.fromLonLat, lonLat)
  return { ...inPlane, lon: lonLat.x, lat: lonLat.y }
}

function clearImpossible(source: PointSource, places: Places, { globe }: Frame, fate: Fate): Notice[] {
  const { x, y, rows } = source
  const { lon } = places
  if (!lon) return []
  const found: number[] = []
  for (let i = 0; i < x.length; i++) if (Number.isNaN(lon[i]) && !Number.isNaN(x[i])) found.push(i)
  const mayBeSwapped = globe?.system.isGeographic && found.every((i) => couldBeDegrees([y[i], x[i]]))
  const hint = mayBeSwapped ? ' A latitude cannot be beyond 90: longitude and latitude may be swapped.' : ''
  const notices = noticeOfRows(
    found.map((i) => rows[i]),
    { level: 'warning', ...(mayBeSwapped && { setting: 'swapAxes' }) },
    (which, isOne) =>
      `${which} ${isOne ? 'has' : 'have'} impossible coordinates, such as ${formatPosition([x[found[0]], y[found[0]]])}, and so no location. ${fate(isOne)}${hint}`,
  )
  clear(source, found)
  clear(places, found)
  return notices
}

function farNotices({ rows, x, y }: Coordinates & { rows: Int32Array }, far: number[]): Notice[] {
  return noticeOfRows(
    far.map((i) => rows[i]),
    { level: 'warning', setting: 'window' },
    (which, isOne) =>
      `${which} ${isOne ? 'lies' : 'lie'} very far from the rest, as at ${formatPosition([x[far[0]], y[far[0]]])}, and may be mistyped. ${isOne ? 'It was' : 'They were'} kept: correct the file, or choose a study window that leaves ${isOne ? 'it' : 'them'} out.`,
  )
}

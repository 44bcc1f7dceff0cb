/** The events in a study window: what every point-pattern model starts from. */
import type { Dataset, Plane, StudyWindow } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import { type Notice, rowNotices } from '../../contract/notice.ts'
import type { Block } from '../../contract/result.ts'
import { countOf, formatCount } from '../../contract/wording.ts'
import { Window } from '../../geometry/window.ts'

/** How the plane's lengths and areas are reported. Lengths are never converted. */
export interface Units {
  /** `m`, or `units`. */
  length: string
  /** `km²`, or `square unit`. */
  area: string
  /** Square units of the plane in one `area`. An intensity in the plane, times this, is per `area`. */
  areaSize: number
}

export interface Pattern {
  x: Float64Array
  y: Float64Array
  /** Each event's position in the dataset's arrays, and its data row. */
  records: Int32Array
  rows: Int32Array
  window: Window
  shape: StudyWindow
  plane: Plane
  units: Units
  notices: Notice[]
}

export function unitsOf({ unit }: Plane): Units {
  return unit === 'm'
    ? { length: 'm', area: 'km²', areaSize: 1e6 }
    : { length: 'units', area: 'square unit', areaSize: 1 }
}

export interface Needs {
  /** The fewest events that the model can work with. */
  atLeast: number
  /** Records that the model cannot use, and why, in words that complete "Left out 3 events ...". */
  unless?: { test(record: number): boolean; because: string }
}

/** The records inside the study window. The importer has reported those outside. */
export function patternOf({ places, plane, window: shape, rowNumbers }: Dataset, { atLeast, unless }: Needs): Pattern {
  if (!places || !plane)
    throw new InputError('This analysis needs the place of each event. Choose the x and y columns.', 'columns')
  if (!shape) {
    throw new InputError(
      'The points lie on one line or at one place, so they outline no area. Give a study window.',
      'window',
    )
  }
  const window = new Window(shape)
  const inside = rowNumbers
    .map((_, record) => record)
    .filter((record) => window.contains(places.x[record], places.y[record]))
  const unusable = Array.from(
    inside.filter((record) => unless?.test(record)),
    (record) => rowNumbers[record],
  )
  const records = inside.filter((record) => !unless?.test(record))
  const leftOut = `Left out ${countOf(unusable.length, 'event')} ${unless?.because}.`
  if (records.length < atLeast) {
    const found = `This analysis needs at least ${countOf(atLeast, 'event')} in the study window, and has ${formatCount(records.length)}.`
    const remedy = inside.length < rowNumbers.length ? 'Widen the window, or use more rows.' : 'Use more rows.'
    throw new InputError([found, ...(unusable.length > 0 ? [leftOut] : []), remedy].join(' '))
  }
  return {
    x: Float64Array.from(records, (record) => places.x[record]),
    y: Float64Array.from(records, (record) => places.y[record]),
    records,
    rows: records.map((record) => rowNumbers[record]),
    window,
    shape,
    plane,
    units: unitsOf(plane),
    notices: rowNotices(unusable, { level: 'warning', text: leftOut }),
  }
}

/** The events, for maps to be drawn with: `over: ['events']`. */
export function eventsBlock({ x, y, rows }: Pattern): Block {
  const columns = { row: [...rows], x: [...x], y: [...y] }
  return { id: 'events', title: 'Events', legend: 'Event', kind: 'points', placement: 'layer', columns }
}

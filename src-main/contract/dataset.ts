/** A typed dataset: what import makes and models read. Every array has one entry per usable record. */
import type { Notice } from './notice.ts'
import type { DatasetKind, MultiPolygon, Role, RoleColumns } from './reading.ts'

/**
 * - `date-time`: wall-clock milliseconds (see wall-clock.ts).
 * - `clock`: times of day without dates, as milliseconds from midnight. An end past midnight exceeds one day.
 * - `year`: astronomical years (1 BCE is 0). A range includes both ends, so it runs from `start` to `end + 1`.
 * - `number`: the file's own units.
 */
export const TIME_SCALES = ['date-time', 'clock', 'year', 'number'] as const
export type TimeScale = (typeof TIME_SCALES)[number]

/** When each event happened, at the earliest and the latest. An exact time has `end` equal to `start`. */
export interface Times {
  scale: TimeScale
  /** For the hour of the day. When the clocks go back, `end` can read earlier than `start`. */
  start: Float64Array
  end: Float64Array
  /** For durations and gaps: UTC milliseconds where a zone or offset is known, else the same as `start` and `end`. */
  startInstant: Float64Array
  endInstant: Float64Array
  zone?: string
  /** The file gave dates with no time of day, so each record covers whole days. */
  wholeDays: boolean
}

/**
 * Where each record ends on the axis of its `start`, and never before it. A range of years includes its last year. An
 * interval across the autumn clock change can end, by the wall clock, before it starts; it then keeps its true length.
 */
export function intervalEnds({ scale, start, end, startInstant, endInstant }: Times): Float64Array {
  return end.map((last, i) => {
    if (scale === 'year') return last + 1
    return last >= start[i] ? last : start[i] + endInstant[i] - startInstant[i]
  })
}

export type Position = [x: number, y: number]
/** Closed: the last position repeats the first. */
export type Ring = Position[]

/** The plane in which models work: metres in a local projection, or the file's own units when not on the globe. */
export interface Plane {
  /** A proj4 definition of the local projection. Absent for coordinates that are not placed on the globe. */
  projection?: string
  /** `m`, or `units` when they are not known. */
  unit: 'm' | 'units'
}

/** Positions. A record with no location holds NaN, which datasets of points never do. */
export interface Places {
  /** In the dataset's plane. */
  x: Float64Array
  y: Float64Array
  /** WGS84, where the coordinate system is known. */
  lon?: Float64Array
  lat?: Float64Array
}

export interface Shape {
  /** In the dataset's plane. Rings are closed; outer rings run anticlockwise and holes clockwise. */
  polygons: MultiPolygon
  /** The same rings in WGS84, where the coordinate system is known. */
  lonLat?: MultiPolygon
  /** In square units of the plane. */
  area: number
}

export interface StudyWindow extends Shape {
  /** `assumed` is the box around the points, used when the analyst has chosen no window. */
  origin: 'polygon' | 'rectangle' | 'hull' | 'assumed'
}

export interface Regions {
  ids: string[]
  shapes: Shape[]
  /** For each region, the positions of its neighbours in these lists, ascending. */
  neighbours: number[][]
}

/**
 * The event lies in (left, right]. Observed exactly: left = right. Right-censored: right = Infinity.
 * Left-censored: left = 0 < right. A record is at risk from `entry`, which is 0 without delayed entry.
 */
export interface Survival {
  left: Float64Array
  right: Float64Array
  entry?: Float64Array
  /** Such as `days`, where the dates or the column's name tell it. */
  unit?: string
  /** Each status value found, and how it was read. */
  statuses: { value: string; count: number; isEvent: boolean }[]
}

/** A column that a model uses as it is. Missing is NaN, or a code of -1. */
export type Variable =
  | { name: string; type: 'number'; values: Float64Array }
  | { name: string; type: 'category'; codes: Int32Array; levels: string[] }

export interface Dataset {
  kind: DatasetKind
  /** Data rows in the file, usable or not. */
  rows: number
  /** The data row of each record, counted from 1. Its length is the number of usable records. */
  rowNumbers: Int32Array
  roles: RoleColumns
  notices: Notice[]
  /** Always for intervals. For points, when the file has times; a point without one holds NaN. */
  times?: Times
  plane?: Plane
  /** Always for points. For intervals, when the file has locations. */
  places?: Places
  /** Always for points, unless they span no area. For intervals, when the analyst has chosen one. */
  window?: StudyWindow
  regions?: Regions
  survival?: Survival
  /** `response`, `covariates` and `adjusters` are numbers or categories, as their cells are. Other roles have one type. */
  variables: Partial<Record<Role, Variable[]>>
  /** The further files given to an analysis, by the names that its model declares, in this dataset's plane. */
  attached?: Record<string, Dataset>
}

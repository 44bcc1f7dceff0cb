/** The log intensity on the cells of a raster: a Gaussian field with exponential covariance. */
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { valuesAt } from '../marks.ts'
import type { Raster } from '../raster.ts'
import { nearestEarlier, type NearestFactor, nearestFactor } from './nearest-factor.ts'

/** native/sparse-field.ts is written for this many. */
export const FIELD_PARENTS = 16

/** `mean` is of the log of events per reported unit of area. */
export interface FieldParameters {
  mean: number
  variance: number
  range: number
}

/** The position in the raster of each place's cell. A place on a line between cells goes the same way in any units. */
export function cellsOf(raster: Raster, { x, y }: Points): Int32Array {
  const { dx, dy } = raster.grid
  const centres = new Neighbours(raster)
  return Int32Array.from(x, (_, i) => {
    centres.nearest(x[i] + 1e-6 * dx, y[i] + 1e-6 * dy)
    return centres.found[0]
  })
}

/** The raster's cells as sites, in the order in which the prior conditions each on earlier ones. */
export interface Field extends FieldParameters {
  /** The site of each of the raster's cells. */
  siteOf: Int32Array
  /** By site: the area in the window, in reported units, and the events. */
  area: Float64Array
  counts: Float64Array
  prior: NearestFactor
}

export interface FieldLayout {
  raster: Raster
  areaSize: number
  /** The cell of every event. */
  counted: Int32Array
  /** Cells to come first. With those of the marked events first, the factor can also hold what marks say of them. */
  leading: Int32Array
}

/** Greater for the cells of coarser lattices, square and diagonal in turn. */
function coarseness(column: number, row: number): number {
  const step = column | row | 1024
  const spacing = step & -step
  return 2 * spacing + ((column & row & spacing) === 0 ? 0 : 1)
}

export function fieldOf({ raster, areaSize, counted, leading }: FieldLayout, parameters: FieldParameters): Field {
  const { across, dx, dy } = raster.grid
  const columns = Float64Array.from(raster.cells, (cell) => cell % across)
  const rows = Float64Array.from(raster.cells, (cell) => Math.floor(cell / across))
  const levels = columns.map((column, cell) => coarseness(column, rows[cell]))
  const coarseFirst = [...levels.keys()].sort((a, b) => levels[b] - levels[a])
  const order = Int32Array.from(new Set([...leading, ...coarseFirst]))
  const siteOf = new Int32Array(order.length)
  order.forEach((cell, site) => (siteOf[cell] = site))
  const counts = new Float64Array(order.length)
  for (const cell of counted) counts[siteOf[cell]]++

  // Parents are chosen in whole cells, so that ties fall the same way in any units.
  const [x, y] = [valuesAt(columns, order), valuesAt(rows, order)]
  const { variance, range } = parameters
  const prior = nearestFactor(
    nearestEarlier({ x, y }, FIELD_PARENTS),
    (i, j) => variance * Math.exp(-Math.sqrt(((x[i] - x[j]) * dx) ** 2 + ((y[i] - y[j]) * dy) ** 2) / range),
  )
  return { ...parameters, siteOf, area: valuesAt(raster.area, order).map((area) => area / areaSize), counts, prior }
}

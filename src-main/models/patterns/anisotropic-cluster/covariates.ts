/** Covariates known wherever a centre may lie: the coordinates, or the columns of a grid. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatPercent, listOfNames } from '../../../contract/wording.ts'
import { distinctPlaces, nearestDistances, Neighbours, type Points } from '../../../geometry/neighbours.ts'
import type { Window } from '../../../geometry/window.ts'
import { extent, quantileOfSorted, sorted } from '../../../numerics/statistics.ts'
import { type Raster, rasterOf } from '../raster.ts'

export interface Covariate {
  name: string
  at(x: number, y: number): number
  /** The least and greatest values within a margin round the box of the study window. */
  range(margin: number): number[]
  /** Over the study window. */
  mean: number
  sd: number
}

type Field = Covariate['at']

const RESOLUTION = 100
/** A place further from the grid than this many of its spacings is not covered by it. */
const COVERED_SPACINGS = 1.5
const MOST_UNCOVERED = 0.25

function windowMean({ x, y, area }: Raster, field: Field): number {
  let [total, weight] = [0, 0]
  area.forEach((cell, at) => {
    total += cell * field(x[at], y[at])
    weight += cell
  })
  return total / weight
}

/** The value at the nearest place that has one. */
function gridField(name: string, places: Points, values: Float64Array, raster: Raster, notices: Notice[]): Field {
  const known = (column: Float64Array): Float64Array => column.filter((_, i) => Number.isFinite(values[i]))
  const [points, kept] = [{ x: known(places.x), y: known(places.y) }, known(values)]
  const distinct = distinctPlaces(points)
  if (distinct.x.length < 2)
    throw new InputError(
      `The covariate "${name}" has values at fewer than 2 places. Give a grid that covers the study window.`,
    )
  if (distinct.x.length < kept.length) {
    const text = `The grid gives "${name}" more than once at some places, where one of the values is used.`
    notices.push({ level: 'warning', text })
  }
  if (kept.length < values.length) {
    const text = `"${name}" is missing at ${countOf(values.length - kept.length, 'place')} of the grid, where the nearest value is used.`
    notices.push({ level: 'warning', text })
  }
  const neighbours = new Neighbours(points)
  const field: Field = (x, y) => {
    neighbours.nearest(x, y)
    return kept[neighbours.found[0]]
  }
  const spacing = quantileOfSorted(sorted(nearestDistances(distinct)), 0.9)
  const reach = COVERED_SPACINGS * spacing + Math.hypot(raster.grid.dx, raster.grid.dy) / 2
  const uncovered = windowMean(raster, (x, y) => Number(neighbours.nearest(x, y) && neighbours.squared[0] > reach ** 2))
  const gap = `The grid has no value of "${name}" near ${formatPercent(uncovered, 1)} of the study window`
  if (uncovered > MOST_UNCOVERED)
    throw new InputError(`${gap}. Give a grid that covers it, in the coordinates of the events.`)
  if (uncovered > 0) notices.push({ level: 'warning', text: `${gap}, where the nearest value is used.` })
  return field
}

/** Each name is a column of the attached grid, or `x` or `y`. */
export function covariatesOf(
  data: Dataset,
  window: Window,
  names: string[],
): { covariates: Covariate[]; notices: Notice[] } {
  const notices: Notice[] = []
  if (names.length === 0) return { covariates: [], notices }
  const grid = data.attached?.covariates
  const columns = grid?.variables.covariates ?? []
  const raster = rasterOf(window, RESOLUTION)
  const [xmin, ymin, xmax, ymax] = window.bounds
  const fieldOf = (name: string): Pick<Covariate, 'at' | 'range'> => {
    const column = columns.find((candidate) => candidate.name === name)
    if (column?.type === 'category')
      throw new InputError(`The covariate "${name}" holds text. Use numbers, such as 0 and 1.`)
    if (column && grid?.places)
      return { at: gridField(name, grid.places, column.values, raster, notices), range: () => extent(column.values) }
    if (name === 'x') return { at: (x) => x, range: (margin) => [xmin - margin, xmax + margin] }
    if (name === 'y') return { at: (_, y) => y, range: (margin) => [ymin - margin, ymax + margin] }
    const known = listOfNames(['x', 'y', ...columns.map((other) => other.name)], 20)
    throw new InputError(
      `There is no covariate "${name}". Choose from ${known}. A covariate must be known everywhere, not only at the ` +
        'events, so any but the coordinates must come from an attached grid.',
    )
  }
  const covariates = names.map((name): Covariate => {
    const { at, range } = fieldOf(name)
    const [least, greatest] = extent(raster.x.map((x, cell) => at(x, raster.y[cell])))
    if (least === greatest)
      throw new InputError(`The covariate "${name}" is the same all over the study window. Leave it out.`)
    const mean = windowMean(raster, at)
    return { name, at, range, mean, sd: Math.sqrt(windowMean(raster, (x, y) => (at(x, y) - mean) ** 2)) }
  })
  if (names.some((name) => columns.some((column) => column.name === name))) {
    notices.push({
      level: 'info',
      text: 'A centre takes its covariates from the nearest place of the grid, also beyond the edge of the grid.',
    })
  }
  return { covariates, notices }
}

/** The numeric columns of the attached grid. */
export function gridColumns({ attached }: Dataset): string[] {
  return (attached?.covariates?.variables.covariates ?? [])
    .filter(({ type }) => type === 'number')
    .map(({ name }) => name)
}

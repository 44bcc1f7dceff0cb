/** A grid of covariates. A tile's prior mean is linear in those of the grid point nearest to its generator. */
import type { Dataset, Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber, formatPercent } from '../../../contract/wording.ts'
import { distinctPlaces, nearestDistances, Neighbours, type Points } from '../../../geometry/neighbours.ts'
import type { Window } from '../../../geometry/window.ts'
import { extent, mean, quantileOfSorted, sorted, sum, variance } from '../../../numerics/statistics.ts'
import { isMissing } from '../../complete-rows.ts'
import { rasterOf } from '../raster.ts'
import type { CovariateGrid } from './field.ts'

const MOST_TERMS = 20
/** A place is covered within this many spacings of a grid point. */
const COVERED_WITHIN = 2

export interface Covariates {
  /** In the plane. */
  grid: CovariateGrid
  /** What one unit of each standardised covariate is, as in "a rise of 8.06 in elevation". */
  steps: string[]
  notices: Notice[]
}

function checkTermCount(count: number): void {
  if (count <= MOST_TERMS) return
  throw new InputError(
    `The covariates need ${formatCount(count)} coefficients, and at most ${MOST_TERMS} can be fitted. Use fewer columns or categories.`,
  )
}

/** A number has sd 1 over the grid. A category has one term for each level but the first. */
function termsOf(variable: Variable, records: Int32Array): { step: string; values: Float64Array }[] {
  const source = variable.type === 'number' ? variable.values : variable.codes
  const values = Float64Array.from(records, (record) => source[record])
  const [least, greatest] = extent(values)
  if (least === greatest)
    throw new InputError(`The covariate "${variable.name}" is the same everywhere. Leave that column out.`)
  if (variable.type === 'number') {
    const sd = Math.sqrt(variance(values))
    return [{ step: `a rise of ${formatNumber(sd)} in ${variable.name}`, values: values.map((value) => value / sd) }]
  }
  const [first, ...others] = new Set(sorted(values))
  checkTermCount(others.length)
  return others.map((code) => ({
    step: `${variable.name} being ${variable.levels[code]} rather than ${variable.levels[first]}`,
    values: values.map((value) => Number(value === code)),
  }))
}

/** The grid point nearest to each of many even places in the window, and the share of it that is far from any. */
function coverageOf(points: Points, window: Window): { sites: Int32Array; uncovered: number } {
  const spacing = quantileOfSorted(sorted(nearestDistances(distinctPlaces(points))), 0.9)
  const neighbours = new Neighbours(points)
  const { x, y, area } = rasterOf(window, 64)
  const sites = new Int32Array(x.length)
  const far = area.map((size, i) => {
    neighbours.nearest(x[i], y[i])
    sites[i] = neighbours.found[0]
    return neighbours.squared[0] > (COVERED_WITHIN * spacing) ** 2 ? size : 0
  })
  return { sites, uncovered: sum(far) / window.area }
}

export function covariatesOf({ places, variables, rowNumbers }: Dataset, window: Window): Covariates {
  const columns = variables.covariates ?? []
  if (!places || columns.length === 0)
    throw new InputError('The file of covariates needs x and y columns, and at least one column of values.')
  const records = rowNumbers
    .map((_, record) => record)
    .filter((record) => !columns.some((column) => isMissing(column, record)))
  if (records.length < 2)
    throw new InputError('Fewer than 2 points of the covariate grid have every value. Leave out the emptier columns.')
  const [x, y] = [places.x, places.y].map((along) => Float64Array.from(records, (record) => along[record]))
  const terms = columns.flatMap((variable) => termsOf(variable, records))
  checkTermCount(terms.length)

  const { sites, uncovered } = coverageOf({ x, y }, window)
  const gap = `${formatPercent(uncovered)} of the study window is far from every point of the covariate grid`
  if (uncovered > 0.5) throw new InputError(`${gap}. Give a grid that covers the window, in the events' coordinates.`)
  const missing = rowNumbers.length - records.length
  const warnings = [
    ...(missing > 0 ? [`Left out ${countOf(missing, 'point')} of the covariate grid with a value missing.`] : []),
    ...(uncovered > 0.01 ? [`${gap}, and takes the values of the nearest.`] : []),
  ]
  // Centred over the window, so that the prior intensity keeps its meaning.
  const values = terms.map(({ values }) => {
    const centre = mean(Float64Array.from(sites, (site) => values[site]))
    return values.map((value) => value - centre)
  })
  return {
    grid: { x, y, values },
    steps: terms.map(({ step }) => step),
    notices: warnings.map((text) => ({ level: 'warning', text })),
  }
}

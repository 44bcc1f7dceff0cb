/** The plain fits that the monotone one is measured against: a constant and a line for each region, on the link scale. */
import { choleskyOf, dot } from '../../../numerics/cholesky.ts'
import { sum } from '../../../numerics/statistics.ts'
import { cumulantOf, type FamilyName, levelFor, meanOf, slopeOf } from './family.ts'
import { type Rows, rowsByRegion } from './problem.ts'

const NEWTON_STEPS = 25
/** Of the information in the rows. It keeps the slopes finite when rows are few or the outcomes are separated. */
const RIDGE = { gaussian: 1e-8, binomial: 1e-4, poisson: 1e-4 }

/** The intercept, and then a slope for each of the first `slopes` columns. */
export function fitLine(family: FamilyName, rows: Rows, own: number[], slopes: number): Float64Array {
  const { places, totals, sizes } = rows
  const designs = own.map((row) => Float64Array.from([1, ...places.slice(0, slopes).map((column) => column[row])]))
  const size = sum(own.map((row) => sizes[row]))
  let line = new Float64Array(1 + slopes)
  line[0] = levelFor(family, sum(own.map((row) => totals[row])), size)
  const ridge = RIDGE[family] * size * slopeOf(family, line[0])
  const objective = (at: Float64Array): number =>
    sum(own.map((row, i) => dot(at, designs[i]) * totals[row] - sizes[row] * cumulantOf(family, dot(at, designs[i])))) -
    0.5 * ridge * dot(at.subarray(1), at.subarray(1))
  for (let step = 0; step < (family === 'gaussian' ? 1 : NEWTON_STEPS); step++) {
    const levels = designs.map((design) => dot(line, design))
    const overRows = (term: (row: number, i: number) => number): number => sum(own.map(term))
    const gradient = line.map(
      (value, j) =>
        overRows((row, i) => (totals[row] - sizes[row] * meanOf(family, levels[i])) * designs[i][j]) -
        (j > 0 ? ridge * value : 0),
    )
    const stride = choleskyOf(
      line.length,
      (j, k) =>
        overRows((row, i) => sizes[row] * slopeOf(family, levels[i]) * designs[i][j] * designs[i][k]) +
        (j === k && j > 0 ? ridge : 0),
    )?.solve(gradient)
    const now = objective(line)
    const next =
      stride &&
      [1, 0.25, 0.05]
        .map((share) => line.map((value, j) => value + share * stride[j]))
        .find((at) => objective(at) > now)
    if (!next) break
    line = next
  }
  return line
}

export function lineAt(line: Float64Array, { places }: Rows, row: number): number {
  return line.reduce((level, slope, j) => level + slope * places[j - 1][row])
}

/** A region with too few rows for a line of its own takes that of all rows. */
export function linesByRegion(family: FamilyName, rows: Rows, regionCount: number, slopes: number): Float64Array[] {
  const common = fitLine(family, rows, [...rows.regions.keys()], slopes)
  return rowsByRegion(rows, regionCount).map((own) =>
    own.length > 2 * slopes ? fitLine(family, rows, own, slopes) : common,
  )
}

/** The slopes that all regions share when each has its own mean, by least squares, and the variance that is left. */
export function commonTrend(rows: Rows, regionCount: number): { slopes: number[]; variance: number } {
  const within = (values: Float64Array): Float64Array => {
    const means = rowsByRegion(rows, regionCount).map(
      (own) => sum(own.map((row) => rows.sizes[row] * values[row])) / sum(own.map((row) => rows.sizes[row])),
    )
    return values.map((value, row) => value - means[rows.regions[row]])
  }
  const rates = within(rows.totals.map((total, row) => total / rows.sizes[row]))
  const centred = { ...rows, places: rows.places.map(within), totals: rates.map((rate, row) => rate * rows.sizes[row]) }
  const line = fitLine('gaussian', centred, [...rates.keys()], rows.places.length)
  const residuals = rates.map((rate, row) => rate - lineAt(line, centred, row))
  return { slopes: [...line.subarray(1)], variance: dot(residuals, residuals) / residuals.length }
}

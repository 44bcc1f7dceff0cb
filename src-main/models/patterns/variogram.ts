/** The variogram of marks, and the weighted least squares fit of a covariance to it (Cressie 1985). */
import { InputError } from '../../contract/errors.ts'
import type { Block } from '../../contract/result.ts'
import type { Neighbours } from '../../geometry/neighbours.ts'
import { roundingOf } from '../../geometry/rings.ts'
import { type Minimum, minimise } from '../../numerics/simplex.ts'
import { MarkCovariance, type Shape } from './mark-covariance.ts'
import type { MarkedPattern } from './marks.ts'
import { affordablePairs, reachHolding } from './pair-budget.ts'
import { usualReach } from './second-order.ts'

export const USUAL_BINS = 15
const FEWEST_BINS = 3
const USUAL_PAIRS = 3e7
const MOST_PAIRS = 1e9

export interface Variogram {
  reach: number
  /** The bins that hold pairs. Pairs at one place have a bin of their own, at distance 0, which tells the nugget. */
  bins: { distance: number; semivariance: number; pairs: number }[]
}

export function variogramOf(
  pattern: MarkedPattern,
  neighbours: Neighbours,
  count: number,
  maxDistance?: number,
): Variogram {
  const { values } = pattern.marks[0]
  const reach = maxDistance ?? reachHolding(neighbours, usualReach(pattern.window, values.length), USUAL_PAIRS)
  affordablePairs(neighbours, reach, MOST_PAIRS, 'Use a shorter distance for the variogram, or fewer rows.')
  // Rounded coordinates that lie exactly at the end of a bin fall in it, in any units.
  const slack = roundingOf(pattern.window.bounds)
  const [distances, squares, pairs] = [0, 1, 2].map(() => new Float64Array(count + 1))
  neighbours.forEachPair(reach + slack, (i, j, squared) => {
    const distance = Math.sqrt(squared)
    const bin = Math.max(0, Math.min(count, Math.ceil(((distance - slack) * count) / reach)))
    distances[bin] += bin === 0 ? 0 : distance
    squares[bin] += (values[i] - values[j]) * (values[i] - values[j])
    pairs[bin]++
  })
  const bins = Array.from(pairs, (held, bin) => ({
    distance: distances[bin] / held,
    semivariance: squares[bin] / (2 * held),
    pairs: held,
  }))
  return { reach, bins: bins.filter((bin) => bin.pairs > 0) }
}

export function hasRepeatedPlaces({ bins }: Variogram): boolean {
  return bins[0]?.distance === 0
}

/** Q = sum N (g / gamma - 1)². */
export function misfitOf({ bins }: Variogram, covariance: MarkCovariance): number {
  let total = 0
  for (const { distance, semivariance, pairs } of bins) {
    const expected = covariance.semivariance(distance)
    if (semivariance > 0) total += expected > 0 ? pairs * (semivariance / expected - 1) ** 2 : Infinity
  }
  return total
}

export const FAMILIES = ['exponential', 'disc', 'additive', 'spherical'] as const
export type Family = (typeof FAMILIES)[number]

/** Starting ranges, as shares of the variogram's reach. Q has local minima in the range of a disc or sphere. */
const STARTS = [0.04, 0.08, 0.15, 0.25, 0.4, 0.7, 1.2]
/** Ranges outside these shares cannot be told from a nugget, or from a straight line. */
const [SHORTEST, LONGEST] = [0.005, 4]
/** Of the typical semivariance. A smaller variance is 0, but for the nugget at repeated places, which kriging needs. */
const LEAST_VARIANCE = 1e-6

/** A later fit must gain more than rounding could give, so that flat valleys do not make the choice. */
function bestOf(fits: Minimum[]): number[] {
  return fits.reduce((best, other) => (other.value < best.value * (1 - 1e-7) ? other : best)).at
}

/** The variables are the root of each part's variance and the log of its range, both scaled, then the nugget's root. */
export function fitCovariances(variogram: Variogram, hasNugget: boolean): Record<Family, MarkCovariance> {
  const { reach, bins } = variogram
  const typical = bins.reduce((total, bin) => total + bin.semivariance / bins.length, 0)
  if (bins.length < FEWEST_BINS || typical === 0) {
    throw new InputError(
      'Too few pairs of nearby events differ in their marks to fit a covariance. Try another largest distance for the variogram, or ' +
        'give the covariance.',
    )
  }
  const leastNugget = hasRepeatedPlaces(variogram) ? LEAST_VARIANCE * typical : 0
  const varianceOf = (root: number): number => (root * root < LEAST_VARIANCE ? 0 : typical * root * root)
  const covarianceOf = (shapes: Shape[], at: number[]): MarkCovariance =>
    new MarkCovariance(
      shapes.map((shape, k) => ({
        shape,
        variance: varianceOf(at[2 * k]),
        range: reach * Math.max(SHORTEST, Math.min(LONGEST, Math.exp(at[2 * k + 1]))),
      })),
      hasNugget ? Math.max(leastNugget, varianceOf(at[2 * shapes.length])) : 0,
    )
  const fitsFrom = (shapes: Shape[], starts: number[][]): Minimum[] =>
    starts.map((start) => minimise((at) => misfitOf(variogram, covarianceOf(shapes, at)), start, 0.2, 1e-5))

  const nugget = hasNugget ? [0.5] : []
  const singleStarts = STARTS.map((share) => [0.9, Math.log(share), ...nugget])
  const [exponential, disc, spherical] = (['exponential', 'disc', 'spherical'] as const).map((shape) =>
    bestOf(fitsFrom([shape], singleStarts)),
  )
  // Each part's own fit comes first, so the sum does no worse than either, and equals it unless it does better.
  const both: Shape[] = ['exponential', 'disc']
  const alone = [
    [...exponential.slice(0, 2), 0, disc[1], ...exponential.slice(2)],
    [0, exponential[1], ...disc],
  ]
  const mixed = STARTS.map((share) => [0.6, Math.log(share < 0.3 ? 0.5 : 0.1), 0.6, Math.log(share), ...nugget])
  const additive = bestOf([
    ...alone.map((at) => ({ at, value: misfitOf(variogram, covarianceOf(both, at)) })),
    ...fitsFrom(both, [...alone, ...mixed]),
  ])
  return {
    exponential: covarianceOf(['exponential'], exponential),
    disc: covarianceOf(['disc'], disc),
    additive: covarianceOf(both, additive),
    spherical: covarianceOf(['spherical'], spherical),
  }
}

const CURVE_STEPS = 100

/** The fitted curves (`variogram`), over the observed values (`variogram-observed`). */
export function variogramBlocks(
  { marks, units }: MarkedPattern,
  { reach, bins }: Variogram,
  curves: { label: string; covariance: MarkCovariance }[],
  placement: Block['placement'],
): Block[] {
  const distances = Array.from({ length: CURVE_STEPS + 1 }, (_, step) => (reach * step) / CURVE_STEPS)
  const axes = { x: { label: `Distance (${units.length})` }, y: { label: `Semivariance of "${marks[0].name}"` } }
  return [
    {
      id: 'variogram',
      title: 'How marks differ with distance',
      caption: 'Half the mean squared difference between two marks. Where it levels off, marks are no longer alike.',
      kind: 'curve',
      placement,
      axes,
      over: ['variogram-observed'],
      columns: {
        x: curves.flatMap(() => distances),
        mean: curves.flatMap(({ covariance }) => distances.map((distance) => covariance.semivariance(distance))),
        series: curves.flatMap(({ label }) => distances.map(() => label)),
      },
    },
    {
      id: 'variogram-observed',
      title: 'Observed variogram',
      legend: 'Observed',
      kind: 'curve',
      placement: 'layer',
      axes,
      columns: {
        x: bins.map((bin) => bin.distance),
        mean: bins.map((bin) => bin.semivariance),
        pairs: bins.map((bin) => bin.pairs),
      },
    },
  ]
}

/** The table of estimates. */
import type { Estimate } from '../../../contract/result.ts'
import type { Draws } from '../../../inference/draws.ts'
import { sum } from '../../../numerics/statistics.ts'
import { DEGREES, Ellipse } from './ellipse.ts'
import type { PreparedFit } from './prepare.ts'
import { parameterMeasures } from './sampler.ts'

/** Directions are the same after half a turn. Each is given within a quarter turn of their mean, which lies in [0, 180). */
export function aroundMeanDirection(angles: Float64Array): Float64Array {
  const [sin, cos] = [Math.sin, Math.cos].map((part) => sum(angles.map((angle) => part((2 * angle) / DEGREES))))
  const middle = ((DEGREES * Math.atan2(sin, cos)) / 2 + 180) % 180
  return angles.map((angle) => angle - 180 * Math.round((angle - middle) / 180))
}

function freeShapeEstimates({ pattern, options }: PreparedFit, draws: Draws): Record<string, Estimate> {
  const [sigma1, sigma2, stretch, skew] = ['sigma1', 'sigma2', 'stretch', 'skew'].map((name) => draws.column(name))
  const [rho, long, short, angle] = [0, 1, 2, 3].map(() => new Float64Array(draws.count))
  const ellipse = new Ellipse()
  for (let draw = 0; draw < draws.count; draw++) {
    const { varianceX, varianceY, covariance } = ellipse.setLogarithm(0, stretch[draw], skew[draw])
    const scale = Math.sqrt((sigma1[draw] * sigma2[draw]) / Math.sqrt(varianceX * varianceY))
    const axes = ellipse.axes()
    rho[draw] = covariance / Math.sqrt(varianceX * varianceY)
    long[draw] = scale * axes.long
    short[draw] = scale * axes.short
    angle[draw] = axes.angle
  }
  const estimate = (values: Float64Array, label: string): Estimate => ({
    ...draws.estimateOf(values, options.level),
    label,
  })
  return {
    rho: estimate(rho, 'Correlation of x and y in a cluster'),
    longAxis: estimate(long, `Spread along the long axis (standard deviation, ${pattern.units.length})`),
    shortAxis: estimate(short, `Spread along the short axis (standard deviation, ${pattern.units.length})`),
    axisRatio: estimate(
      long.map((value, draw) => value / short[draw]),
      'Long axis over short axis (always above 1)',
    ),
    direction: estimate(
      aroundMeanDirection(angle),
      'Direction of the long axis (degrees anticlockwise from the x axis, east)',
    ),
  }
}

export function estimatesOf(prepared: PreparedFit, draws: Draws): Record<string, Estimate> {
  const { problem, pattern, options } = prepared
  const names = ['clusters', ...parameterMeasures(problem, pattern.units).map(({ name }) => name)]
  const recorded = Object.fromEntries(names.map((name) => [name, draws.estimate(name, options.level)]))
  if (problem.spread.form === 'round') return recorded
  if (problem.spread.form === 'free') return { ...recorded, ...freeShapeEstimates(prepared, draws) }
  const second = draws.column('sigma2')
  const ratios = draws.column('sigma1').map((first, draw) => first / second[draw])
  return {
    ...recorded,
    sigmaRatio: { ...draws.estimateOf(ratios, options.level), label: 'First axis over second axis' },
  }
}

import { marksOptions } from '../../../../src-main/models/patterns/intensity-marks/options.ts'
import { prepareFit } from '../../../../src-main/models/patterns/intensity-marks/prepare.ts'
import { factorCandidates } from '../../../../src-main/models/patterns/intensity-marks/problem.ts'
import { drawOf, MarksKernel } from '../../../../src-main/models/patterns/intensity-marks/sampler.ts'
import { pointsOf } from '../../../support/patterns.ts'
import { square } from './design.ts'

/** Eight events on four cells, whose posterior is known by quadrature: x, y and two marks. */
export const EVENTS = [
  [0.2, 0.3, 7.1, 3.2],
  [0.5, 0.8, 6.4, 2.7],
  [0.7, 0.2, 7.8, 3.6],
  [0.9, 0.6, 6.9, 2.8],
  [0.3, 0.6, 7.4, 3.1],
  [1.4, 0.5, 9.6, 4.1],
  [1.8, 0.9, 10.3, 4.6],
  [0.6, 1.5, 11.2, 4.7],
]
export const TINY_FIELD = { resolution: 2, fieldMean: 0.5, fieldVariance: 0.5, fieldRange: 1, nuggets: [0] }
export const ONE_MARK = {
  ...TINY_FIELD,
  ...{ ranges: [0.5, 2], interceptPriors: [[10, 5]], slopePriors: [[0, 2]] },
  ...{ variancePriors: [[3, 2]], variancePriorOn: 'tauSquared' },
}
export const TWO_MARKS = {
  ...TINY_FIELD,
  ...{ ranges: [0.5], secondRanges: [1], crossRanges: [0.8], residualSds: [1, 0.5] },
  interceptPriors: [10, 4].map((mean) => [mean, 5]),
  slopePriors: [0, 0].map((mean) => [mean, 2]),
}

/** Events given as [x, y, mark, second mark], with one mark or both. */
export function markedData(events, marks, window = square(2)) {
  const data = pointsOf(events, window)
  const values = Float64Array.from(events, (event: number[]) => event[3])
  if (marks === 2) data.variables.secondMark = [{ name: 'second', type: 'number', values }]
  return data
}

export const tinyProblem = (marks, options) =>
  prepareFit(markedData(EVENTS, marks), marksOptions.parse(options)).problem

export const WARMUP = 200

/** For `exactAnswer`. `plant` may spoil the kernel. */
export function chainOf(problem, plant?) {
  return (rng) => {
    const kernel = new MarksKernel(problem, factorCandidates(problem), rng, WARMUP)
    plant?.(kernel)
    return (adapting) => {
      kernel.step(adapting)
      const { coefficients, sds, rho, choice, intensity, logProbabilities } = drawOf(kernel.snapshot(true), problem)
      const [a, b, a2, b2] = coefficients
      const [z0, z1, z2, z3] = Array.from(problem.field.siteOf, (site: number) => Math.log(intensity[site]))
      const { ranges, nugget } = problem.candidates[choice]
      return {
        ...{ a, b, a2, b2, rho, z0, z1, z2, z3, bb: b * b, rhoRho: rho * rho, sd: sds[0], sd2: sds[1], nugget },
        ...{
          spread: (kernel as any).fieldMove.spread,
          tauSquared: sds[0] ** 2 / ranges[0],
          phi: ranges[0],
          phi2: ranges[1],
          first: Math.exp(logProbabilities[0]),
        },
      }
    }
  }
}

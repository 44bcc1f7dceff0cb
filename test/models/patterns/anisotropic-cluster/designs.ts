import { clusterOptions } from '../../../../src-main/models/patterns/anisotropic-cluster/options.ts'
import { prepareFit } from '../../../../src-main/models/patterns/anisotropic-cluster/prepare.ts'
import { ClusterKernel } from '../../../../src-main/models/patterns/anisotropic-cluster/sampler.ts'
import { prepareSimulation } from '../../../../src-main/models/patterns/anisotropic-cluster/simulation.ts'
import { simulateClusters } from '../../../../src-main/models/patterns/anisotropic-cluster/simulate.ts'
import { startFromKernel } from '../../../../src-main/models/patterns/anisotropic-cluster/start.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { quantileOfSorted, sorted } from '../../../../src-main/numerics/statistics.ts'
import { pointsOf, UNIT_SQUARE } from '../../../support/patterns.ts'
import { readReference } from '../reference-patterns.ts'

export function simulator(options: object, polygons = UNIT_SQUARE) {
  const { pattern, domain, law } = prepareSimulation(pointsOf([], polygons), clusterOptions.parse(options))
  return (rng: Rng) => {
    const { x, y, ...rest } = simulateClusters(pattern.window, domain, law, rng)
    return { ...rest, points: Array.from(x, (atX, i) => [atX, y[i]]) }
  }
}

/** The design of Pavlovičová's Table 5.1: log sigma1 = -4.605 + 2x. */
export const SLOPE_DESIGN = {
  sigma1: Math.exp(-4.605 + 1),
  sigma2: 0.015,
  effects: [{ covariate: 'x', on: 'sigma1', slope: 2 }],
}

/** Three clusters of about 100 events, from alpha = 5 and far too many centres: the median number for each of 10 seeds. */
export async function centresOfBigClusters(iterations: number) {
  const options = clusterOptions.parse({ preset: 'thesis', alphaRange: [0.003, 300] })
  const { problem } = prepareFit(await readReference('thomas-big-clusters'), options)
  return Array.from({ length: 10 }, (_, seed) => {
    const rng = seededRng(seed + 1)
    const start = { ...startFromKernel(problem, rng, { sigma: 0.02, clusters: 56 }), logAlpha: Math.log(5) }
    const kernel = new ClusterKernel(problem, start, [], rng)
    const values = new Float64Array(3)
    const counts = Array.from({ length: iterations }, (_, iteration) => {
      kernel.step(iteration < iterations / 10)
      kernel.record(values)
      return values[1]
    })
    return quantileOfSorted(sorted(counts), 0.5)
  })
}

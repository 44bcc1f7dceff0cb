/** Six events whose posterior is known from a sum over all their partitions, with the centres integrated by quadrature. */
import { Jumps } from '../../../../src-main/models/patterns/anisotropic-cluster/jumps.ts'
import { clusterOptions } from '../../../../src-main/models/patterns/anisotropic-cluster/options.ts'
import { prepareFit } from '../../../../src-main/models/patterns/anisotropic-cluster/prepare.ts'
import { ClusterKernel, parameterMeasures } from '../../../../src-main/models/patterns/anisotropic-cluster/sampler.ts'
import { ClusterState } from '../../../../src-main/models/patterns/anisotropic-cluster/state.ts'
import { Tally } from '../../../../src-main/models/patterns/anisotropic-cluster/tally.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { pointsOf } from '../../../support/patterns.ts'
import { exactAnswer, type Statistics } from '../../../support/sampler-kit.ts'

export const SIX_EVENTS = [
  [0.2, 0.3],
  [0.3, 0.33],
  [0.38, 0.28],
  [0.7, 0.72],
  [0.82, 0.69],
  [0.93, 0.74],
]

/** Alpha 3, standard deviations 0.1 and 0.05, and two centres. */
export function knownStart(rho = 0) {
  const [half, covariance] = [(0.01 - 0.0025) / 2, rho * 0.005]
  const gap = Math.hypot(half, covariance)
  const [long, short] = [0.00625 + gap, 0.00625 - gap].map((variance) => Math.log(variance) / 2)
  const radius = (long - short) / 2
  return {
    centres: { x: Float64Array.of(0.3, 0.8), y: Float64Array.of(0.3, 0.7) },
    logAlpha: Math.log(3),
    shape: Float64Array.of((long + short) / 2, (radius * half) / gap, (radius * covariance) / gap),
  }
}

export const sixEvents = (options: object) =>
  prepareFit(pointsOf(SIX_EVENTS), clusterOptions.parse({ preset: 'thesis', ...options }))

/** The jumps alone, with priors that pin alpha at 3 and kappa at 2. */
export function meanCentres(mix: number[], { rho = 0, margin = 0 }, expected: number, iterations: number) {
  const { problem } = sixEvents({
    shape: 'free',
    margin,
    tiedKappa: false,
    kappaPrior: [2e7, 1e7],
    alphaRange: [2.99999, 3.00001],
  })
  const start = (rng: Rng) => {
    const state = new ClusterState(problem, knownStart(rho))
    const jumps = new Jumps(state, rng, new Tally())
    return () => {
      jumps.run(20, mix)
      state.rebuild()
      return { centres: state.centres.length }
    }
  }
  return exactAnswer({ start, iterations, warmup: 100, expected: { centres: expected } })
}

export const POSTERIORS = {
  tied: { options: {}, expected: { kappa: 2.159, alpha: 3.332, sigma1: 0.1344, sigma2: 0.0542, centres: 2.484 } },
  free: {
    options: { tiedKappa: false, kappaPrior: [2, 1] },
    expected: { kappa: 2.165, alpha: 3.571, sigma1: 0.1353, sigma2: 0.0537, centres: 2.331 },
  },
}

export function wholePosterior({ options, expected }: { options: object; expected: Statistics }, iterations: number) {
  const { problem, pattern } = sixEvents({ alphaRange: [1, 8], sigmaRange: [0.03, 0.2], ...options })
  const start = (rng: Rng) => {
    const kernel = new ClusterKernel(problem, knownStart(), parameterMeasures(problem, pattern.units), rng)
    const values = new Float64Array(7)
    return (adapting: boolean) => {
      kernel.step(adapting)
      kernel.record(values)
      const [kappa, alpha, sigma1, sigma2, , centres] = values
      return { kappa, alpha, sigma1, sigma2, centres }
    }
  }
  return exactAnswer({ start, iterations, warmup: 200, expected, maxError: { sigma2: 0.001 } })
}

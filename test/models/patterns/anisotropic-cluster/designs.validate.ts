/** The simulation studies of Pavlovičová (2024), and longer runs of the exact checks. */
import { expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { Chain } from '../../../../src-main/inference/chain.ts'
import { Draws, summarise } from '../../../../src-main/inference/draws.ts'
import { Membership } from '../../../../src-main/models/patterns/anisotropic-cluster/membership.ts'
import { anisotropicCluster } from '../../../../src-main/models/patterns/anisotropic-cluster/model.ts'
import { clusterOptions } from '../../../../src-main/models/patterns/anisotropic-cluster/options.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { fitHere } from '../../../support/fit.ts'
import { pointsOf } from '../../../support/patterns.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { readReference, worstRelativeError } from '../reference-patterns.ts'
import { centresOfBigClusters, simulator, SLOPE_DESIGN } from './designs.ts'
import { DESIGNS, jointLaw } from './joint-law.ts'
import { withError } from './planted-error.ts'
import { POSTERIORS, wholePosterior } from './six-events.ts'

/** One chain, without the maps. */
function posteriorOf(data: Dataset, options: object, seed: number) {
  const sampler = anisotropicCluster.sampler!(anisotropicCluster.prepare(data, clusterOptions.parse(options)), [])!
  const chain = new Chain(sampler, seededRng(seed), 200)
  chain.advance({ iterations: 1000, discard: 200, thin: 1 })
  const draws = new Draws(sampler.quantities, [chain.draws()])
  return (name: string) => summarise(draws.column(name), 0.95)
}

test('Table 4.1, on 50 patterns', () => {
  const truth = { kappa: 25, alpha: 10, sigma1: 0.04, sigma2: 0.02 }
  const greatestError = { kappa: 0.06, alpha: 0.02, sigma1: 0.012, sigma2: 0.012 }
  const simulate = simulator({ ...truth, margin: 0 })
  const patterns = Array.from({ length: 50 }, (_, seed) => pointsOf(simulate(seededRng(seed, 'pattern')).points))
  for (const tiedKappa of [true, false]) {
    const fits = patterns.map((data, seed) =>
      posteriorOf(data, { preset: 'thesis', tiedKappa, kappaPrior: [1, 0.01] }, seed),
    )
    for (const name of Object.keys(truth) as (keyof typeof truth)[]) {
      const summaries = fits.map((fit) => fit(name))
      const errors = summaries.map(({ median }) => median / truth[name] - 1)
      const squared = mean(errors.map((error) => error ** 2))
      const covered = summaries.filter(({ lower, upper }) => lower <= truth[name] && truth[name] <= upper).length
      console.log(
        `${tiedKappa ? 'tied' : 'free'} ${name}: bias ${mean(errors).toFixed(3)}, MSE ${squared.toFixed(4)}, covered ${covered}/50`,
      )
      expect.soft(squared, name).toBeLessThan(greatestError[name])
      if (name !== 'kappa' || !tiedKappa) expect.soft(covered, name).toBeGreaterThanOrEqual(42)
    }
  }
})

test('the design of Table 5.1, on 20 patterns', () => {
  const simulate = simulator(SLOPE_DESIGN)
  const fits = Array.from({ length: 20 }, (_, seed) =>
    posteriorOf(pointsOf(simulate(seededRng(seed, 'slope')).points), { shape: 'axes', covariates: ['x'] }, seed),
  )
  const holding = (name: string, value: number) =>
    fits.filter((fit) => fit(name).lower <= value && value <= fit(name).upper).length
  const counts = {
    zero: holding('slope.sigma1.x', 0),
    two: holding('slope.sigma1.x', 2),
    noEffect: holding('slope.sigma2.x', 0),
  }
  console.log('mean slope', mean(fits.map((fit) => fit('slope.sigma1.x').median)), 'intervals that hold', counts)
  expect(counts.zero).toBe(0)
  expect(Math.min(counts.two, counts.noEffect)).toBeGreaterThanOrEqual(16)
})

test('three large clusters, in 4,000 sweeps from each of 10 seeds', async () => {
  expect(await centresOfBigClusters(2000)).toEqual(new Array(10).fill(3))
})

test.each([
  ['thomas-big-clusters', { alphaRange: [0.003, 300] }, { alpha: 105, sigma1: 0.0183, sigma2: 0.0302 }],
  // From 745,000 sweeps of birth, death and move alone. Shorter runs are no guide: alpha varies by 6% among runs of 100,000.
  ['redwood', { shape: 'round', margin: 0.15 }, { kappa: 18.2, alpha: 3.42, sigma1: 0.0392 }],
])('the medians of a plain reference sampler on %s', async (name, options, expected) => {
  const { estimates, convergence } = await fitHere(anisotropicCluster, await readReference(name), {
    preset: 'thesis',
    ...options,
  })
  const found = Object.keys(expected).map((parameter) => estimates[parameter].median!)
  console.log(name, found, convergence.verdict)
  expect(convergence.status).toBe('converged')
  expect(worstRelativeError(found, Object.values(expected))).toBeLessThan(0.08)
})

test.each(Object.entries(POSTERIORS))('six events with kappa %s', (_, posterior) =>
  expectPass(wholePosterior(posterior, 60_000)),
)

test.each(Object.entries(DESIGNS))('the joint law: %s', (_, design) => expectPass(jointLaw(design, 30_000)))

test('the joint law catches a wrong density of the size', () => {
  const check = () => expectCaught(jointLaw(DESIGNS['turned axes with a slope each, and a margin'], 6000))
  withError(Membership.prototype, 'roughLogDensity', (shape) => 0.5 * shape[0], check)
})

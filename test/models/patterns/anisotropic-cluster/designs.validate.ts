/** The simulation studies of Pavlovičová (2024), and longer runs of the exact checks. */
import { expect, test } from 'vitest'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { Chain } from '../../../../src-main/inference/chain.ts'
import { Draws, summarise } from '../../../../src-main/inference/draws.ts'
import { Reshape } from '../../../../src-main/models/patterns/anisotropic-cluster/reshape.ts'
import { anisotropicCluster } from '../../../../src-main/models/patterns/anisotropic-cluster/model.ts'
import { clusterOptions } from '../../../../src-main/models/patterns/anisotropic-cluster/options.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, variance } from '../../../../src-main/numerics/statistics.ts'
import { expectAtLeast, expectAtMost, expectBelow, expectNear, reportUnreproduced } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { pointsOf } from '../../../support/patterns.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { readReference } from '../reference-patterns.ts'
import { centresOfBigClusters, simulator, SLOPE_DESIGN } from './designs.ts'
import { DESIGNS, jointLaw } from './joint-law.ts'
import { withError } from './planted-error.ts'
import { POSTERIORS, wholePosterior } from './six-events.ts'

/** One chain, without the maps. */
function posteriorOf(data: Dataset, options: object, seed: number) {
  const sampler = anisotropicCluster.sampler!(anisotropicCluster.prepare(data, clusterOptions.parse(options)), [])!
  const chain = new Chain(sampler, seededRng(seed), 75)
  chain.advance({ iterations: 375, discard: 75, thin: 1 })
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
      const label = `${name}, with kappa ${tiedKappa ? 'tied' : 'free'}`
      expectBelow(`Relative mean squared error of ${label}`, squared, greatestError[name])
      if (tiedKappa && name === 'sigma1')
        reportUnreproduced(`The same for ${name}, on 10 patterns in the thesis`, squared, 0.002)
      if (name !== 'kappa' || !tiedKappa) expectAtLeast(`95% intervals that hold ${label}`, covered, 42)
      else expectBelow(`95% intervals that hold ${label}, which are too narrow`, covered, 42)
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
  const slopes = fits.map((fit) => fit('slope[sigma1, x]').median)
  expectNear('Mean estimate of the slope', mean(slopes), 2, 4 * Math.sqrt(variance(slopes) / slopes.length))
  expectAtMost('95% intervals of the slope that hold 0', holding('slope[sigma1, x]', 0), 0)
  expectAtLeast('95% intervals of the slope that hold 2', holding('slope[sigma1, x]', 2), 16)
  expectAtLeast("95% intervals of the other axis's slope that hold 0", holding('slope[sigma2, x]', 0), 16)
})

test('three large clusters, in 4,000 sweeps from each of 10 seeds', async () => {
  const medians = await centresOfBigClusters(2000)
  expectAtLeast('Seeds with a median of 3 centres', medians.filter((median) => median === 3).length, 10)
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
  expect(convergence.status).toBe('converged')
  for (const [parameter, median] of Object.entries(expected))
    expectNear(`Median of ${parameter}`, estimates[parameter].median!, median, 0.08 * median)
})

test.each(Object.entries(POSTERIORS))('six events with kappa %s', (_, posterior) =>
  expectPass(wholePosterior(posterior, 60_000)),
)

test.each(Object.entries(DESIGNS))('the joint law: %s', (_, design) => expectPass(jointLaw(design, 30_000)))

test('the joint law catches a wrong density of the size', () => {
  const check = () => expectCaught(jointLaw(DESIGNS['turned axes with a slope each, and a margin'], 18_000))
  withError(Reshape.prototype, 'roughLogDensity', (shape) => 0.5 * shape[0], check)
})

import { describe, expect, test } from 'vitest'
import { orderedDensities } from '../../../../src-main/models/groups/ordered-densities/model.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectBelow, expectBetween, expectNear } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { expectPass } from '../../../support/sampler-kit.ts'
import { tableOf } from '../../../support/tables.ts'
import { chainOf, EXACT, PAPER_MEANS, samplesOf, scoresOf, simulatedSample } from './cases.ts'
import { URN_OPTIONS, weightedPrior } from './weighted-prior.ts'

test.each(['A', 'B', 'C'] as const)('exact case %s, at length', (name) => {
  expectPass(scoresOf(EXACT[name], 'split-merge', 60_000))
})

test('two factors with tied values, against draws from the prior weighted by their likelihood', () => {
  const response = [-0.5, -0.5, 1.2, 1.2, -0.9, 0.1, 1.6]
  const data = tableOf({ response, group: [1, 1, 2, 2, 1, 2, 2], secondGroup: [1, 1, 1, 1, 2, 2, 2] })
  const design = [
    [0, 0, 0],
    [0, 0, 0],
    [1, 0, 0],
    [1, 0, 0],
    [0, -1, 0],
    [1, 0, -1],
    [1, 0, -1],
  ]
  const { expected, effectiveDraws } = weightedPrior(seededRng(1), response, design, 2_000_000)
  // So that its error is small beside the chain's.
  expect(effectiveDraws).toBeGreaterThan(40_000)
  const options = { ...URN_OPTIONS, secondDirection: 'decreasing' }
  expectPass(scoresOf({ data, options, expected }, 'split-merge', 30_000))
})

test('the two methods agree on 240 rounded values, where light components and long trajectories matter', async () => {
  const rng = seededRng(1)
  const { first, shifted } = PAPER_MEANS
  const data = samplesOf(
    ...[first, shifted, shifted].map((means) => simulatedSample(rng, means, 80).map((x) => Math.round(5 * x))),
  )
  const [fast, plain] = [
    await fitHere(orderedDensities, data, {}, { draws: 4000 }),
    await fitHere(orderedDensities, data, { method: 'gibbs' }, { minIterations: 60_000 }),
  ]
  for (const [name, { mean, mcse }] of Object.entries(fast.estimates)) {
    if (mcse === undefined) continue
    const other = plain.estimates[name]
    expectNear(name, mean, other.mean, 4.5 * Math.hypot(mcse, other.mcse ?? 0))
  }
})

describe("the paper's section 5: 100 simulated data sets of 100 values in each group", () => {
  function study(name: string, means: number[]) {
    const fits = Array.from({ length: 100 }, (_, set) => {
      const rng = seededRng(set, name)
      const data = samplesOf(simulatedSample(rng, PAPER_MEANS.first, 100), simulatedSample(rng, means, 100))
      const sweep = chainOf({ data, options: {} }, 'split-merge', ['distance[1]', 'alike[1]'])(rng)
      const draws = Array.from({ length: 800 }, (_, i) => sweep(i < 150)).slice(150)
      return {
        distance: mean(draws.map((draw) => draw['distance[1]'])),
        differs: 1 - mean(draws.map((draw) => draw['alike[1]'])),
      }
    })
    return {
      distance: mean(fits.map(({ distance }) => distance)),
      differs: mean(fits.map(({ differs }) => differs)),
      over90: fits.filter(({ differs }) => differs > 0.9).length,
      over95: fits.filter(({ differs }) => differs > 0.95).length,
    }
  }

  test('case 1, no difference: published mean distance 0.044 and P(H0) 0.849', () => {
    const { distance, differs } = study('case 1', PAPER_MEANS.first)
    expectBelow('mean distance', distance, 0.07)
    expectBetween('mean P(H0)', 1 - differs, 0.8, 0.94)
  })

  test('case 2, a shift: published mean distance 0.560, P(H1) 0.853, and 63 and 51 sets over 0.9 and 0.95', () => {
    const { distance, differs, over90, over95 } = study('case 2', PAPER_MEANS.shifted)
    expectNear('mean distance', distance, 0.56, 0.08)
    expectBetween('mean P(H1)', differs, 0.78, 0.93)
    expectNear('sets with P(H1) over 0.9', over90, 63, 15)
    expectNear('sets with P(H1) over 0.95', over95, 51, 15)
  })
})

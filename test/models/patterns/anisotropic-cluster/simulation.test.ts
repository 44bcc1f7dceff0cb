import { expect, test } from 'vitest'
import { blockAsData } from '../../../../src-main/service/block-as-data.ts'
import { anisotropicCluster } from '../../../../src-main/models/patterns/anisotropic-cluster/model.ts'
import { fitHere, columnsOf } from '../../../support/fit.ts'
import { pointsOf } from '../../../support/patterns.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { holedWindow } from '../../../support/windows.ts'
import { simulator } from './designs.ts'

test('the mean count is kappa alpha |W| in a window with a hole, and falls short without the margin', () => {
  const count = (options: object) => {
    const simulate = simulator({ kappa: 10, alpha: 4, sigma1: 0.08, sigma2: 0.04, rho: 0.5, ...options }, holedWindow())
    return exactAnswer({
      iterations: 2000,
      start: (rng) => () => ({ count: simulate(rng).points.length }),
      expected: { count: 40 * 1.03 },
    })
  }
  expectPass(count({}))
  expectCaught(count({ margin: 0 }))
})

test('each covariate acts through its own link, at the centre', () => {
  const effects = Object.entries({
    kappa: ['x', 1.5],
    alpha: ['y', -1],
    sigma1: ['x', 1],
    sigma2: ['y', -2],
    rho: ['x', 2],
  }).map(([on, [covariate, slope]]) => ({ on, covariate, slope }))
  // So tight that the window's edge takes a negligible share of the events.
  const simulate = simulator({ kappa: 20, alpha: 3, sigma1: 1e-4, sigma2: 2e-4, rho: 0.3, effects })
  const meanOfExp = (slope: number) => Math.sinh(slope / 2) / (slope / 2)
  const count = 60 * meanOfExp(1.5) * meanOfExp(1)
  const scores = exactAnswer({
    iterations: 1500,
    expected: { count, first: count, second: count, product: 0 },
    maxError: { product: 0.5 },
    start: (rng) => () => {
      const { points, centres, cluster } = simulate(rng)
      const sums = { count: points.length, first: 0, second: 0, product: 0 }
      points.forEach(([x, y], i) => {
        const [atX, atY] = centres[cluster[i]]
        const u = (x - atX) / (1e-4 * Math.exp(atX - 0.5))
        const v = (y - atY) / (2e-4 * Math.exp(-2 * (atY - 0.5)))
        sums.first += u * u
        sums.second += v * v
        sums.product += (u * v - Math.tanh(Math.atanh(0.3) + 2 * (atX - 0.5))) * (1 + atX)
      })
      return sums
    },
  })
  expectPass(scores)
})

test('with no events it simulates, warns of confounded effects, and the pattern can be kept', async () => {
  const effects = ['kappa', 'alpha'].map((on) => ({ covariate: 'x', on, slope: 1 }))
  const result = await fitHere(anisotropicCluster, pointsOf([]), { effects })
  expect(columnsOf(result, 'simulated').x).toHaveLength(result.estimates.count.mean)
  expect(result.notices.map(({ text }) => text).join()).toContain('barely tell')
  expect((await blockAsData(result, 'simulated')).name).toBe('Simulated pattern')
})

test.each([
  [{ kappa: 1e9 }, 'could need over 500,000 points'],
  [{ effects: [{ covariate: 'x', on: 'alpha', slope: 1e4 }] }, 'could need over'],
  [{ sigma1: 40 }, 'wider than the study window'],
])('refuses %j', (options, message) => expect(() => simulator(options)).toThrow(message))

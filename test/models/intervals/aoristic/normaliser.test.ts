import { expect, test } from 'vitest'
import { bestKappa, expectedCount, logNormaliser } from '../../../../src-main/models/intervals/aoristic/normaliser.ts'
import { expectNear } from '../../../support/checks.ts'
import { logNormaliserByRecursion } from './reference.ts'

test.each([
  { eta: 1.2, logZ: 5.214281, count: 6.8823, variance: 10.454, covered: 0.42647 },
  { eta: -1.2, logZ: 21.226727, count: 15.3351, variance: 10.765, covered: 0.83255 },
  { eta: 0, logZ: 12, count: 12, variance: 12, covered: 0.68766 },
])('log Z and the prior moments at beta = 12, r = 0.05, eta = $eta', ({ eta, logZ, count, variance, covered }) => {
  const at = (byKappa: number, byEta: number) => logNormaliser(Math.log(12) + byKappa, eta + byEta, 0.05)
  const h = 1e-3
  expectNear('log Z', at(0, 0), logZ, 5e-6)
  expect(expectedCount(Math.log(12), eta, 0.05)).toBeCloseTo(count, 3)
  expect((at(h, 0) - 2 * at(0, 0) + at(-h, 0)) / h ** 2).toBeCloseTo(variance, 2)
  expect((-0.1 * (at(0, h) - at(0, -h))) / (2 * h)).toBeCloseTo(covered, 4)
})

test.each([0.9, 0.5, 0.25, 0.1, 0.025, 0.02, 0.01])('log Z solves the renewal equation at r = %d', (r) => {
  for (const eta of [-20, -10, -4, -1, 1, 4, 10, 20]) {
    for (const count of [1, 10, 30]) {
      const kappa = bestKappa(count, eta, r).at
      const steps = r > 0.2 ? 720 : Math.abs(eta) > 4 ? 360 : 90
      const expected = logNormaliserByRecursion(Math.exp(kappa), eta, r, steps)
      expect.soft(Math.abs(logNormaliser(kappa, eta, r) - expected), `eta ${eta}, count ${count}`).toBeLessThan(2e-4)
    }
  }
})

test('the leading pole and the full inversion agree where one takes over from the other', () => {
  for (const count of [1, 20, 50, 1000, 100_000]) {
    for (const eta of [-4, -1, 0.5, 4]) {
      const kappa = bestKappa(count, eta, 0.02).at
      expect(logNormaliser(kappa, eta, 0.02 + 1e-15)).toBeCloseTo(logNormaliser(kappa, eta, 0.02), 5)
    }
    const r = 0.01 / count
    for (const eta of [-4, 4]) {
      const kappa = bestKappa(count, eta, r).at
      expect(logNormaliser(kappa, eta * (1 + 1e-15), r)).toBeCloseTo(logNormaliser(kappa, eta, r), 5)
    }
  }
})

test('the estimates of van Lieshout and Markwitz imply 119.8 events', () => {
  expectNear('Expected events', expectedCount(Math.log(115.469), -0.256, 0.008), 119.8, 0.05)
})

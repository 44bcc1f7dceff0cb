import { expect, test } from 'vitest'
import { DominatedCftp, OverBudget } from '../../../../src-main/inference/dominated-cftp.ts'
import { exactPattern, TimeBounds } from '../../../../src-main/models/intervals/aoristic/exact-prior.ts'
import { bestKappa } from '../../../../src-main/models/intervals/aoristic/normaliser.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass, priorRecovery } from '../../../support/sampler-kit.ts'
import { coveredBy, drawPriorPattern, PRIOR_MOMENTS } from './reference.ts'

function checkMoments({ eta, ...expected }: (typeof PRIOR_MOMENTS)[number], plant?: (bounds: any) => void) {
  const start = (rng: Rng) => () => {
    const bounds = new TimeBounds(12, eta, 0.05)
    plant?.(bounds)
    const times = exactPattern(bounds, rng)
    return { count: times.length, variance: (times.length - expected.count) ** 2, covered: coveredBy(times, 0.05) }
  }
  return exactAnswer({ start, expected, iterations: 6000, maxError: { variance: 0.3 } })
}

test.each(PRIOR_MOMENTS)('exact draws have the exact moments at eta = $eta', (moments) => {
  expectPass(checkMoments(moments))
})

test('the check catches a range a tenth too long', () => {
  expectCaught(checkMoments(PRIOR_MOMENTS[0], (bounds) => (bounds.r *= 1.1)))
})

test.each([-3, 4])("at eta = %d the mean count is the normaliser's", (eta) => {
  const beta = Math.exp(bestKappa(3, eta, 0.1).at)
  const start = (rng: Rng) => () => ({ count: exactPattern(new TimeBounds(beta, eta, 0.1), rng).length })
  expectPass(exactAnswer({ start, expected: { count: 3 }, iterations: 4000, maxError: 0.07 }))
})

test.each([-2, 3])(
  'at eta = %d a start far earlier gives the same draw, unless the bounds take the wrong sign',
  (eta) => {
    const beta = Math.exp(bestKappa(20, eta, 0.03).at)
    const drawsFrom = (firstTime: number, isAttractive: boolean) =>
      Array.from({ length: 30 }, (_, seed) => {
        const bounds = Object.assign(new TimeBounds(beta, eta, 0.03), { isAttractive })
        new DominatedCftp(bounds, bounds.budget, firstTime).draw(seededRng(seed))
        return bounds.sortedTimes()
      })
    const fromAfar = drawsFrom(200, eta > 0)
    expect(drawsFrom(0.1, eta > 0)).toEqual(fromAfar)
    expect(drawsFrom(0.1, eta < 0)).not.toEqual(fromAfar)
  },
)

test.each([
  [3, 1.5, 0.2],
  [1, -1.5, 0.2],
  [3, 2, 0.7],
])('exact draws agree with rejection sampling near the ends: beta %d, eta %d, r %d', (beta, eta, r) => {
  const statistics = (times: number[]) => ({
    empty: Number(times.length === 0),
    nearEnds: times.filter((time) => Math.abs(time - 0.5) > 0.4).length,
    covered: coveredBy(times, r),
  })
  const check = priorRecovery({
    iterations: 10_000,
    maxError: 0.015,
    drawPrior: (rng) => statistics(drawPriorPattern(beta, eta, r, rng)),
    start: (rng) => () => statistics([...exactPattern(new TimeBounds(beta, eta, r), rng)]),
  })
  expectPass(check)
})

test('a draw too large for its budget is refused before any work', () => {
  expect(() => new TimeBounds(1e6, -6, 1e-6)).toThrow(OverBudget)
})

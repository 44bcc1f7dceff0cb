import { test } from 'vitest'
import { BirthDeath } from '../../../../src-main/models/intervals/aoristic/birth-death.ts'
import { bestKappa } from '../../../../src-main/models/intervals/aoristic/normaliser.ts'
import { simulatePattern } from '../../../../src-main/models/intervals/aoristic/simulate.ts'
import { exactAnswer, expectCaught, expectPass, priorRecovery } from '../../../support/sampler-kit.ts'
import { coveredBy, drawPriorPattern, PRIOR_MOMENTS } from './reference.ts'

function checkMoments(Chain: typeof BirthDeath, { eta, ...expected }: (typeof PRIOR_MOMENTS)[number]) {
  return exactAnswer({
    expected,
    iterations: 50_000,
    warmup: 100,
    maxError: { variance: 0.2 },
    start(rng) {
      const chain = new Chain(0.05, 0, rng)
      return () => {
        chain.run(12, eta, 30)
        const { count, covered } = chain.pattern
        return { count, variance: (count - expected.count) ** 2, covered }
      }
    },
  })
}

test.each(PRIOR_MOMENTS)('birth-death has the exact moments at eta = $eta', (moments) => {
  expectPass(checkMoments(BirthDeath, moments))
})

test('the check catches a count that is off by one', () => {
  class OffByOne extends BirthDeath {
    override birthRatio(beta: number, eta: number, gain: number, count: number) {
      return super.birthRatio(beta, eta, gain, count + 1)
    }
  }
  expectCaught(checkMoments(OffByOne, PRIOR_MOMENTS[0]))
})

test('birth-death agrees with rejection sampling on empty patterns and on locations', () => {
  const statistics = (times: number[]) => ({
    empty: Number(times.length === 0),
    nearEnds: times.filter((time) => Math.abs(time - 0.5) > 0.4).length,
    covered: coveredBy(times, 0.2),
  })
  const check = priorRecovery({
    iterations: 50_000,
    maxError: 0.006,
    drawPrior: (rng) => statistics(drawPriorPattern(3, 1.5, 0.2, rng)),
    start(rng) {
      const chain = new BirthDeath(0.2, 3, rng)
      return () => (chain.run(3, 1.5, 20), statistics([...chain.pattern.sortedTimes()]))
    },
  })
  expectPass(check)
})

test.each([-4, 4])('a simulated pattern has forgotten its start at eta = %d', (eta) => {
  const [kappa, r, h] = [bestKappa(20, eta, 0.03).at, 0.03, 1e-3]
  const covered = (2 * r * (bestKappa(20, eta + h, r).value - bestKappa(20, eta - h, r).value)) / (2 * h)
  const start = (rng: () => number) => () => {
    const times = simulatePattern(kappa, eta, r, rng)
    return { count: times.length, covered: coveredBy(times, r) }
  }
  expectPass(
    exactAnswer({ start, expected: { count: 20, covered }, iterations: 200, maxError: { count: 1.5, covered: 0.03 } }),
  )
})

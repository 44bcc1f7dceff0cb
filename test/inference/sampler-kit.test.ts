/**
 * The kit must pass a correct sampler and catch wrong ones. The toy: m ~ Poisson(3), b_j ~ N(0, 1), y ~ N(sum b, 1),
 * so that P(m | y) is proportional to Poisson(m; 3) N(y; 0, m + 1).
 */
import { describe, expect, test } from 'vitest'
import { drawIndex, drawNormal, drawPoisson } from '../../src-main/numerics/random.ts'
import type { Rng } from '../../src-main/numerics/rng.ts'
import { sum } from '../../src-main/numerics/statistics.ts'
import {
  calibration,
  CALIBRATION_DRAWS,
  exactAnswer,
  expectCaught,
  expectPass,
  geweke,
  priorRecovery,
} from '../support/sampler-kit.ts'

const CORRECT = { offset: 1, birthFactor: 1, jumpWeight: 1 }
type Faults = typeof CORRECT

function sweep(b: number[], y: number | undefined, rng: Rng, { offset, birthFactor, jumpWeight }: Faults) {
  const logLikelihood = (total: number) => (y === undefined ? 0 : -0.5 * (y - total) ** 2)
  const isBirth = rng() < 0.5
  if (isBirth || b.length > 0) {
    const [mark] = isBirth ? [1.5 * drawNormal(rng)] : b.splice(drawIndex(rng, b.length), 1)
    const logRatio =
      jumpWeight * (logLikelihood(sum(b) + mark) - logLikelihood(sum(b))) +
      Math.log((3 * birthFactor) / (b.length + offset)) +
      (Math.log(1.5) - 0.5 * mark ** 2 + 0.5 * (mark / 1.5) ** 2)
    if (Math.log(rng()) < (isBirth ? logRatio : -logRatio) === isBirth) b.push(mark)
  }
  if (b.length === 0) return b
  const [j, move] = [drawIndex(rng, b.length), drawNormal(rng)]
  const logRatio = logLikelihood(sum(b) + move) - logLikelihood(sum(b)) + 0.5 * (b[j] ** 2 - (b[j] + move) ** 2)
  if (Math.log(rng()) < logRatio) b[j] += move
  return b
}

const drawPrior = (rng: Rng) => Array.from({ length: drawPoisson(rng, 3) }, () => drawNormal(rng))
const drawData = (b: number[], rng: Rng) => sum(b) + drawNormal(rng)
const describePrior = (b: number[]) => ({ count: b.length, squares: sum(b.map((mark) => mark ** 2)) })
const statistics = (b: number[], y: number) => ({ count: b.length, residual: (y - sum(b)) ** 2 })
const iterations = 300_000

function chain(y: number | undefined, faults: Faults, report: (b: number[]) => Record<string, number>) {
  return (rng: Rng) => {
    const b: number[] = []
    return () => report(sweep(b, y, rng, faults))
  }
}

const CHECKS = {
  prior: (faults: Faults) =>
    priorRecovery({
      start: chain(undefined, faults, describePrior),
      drawPrior: (rng) => describePrior(drawPrior(rng)),
      iterations,
    }),
  geweke: (faults: Faults) =>
    geweke({ drawPrior, drawData, statistics, sweep: (b, y, rng) => sweep(b, y, rng, faults), iterations }),
  exact: (faults: Faults) =>
    exactAnswer({
      start: chain(4, faults, (b) => ({ count: b.length, total: sum(b) })),
      expected: { count: 3.99699, total: 3.10582 },
      iterations,
    }),
  calibration: (faults: Faults) =>
    calibration({
      ...{ drawPrior, drawData, statistics },
      fit(y, rng) {
        const b: number[] = []
        return Array.from({ length: CALIBRATION_DRAWS + 2 }, () => {
          for (let i = 0; i < 40; i++) sweep(b, y, rng, faults)
          return [...b]
        }).slice(2)
      },
    }),
}

describe.each(Object.entries(CHECKS))('the %s check', (name, check) => {
  test('passes the correct sampler', () => expectPass(check(CORRECT)))
  test('catches m + 2 for m + 1', () => expectCaught(check({ ...CORRECT, offset: 2 })))
  // Calibration is too weak for so small an error, and prior recovery cannot see the likelihood.
  if (name !== 'calibration')
    test('catches a birth ratio times 1.1', () => expectCaught(check({ ...CORRECT, birthFactor: 1.1 })))
  if (name !== 'prior')
    test('catches a halved log-likelihood', () => expectCaught(check({ ...CORRECT, jumpWeight: 0.5 })))
})

test('a chain too short or stuck to prove anything does not pass', () => {
  const short = exactAnswer({ start: chain(4, CORRECT, describePrior), expected: { count: 3.99699 }, iterations: 2000 })
  expect(() => expectPass(short)).toThrow()
  expect(() =>
    expectPass(exactAnswer({ start: () => () => ({ count: 4 }), expected: { count: 4 }, iterations: 100 })),
  ).toThrow()
})

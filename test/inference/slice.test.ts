import { expect, test } from 'vitest'
import { type LogDensity, sliceStep } from '../../src-main/inference/slice.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass, type Statistics } from '../support/sampler-kit.ts'

function check(logDensity: LogDensity, width: number, expected: Statistics) {
  return exactAnswer({
    iterations: 400_000,
    expected,
    maxError: 0.15,
    start(rng) {
      let x = 1
      return () => {
        x = sliceStep(rng, x, logDensity, width)
        return { mean: x, square: x * x }
      }
    },
  })
}

const gamma3 = (x: number) => (x > 0 ? 2 * Math.log(x) - x : -Infinity)

test.each([0.05, 3, 300])('keeps a Gamma(3) with a width of %d', (width) => {
  expectPass(check(gamma3, width, { mean: 3, square: 12 }))
})

test('weighs two modes rightly', () => {
  const mixture = (x: number) => Math.log(Math.exp(-((x + 2) ** 2) / 2) + 3 * Math.exp(-((x - 2) ** 2) / 2))
  expectPass(check(mixture, 2, { mean: 1, square: 5 }))
})

test('the check catches a log density that is 10% too steep', () => {
  expectCaught(check((x) => 1.1 * gamma3(x), 3, { mean: 3, square: 12 }))
})

test('a NaN, or a start outside the support, is an error and no silent rejection', () => {
  expect(() => sliceStep(seededRng(1), 1, (x) => (x === 1 ? 0 : NaN), 1)).toThrow(/NaN/)
  expect(() => sliceStep(seededRng(1), -1, gamma3, 1)).toThrow(/at the start/)
})

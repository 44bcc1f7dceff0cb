import { expect, test } from 'vitest'
import { drawNormalExcess, logHalfNormalIntegral } from '../../src-main/numerics/normal-tail.ts'
import { integrate } from '../../src-main/numerics/quadrature.ts'
import { exactAnswer, expectPass } from '../support/sampler-kit.ts'

function moment(z: number, power: number) {
  return integrate((x) => x ** power * Math.exp(z * x - (x * x) / 2), 0, z < -3 ? -40 / z : 12, 60)
}

test.each([2, 0, -3, -29.9, -30.1, -1e6])('the integral at %d matches quadrature', (z) => {
  expect(logHalfNormalIntegral(z)).toBeCloseTo(Math.log(moment(z, 0)), 9)
})

test.each([-2, 0, 0.7, 1e6])('the excess over %d has the right moments', (lower) => {
  const [first, second] = [1, 2].map((power) => moment(-lower, power) / moment(-lower, 0))
  expectPass(
    exactAnswer({
      iterations: 80_000,
      expected: { first, second },
      start: (rng) => () => {
        const excess = drawNormalExcess(rng, lower)
        return { first: excess, second: excess ** 2 }
      },
    }),
  )
})

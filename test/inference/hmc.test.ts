import { expect, test } from 'vitest'
import { Hmc, type LogDensity } from '../../src-main/inference/hmc.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass } from '../support/sampler-kit.ts'

/** Normals of sd 100 and 0.01 with correlation 0.8, and the logarithm of a Gamma(3) variable. */
const mixed: LogDensity = ([x, y, t], gradient) => {
  const a = x / 100
  const b = (y / 0.01 - 0.8 * a) / 0.6
  gradient.set([(-a + (0.8 / 0.6) * b) / 100, -b / 0.6 / 0.01, 3 - Math.exp(t)])
  return -0.5 * (a * a + b * b) + 3 * t - Math.exp(t)
}

function check(logDensity: LogDensity) {
  return exactAnswer({
    warmup: 500,
    iterations: 80_000,
    maxError: 0.012,
    expected: { xx: 1, yy: 1, xy: 0.8, gamma: 3, low: 1 - 2.5 / Math.E },
    start(rng) {
      const chain = new Hmc({ logDensity, start: new Float64Array(3), rng, warmup: 500 })
      return (adapting) => {
        chain.step(adapting)
        const [x, y, t] = chain.position
        return { xx: (x / 100) ** 2, yy: (y / 0.01) ** 2, xy: x * y, gamma: Math.exp(t), low: +(t < 0) }
      }
    },
  })
}

test('it has the exact moments of a skewed, correlated, badly scaled target', () => expectPass(check(mixed)))

test('the same check catches a log density times 1.1', () => {
  expectCaught(check((position, gradient) => 1.1 * mixed(position, gradient)))
})

test('it learns scales that differ 10,000-fold, so that trajectories stay short', () => {
  let calls = 0
  const logDensity: LogDensity = (position, gradient) => (calls++, mixed(position, gradient))
  const chain = new Hmc({ logDensity, start: new Float64Array(3), rng: seededRng(1), warmup: 500 })
  for (let i = 0; i < 500; i++) chain.step(true)
  calls = 0
  for (let i = 0; i < 500; i++) chain.step(false)
  expect(calls / 500).toBeLessThan(16)
})

test('it stays inside a wall, with the right mean', () => {
  const halfNormal: LogDensity = ([x], gradient) => ((gradient[0] = -x), x > 0 ? -0.5 * x * x : -Infinity)
  const start = (rng: () => number) => {
    const chain = new Hmc({ logDensity: halfNormal, start: Float64Array.of(1), rng, warmup: 200 })
    return (adapting: boolean) => (chain.step(adapting), { x: chain.position[0] })
  }
  expectPass(exactAnswer({ start, warmup: 200, iterations: 80_000, expected: { x: Math.sqrt(2 / Math.PI) } }))
})

test('a NaN is an error, not a silent rejection', () => {
  const logDensity: LogDensity = ([x]) => (x === 0 ? 0 : NaN)
  const chain = new Hmc({ logDensity, start: Float64Array.of(0), rng: seededRng(1), warmup: 0 })
  expect(() => chain.step(false)).toThrow(/NaN/)
})

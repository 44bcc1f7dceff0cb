/** Examples 4.1 and 4.2 and Remark 4.2 of Waagepetersen and Sorensen (2001), run through the one rule. */
import { describe, expect, test } from 'vitest'
import { acceptsJump, acceptsReverse, type Jump, logJumpRatio } from '../../src-main/inference/reversible-jump.ts'
import { choleskyOf } from '../../src-main/numerics/cholesky.ts'
import { unitRule } from '../../src-main/numerics/quadrature.ts'
import { drawIndex, drawNormal } from '../../src-main/numerics/random.ts'
import type { Rng } from '../../src-main/numerics/rng.ts'
import { logGamma } from '../../src-main/numerics/special.ts'
import { sum } from '../../src-main/numerics/statistics.ts'
import { exactAnswer, expectCaught, expectPass } from '../support/sampler-kit.ts'

const { exp, log, sqrt } = Math
const logNormal = (x: number, mean: number, sd: number) => -(((x - mean) / sd) ** 2) / 2 - log(sd * sqrt(2 * Math.PI))
const logLogNormal = (x: number, mean: number, sd: number) => logNormal(log(x), mean, sd) - log(x)
type Tamper = (jump: Jump) => Jump
const intact: Tamper = (jump) => jump

test('an impossible state is refused, and a NaN is an error', () => {
  const jump = { logPosteriorRatio: -Infinity, choice: 1, reverseChoice: 1, logJacobian: 0 }
  expect(acceptsJump(() => 1e-300, jump)).toBe(false)
  expect(() => logJumpRatio({ ...jump, logJacobian: Infinity })).toThrow('NaN')
})

describe('Example 4.1: a random walk, g(z, u) = (z + u, -u)', () => {
  // Means 1 and -2, unit variances, correlation 0.6. The steps drift, so q(-u) / q(u) matters.
  const logTarget = ([x, y]: number[]) => logNormal(x, 1, 1) + logNormal(y, -2 + 0.6 * (x - 1), 0.8)
  const logSteps = (u: number[]) => sum(u.map((step) => logNormal(step, 0.3, 1.3)))
  const check = (sitesOf: (rng: Rng) => number[], tamper: Tamper) =>
    exactAnswer({
      iterations: 60_000,
      maxError: 0.05,
      expected: { x: 1, y: -2, covariance: 0.6 },
      start(rng) {
        let z = [1, -2]
        return () => {
          const sites = sitesOf(rng)
          const u = sites.map(() => 0.3 + 1.3 * drawNormal(rng))
          const next = z.map((value, site) => value + (u[sites.indexOf(site)] ?? 0))
          const jump = {
            ...{ logPosteriorRatio: logTarget(next) - logTarget(z), choice: 1, reverseChoice: 1, logJacobian: 0 },
            ...{ logDensity: logSteps(u), logReverseDensity: logSteps(u.map((step) => -step)) },
          }
          if (acceptsJump(rng, tamper(jump))) z = next
          return { x: z[0], y: z[1], covariance: (z[0] - 1) * (z[1] + 2) }
        }
      },
    })
  const both = () => [0, 1]

  test('updating all sites at once', () => expectPass(check(both, intact)))
  test('updating a single site', () => expectPass(check((rng) => [drawIndex(rng, 2)], intact)))
  test('a step density taken as symmetric is caught', () =>
    expectCaught(check(both, (jump) => ({ ...jump, logReverseDensity: jump.logDensity }))))
})

describe('Example 4.2: gamma against log-normal', () => {
  const g12 = ([alpha, beta, u, v]: number[]) => [
    log((alpha * beta) / sqrt(1 + 1 / alpha)) + u,
    log(1 + 1 / alpha) * v,
    u,
    v,
  ]
  const g21 = ([mu, s2, u, v]: number[]) => [
    1 / Math.expm1(s2 / v),
    exp(mu - u + s2 / (2 * v)) * Math.expm1(s2 / v),
    u,
    v,
  ]
  const logJacobian = ([alpha, beta, , v]: number[]) => log(v / (beta * alpha * (alpha + 1)))
  const POINTS = [
    [2, 1.5, 0.3, 0.8],
    [0.4, 7, -1, 2.5],
  ]

  test.each(POINTS)('the maps are inverse, and the Jacobian is that of finite differences at %d, %d', (...point) => {
    g21(g12(point)).forEach((value, i) => expect(value).toBeCloseTo(point[i], 10))
    const moved = (j: number, by: number) => g12(point.with(j, point[j] + by))
    const slopes = point.map((_, j) => moved(j, 1e-6).map((value, i) => (value - moved(j, -1e-6)[i]) / 2e-6))
    const gram = choleskyOf(4, (j, k) => sum(slopes[j].map((slope, i) => slope * slopes[k][i])))
    expect(gram!.logDeterminant() / 2).toBeCloseTo(logJacobian(point), 6)
  })

  const PRIOR_OF_GAMMA = 0.3
  const logGammaModel = (ys: number[], [alpha, beta]: number[]) =>
    log(PRIOR_OF_GAMMA) +
    logLogNormal(alpha, 1, 0.5) +
    logLogNormal(beta, -0.5, 0.5) +
    sum(ys.map((y) => (alpha - 1) * log(y) - y / beta - alpha * log(beta) - logGamma(alpha)))
  const logLogNormalModel = (ys: number[], [mu, s2]: number[]) =>
    log(1 - PRIOR_OF_GAMMA) +
    logNormal(mu, 0.3, 0.7) +
    logLogNormal(s2, -1, 0.5) +
    sum(ys.map((y) => logLogNormal(y, mu, sqrt(s2))))
  const logNoise = ([, , u, v]: number[]) => logNormal(u, 0, 0.3) + logLogNormal(v, 0, 0.4)

  function check(ys: number[], gamma: number, tamper: Tamper) {
    const jumpOf = (from: number[], to: number[]): Jump =>
      tamper({
        logPosteriorRatio: logLogNormalModel(ys, to) - logGammaModel(ys, from),
        ...{ choice: 1, reverseChoice: 1, logDensity: logNoise(from), logReverseDensity: logNoise(to) },
        logJacobian: logJacobian(from),
      })
    return exactAnswer({
      iterations: 60_000,
      maxError: 0.006,
      expected: { gamma },
      start(rng) {
        let [isGamma, z] = [true, [2, 1]]
        return () => {
          const here = [z[0], z[1], 0.3 * drawNormal(rng), exp(0.4 * drawNormal(rng))]
          const there = isGamma ? g12(here) : g21(here)
          if (isGamma ? acceptsJump(rng, jumpOf(here, there)) : acceptsReverse(rng, jumpOf(there, here))) {
            ;[isGamma, z] = [!isGamma, there]
          }
          return { gamma: Number(isGamma) }
        }
      },
    })
  }

  test('with no data, the models keep their prior probabilities', () => expectPass(check([], PRIOR_OF_GAMMA, intact)))

  test('with data, they have the probabilities found by quadrature', () => {
    const ys = [0.2, 1.1, 1.9, 2.4, 3.3]
    const nodes = unitRule(100).map(([x, weight]) => [8 * x - 4, weight])
    const integral = (logDensity: (a: number, b: number) => number) =>
      sum(nodes.flatMap(([a, first]) => nodes.map(([b, second]) => first * second * exp(logDensity(a, b)))))
    const gamma = integral((a, b) => logGammaModel(ys, [exp(a), exp(b)]) + a + b)
    const other = integral((mu, b) => logLogNormalModel(ys, [mu, exp(b)]) + b)
    expectPass(check(ys, gamma / (gamma + other), intact))
  })

  test('a Jacobian left out is caught', () =>
    expectCaught(check([], PRIOR_OF_GAMMA, (jump) => ({ ...jump, logJacobian: 0 }))))
})

describe('Remark 4.2: a split that draws, and a merge that does not', () => {
  // One standard normal with probability 0.4, or two. g(z, u) = (z - u, z + u) has Jacobian 2.
  const logTarget = (z: number[]) => log(z.length === 1 ? 0.4 : 0.6) + sum(z.map((value) => logNormal(value, 0, 1)))
  const [SPLIT, MERGE] = [0.8, 0.5]
  const splitOf = (z: number, u: number): Jump => ({
    logPosteriorRatio: logTarget([z - u, z + u]) - logTarget([z]),
    ...{ choice: SPLIT, reverseChoice: MERGE, logDensity: logNormal(u, 0, 1), logJacobian: log(2) },
  })
  const mergeOf = (z: number, u: number): Jump => ({
    logPosteriorRatio: logTarget([z]) - logTarget([z - u, z + u]),
    ...{ choice: MERGE, reverseChoice: SPLIT, logReverseDensity: logNormal(u, 0, 1), logJacobian: -log(2) },
  })
  const check = (tamper: Tamper) =>
    exactAnswer({
      iterations: 50_000,
      maxError: 0.004,
      expected: { size: 1.6 },
      start(rng) {
        let size = 1
        return () => {
          const [a, b] = [drawNormal(rng), drawNormal(rng)]
          const jump = tamper(size === 1 ? splitOf(a, b) : mergeOf((a + b) / 2, (b - a) / 2))
          if (rng() < (size === 1 ? SPLIT : MERGE) && acceptsJump(rng, jump)) size = 3 - size
          return { size }
        }
      },
    })

  test('the two ratios are reciprocal', () =>
    expect(logJumpRatio(mergeOf(0.4, -1.1))).toBeCloseTo(-logJumpRatio(splitOf(0.4, -1.1)), 12))
  test('the dimensions keep their probabilities', () => expectPass(check(intact)))
  test('unequal chances of the two moves, if ignored, are caught', () =>
    expectCaught(check((jump) => ({ ...jump, reverseChoice: jump.choice }))))
})

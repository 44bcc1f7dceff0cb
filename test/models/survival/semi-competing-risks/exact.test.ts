import { describe, expect, test } from 'vitest'
import { stratumOf } from '../../../../src-main/models/survival/semi-competing-risks/estimand.ts'
import { factorKernel } from '../../../../src-main/models/survival/semi-competing-risks/features.ts'
import { type Mixture, survivalAt } from '../../../../src-main/models/survival/semi-competing-risks/mixture.ts'
import { NormalPair } from '../../../../src-main/models/survival/semi-competing-risks/normal-pair.ts'
import { MixturePath } from '../../../../src-main/models/survival/semi-competing-risks/survival-path.ts'
import { integrate } from '../../../../src-main/numerics/quadrature.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { normalCdf } from '../../../../src-main/numerics/special.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { chainOn, expectAllNear, FOUR_PATIENTS, fourPatients, mixtureOf, scenarioMeans } from './cases.ts'

const control = mixtureOf([0.6, 0.4], () => [1, 2, 3, 2.5], [1, 0.5, 0.8])
const treated = mixtureOf([0.3, 0.7], () => [1.5, 2, 3, 3.5], [0.7, 0.2, 1])
const one = [{ point: 0, share: 1 }]

function tauOf(arms: Mixture[], times: number[], rhos: number[], population = one) {
  const { progressed } = stratumOf(arms, population, times, rhos)
  return [...progressed[1].map((share, j) => share / progressed[0][j])]
}

describe('the pair of normals', () => {
  const tail = (a: number, b: number, c: number, power = 0) =>
    integrate(
      (z) =>
        (z ** power * Math.exp((-z * z) / 2) * normalCdf((c * z - b) / Math.sqrt(1 - c * c))) / Math.sqrt(2 * Math.PI),
      a,
      9,
      300,
    )

  test('gives the likelihood of each pattern of censoring', () => {
    const { pair } = control
    const found = [
      [1, 2, 1, 1],
      [1, 2, 1, 0],
      [2, 2, 0, 1],
      [2, 2, 0, 0],
    ].map(
      ([p, d, delta, xi]) =>
        0.6 * pair.likelihood(p - 1, d - 2, delta, xi) + 0.4 * pair.likelihood(p - 3, d - 2.5, delta, xi),
    )
    expectAllNear('Likelihood of a patient', found, [0.13802, 0.12508, 0.15203, 0.34112], 2e-5)
  })

  test.each([-0.9, -0.3, 0.3, 0.7, 0.9, 0.945, 0.97, 0.995])('gives joint tails at correlation %d', (c) => {
    for (const [a, b] of [
      [0, 0],
      [0.3, 0],
      [1, -2],
      [-1, -1.5],
      [2, 1.5],
      [4, 3.5],
    ]) {
      const [found, expected] = [new NormalPair([1, c, 1]).bothAbove(a, b), tail(a, b, c)]
      expect(Math.abs(found - expected)).toBeLessThan(Math.min(1e-5, 0.05 * expected))
    }
  })

  test.each([0.6, -0.7])('draws from a joint tail at correlation %d', (c) => {
    const [pair, rng] = [new NormalPair([1, c, 1]), seededRng(1)]
    let total = 0
    for (let draw = 0; draw < 10_000; draw++) total += pair.drawHigher(rng, 1.5, 1)
    expectAllNear('Mean of draws from a joint tail', [total / 10_000], [tail(1.5, 1, c, 1) / tail(1.5, 1, c)], 0.015)
  })
})

describe('the effect among always-survivors', () => {
  test('matches quadrature for two known mixtures', () => {
    expectAllNear(
      'Tau for two known mixtures',
      tauOf([control, treated], [1.5, 3], [0, 0.5, 0.8]),
      [0.3756, 0.3407, 0.3144, 0.9899, 0.9325, 0.8681],
      0.001,
    )
    const { alive, progressed } = stratumOf([control, treated], one, [3], [0.5])
    expectAllNear(
      'Always-survivors and their risks',
      [alive[0], progressed[0][0] / alive[0], progressed[1][0] / alive[0]],
      [0.1574, 0.4901, 0.457],
      0.001,
    )
  })

  test('is 1 for equal arms, and inverts when they are swapped', () => {
    expect(tauOf([control, control], [2], [0.5])).toEqual([1])
    expect(tauOf([control, treated], [2], [0.5])[0] * tauOf([treated, control], [2], [0.5])[0]).toBeCloseTo(1, 10)
  })

  test('counts every always-survivor in both arms when all progress at once', () => {
    const arms = [control, treated].map((arm) => ({
      ...arm,
      meansAt: () => arm.meansAt(0).map((mean, j) => (j % 2 ? mean : -50)),
    }))
    const { alive, progressed } = stratumOf(arms, one, [1, 2, 3], [-0.95, 0, 0.95])
    for (const shares of progressed) expectAllNear('Always-survivors who have progressed', shares, alive, 3e-4)
  })

  test("gives the true curves of the paper's first scenario", () => {
    const x1 = (point: number) => 2 + (5.5 * ((point >> 1) + 0.5)) / 100
    const masses = Array.from(
      { length: 200 },
      (_, point) => Math.exp(-((x1(point) - 4.5) ** 2) / 2) * (point % 2 ? 0.4 : 0.6),
    )
    const population = masses.map((mass, point) => ({ point, share: mass / masses.reduce((a, b) => a + b) }))
    const arms = [0, 1].map((arm) => mixtureOf([1], (point) => scenarioMeans(arm, x1(point), point % 2), [1, 0.75, 1]))
    const expected = [0.1336, 0.0923, 0.0476, 0.3054, 0.1902, 0.0864, 0.5464, 0.321, 0.1326, 0.8304, 0.4544, 0.166]
    expectAllNear('True tau in Scenario 1', tauOf(arms, [2, 3, 4, 5], [0.2, 0.5, 0.8], population), expected, 0.001)
    const survival = [
      [0, 3],
      [0, 4.5],
      [1, 7.5],
    ].map(([arm, log]) => new MixturePath(arms[arm], population).survival(Math.exp(log)))
    expectAllNear('True survival in Scenario 1', survival, [0.584, 0.1412, 0.4137], 3e-4)
  })
})

test('a survival path has the area and median of its mixture', () => {
  const path = new MixturePath(treated, one)
  const exact = (time: number) => survivalAt(treated, treated.meansAt(0), Math.log(time))
  expectAllNear(
    'Restricted mean, and survival at the median',
    [path.restrictedMean(30) / 30, exact(path.median())],
    [integrate(exact, 0, 30, 100) / 30, 0.5],
    1e-4,
  )
})

test('the features reproduce the kernel', () => {
  const points = Array.from({ length: 40 }, (_, i) => Float64Array.of(i / 10, i % 2))
  const { columns } = factorKernel(points, 1.5)
  const found = points.map((_, i) => columns.reduce((total, column) => total + column[i] * column[7], 0))
  expectAllNear(
    'Kernel from the features',
    found,
    points.map(([x, y]) => Math.exp(-((x - 0.7) ** 2 + (y - 1) ** 2) / 2.25)),
    0.001,
  )
  expect(columns.length).toBeLessThan(20)
})

describe('the chain', () => {
  const check = { iterations: 2500, warmup: 50, expected: FOUR_PATIENTS, maxError: 0.03 }

  test('matches the sum over partitions of four patients', async () => {
    expectPass(exactAnswer({ ...check, start: chainOn(await fourPatients()) }))
  })

  test('is caught when a censored death is taken as seen', async () => {
    const model = await fourPatients()
    expectCaught(
      exactAnswer({ ...check, iterations: 1000, start: chainOn({ ...model, died: model.died.map(() => 1) }) }),
    )
  })
})

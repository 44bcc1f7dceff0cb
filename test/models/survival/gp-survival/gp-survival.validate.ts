import { describe, expect, test } from 'vitest'
import { gpSurvival } from '../../../../src-main/models/survival/gp-survival/model.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { expectBelow, expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { curveAt, examplePath, readSurvival, survivalOf } from '../../../support/survival.ts'
import { BRACKETED, RIGHT_CENSORED, scoresOf, withUnknownKernels } from './cases.ts'

describe.each(['interaction', 'additive'] as const)(
  'the %s kernel, with every parameter unknown and delayed entry',
  async (kernel) => {
    const known = await withUnknownKernels(kernel, 60_000)
    test.each(['quadrature', 'thinning', 'thinning-exact'])('%s agrees with importance sampling', (method) => {
      expectPass(scoresOf(known, method, 3000))
    })
    test('ignoring delayed entry is caught', () => {
      expectCaught(
        scoresOf(known, 'quadrature', 2000, ({ problem }) => problem.cases.forEach((one) => (one.entry = 0))),
      )
    })
  },
)

test('the exact kernel has the known posterior with every kind of censoring', () => {
  expectPass(scoresOf(BRACKETED, 'thinning-exact', 3000))
})

test('an endless length scale gives the answer of two-dimensional quadrature', () => {
  const options = { ...RIGHT_CENSORED.options, phi: [1e6] }
  expectPass(scoresOf({ ...RIGHT_CENSORED, options, expected: { b: 0.8123, 'S(1|0)': 0.5725 } }, 'quadrature', 4000))
})

test("the veteran trial gives the curves of an independent sampler, and Cox's concordance in R", async () => {
  const data = await readSurvival(examplePath('veteran.csv'), gpSurvival.example.reading?.columns)
  const expected = [
    [1, 30, 0.46, 0.14, 0.07],
    [1, 90, 0.97, 0.8, 0.38],
    [2, 30, 0.45, 0.12, 0.07],
    [2, 90, 0.96, 0.77, 0.42],
  ]
  const profiles = expected.map(([trt, karno]) => ({ trt, karno, diagtime: 5, age: 38, prior: 0 }))
  const options = { ...gpSurvival.example.options, baseline: 'exponential', profiles, compare: true }
  const result = await fitHere(gpSurvival, data, options, { chains: 2, draws: 400 })
  const { estimates } = result
  const gaps = expected.flatMap(([trt, karno, ...values]) =>
    [30, 100, 200].map((time, i) =>
      Math.abs(estimates[`survival[${time}, trt ${trt}, karno ${karno}]`].mean - values[i]),
    ),
  )
  expectBelow('Largest of 12 differences in survival from the independent sampler', Math.max(...gaps), 0.04)
  expectNear('Cross-validated concordance', estimates.concordance.mean, 0.69, 0.03)
  expectNear("Cross-validated concordance of Cox's model", estimates.coxConcordance.mean, 0.686, 0.0005)
  expectBelow('Largest R-hat in the folds', Math.max(...columnsOf(result, 'concordance').rhat), 1.1)
})

test.each(['weibull', 'exponential'])(
  "the paper's crossing curves, simulated, with the %s baseline",
  async (baseline) => {
    const rng = seededRng(1)
    const positive = (draw: () => number): number => {
      const time = draw()
      return time > 0 ? time : positive(draw)
    }
    const laws = {
      a: () => 3 + 0.8 * drawNormal(rng),
      b: () => (rng() < 0.4 ? 4 + drawNormal(rng) : 2 + 0.8 * drawNormal(rng)),
    }
    const lines = Object.entries(laws).flatMap(([name, law]) =>
      Array.from({ length: 150 }, () => `${positive(law)},1,${name}`),
    )
    const at = [1, 2, 3, 4, 5]
    const result = await fitHere(
      gpSurvival,
      await survivalOf('time,event,group', ...lines),
      { baseline, at },
      { chains: 1, draws: 400 },
    )
    const gaps = ['a', 'b'].flatMap((group) =>
      at.map((time) => {
        const empirical = lines.filter((line) => line.endsWith(group) && parseFloat(line) > time).length / 150
        return Math.abs(curveAt(result, 'survival', time, group).mean - empirical)
      }),
    )
    expectBelow('Largest of 10 differences from the empirical curves', Math.max(...gaps), 0.05)
    expect([3, 4].map((time) => Math.sign(curveAt(result, 'survival-difference', time).mean))).toEqual([-1, 1])
    expect(result.findings[0]).toMatch(/cross.*"a" is ahead until about time 3/)
  },
)

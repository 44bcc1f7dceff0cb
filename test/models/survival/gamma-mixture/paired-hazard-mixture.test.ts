import { describe, expect, test } from 'vitest'
import { pairedHazardMixture as model } from '../../../../src-main/models/survival/paired-hazard-mixture/model.ts'
import { expectBelow, expectNear, reportUnreproduced } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { curveAt, timesOf } from '../../../support/survival.ts'
import { expectAllInRatio, expectAllNear } from '../table-checks.ts'
import { BRIEF, type Exact, expectFinite, freireich, groupsOf, LONG, scoresOf } from './support.ts'

const jointOf = (data: any, options = {}) => model.prepare(data, model.options.parse(options)).joint
const SMALL = ['0.4 0.9 1.3+', '0.2 0.5 1']
const FIXED = { c: 2, beta: 1.5, baseLength: 2, timeScale: 1 }

describe('exact posteriors, from a recursion for the marginal likelihood', () => {
  const exactOf = (values: number[]): Exact[] =>
    [0, 1, 2, 3].map((i) => [i >> 1, i % 2 ? 1 : 0.5, values[2 * i], values[2 * i + 1]])
  const LEARNT = exactOf([0.7504, 0.1395, 0.4183, 0.1856, 0.64775, 0.155, 0.29531, 0.1639])

  test.each([
    [{ z: 0 }, [0.6876, 0.1254, 0.34115, 0.1468, 0.6876, 0.1254, 0.34115, 0.1468]],
    [{ z: 0.4 }, [0.74024, 0.139, 0.40692, 0.181, 0.65107, 0.1513, 0.2975, 0.1621]],
    [{ borrowing: 'none' }, [0.81822, 0.1218, 0.49788, 0.1921, 0.6158, 0.1739, 0.26378, 0.1714]],
  ])('six subjects with %o', async (options, values) => {
    expectPass(scoresOf(jointOf(await groupsOf(SMALL), { ...FIXED, ...options }), exactOf(values)))
  })

  test('six subjects with z learnt', async () => {
    expectPass(scoresOf(jointOf(await groupsOf(SMALL), FIXED), LEARNT, { z: 0.4799 }))
  })

  test('without borrowing, a third group changes nothing', async () => {
    const joint = jointOf(await groupsOf([SMALL[0], '0.1 0.1 1.2', SMALL[1]]), { ...FIXED, z: 1 })
    expectPass(
      scoresOf(joint, [
        [0, 1, 0.49788, 0.1921],
        [2, 1, 0.26378, 0.1714],
      ]),
    )
  })

  test("the paper's wrong sign in the Laplace exponent is caught", async () => {
    const joint = jointOf(await groupsOf(SMALL), FIXED)
    const components = joint.components.map((component, owner) =>
      Object.assign(Object.create(component), {
        laplaceExponent: (floor: number) => (owner === 0 ? -1 : 1) * component.laplaceExponent(floor),
      }),
    )
    expectCaught(scoresOf(joint, LEARNT, { z: 0.4799 }, { ...joint, components }))
  })
})

test('the Freireich trial gives the exact values, with true credible bands', async () => {
  const result = await fitHere(model, await freireich(), { at: [10, 20, 30] }, LONG)
  const { estimates } = result
  expect(result.convergence.status).toBe('converged')
  expectNear('z', estimates.z.mean, 0.664, 0.02)
  expectNear('Shared fraction', estimates.sharedFraction.mean, 0.336, 0.02)
  expectAllInRatio('c', [estimates.c.mean], [3.2], 0.1)
  const exact = [
    ['6-MP', 10, 0.8394, 0.0552],
    ['6-MP', 20, 0.5856, 0.0999],
    ['6-MP', 30, 0.3681, 0.1171],
    ['placebo', 10, 0.3642, 0.0869],
    ['placebo', 20, 0.0917, 0.0504],
    ['placebo', 30, 0.0184, 0.02],
  ] as const
  for (const [id, how] of [
    ['survival', 'from whole curves'],
    ['survival-moments', 'in closed form'],
  ]) {
    const found = exact.map(([group, time]) => curveAt(result, id, time, group))
    expectAllNear(
      `Mean survival, ${how}`,
      found.map(({ mean }) => mean),
      exact.map((row) => row[2]),
      0.006,
    )
    expectAllNear(
      `Sd of survival, ${how}`,
      found.map(({ sd }) => sd),
      exact.map((row) => row[3]),
      0.006,
    )
  }
  const ratio = Math.max(
    ...exact.map(([group, time]) => curveAt(result, 'survival-moments', time, group).varianceRatio),
  )
  expectBelow('Largest variance ratio', ratio, 0.35)
  reportUnreproduced('Variance ratio', ratio, 0.95)
  for (const [group, values] of [
    ['6-MP', [23.7, 16.1, 37.3]],
    ['placebo', [7.3, 5, 10.9]],
  ] as const) {
    const { median, lower, upper } = estimates[`medianLifetime[${group}]`]
    expectAllInRatio(`Quantile of the median lifetime, ${group}`, [median, lower, upper], values, 0.05)
  }
  const [together, alone] = ['distance', 'stratifiedDistance'].map((name) => estimates[`${name}[placebo - 6-MP]`].mean)
  expectNear('Kolmogorov distance, fitted together', together, 0.52, 0.01)
  expectNear('Kolmogorov distance, fitted alone', alone, 0.556, 0.01)
  reportUnreproduced('Table 3: distance, fitted together', together, 0.498)
  reportUnreproduced('Table 3: distance, fitted alone', alone, 0.503)
  expect(result.notices.filter(({ level }) => level === 'warning')).toEqual([])
})

test('the prior correlation is that found by quadrature', async () => {
  const result = await fitHere(model, await groupsOf(SMALL), { ...FIXED, z: 0.4, at: [1] }, BRIEF)
  const { correlation, priorSurvival } = curveAt(result, 'prior-correlation', 1, 'Survival')
  expectNear('Prior mean survival', priorSurvival, 0.590284, 1e-6)
  expectNear('Correlation of survival', correlation, 0.575142, 1e-6)
  expectNear('Correlation of the hazards', curveAt(result, 'prior-correlation', 1, 'Hazard').correlation, 0.6, 1e-12)
})

test('groups that share everything have one curve in every draw', async () => {
  const result = await fitHere(model, await groupsOf(SMALL), { z: 0, compare: false }, BRIEF)
  expect(new Set(columnsOf(result, 'survival-difference').sd)).toEqual(new Set([0]))
})

test.each([[['1 2 3', '2+ 4+']], [['1+', '2+']], [['1 2', '0+', '3']]])(
  'the groups %j get a finite answer',
  async (texts) => {
    expectFinite(await fitHere(model, await groupsOf(texts), {}, BRIEF))
  },
)

test('one group, and options that disagree, are refused with the cause', async () => {
  const [none, one, two] = [await timesOf('1 2'), await groupsOf(['1 2']), await groupsOf(SMALL)]
  expect(() => jointOf(none)).toThrow(/No group column/)
  expect(() => jointOf(one)).toThrow(/"group" has only one group.*hazard-mixture/)
  expect(() => jointOf(two, { borrowing: 'fixed' })).toThrow(/needs the option "z"/)
  expect(() => jointOf(two, { borrowing: 'auto', z: 0.3 })).toThrow(/fixes the borrowing/)
})

import { describe, expect, test } from 'vitest'
import { semiCompetingRisks as model } from '../../../../src-main/models/survival/semi-competing-risks/model.ts'
import { populationOf } from '../../../../src-main/models/survival/semi-competing-risks/population.ts'
import { guessRequiredRoles } from '../../../../src-main/service/required-roles.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { expectAllNear, preparedFrom, scenarioLines, trialFrom } from './cases.ts'

const SHORT = { chains: 1, warmup: 40, draws: 100 }
const good = ['a,1,1,3,1,5', 'a,4,0,4,0,6', 'b,2,1,2,1,7', 'b,3,1,6,0,4']

describe('bad input', () => {
  test.each([
    ['progression after death', [...good, 'b,9,1,6,1,4'], /after death.*"progressionTime".*row 5/],
    ['one arm', good.slice(0, 2), /only one: "a" \(rows 1 and 2\)/],
    ['three arms', [...good, 'c,1,1,2,1,3'], /has 3.*"c" \(row 5\)/],
    ['a missing covariate', [...good, 'b,1,1,2,1,'], /"x" are missing in row 5/],
    ['a progression with no time', [...good, 'b,,1,2,1,3'], /"progressionTime" are missing in row 5/],
    ['no deaths', good.with(2, 'b,2,1,2,0,7'), /"b" has no deaths \(rows 3 and 4\)/],
    ['no progressions', good.with(0, 'a,3,0,3,1,5'), /"a" has no progressions \(rows 1 and 2\)/],
    ['a time of 0', [...good, 'b,0,1,2,1,3'], /above 0.*row 5/],
    ['an unknown status', [...good, 'b,1,2,2,1,3'], /holds "2" in row 5/],
    ['dates for progression', good.map((line) => line.replace(/,\d/, ',2020-01-01')), /progression must be a number/],
  ])('%s is refused', async (_, lines, message) => {
    await expect(preparedFrom(lines, ['x'])).rejects.toThrow(message)
  })

  test.each([
    [{ control: 'c' }, /"a" or "b", not "c"/],
    [{ sigma: [1, 2, 1] }, /"sigma" must be/],
    [{ beta0: [1, 2] }, /needs 4 numbers/],
  ])('%j is refused', async (options, message) => {
    await expect(preparedFrom(good, ['x'], options)).rejects.toThrow(message)
  })

  test('incomplete patients are left out on request, and named', async () => {
    const { used, notices } = await preparedFrom([...good, 'b,1,yes,2,1,', 'b,,No,2,1,3'], ['x'], {
      incomplete: 'leave-out',
    })
    expect(used).toBe(5)
    expect(notices.flatMap(({ rows }) => rows ?? [])).toEqual([5, 6])
  })

  test('the progression columns are found by name, or asked for', () => {
    const factsOf = (...names: string[]): any => ({
      roles: { group: ['arm'] },
      columns: names.map((name) => ({ name, type: 'number' })),
    })
    expect(guessRequiredRoles(model.roles, factsOf('Progression_time', 'progression')).columns).toEqual({
      progressionTime: ['Progression_time'],
      progression: ['progression'],
    })
    expect(() => guessRequiredRoles(model.roles, factsOf('age'))).toThrow('time of progression (progressionTime)')
  })
})

test.each([{}, { psi: [1000, 0, 1000] }])(
  'merging like patients keeps the spread of prognosis, with %j',
  async (options) => {
    const { everyone, mixture } = await preparedFrom(scenarioLines(300), ['x1', 'x2'], options)
    const momentsOf = (population: typeof everyone) =>
      [0, 1, 2].map((power) =>
        population.reduce(
          (total, { point, share }) => total + share * (mixture[0].centres[2 * point] - 3.5) ** power,
          0,
        ),
      )
    const all = populationOf(mixture.flatMap(({ pointOf }) => [...pointOf]))
    expect(everyone.length).toBeLessThan(all.length / 2)
    expectAllNear('Moments of prognosis', momentsOf(everyone), momentsOf(all), 0.02)
  },
)

describe('a fit', () => {
  test('finds the simulated benefit, states its assumptions, and predicts for profiles', async () => {
    const data = await trialFrom(scenarioLines(120), ['x1', 'x2'])
    const result = await fitHere(
      model,
      data,
      {
        at: [20],
        profiles: [
          { x1: 3.5, x2: 0 },
          { x1: 5.5, x2: 1 },
        ],
      },
      SHORT,
    )
    expect(result.findings[0]).toMatch(/alive at time 20 under either arm.*"1" lowers the risk/)
    expect(result.findings[2]).toMatch(/assigned at random/)
    for (const name of ['tau', 'naiveTau'])
      expect(Math.abs(Math.log(result.estimates[`${name}[20, 0.5]`].mean / 0.19))).toBeLessThan(1)
    const { median } = columnsOf(result, 'sensitivity')
    expect(median).toEqual(median.toSorted((a, b) => b - a))
    const { alive } = columnsOf(result, 'profile-effects')
    expect(alive[0]).toBeLessThan(0.5)
    expect(alive[3]).toBeGreaterThan(0.7)
    // A log death time of sd 1 about a known mean scores -1.42 on average.
    const [patients] = columnsOf(result, 'patterns').both.map(
      (both, arm) => both + columnsOf(result, 'patterns').died[arm],
    )
    for (const name of ['lpml', 'naiveLpml'])
      expect(Math.abs(result.estimates[`${name}[death, 0]`].mean / patients + 1.42)).toBeLessThan(0.3)
  })

  test('is the same in other units, and whatever rho is', async () => {
    const fit = async (unit: number, options: object) =>
      (
        await fitHere(
          model,
          await trialFrom(scenarioLines(40, 2, unit), ['x1', 'x2']),
          { at: [20 * unit], ...options },
          { chains: 1, warmup: 5, draws: 20 },
        )
      ).estimates
    const [days, seconds, other] = [
      await fit(1, {}),
      await fit(1e5, {}),
      await fit(1, { rho: [0.3], rhoRange: [0.3, 0.3] }),
    ]
    expect(seconds['tau[2000000, 0.5]'].mean).toBeCloseTo(days['tau[20, 0.5]'].mean, 4)
    expect(seconds['lpml[both, 1]'].mean).toBeCloseTo(days['lpml[both, 1]'].mean, 3)
    expect(other['lpml[both, 1]']).toEqual(days['lpml[both, 1]'])
    expect(other['tau[20, prior]'].mean).toBe(other['tau[20, 0.3]'].mean)
  })

  test.each([
    ['no covariates', good.map((line) => line.slice(0, -2)), [], {}],
    ['one patient in each arm, all tied', ['a,2,1,2,1', 'b,2,1,2,1'], [], {}],
    ['a profile far from the data', good, ['x'], { profiles: [{ x: 1e4 }], at: [0, 1e6], preset: 'paper' }],
  ])('gives finite answers with %s', async (_, lines, covariates, options) => {
    const result = await fitHere(model, await trialFrom(lines, covariates), options, SHORT)
    expect(columnsOf(result, 'tau').median.every((ratio) => ratio > 0)).toBe(true)
    expect(result.findings.join()).not.toMatch(/NaN|undefined|Infinity/)
  })
})

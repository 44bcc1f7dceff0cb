import { describe, expect, it } from 'vitest'
import { InputError } from '../../../../src-main/contract/errors.ts'
import { resultSchema } from '../../../../src-main/contract/result.ts'
import { logisticRisk } from '../../../../src-main/models/survival/logistic-risk/model.ts'
import { pathOf } from '../../../../src-main/models/survival/logistic-risk/remaining-life.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { examplePath, readSurvival, survivalOf } from '../../../support/survival.ts'
import { fiveSubjects, melanoma, prepared } from './cases.ts'

const BRIEF = { warmup: 20, draws: 40, chains: 2 }
const csv = (text) => survivalOf(...(text.split(' ') as [string]))
const ONE_SIDED = 'time,event,arm 1,1,a 2,1,a 3,0,a 2,0,b 4,0,b 5,0,b'

describe('logistic-risk', () => {
  it('compares with Cox, predicts for the profiles, and gives the same answer in other units', async () => {
    const profiles = [{ thickness: 8 }, { thickness: 0.5 }]
    const years = await fitHere(logisticRisk, await melanoma(), { profiles, t0: [0, 1] }, BRIEF)
    const days = await fitHere(
      logisticRisk,
      await melanoma(['thickness'], 'days'),
      { profiles, t0: [0, 365.25] },
      BRIEF,
    )
    expect(years.findings[1]).toMatch(/favour a risk that levels off.* 1\.008 .*0\.8734 to 1\.118/)
    expect(years.findings[3]).toMatch(/"thickness 0.5".*beyond follow-up/)
    expect(years.estimates['gammaPartial[thickness]']).toMatchObject({
      mean: expect.closeTo(0.981, 3),
      lower: expect.closeTo(0.607, 3),
      upper: expect.closeTo(1.355, 3),
    })
    expect(columnsOf(years, 'remaining-life').t0).toEqual([0, 1, 0, 1])
    expect(days.estimates['gamma[thickness]'].mean).toBeCloseTo(years.estimates['gamma[thickness]'].mean, 3)
    expect(days.estimates['remainingLife[365.25, thickness 8]'].mean / 365.25).toBeCloseTo(
      years.estimates['remainingLife[1, thickness 8]'].mean,
      3,
    )
  })

  it.each([{}, { centre: 'median' }])('repeats a fit from its resolved options, given %j', async (options) => {
    const first = await fitHere(logisticRisk, await fiveSubjects(), options, BRIEF)
    expect((await fitHere(logisticRisk, await fiveSubjects(), first.options, BRIEF)).estimates).toEqual(first.estimates)
  })

  it('warns when the prior of the baseline pulls the coefficients away from the likelihood', async () => {
    const data = await readSurvival(examplePath('veteran.csv'), { group: [], covariates: ['karno', 'celltype'] })
    const [pulled, eased] = [
      await fitHere(logisticRisk, data, {}, BRIEF),
      await fitHere(logisticRisk, data, { a0: 0.004 }, BRIEF),
    ]
    expect(JSON.stringify(pulled.notices)).toMatch(/celltype=large.*far from the partial likelihood/)
    expect(JSON.stringify(eased.notices)).not.toMatch(/far from/)
    expect(eased.findings[1]).toMatch(/^"large" in "celltype", against "adeno"/)
  })

  it('centres at the mean, the median or given values', async () => {
    const data = await melanoma()
    const centres = [{}, { centre: 'median' }, { centreAt: [5] }].map(
      (options) => prepared(data, options).design.terms[0].centre,
    )
    expect(centres).toEqual([2.92, 1.94, 5].map((x) => expect.closeTo(x, 3)))
  })

  it('finds the median by either rule', async () => {
    const draw = { gamma: Float64Array.of(0), times: Float64Array.of(1, 2, 3), sizes: Float64Array.of(0.6, 0.6, 0.6) }
    const data = await fiveSubjects()
    const medians = ['hazard', 'survival'].map((medianRule) =>
      pathOf(prepared(data, { medianRule }), draw, Float64Array.of(1)).median(),
    )
    expect(medians).toEqual([3, 2])
  })

  it.each([
    ['one category has every event', ONE_SIDED, /one side of the centre of "arm=b".*is improper.*normal prior/],
    [
      'a combination has',
      'time,event,x,z 1,1,2,-1 2,1,-1,2 3,1,1,1 2,0,-2,1 4,0,1,-2 5,0,-1,-1',
      /combination of "x" and "z".*improper/,
    ],
  ])('turns to the normal prior when %s', async (_, text, message) => {
    const { options, notices } = prepared(await csv(text))
    expect(options.prior).toBe('normal')
    expect(notices.map((notice) => notice.text).join()).toMatch(message)
  })

  it("keeps Jeffreys' prior when the events surround the centre", async () => {
    expect(prepared(await melanoma(['thickness', 'ulcer', 'age'])).options.prior).toBe('jeffreys')
  })

  it.each([
    ['no events', 'time,event,x 1,0,1 2,0,2', {}, /no events/],
    ['no covariates', 'time,event 1,1 2,0', {}, /No covariates/],
    ['events only where a covariate is missing', 'time,event,x 1,1, 2,0,2 3,0,1', {}, /no events in the rows used/],
    ['one row', 'time,event,x 1,1,1', {}, /"x" is the same in every row/],
    ['collinear covariates', 'time,event,x,z 1,1,1,2 2,1,2,4 3,1,4,8', {}, /collinear/],
    ['late entry', 'time,event,entry,x 1,1,0,1 3,1,2,2', {}, /enter late.*time-varying-effect/],
    ['an improper posterior', ONE_SIDED, { prior: 'jeffreys' }, /"arm=b".*improper/],
    ['a time survived beyond follow-up', ONE_SIDED, { t0: [9] }, /"t0"/],
    ['an absurd prior hazard', ONE_SIDED, { a0: 1e4 }, /"a0"/],
    ['too many centres', ONE_SIDED, { centreAt: [1, 2] }, /"centreAt" has 2 values/],
    ["another prior's setting", ONE_SIDED, { priorSd: [1] }, /"priorSd" applies only/],
    ['an empty table', ONE_SIDED, { prior: 'table' }, /"knots"/],
  ])('refuses %s', async (_, text, options, message) => {
    const data = await csv(text)
    expect(() => prepared(data, options)).toThrow(InputError)
    expect(() => prepared(data, options)).toThrow(message)
  })

  it.each([
    ['one-sided events', ONE_SIDED, {}],
    ['all times tied', 'time,event,x 2,1,1 2,1,2 2,1,5 2,0,3', {}],
    ['zero times and a missing value', 'time,event,x 0,1,1 0,0,2 2,1,5 3,1,3 4,1,', {}],
    ['extreme units', 'time,event,x 1e-9,1,1e12 2e-9,1,5e12 3e-9,1,2e12 4e-9,0,3e12', {}],
    ['a group, from a later start', 'time,event,group,x 1,1,a,1 2,1,b,2 3,1,a,5 4,1,b,3 5,1,a,1', { startTime: 1.5 }],
    ['a distant centre', 'time,event,x 1,1,1 2,1,2 3,1,5 4,0,3', { centreAt: [-1000] }],
    ['a flat prior on a range', ONE_SIDED, { prior: 'table', knots: [1, 2], density: [1, 1] }],
  ])('gives finite answers for %s', async (_, text, options) => {
    const result = await fitHere(logisticRisk, await csv(text), options, BRIEF)
    expect(resultSchema.safeParse(result).error).toBeUndefined()
    expect(JSON.stringify(result)).not.toMatch(/NaN|Infinity|undefined/)
  })
})

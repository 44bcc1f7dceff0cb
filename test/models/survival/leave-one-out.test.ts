/** Each model's pointwise likelihood, against the predictive curves that other code reports from the same draws. */
import { describe, expect, test } from 'vitest'
import { settled } from '../../../src-main/contract/preview.ts'
import { isRowLevel, type Result } from '../../../src-main/contract/result.ts'
import { Importer } from '../../../src-main/import/importer.ts'
import { findModel } from '../../../src-main/models/registry.ts'
import { drawExponential } from '../../../src-main/numerics/random.ts'
import { seededRng } from '../../../src-main/numerics/rng.ts'
import { columnsOf, fitHere } from '../../support/fit.ts'
import { curveAt, survivalOf } from '../../support/survival.ts'

const SHORT = { warmup: 30, draws: 40, chains: 1 }

/** Simulated. The first three are the ones looked at: an event and a censored time in one arm, an event in the other. */
const SUBJECTS = (() => {
  const rng = seededRng(1)
  const others = Array.from({ length: 30 }, (_, i) => [0.2 + 5 * Math.sqrt(drawExponential(rng)), +(i % 5 > 0), i % 2])
  return [[4.3, 1, 0], [6.1, 0, 0], [3.7, 1, 1], ...others]
})()
const AT = [3.7, 4.3, 6.1]

/** The log predictive density with the row left in. */
function lpdOf(result: Result, row: number): number {
  const { row: rows, elpd, pLoo } = columnsOf(result, 'loo')
  return elpd[rows.indexOf(row)] + pLoo[rows.indexOf(row)]
}

function expectPredictive(result: Result, series: string[], digits: number) {
  SUBJECTS.slice(0, 3).forEach(([time, event, arm], i) => {
    const { mean } = curveAt(result, event ? 'density' : 'survival', time, series[arm])
    expect(lpdOf(result, i + 1)).toBeCloseTo(Math.log(mean), digits)
  })
}

const computed = ({ loo }: Result) => {
  if (loo?.status !== 'computed') throw new Error('There is no score.')
  return loo
}
const lines = (subjects = SUBJECTS) => subjects.map((subject) => subject.join())

test.each([
  ['step-hazard', {}],
  ['ordered-survival', { shorterLived: '1' }],
  ['monotone-hazard', { method: 'gibbs' }],
  ['bathtub-hazard', { method: 'gibbs' }],
  ['hazard-mixture', {}],
  ['paired-hazard-mixture', { compare: false }],
])('%s scores each row under its own group', async (id, options) => {
  const data = await survivalOf('time,event,group', ...lines())
  const result = await fitHere(findModel(id), data, { ...options, at: AT }, SHORT)
  expectPredictive(result, ['0', '1'], 9)
  expect(computed(result).target).toMatchObject({ rows: 33, events: 26, intervals: 0, spreadsTies: false })
  expect(result.blocks.filter(isRowLevel).map((block) => block.id)).toContain('loo')
})

// The curves of the Gaussian process lie on finer cells than its likelihood.
test.each([
  ['time-varying-effect', {}, 9],
  ['bathtub-hazard', {}, 9],
  ['gp-survival', {}, 1],
  ['gp-survival', { kernel: 'additive' }, 1],
])('%s %j scores each row under its own covariates', async (id, options, digits) => {
  const data = await survivalOf('time,event,dose', ...lines())
  const profiles = [{ dose: 0 }, { dose: 1 }]
  expectPredictive(
    await fitHere(findModel(id), data, { ...options, at: AT, profiles }, SHORT),
    ['dose 0', 'dose 1'],
    digits,
  )
})

test('an interval is scored by its probability', async () => {
  const data = await survivalOf('left,right', '3.7,6.1', ...SUBJECTS.map(([time]) => `${time},${time + 1}`))
  const result = await fitHere(findModel('gp-survival'), data, { at: AT }, SHORT)
  const probability = curveAt(result, 'survival', 3.7).mean - curveAt(result, 'survival', 6.1).mean
  expect(lpdOf(result, 1)).toBeCloseTo(Math.log(probability), 2)
  expect(computed(result).target.intervals).toBe(34)
})

describe('with one constant hazard under a gamma prior, the scores are the exact ones', () => {
  const options = { knots: [0], prior: 'fixed', alpha: 3 }
  /** The prior is exponential, so without row i the hazard is gamma, and the time since entry is Lomax. */
  function exact(rows: number[][], exposureOf: (row: number[]) => number) {
    const events = rows.reduce((total, [, event]) => total + event, 1)
    const exposure = rows.reduce((total, row) => total + exposureOf(row), options.alpha)
    return rows.reduce((total, row) => {
      const [time, event, entry] = row
      const [shape, rate] = [events - event, exposure - exposureOf(row)]
      return total + event * Math.log(shape / (rate + time - entry)) - shape * Math.log1p((time - entry) / rate)
    }, 0)
  }
  const fit = async (rows: number[][], more = {}) =>
    computed(
      await fitHere(findModel('monotone-hazard'), await survivalOf('time,event,entry', ...lines(rows)), {
        ...options,
        ...more,
      }),
    )

  test('given survival to entry', async () => {
    const rows = SUBJECTS.map(([time, event], i) => [time, event, i % 3 ? 0 : time / 2])
    const { elpd, mcse, target } = await fit(rows)
    expect(Math.abs(elpd - exact(rows, ([time, , entry]) => time - entry))).toBeLessThan(4 * mcse)
    expect(mcse).toBeLessThan(0.05)
    expect(target.lateEntries).toBe(11)
  })

  test('at the recorded times, when the fit has spread them', async () => {
    // No two are tied, so each event moves back by half the unit.
    const rows = SUBJECTS.map(([, event], i) => [i + 1, event, 0])
    const { elpd, mcse, target } = await fit(rows, { ties: 'spread', recordingUnit: 1 })
    expect(Math.abs(elpd - exact(rows, ([time, event]) => time - event / 2))).toBeLessThan(4 * mcse)
    expect(target.spreadsTies).toBe(true)
  })
})

test.each([
  ['survival-summaries', {}, 'no posterior'],
  ['beta-stacy', {}, 'discrete'],
  ['logistic-risk', {}, 'jumps alone'],
  ['bathtub-hazard', { method: 'importance' }, 'resampled'],
  ['ordered-survival', { shorterLived: '1', method: 'coupled' }, 'Coupled'],
])('%s %j says why it has no score', async (id, options, words) => {
  const { loo } = await fitHere(findModel(id), await survivalOf('time,event,group', ...lines()), options, SHORT)
  expect(loo).toEqual({ status: 'unavailable', reason: expect.stringContaining(words) })
})

test('semi-competing risks scores the time of death, on the scale of any other model', async () => {
  const rows = SUBJECTS.map(([time, event, arm], i) => [time, event, arm, i % 3 ? time : time / 2, +(i % 3 === 0)])
  const columns = { time: ['time'], event: ['event'], group: ['group'], progressionTime: ['p'], progression: ['s'] }
  const importer = new Importer([
    { name: 'a.csv', bytes: Buffer.from(['time,event,group,p,s', ...lines(rows)].join('\n')) },
  ])
  const { dataset } = settled(await importer.read({ as: 'survival', columns: { ...columns, covariates: [] } }))
  const result = await fitHere(findModel('semi-competing-risks'), dataset, { at: [4.29, 4.31, 6.1] }, SHORT)
  const survival = (time: number) => curveAt(result, 'survival', time, '0').mean
  expect(lpdOf(result, 1)).toBeCloseTo(Math.log((survival(4.29) - survival(4.31)) / 0.02), 2)
  expect(lpdOf(result, 2)).toBeCloseTo(Math.log(survival(6.1)), 2)
  const other = await fitHere(findModel('step-hazard'), dataset, {}, SHORT)
  expect(computed(result).target).toEqual(computed(other).target)
})

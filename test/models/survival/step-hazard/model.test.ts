import { describe, expect, test } from 'vitest'
import type { Result } from '../../../../src-main/contract/result.ts'
import { stepHazard } from '../../../../src-main/models/survival/step-hazard/model.ts'
import { sum } from '../../../../src-main/numerics/statistics.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { curveAt, examplePath, readSurvival, survivalOf, timesOf } from '../../../support/survival.ts'
import { CASES, datasetOf } from './cases.ts'
import { exactPosterior } from './forward-backward.ts'
import { expectTabulated, roundedExponential } from './real-data.ts'

const BRIEF = { chains: 1, warmup: 30, draws: 40 }
const SHORT = { chains: 1, draws: 600 }
const SHAPES = ['free', 'increasing', 'decreasing']
const rowsA = await datasetOf(CASES.A.rows)
const warningsOf = ({ notices }: Result) => notices.filter(({ level }) => level === 'warning').map(({ text }) => text)
const expectNear = (found: number, expected: number, margin: number) =>
  expect(Math.abs(found - expected), `${found} against ${expected}`).toBeLessThan(margin)

test('lung converges to the exact values, and the result says that the risk rises', async () => {
  const result = await expectTabulated('lung', 'sweep', { draws: 2000 })
  expect(result.findings[0]).toMatch(/^The risk rises overall: from .* it averages/)
  expect(result.blocks[0].id).toBe('hazard')
  expect(warningsOf(result).join()).not.toContain('does not follow')

  const density = columnsOf(result, 'jump-density')
  expect(sum(density.mean) * (density.xEnd[0] - density.x[0])).toBeCloseTo(result.estimates.jumps.mean, 8)
  const count = columnsOf(result, 'jump-count')
  expect(sum(count.mean.filter((_, i) => count.series[i] === 'Posterior'))).toBeCloseTo(1, 10)
  // R: dpois(20, 20)
  expect(curveAt(result, 'jump-count', 20, 'Prior').mean).toBeCloseTo(0.08883532, 7)
})

test('case A has the exact bands and predictive hazard, and goes on from the prior', async () => {
  const { rows, prior } = CASES.A
  const result = await fitHere(stepHazard, rowsA, { ...prior, at: [1, 3.8, 8], horizon: 3 }, { chains: 2, draws: 3000 })
  const { mean, sd, lower, upper } = curveAt(result, 'hazard', 1)
  expectNear(mean, 0.3772, 0.009)
  expectNear(sd, 0.1501, 0.009)
  expectNear(lower, 0.142, 0.017)
  expectNear(upper, 0.723, 0.055)
  expectNear(curveAt(result, 'predictive-hazard', 3.8).mean, 0.3583, 0.018)
  const { restrictedMean, 'survival[8]': later } = result.estimates
  expectNear(restrictedMean.mean, 1.7966, 4.5 * restrictedMean.mcse!)
  expectNear(later.mean, exactPosterior(rows, prior, [], [8]).means['survival 8'], 4.5 * later.mcse!)
  expect(curveAt(result, 'hazard', 8).sd).toBeGreaterThan(1.5 * curveAt(result, 'hazard', 3.8).sd)
})

test('with no jumps the posterior is gamma', async () => {
  const result = await fitHere(stepHazard, rowsA, { ...CASES.A.prior, mu: 1e-12, at: [1] }, SHORT)
  expectNear(result.estimates['survival[1]'].mean, 0.67613, 4.5 * result.estimates['survival[1]'].mcse!)
  expect(result.estimates.jumps.mean).toBe(0)
})

describe.each(['increasing', 'decreasing'] as const)('a hazard that is %s', (shape) => {
  const sign = shape === 'increasing' ? 1 : -1

  test('has the exact survival, and keeps its direction beyond follow-up', async () => {
    const { prior, expected } = CASES[shape]
    const result = await fitHere(stepHazard, rowsA, { ...prior, at: [1, 4, 8] }, SHORT)
    const { mean, mcse } = result.estimates['survival[1]']
    expectNear(mean, expected['survival 1'], 4.5 * mcse!)
    const hazard = columnsOf(result, 'hazard').mean
    expect(hazard.every((value, i) => value > 0 && (i === 0 || sign * (value - hazard[i - 1]) > -1e-12))).toBe(true)
    expect(sign * (curveAt(result, 'hazard', 8).mean - curveAt(result, 'hazard', 4).mean)).toBeGreaterThan(0.1)
    expect(result.findings[0]).toContain('was assumed only to')
  })

  test('is drawn over the slopes of the hull, worked by hand', async () => {
    // Nelson-Aalen rises by 1/4, 1/3 and 1/2 at 1, 2 and 6.
    const result = await fitHere(stepHazard, await timesOf('1 2 6 7+'), { shape }, BRIEF)
    const { xEnd, mean } = columnsOf(result, 'monotone-rates')
    const slopes = shape === 'increasing' ? [0, 7 / 60, 1 / 2] : [7 / 24, 1 / 8, 0]
    expect(xEnd).toEqual([shape === 'increasing' ? 1 : 2, 6, 7])
    expect(mean).toEqual(slopes.map((slope) => expect.closeTo(slope, 12)))
    expect(result.blocks[0].over).toContain('monotone-rates')
  })
})

test('a direction that the data dispute gets a warning, and the right one does not', async () => {
  const data = await readSurvival(examplePath('channing.csv'), { group: [] })
  const fit = async (shape: string) => warningsOf(await fitHere(stepHazard, data, { shape }, BRIEF)).join()
  expect(await fit('decreasing')).toMatch(/does not follow the data.*not decreasing/)
  expect(await fit('increasing')).not.toContain('does not follow')
})

test.each([300, 1000])('%d rounded times give the flat hazard that they came from', async (rows) => {
  const result = await fitHere(stepHazard, await roundedExponential(rows), { at: [0.15] }, SHORT)
  expectNear(curveAt(result, 'hazard', 0.15).mean, 1, 0.05)
  expect(result.estimates.jumps.mean).toBeLessThan(20)
  expect(result.findings[0]).toContain('no clear rise or fall')
  expect(result.notices.map(({ text }) => text).join()).toContain('look rounded')
})

test('taking those times as exact wrecks the fit, with a warning', async () => {
  const result = await fitHere(stepHazard, await roundedExponential(1000), { at: [0.15], ties: 'exact' }, SHORT)
  expect(curveAt(result, 'hazard', 0.15).mean).toBeLessThan(0.6)
  expect(warningsOf(result).join()).toContain('false spikes')
})

test('groups are fitted apart, with survival first unless the question is about risk', async () => {
  const early = CASES.A.rows.map(([, time, event]) => `${time},${event},a`)
  const data = await survivalOf('time,event,group', ...early, ...Array(10).fill('4,0,b'))
  const result = await fitHere(stepHazard, data, { ...CASES.A.prior, at: [1] }, SHORT)
  const { 'survival[1, a]': survival, 'jumps[a]': a, 'jumps[b]': b, jumps } = result.estimates
  expectNear(survival.mean, 0.6785, 4.5 * survival.mcse!)
  expect(jumps.mean).toBeCloseTo(a.mean + b.mean, 10)
  expect([result.blocks[0].id, result.findings[0]]).toEqual(['survival', expect.stringMatching(/^"b" goes longer/)])
  expect((await fitHere(stepHazard, data, stepHazard.questions[0].options, BRIEF)).blocks[0].id).toBe('hazard')
})

test.each(SHAPES)('other units, a cut row and the resolved options change nothing (%s)', async (shape) => {
  const fit = async (rows: typeof CASES.A.rows, options: object) =>
    fitHere(stepHazard, await datasetOf(rows), { shape, hyperpriors: 'both', ...options }, BRIEF)
  const base = await fit(CASES.A.rows, { at: [1], changes: 5, changeSize: 50 })
  const hazard = curveAt(base, 'hazard', 1).mean
  for (const unit of [1e-12, 1e12]) {
    const rows = CASES.A.rows.map(([, exit, event]): [number, number, number] => [0, exit * unit, event])
    const scaled = await fit(rows, { at: [unit], changes: 5, changeSize: 50 })
    expect(curveAt(scaled, 'hazard', unit).mean * unit).toBeCloseTo(hazard, 6)
  }
  const cut = await fit([[0, 0.1, 0], [0.1, 0.3, 1], ...CASES.A.rows.slice(1)], { at: [1], changes: 5, changeSize: 50 })
  expect(curveAt(cut, 'hazard', 1).mean).toBeCloseTo(hazard, 6)
  expect((await fit(CASES.A.rows, base.options)).estimates).toEqual(base.estimates)
})

describe.each(['sweep', 'cycle'])('awkward input, by the %s', (method) => {
  test.each([
    ['no events', ['1,0,a', '2,0,a'], {}],
    ['one row', ['3,1,a'], {}],
    ['all times tied', Array(9).fill('2,1,a'), {}],
    ['zero times', ['0,1,a', '0,0,a', '2,1,a'], {}],
    ['a group with no time at risk', ['0,0,a', '1,1,b', '2,1,b'], {}],
    ['levels that underflow', ['1,1,a', '2,0,a', '1,0,b'], { changeSize: 1000, a0: 0.001, at: [5] }],
  ])('%s', async (_, lines, options) => {
    const data = await survivalOf('time,event,group', ...lines)
    for (const shape of SHAPES) {
      const result = await fitHere(stepHazard, data, { ...options, shape, method }, { ...BRIEF, draws: 15 })
      expect(columnsOf(result, 'survival').mean.every((share) => share !== null && share >= 0 && share <= 1)).toBe(true)
      expect(result.findings.join()).not.toMatch(/NaN|Infinity|undefined/)
    }
  })
})

test.each([
  [{ changes: 5, mu: 9 }, /"changes" makes "mu" 1.25/],
  [{ changeSize: 50, alpha: 9 }, /"changeSize" makes "alpha" 4/],
  [{ mu: 1000 }, /"mu" expects 4,000 changes/],
  [{ at: [1e9] }, /only as far as 44\. Lower the option "at"/],
])('%o is refused', async (options, message) => {
  await expect(fitHere(stepHazard, rowsA, options)).rejects.toThrow(message)
})

test('an option of another shape, and a cycle that would be too slow, are not passed over in silence', async () => {
  const data = await timesOf(Array.from({ length: 2100 }, (_, i) => -Math.log((i + 0.5) / 2100)).join(' '))
  const { options, notices } = await fitHere(stepHazard, data, { method: 'cycle', nu: 2 }, BRIEF)
  expect(options.method).toBe('sweep')
  expect(notices.map(({ text }) => text).join()).toMatch(/"nu" is not used.*fast sweep was used/)
})

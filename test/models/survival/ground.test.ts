import { expect, test } from 'vitest'
import { profilesOf } from '../../../src-main/models/profiles.ts'
import { designOf } from '../../../src-main/models/survival/design.ts'
import { followUpOf } from '../../../src-main/models/survival/follow-up.ts'
import { PeriodPath } from '../../../src-main/models/survival/monotone-hazard/periods.ts'
import { DiscretePath, type Path, StepHazardPath } from '../../../src-main/models/survival/paths.ts'
import { crossSectionOf } from '../../../src-main/models/survival/report/cross-section.ts'
import { settingsOf } from '../../../src-main/models/survival/report/settings.ts'
import { survivalReport } from '../../../src-main/models/survival/report/survival-report.ts'
import { RiskSet } from '../../../src-main/models/survival/risk-set.ts'
import { untie } from '../../../src-main/models/survival/ties.ts'
import { integrate } from '../../../src-main/numerics/quadrature.ts'
import { drawGamma } from '../../../src-main/numerics/random.ts'
import { seededRng } from '../../../src-main/numerics/rng.ts'
import { curveAt, survivalOf, timesOf } from '../../support/survival.ts'

const DELAYED = [
  '0,0.6,1',
  '0,1,0',
  '0.4,1.2,1',
  '0.6,1.5,1',
  '2,2.4,1',
  '2,3,0',
  '2.2,2.8,1',
  '2.4,4,1',
  '3,3.5,1',
  '3,5,0',
]

test('a risk set agrees with sums over its subjects, through a stretch with nobody at risk', async () => {
  const { all } = followUpOf(await survivalOf('entry,time,event', ...DELAYED))
  const risk = new RiskSet(all)
  const total = (term: (entry: number, exit: number, event: number) => number | boolean) =>
    all.exit.reduce((sum, exit, i) => sum + Number(term(all.entry[i], exit, all.event[i])), 0)
  for (const t of [0.2, 0.6, 1.5, 1.75, 2, 2.4, 3, 4.5, 5, 9]) {
    expect(risk.atRiskAt(t)).toBe(total((entry, exit) => entry < t && t <= exit))
    expect(risk.eventsUpTo(t)).toBe(total((_, exit, event) => event && exit <= t))
    expect(risk.eventsBefore(t)).toBe(total((_, exit, event) => event && exit < t))
    expect(risk.exposureUpTo(t)).toBeCloseTo(
      total((entry, exit) => Math.max(0, Math.min(t, exit) - entry)),
      12,
    )
  }
  expect(risk.gaps(0, 6)).toEqual([
    [1.5, 2],
    [5, 6],
  ])
})

test('heavy ties are spread evenly over the recording interval, light ones are not, and time 0 always moves', async () => {
  const exits = async (times: string, ties: 'auto' | 'exact' = 'auto') =>
    [...untie(followUpOf(await timesOf(times)), { ties }).followUp.all.exit].sort((a, b) => a - b)
  expect(await exits('6 6 6 6 6 6 6+ 12')).toEqual(
    [0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6, 9].map((time) => expect.closeTo(time, 12)),
  )
  expect(await exits('6 6 12')).toEqual([6, 6, 12])
  expect(await exits('0 0 0+ 4', 'exact')).toEqual([0, 1, 3, 4])
})

test('one exact time among rounded ones does not shrink the recording unit', async () => {
  const times = `${'1 2 3 '.repeat(6)}2.01`
  expect(untie(followUpOf(await timesOf(times)), { ties: 'auto' }).options.recordingUnit).toBe(1)
})

test('paths give their areas and medians', () => {
  const step = new StepHazardPath(Float64Array.of(1, 2, 4), Float64Array.of(0.2, 0, 1))
  const pieces = [
    [1, 2],
    [2, 4],
    [4, 6],
  ].map(([from, to]) => integrate((time) => step.survival(time), from, to))
  expect(step.restrictedMean(6)).toBeCloseTo(pieces[0] + pieces[1] + pieces[2], 12)
  expect([step.hazard(2), step.survival(5), step.survival(step.median())]).toEqual([
    0.2,
    expect.closeTo(Math.exp(-1.2), 12),
    expect.closeTo(0.5, 12),
  ])
  const discrete = new DiscretePath(0, Float64Array.of(1, 3), Float64Array.of(0.8, 0.25))
  expect([discrete.survival(1), discrete.restrictedMean(5), discrete.median()]).toEqual([0.8, 3.1, 3])
})

test('a cross-section reads what each path does, on knots, between them and beyond', () => {
  const steps = [StepHazardPath, PeriodPath].flatMap((Kind) => [
    new Kind(Float64Array.of(1, 2, 2.1, 2.2, 4), Float64Array.of(0.2, 0, 3, 0.5, 1)),
    new Kind(Float64Array.of(1), Float64Array.of(0.7)),
  ])
  for (const paths of [steps, [...steps, new DiscretePath(1, Float64Array.of(2), Float64Array.of(0.5))]] as Path[][]) {
    const section = crossSectionOf(paths)
    for (const time of [1, 1.5, 2, 3, 4, 4.5, 9]) {
      expect([...section.survival(time)]).toEqual(paths.map((path) => path.survival(time)))
      expect([...section.hazard(time)]).toEqual(paths.map((path) => path.hazard?.(time) ?? NaN))
      expect([...section.cumulativeHazard(time)]).toEqual(
        paths.map((path) => expect.closeTo(-Math.log(path.survival(time)), 12)),
      )
    }
  }
})

test('profiles take typical values where none is given, and are scaled like the matrix', async () => {
  const data = await survivalOf('time,event,age,arm', '1,1,10,a', '2,1,20,b', '3,1,30,b', '4,1,,b')
  const design = designOf(data.variables.covariates!, followUpOf(data).all)
  const [older, other] = profilesOf(design, [{ age: 30 }, { age: 30, arm: 'a' }])
  expect([older.name, other.name, older.values]).toEqual(['arm b', 'arm a', { age: 30, arm: 'b' }])
  expect([...older.x]).toEqual(design.terms.map(({ values }) => values[2]))
  expect(() => profilesOf(design, [{ arm: 'c' }])).toThrow('one of a and b')
  expect(() => profilesOf(design, [{ sex: 1 }])).toThrow('not among the covariates')
})

test('means that are known exactly replace the averages, in differences too', async () => {
  const settings = settingsOf(followUpOf(await survivalOf('time,event,group', '1,1,a', '2,1,b')), {
    at: [1],
    level: 0.95,
  })
  const paths = [1, 2].map((rate) => new StepHazardPath(Float64Array.of(0), Float64Array.of(rate)))
  const curves = [0.25, 0.75].map((mean, i) => ({ name: 'ab'[i], paths, exact: { survival: () => mean } }))
  const { estimates } = survivalReport(settings, curves)
  expect([estimates['survival[1, a]'].mean, estimates['survivalDifference[1, b - a]'].mean]).toEqual([0.25, 0.5])
})

test('the report of constant hazards with gamma posteriors has their closed forms', async () => {
  const settings = settingsOf(followUpOf(await survivalOf('time,event,group', '1,1,a', '3,0,a', '2,1,b', '4,1,b')), {
    at: [1],
    level: 0.95,
  })
  const rng = seededRng(1)
  const count = 10_000
  const curve = (name: string, shape: number, rate: number) => ({
    name,
    paths: Array.from(
      { length: count },
      () => new StepHazardPath(Float64Array.of(0), Float64Array.of(drawGamma(rng, shape) / rate)),
    ),
  })
  const report: any = survivalReport(settings, [curve('a', 5, 15.4), curve('b', 6, 14.7)])
  const survival = report.estimates['survival[1, a]']
  expect(Math.abs(survival.mean - (15.4 / 16.4) ** 5)).toBeLessThan(4 * survival.mcse)
  expect(curveAt(report, 'survival', 1, 'a').mean).toBeCloseTo(survival.mean, 10)
  const error = (4 * Math.sqrt(5)) / 15.4 / Math.sqrt(count)
  expect(Math.abs(curveAt(report, 'hazard', 1, 'a').mean - 5 / 15.4)).toBeLessThan(error)
  expect(Math.abs(curveAt(report, 'predictive-hazard', 1, 'a').mean - 5 / 16.4)).toBeLessThan(error)
  // P(Beta(5, 6) > 15.4/30.1), the chance that a has the higher hazard.
  expect(Math.abs(report.estimates['restrictedMeanHigher[b - a]'].mean - 0.348691)).toBeLessThan(
    4 * Math.sqrt(0.25 / count),
  )
  expect(report.findings[0]).toMatch(/"b" and "a" do not clearly differ/)
  expect(report.blocks[0].guides).toMatchObject([{ from: 3, to: 4 }])
})

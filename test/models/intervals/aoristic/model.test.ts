import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../../../src-main/contract/errors.ts'
import { fromLocalIso, HOUR } from '../../../../src-main/contract/wall-clock.ts'
import { aoristic } from '../../../../src-main/models/intervals/aoristic/model.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectNear, reportUnreproduced } from '../../../support/checks.ts'
import { columnsOf, fitHere, intervalsOf } from '../../../support/fit.ts'
import { lacksShared, readCsv, sharedPath } from '../../../support/shared-data.ts'
import { EIGHT, TOY, TOY_ANSWERS } from './reference.ts'

const UNIT_PERIOD = { period: [0, 1] }
const EIGHT_OPTIONS = { ...UNIT_PERIOD, r: 0.05, compareRanges: false }
const SHORT = { draws: 100, warmup: 50, chains: 2 }

const fit = (pairs: number[][], options = {}, run = {}) => fitHere(aoristic, intervalsOf(pairs), options, run)
const datesOf = (pairs: string[][]) =>
  intervalsOf(
    pairs.map((pair) => pair.map(fromLocalIso)),
    'date-time',
  )
const readDates = (path: string) => datesOf(readCsv(path).map(({ start, end }) => [start, end || start]))

function expectWithin(found: number | undefined, expected: number, tolerance: number) {
  expect(Math.abs(found! - expected), `${found} against ${expected}`).toBeLessThanOrEqual(tolerance)
}

describe('with eta given', () => {
  test.each(TOY_ANSWERS)('the default run gives the exact figures of the toy at eta = $eta', async (answer) => {
    const result = await fit(TOY, { ...UNIT_PERIOD, r: 0.1, eta: answer.eta })
    const events = columnsOf(result, 'events')
    expect(result.convergence.status).toBe(answer.eta === 0 ? 'exact' : 'converged')
    expect(result.estimates.eta.mean).toBe(answer.eta)
    expect(events.row).toEqual([1, 2, 3])
    expect(events.mean.slice(0, 2)).toEqual([0.51, 0.58])
    expect(events.sd.slice(0, 2)).toEqual([0, 0])
    expectNear('Mean of the unknown time', events.mean[2], answer.mean, 0.003)
    expectNear('Its standard deviation', events.sd[2], answer.sd, 0.002)
    expectWithin(events.median[2], answer.median, 0.004)
    const density = columnsOf(result, 'density')
    expectWithin(density.x[50], 0.55, 1e-12)
    expectNear('Its density at 0.55', density.mean[50], answer.density[0], 1e-4)
    expectWithin(density.mean[200], answer.density[1], 1e-4)
    const counts = columnsOf(result, 'counts').mean
    expectWithin(20 * mean(counts), 3, 1e-9)
  })

  test('rows keep their own times whatever their order, and the density of one has its mean', async () => {
    const result = await fit([[0.2, 0.7], [5, 6], [0.3], [-0.1, 0.4]], { ...UNIT_PERIOD, r: 0.1, eta: -2, row: 4 })
    const events = columnsOf(result, 'events')
    expect(events.row).toEqual([1, 3, 4])
    expectWithin(events.mean[0], 0.53363, 0.003)
    expectWithin(events.mean[2], 0.14914, 0.003)
    const { x, mean: density } = columnsOf(result, 'density')
    expectWithin(mean(x.map((time, i) => time * density[i])) / mean(density), 0.14914, 0.003)
  })

  test('a given intensity has its closed form', async () => {
    // On (1, 4) the density is 1/4 up to 2, nothing up to 3, and then 3/4.
    const result = await fit([[1, 4]], { period: [0, 4], intensity: [1, 1, 0, 3], level: 0.9 })
    const events = columnsOf(result, 'events')
    expect(result.convergence.status).toBe('exact')
    expect(events.mean[0]).toBeCloseTo(3, 12)
    expect(events.sd[0]).toBeCloseTo(Math.sqrt(0.75 + 1 / 12), 12)
    expect([events.lower[0], events.median[0], events.upper[0]]).toEqual(
      [1.2, 10 / 3, 4 - 1 / 15].map((x) => expect.closeTo(x, 12)),
    )
    expect(columnsOf(result, 'counts').mean[19]).toBeCloseTo(0.15, 12)
    expect(columnsOf(result, 'counts-even').value[19]).toBeCloseTo(0.2 / 3, 12)
  })

  test('an intensity repeats by the day, or by the week from Monday', async () => {
    const data = datesOf([['2025-06-04 06:00', '2025-06-05 06:00']]) // from a Wednesday
    const period = ['2025-06-03 05:00', '2025-06-20']
    const meanUnder = async (intensity: number[], intensitySpan: string) =>
      columnsOf(await fitHere(aoristic, data, { period, intensity, intensitySpan }), 'events').mean[0]
    expect(await meanUnder([0, 1], 'day')).toBe('2025-06-04T18:00:00')
    expect(await meanUnder([0, 0, 0, 1, 0, 0, 0], 'week')).toBe('2025-06-05T03:00:00')
  })
})

describe('with eta estimated', () => {
  test('the joint posterior is the default, and claims no sign that its interval does not', async () => {
    const { estimates, findings, convergence } = await fit(EIGHT, EIGHT_OPTIONS)
    expect(convergence.status).toBe('converged')
    expectWithin(estimates.eta.mean, 0.4, 4 * estimates.eta.mcse!)
    expectWithin(estimates.eta.sd, 1.347, 0.06)
    expect(findings[0]).toMatch(/^There is no clear sign/)
    expect(findings.join(' ')).toMatch(/day-night rhythm.*rounded times/)
  })

  test('the profile likelihood peaks where quadrature says', async () => {
    const result = await fit(EIGHT, { ...EIGHT_OPTIONS, method: 'likelihood' }, SHORT)
    expectNear('Likeliest eta', result.estimates.eta.mean, 1.414, 0.05)
    expectNear('Likeliest beta', result.estimates.beta.mean, 14.39, 0.3)
    expectNear('Log-likelihood gained over independence', columnsOf(result, 'ranges').gain[0], 0.3438, 0.015)
  })

  test('Monte Carlo EM and the relative likelihood find the same peak, and times are drawn there', async () => {
    const result = await fit(EIGHT, { ...EIGHT_OPTIONS, method: 'em' }, SHORT)
    const eta = result.estimates.eta.mean
    expectNear('Eta by Monte Carlo EM', eta, 1.414, 0.15)
    expectWithin(result.estimates.beta.mean, 14.39, 1)
    expect(new Set(columnsOf(result, 'em-steps').stage)).toEqual(new Set(['start', 'EM', 'relative likelihood']))
    const relative = columnsOf(result, 'relative-likelihood')
    const profile = columnsOf(result, 'profile')
    const nearest = profile.x.findIndex((x) => x >= relative.x[0])
    expectWithin(relative.mean[0], profile.mean[nearest], 0.1)
    expect(columnsOf(result, 'events')).toEqual(columnsOf(await fit(EIGHT, { ...EIGHT_OPTIONS, eta }, SHORT), 'events'))
  })

  test('evenly spaced events are found to be so', async () => {
    const pairs = Array.from({ length: 60 }, (_, i) => [i + 0.4, i + 0.6])
    const { findings, estimates } = await fit(pairs, { period: [0, 60], r: 0.5, compareRanges: false }, SHORT)
    expect(estimates.eta.upper).toBeLessThan(0)
    expect(findings[0]).toMatch(/more evenly spaced/)
  })

  test('hours on a calendar give the answer that plain numbers do, and resolved options give it again', async () => {
    const origin = fromLocalIso('2025-03-01')
    const dates = intervalsOf(
      EIGHT.map((pair) => pair.map((x) => origin + Math.round(x * 240 * HOUR))),
      'date-time',
    )
    const inHours = await fitHere(
      aoristic,
      dates,
      { period: ['2025-03-01', '2025-03-11'], compareRanges: false },
      SHORT,
    )
    const plain = await fit(EIGHT, { ...UNIT_PERIOD, compareRanges: false }, SHORT)
    expect(inHours.options.r).toBe(30)
    expect(inHours.estimates.eta.mean).toBeCloseTo(plain.estimates.eta.mean, 6)
    expect(inHours.estimates.beta.mean * 240).toBeCloseTo(plain.estimates.beta.mean, 4)
    expect(columnsOf(inHours, 'events').sd[7] / 240).toBeCloseTo(columnsOf(plain, 'events').sd[7], 6)
    expect((await fitHere(aoristic, dates, inHours.options, SHORT)).blocks).toEqual(inHours.blocks)
  })

  test('the example converges, and its true parameters and times are recovered', async () => {
    const path = fileURLToPath(new URL(`../../../../resources/examples/${aoristic.example.file}`, import.meta.url))
    const result = await fitHere(aoristic, readDates(path), aoristic.example.options)
    const { eta, beta } = result.estimates
    expect(result.convergence.status).toBe('converged')
    expect(result.findings[0]).toMatch(/^The events bunch together/)
    expectWithin(eta.mean, 3, 3 * eta.sd!)
    expectWithin(beta.mean, 0.6, 3 * beta.sd!)
    const { sd, lower, upper } = columnsOf(result, 'events')
    const truths = readCsv(path).map((row) => fromLocalIso(row.simulated_truth))
    const held = truths.flatMap((truth, i) =>
      sd[i] > 0 ? [Number(truth >= fromLocalIso(lower[i]) && truth <= fromLocalIso(upper[i]))] : [],
    )
    expectWithin(mean(held), 0.95, 0.045)
    expect(columnsOf(result, 'counts').x).toHaveLength(30)
  })
})

test('of many records only some draws are kept, which still give their times', async () => {
  // So far apart that each time is uniform on its interval, whatever eta is.
  const pairs = Array.from({ length: 20_000 }, (_, i) => [i + 0.2, i + 0.8])
  const result = await fit(pairs, { period: [0, 20_000], r: 0.05, eta: 1 }, { chains: 1, warmup: 0, draws: 320 })
  const events = columnsOf(result, 'events')
  expect(result.notices.map(({ text }) => text).join()).toMatch(/from only 161 draws/)
  expectWithin(mean(events.mean.map((time, i) => time - i)), 0.5, 0.0011)
  expectWithin(mean(events.sd.map((sd) => sd * sd)), 0.6 ** 2 / 12, 0.0002)
})

test('lengths are elapsed time, and are not clipped to the period', async () => {
  const data = datesOf(
    [1, 2, 3, 5, 8, 14].map((hours) => ['2025-03-09 00:00', `2025-03-09 ${String(hours).padStart(2, '0')}:00`]),
  )
  data.times!.endInstant = data.times!.end.map((end, i) => (i === 5 ? end - HOUR : end))
  const { estimates } = await fitHere(aoristic, data, { eta: 0, period: ['2025-03-09', '2025-03-09 04:00'] })
  expect(estimates.absenceShape.mean).toBeCloseTo(0.83936, 4)
  expect(estimates.absenceScale.mean).toBeCloseTo(1.99769, 4)
})

test('simulated records are labelled, hold their true times, and give back their parameters', async () => {
  const settings = {
    period: [0, 1000],
    r: 0.5,
    eta: 1.2,
    beta: 2,
    exactShare: 0.2,
    absenceShape: 2.5,
    absenceScale: 0.1,
  }
  const result = await fit([[500]], { ...settings, lengths: 'gamma', simulate: true })
  expect(result.blocks.find(({ id }) => id === 'simulated')!.title).toMatch(/Simulated/)
  const { start, end, trueTime } = columnsOf(result, 'simulated')
  expect(trueTime.every((time, i) => start[i] <= time && time <= end[i])).toBe(true)
  const options = { period: [0, 1000], r: 0.5, lengths: 'gamma', compareRanges: false }
  const { estimates } = await fit(
    start.map((from, i) => [from, end[i]]),
    options,
    SHORT,
  )
  expectWithin(estimates.eta.mean, 1.2, 4 * estimates.eta.sd!)
  expectWithin(estimates.beta.mean, 2, 4 * estimates.beta.sd!)
  expectWithin(estimates.exactShare.mean, 0.2, 0.04)
  expectWithin(estimates.absenceShape.mean, 2.5, 0.5)
})

test('simulation is exact unless birth-death is chosen, and never falls back on it unasked', async () => {
  const settings = { period: [0, 1000], r: 0.5, eta: 1, beta: 1, exactShare: 1, simulate: true }
  const captionOf = async (options: object) =>
    (await fit([[500]], { ...settings, ...options })).blocks.find(({ id }) => id === 'simulated')?.caption
  expect(await captionOf({})).toContain('an exact draw')
  expect(await captionOf({ simulationMethod: 'birth-death' })).toContain('not exact')
  const { blocks, notices } = await fit([[500]], { ...settings, r: 10, eta: -6, beta: 0.001 })
  expect(blocks.map(({ id }) => id)).not.toContain('simulated')
  expect(notices.at(-1)!.text).toMatch(/did not coalesce.*"birth-death"/)
})

const FEBRUARY = 'patterns/dc-burglaries-2016-02.csv'

describe.skipIf(lacksShared(FEBRUARY))('Washington DC, February 2016', () => {
  const options = { period: ['2016-02-01', '2016-03-01'], r: 0.008 * 696 }
  const fitFebruary = (more = {}, run = {}) =>
    fitHere(aoristic, readDates(sharedPath(FEBRUARY)), { ...options, ...more }, run)

  test.each([
    { exactUpTo: 30, intervals: 84, shape: 0.26269, scale: 3.466e-5 },
    { exactUpTo: 29.5, intervals: 87, shape: 0.25425, scale: 2.359e-5 },
  ])('the absences, with times exact up to $exactUpTo minutes', async ({ exactUpTo, intervals, shape, scale }) => {
    const result = await fitFebruary({ eta: 0, exactUpTo })
    expect(result.estimates.exactShare.mean).toBeCloseTo(1 - intervals / 119, 12)
    expectNear('Weibull shape, against an independent fit', result.estimates.absenceShape.mean, shape, 0.001)
    expectNear('Weibull shape, as published', result.estimates.absenceShape.mean, 0.27, 0.02)
    expectNear(
      'Weibull scale, against an independent fit',
      result.estimates.absenceScale.mean / 696,
      scale,
      0.03 * scale,
    )
    if (exactUpTo === 30)
      reportUnreproduced('Weibull scale (section 6.1.1)', result.estimates.absenceScale.mean / 696, 0.000046)
    expect(columnsOf(result, 'absences').family).toEqual(['Weibull'])
    if (exactUpTo === 30)
      expectWithin(columnsOf(result, 'absences').logLikelihood[0] + 84 * Math.log(696), 227.678, 0.001)
  })

  test('Gamma absences are refused, as in the paper', async () => {
    await expect(fitFebruary({ lengths: 'gamma' })).rejects.toThrow(/shape of 0.41/)
  })

  test("eta cannot be told from 0, and the paper's value lies in its interval", async () => {
    const result = await fitFebruary()
    const ranges = columnsOf(result, 'ranges')
    expect(result.convergence.status).toBe('converged')
    expect(ranges.r).toEqual([0.25, 0.5, 1, 2].map((factor) => factor * options.r))
    expectNear('Likeliest eta, against path sampling', ranges.eta[2], 0.14, 0.2)
    expectNear('Likeliest beta', ranges.beta[2] * 696, 121.5, 1)
    expectNear('Lower 95% limit of eta', ranges.lower[2], -1.34, 0.15)
    expectNear('Upper 95% limit of eta', ranges.upper[2], 1.36, 0.15)
    reportUnreproduced('Eta (section 6.2)', ranges.eta[2], -0.256)
    reportUnreproduced('Beta (section 6.2)', ranges.beta[2] * 696, 115.469)
    expectNear('Posterior mean of eta', result.estimates.eta.mean, -0.02, 0.05)
    expectNear('Posterior sd of eta', result.estimates.eta.sd, 0.67, 0.04)
    expect(result.findings[0]).toMatch(/^There is no clear sign/)
  })

  test('Monte Carlo EM agrees', async () => {
    expectWithin((await fitFebruary({ method: 'em', compareRanges: false }, SHORT)).estimates.eta.mean, 0.14, 0.2)
  })
})

describe('awkward data', () => {
  const CASES: Record<string, [number[][], object]> = {
    'one interval': [[[2, 5]], {}],
    'one exact time': [[[0.4]], UNIT_PERIOD],
    'all exact': [[[0.1], [0.2], [0.25], [0.9]], {}],
    'all exact, by likelihood': [[[0.1], [0.2], [0.25], [0.9]], { method: 'likelihood' }],
    'all exact and tied': [new Array(200).fill([0.5]), UNIT_PERIOD],
    'all tied, by EM': [new Array(20).fill([0.5]), { ...UNIT_PERIOD, method: 'em' }],
    'all the same interval': [new Array(20).fill([3, 4]), {}],
    'r nearly the period': [TOY, { ...UNIT_PERIOD, r: 0.99 }],
    'a tiny r': [TOY, { ...UNIT_PERIOD, r: 1e-8 }],
    'eta of 1000': [EIGHT, { eta: 1000 }],
    'eta of -1000': [EIGHT, { eta: -1000 }],
  }

  test.each(Object.entries(CASES))('%s gives a finite result', async (_, [pairs, options]) => {
    const result = await fit(pairs, { compareRanges: false, ...options }, SHORT)
    const { start, end, mean } = columnsOf(result, 'events')
    expect(mean).toHaveLength(pairs.length)
    expect(mean.every((time, i) => time >= start[i] && time <= end[i])).toBe(true)
    expect(Number.isFinite(result.estimates.eta.mean)).toBe(true)
  })

  test('tied times are named as a cause of bunching', async () => {
    const { notices } = await fit([[0.5], [0.5], [0.5], [0.9]], { ...UNIT_PERIOD, compareRanges: false }, SHORT)
    expect(notices).toContainEqual({ level: 'warning', text: expect.stringMatching(/^3 exact records share/) })
  })

  test('options that cannot take effect are named', async () => {
    const { notices } = await fit(TOY, { eta: 0, beta: 2, method: 'em', intensitySpan: 'day' })
    const named = notices.flatMap(({ text }) => /^The option "(\w+)" was not used/.exec(text)?.[1] ?? [])
    expect(named).toEqual(['beta', 'method', 'intensitySpan'])
  })

  test.each([
    [{ r: 1.5 }, /"r", 1.5 data units, must be shorter than the study period/],
    [{ r: 1e-12 }, /too small/],
    [{ eta: 1e6 }, /"eta" must be at most 1000/],
    [{ row: 1 }, /Row 1 has no unknown time/],
    [{ intensity: [1, 2], eta: 1 }, /independent events/],
    [{ intensity: [1, 0] }, /rows 1 and 2 could have happened/],
    [{ intensity: [1], intensitySpan: 'week' }, /no weeks/],
    [{ simulate: true }, /"absenceShape" and "absenceScale"/],
    [{ simulate: true, absenceShape: 2 }, /go together/],
    [{ simulate: true, exactShare: 1, eta: 9 }, /from -6 to 6/],
    [{ simulate: true, exactShare: 1, beta: 1e12 }, /"beta"/],
  ])('%j is refused with its cause', async (options, message) => {
    const failure = await fit(TOY, { ...UNIT_PERIOD, ...options }).catch((error) => error)
    expect(failure).toBeInstanceOf(InputError)
    expect(failure.message).toMatch(message)
  })
})

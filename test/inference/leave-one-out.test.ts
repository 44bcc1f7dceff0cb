import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { FITTED, leaveOneOut, type Pointwise, SCORED } from '../../src-main/inference/leave-one-out.ts'
import { leaveOut, paretoLimit, relativeEfficiency } from '../../src-main/inference/psis.ts'
import { lotOfRow } from '../../src-main/models/survival/report/loo-target.ts'
import { drawExponential, drawGamma } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { sum } from '../../src-main/numerics/statistics.ts'
import { fixturePath } from '../support/shared-data.ts'

function columnsIn(name: string): Record<string, Float64Array> {
  const [header, ...lines] = readFileSync(fixturePath(`loo/${name}`), 'utf8')
    .trim()
    .split('\n')
  const rows = lines.map((line) => line.split(',').map(Number))
  return Object.fromEntries(header.split(',').map((column, j) => [column, Float64Array.from(rows, (row) => row[j])]))
}

function pointwiseOf(
  observations: number,
  draws: number,
  scored: (i: number, draw: number) => number,
  fitted = scored,
) {
  return {
    observations,
    draws,
    evaluate(i, draw, into) {
      into[SCORED] = scored(i, draw)
      into[FITTED] = fitted(i, draw)
    },
    lotOf: (i) => lotOfRow(i + 1),
  } satisfies Pointwise
}

describe("against R's loo", () => {
  const matrix = Object.values(columnsIn('log-likelihood.csv'))
  const expected = columnsIn('expected.csv')

  test('the fixture has light and heavy tails, and draws that are not independent', () => {
    expect(Math.min(...expected.k)).toBeLessThan(0.3)
    expect(Math.max(...expected.k)).toBeGreaterThan(1)
    expect(Math.max(...expected.rEff)).toBeLessThan(0.8)
  })

  test.each(matrix.map((_, i) => i))('observation %i has the same r_eff, k and scores', (i) => {
    const efficiency = relativeEfficiency(matrix[i])
    const { elpd, lpd, k, mcse } = leaveOut(matrix[i], matrix[i], efficiency)
    expect(efficiency).toBeCloseTo(expected.rEff[i], 10)
    expect(k).toBeCloseTo(expected.k[i], 10)
    expect(elpd).toBeCloseTo(expected.elpd[i], 10)
    expect(lpd - elpd).toBeCloseTo(expected.pLoo[i], 10)
    // That version takes the logarithm of normal quantiles, which agrees to first order in the error.
    if (mcse < 0.1) expect(mcse / expected.mcse[i]).toBeCloseTo(1, 1)
  })

  test('the totals are the same, under the median r_eff', () => {
    const { elpd, se, pLoo } = leaveOneOut(pointwiseOf(matrix.length, matrix[0].length, (i, draw) => matrix[i][draw]))
    expect(elpd).toBeCloseTo(expected.pooledElpd[0], 10)
    expect(se).toBeCloseTo(expected.pooledSe[0], 10)
    expect(pLoo).toBeCloseTo(expected.pooledPLoo[0], 10)
  })
})

describe('against exact leave-one-out, for exponential times in groups under a gamma prior', () => {
  const PRIOR = { shape: 2, rate: 2 }

  /** Simulated, with a quarter censored. Observation i is in group i modulo their number. */
  function conjugate(observations: number, groups: number, draws: number) {
    const rng = seededRng(1)
    const times = Float64Array.from({ length: observations }, () => drawExponential(rng))
    const events = times.map(() => Number(rng() < 0.75))
    const [shapes, rates] = [PRIOR.shape, PRIOR.rate].map((prior) => new Float64Array(groups).fill(prior))
    times.forEach((time, i) => {
      shapes[i % groups] += events[i]
      rates[i % groups] += time
    })
    const drawn = Array.from(shapes, (shape, g) =>
      Float64Array.from({ length: draws }, () => drawGamma(rng, shape) / rates[g]),
    )
    const logs = drawn.map((values) => values.map(Math.log))
    const logLikelihood = (i: number, draw: number, time = times[i]) =>
      events[i] * logs[i % groups][draw] - drawn[i % groups][draw] * time
    /** The Lomax density or survival at a time, given all but observation i. */
    const exact = (i: number, time = times[i]) => {
      const [shape, rate] = [shapes[i % groups] - events[i], rates[i % groups] - times[i]]
      return events[i] * Math.log(shape / (rate + time)) - shape * Math.log1p(time / rate)
    }
    return { times, logLikelihood, exact, total: sum(times.map((_, i) => exact(i))) }
  }

  const small = conjugate(120, 6, 2400)
  const zOf = (pointwise: Pointwise, truth: number) => {
    const { elpd, mcse } = leaveOneOut(pointwise)
    return Math.abs(elpd - truth) / mcse
  }

  test('each score and their sum agree within Monte Carlo error', () => {
    const pointwise = pointwiseOf(120, 2400, small.logLikelihood)
    small.times.forEach((_, i) => {
      const terms = Float64Array.from({ length: 2400 }, (_, draw) => small.logLikelihood(i, draw))
      const { elpd, mcse } = leaveOut(terms, terms, 1)
      expect(Math.abs(elpd - small.exact(i))).toBeLessThan(4 * mcse)
    })
    expect(zOf(pointwise, small.total)).toBeLessThan(4)
  })

  test('a planted error is caught: weights that leave out only half of the observation', () => {
    const half = (i: number, draw: number) => small.logLikelihood(i, draw) / 2
    expect(zOf(pointwiseOf(120, 2400, small.logLikelihood, half), small.total)).toBeGreaterThan(4)
  })

  test('a time other than the fitted one is scored without the observation too', () => {
    const later = (i: number) => small.times[i] + 0.3
    const scored = (i: number, draw: number) => small.logLikelihood(i, draw, later(i))
    const truth = sum(small.times.map((_, i) => small.exact(i, later(i))))
    expect(zOf(pointwiseOf(120, 2400, scored, small.logLikelihood), truth)).toBeLessThan(4)
    expect(zOf(pointwiseOf(120, 2400, scored), truth)).toBeGreaterThan(4)
  })

  test('of many observations few are smoothed, the worst among them, and the sum still agrees', () => {
    const large = conjugate(12_000, 40, 400)
    const { smoothed, elpd, mcse, pLoo } = leaveOneOut(pointwiseOf(12_000, 400, large.logLikelihood))
    expect(smoothed.length).toBeLessThan(2200)
    expect(smoothed.filter(({ isSampled }) => isSampled).length).toBeGreaterThan(1300)
    expect(smoothed.map(({ observation }) => observation)).toContain(large.times.indexOf(Math.max(...large.times)))
    expect(Math.abs(elpd - large.total)).toBeLessThan(4 * mcse)
    // Leaving nothing out would be wrong by pLoo, which that bound must not allow.
    expect(4 * mcse).toBeLessThan(pLoo / 10)
  })
})

test('equal weights need no tail, and too few draws fit none', () => {
  const constant = new Float64Array(100).fill(-2)
  expect(leaveOut(constant, constant, 1)).toEqual({ elpd: -2, lpd: -2, mcse: 0, k: -Infinity })
  const few = Float64Array.from({ length: 20 }, (_, i) => -i / 10)
  expect(leaveOut(few, few, 1).k).toBe(Infinity)
  expect([100, 2400].map(paretoLimit)).toEqual([0.5, 0.7])
})

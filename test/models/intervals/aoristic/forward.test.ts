import { expect, test } from 'vitest'
import {
  type Absence,
  censor,
  fitLengths,
  logLengthDensity,
} from '../../../../src-main/models/intervals/aoristic/forward.ts'
import { integrate } from '../../../../src-main/numerics/quadrature.ts'
import { drawExponential, drawGamma } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass, priorRecovery } from '../../../support/sampler-kit.ts'

const LENGTHS = Float64Array.of(1, 2, 3, 5, 8, 13)
const WEIBULL: Absence = { family: 'weibull', shape: 1.5, scale: 0.7 }
const GAMMA: Absence = { family: 'gamma', shape: 2.5, scale: 0.3 }

test.each([1, 1e-40, 1e40])('the fits to six lengths are the known ones, in units of %d', (unit) => {
  const { weibull, gamma } = fitLengths(LENGTHS.map((length) => length * unit))!
  expect(weibull.shape).toBeCloseTo(0.83936, 4)
  expect(weibull.scale / unit).toBeCloseTo(1.99769, 4)
  expect(weibull.logLikelihood + 6 * Math.log(unit)).toBeCloseTo(-15.63648, 4)
  expect(gamma!.shape).toBeCloseTo(0.64825, 4)
  expect(unit / gamma!.scale).toBeCloseTo(0.30905, 4)
  expect(gamma!.logLikelihood + 6 * Math.log(unit)).toBeCloseTo(-15.65367, 4)
})

test('Gamma is refused for widely spread lengths, and nothing is fitted to equal ones', () => {
  const fits = fitLengths(Float64Array.of(0.01, 0.1, 1, 10, 100))!
  expect(fits.recordedGammaShape).toBeLessThan(1)
  expect(fits.gamma).toBeUndefined()
  for (const lengths of [[], [3], [0.1, 0.1, 0.1]]) expect(fitLengths(Float64Array.from(lengths))).toBeUndefined()
})

test.each([WEIBULL, GAMMA])('the $family density of lengths integrates to 1', (absence) => {
  expect(integrate((length) => Math.exp(logLengthDensity(absence, length)), 0, 12, 100)).toBeCloseTo(1, 7)
})

test.each([
  { absence: WEIBULL, draw: (rng: Rng) => 0.7 * drawExponential(rng) ** (1 / 1.5) },
  { absence: GAMMA, draw: (rng: Rng) => 0.3 * drawGamma(rng, 2.5) },
])('$absence.family records are the absences of a renewal process that hold a given time', ({ absence, draw }) => {
  const statistics = ([start, end]: number[]) => ({
    length: end - start,
    square: (end - start) ** 2,
    waited: 20 - start,
  })
  const check = (record: (rng: Rng) => number[]) =>
    priorRecovery({
      iterations: 20_000,
      maxError: 0.02,
      start: (rng) => () => statistics(record(rng)),
      drawPrior(rng) {
        let [start, end] = [0, 0]
        while (end < 20) [start, end] = [end, end + draw(rng)]
        return statistics([start, end])
      },
    })
  expectPass(check((rng) => censor(20, 0, absence, rng)))
  const withoutLengthBias = (rng: Rng) => {
    const length = draw(rng)
    return [20 - length / 2, 20 + length / 2]
  }
  expectCaught(check(withoutLengthBias))
})

test('the given share of records is exact', () => {
  const start = (rng: Rng) => () => ({ exact: Number(censor(0, 0.2, GAMMA, rng)[1] === 0) })
  expectPass(exactAnswer({ start, expected: { exact: 0.2 }, iterations: 20_000, maxError: 0.004 }))
})

test.each([WEIBULL, GAMMA])('the $family fit recovers the absences behind simulated records', (absence) => {
  const rng = seededRng(1)
  const records = Array.from({ length: 20_000 }, () => censor(0, 0, absence, rng))
  const fit = fitLengths(Float64Array.from(records, ([start, end]) => end - start))![absence.family]!
  expect(fit.shape / absence.shape).toBeCloseTo(1, 1)
  expect(fit.scale / absence.scale).toBeCloseTo(1, 1)
})

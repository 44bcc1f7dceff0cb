/** Simulated data: a pattern from the prior, censored by the forward model (van Lieshout and Markwitz 2023, 5.2). */
import { InputError } from '../../../contract/errors.ts'
import type { Cell } from '../../../contract/result.ts'
import { countOf, formatCount, formatNumber, formatPercent } from '../../../contract/wording.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Conclusions } from '../../model.ts'
import { BirthDeath, MAX_BIRTH_DEATH_ETA } from './birth-death.ts'
import { type Absence, censor } from './forward.ts'
import { chosenAbsence } from './length-report.ts'
import { bestKappa, expectedCount } from './normaliser.ts'
import { positionAt, type Problem, unitOf } from './prepare.ts'

const MAX_EVENTS = 1_000_000
/** Simulated dates must have four-digit years, to be read back. */
const DATE_LIMITS = [Date.UTC(1000, 0), Date.UTC(9999, 0)]
const NO_ABSENCE: Absence = { family: 'weibull', shape: 1, scale: 0 }

/** Ascending times on (0, 1). The chain starts with the right mean count and runs for many times its memory. */
export function simulatePattern(kappa: number, eta: number, r: number, rng: Rng): Float64Array {
  const count = Math.round(expectedCount(kappa, eta, r))
  const chain = new BirthDeath(r, count, rng)
  chain.run(Math.exp(kappa), eta, (count + 20) * (100 + 20 * Math.exp(Math.abs(eta))))
  return chain.pattern.sortedTimes()
}

function recordingOf(problem: Problem): { exactShare: number; absence: Absence } {
  const { absenceShape: shape, absenceScale: scale, lengths } = problem.options
  const exactShare = problem.options.exactShare ?? problem.records.atoms.length / problem.used
  if (shape !== undefined && scale !== undefined) {
    return { exactShare, absence: { family: lengths === 'gamma' ? 'gamma' : 'weibull', shape, scale } }
  }
  if (shape !== undefined || scale !== undefined) {
    throw new InputError('The options "absenceShape" and "absenceScale" go together. Give both, or neither.')
  }
  const absence = exactShare === 1 ? NO_ABSENCE : chosenAbsence(problem)
  if (absence) return { exactShare, absence }
  throw new InputError(
    'The data have too few different intervals to simulate their like. Set the options "absenceShape" and "absenceScale".',
  )
}

function givenKappa({ options, duration }: Problem): number | undefined {
  return options.beta === undefined ? undefined : Math.log(options.beta) + Math.log(duration)
}

/** Refuses, before any long computation, a simulation that cannot be made. */
export function checkSimulation(problem: Problem): void {
  const { eta = 0, intensity } = problem.options
  recordingOf(problem)
  if (intensity) throw new InputError('Simulation needs a steady rate. Clear the option "intensity" or "simulate".')
  if (Math.abs(eta) > MAX_BIRTH_DEATH_ETA) {
    throw new InputError(
      `To simulate, the option "eta" must lie from -${MAX_BIRTH_DEATH_ETA} to ${MAX_BIRTH_DEATH_ETA}.`,
    )
  }
  const kappa = givenKappa(problem)
  if (kappa !== undefined && (kappa > Math.log(MAX_EVENTS) || kappa < -Math.log(MAX_EVENTS))) {
    throw new InputError(
      `The option "beta", times the length of the study period, must lie from 1/${formatCount(MAX_EVENTS)} to ` +
        `${formatCount(MAX_EVENTS)}. Try about ${formatNumber(problem.used / problem.duration)}.`,
    )
  }
}

export function reportSimulation(problem: Problem, eta: number, rng: Rng): Conclusions {
  const { axis, study, duration, r, used } = problem
  const skipped = (reason: string): Conclusions => ({
    ...{ findings: [], estimates: {}, blocks: [] },
    notices: [{ level: 'warning', text: `No data were simulated: ${reason}` }],
  })
  if (Math.abs(eta) > MAX_BIRTH_DEATH_ETA) {
    return skipped(`that needs an eta from -${MAX_BIRTH_DEATH_ETA} to ${MAX_BIRTH_DEATH_ETA}. Fix the option "eta".`)
  }
  const kappa = givenKappa(problem) ?? bestKappa(used, eta, r).at
  if (expectedCount(kappa, eta, r) > MAX_EVENTS) {
    return skipped(`there would be over ${formatCount(MAX_EVENTS)} records. Lower the option "beta".`)
  }
  const { exactShare, absence } = recordingOf(problem)
  const times = Array.from(simulatePattern(kappa, eta, r, rng), (time) => positionAt(study, time))
  const records = times.map((time) => censor(time, exactShare, { ...absence, scale: absence.scale * axis.unit }, rng))
  const [least, most] = axis.scale === 'date-time' ? DATE_LIMITS : [-Number.MAX_VALUE, Number.MAX_VALUE]
  if (records.some(([start, end]) => !(start >= least && end <= most))) {
    return skipped('some intervals were too long to write down. Raise "absenceShape" or lower "absenceScale".')
  }
  const ends = (side: number): Cell[] => records.map((record) => axis.show(record[side]))
  const { format } = axis
  return {
    findings: [],
    estimates: {},
    blocks: [
      {
        id: 'simulated',
        kind: 'table',
        title: 'Simulated records',
        caption:
          `Not real data: ${countOf(times.length, 'event')} simulated with eta ${formatNumber(eta)} and beta ` +
          `${formatNumber(Math.exp(kappa) / duration)} per ${unitOf(axis)}, each with a ${formatPercent(exactShare)} ` +
          'chance of an exact time.',
        columns: { start: ends(0), end: ends(1), trueTime: times.map(axis.show) },
        headings: {
          start: { label: 'Simulated start', format },
          end: { label: 'Simulated end', format },
          trueTime: { label: 'True time', format },
        },
      },
    ],
  }
}

/** Simulated data: a pattern from the prior, censored by the forward model (van Lieshout and Markwitz 2023, 5.2). */
import { InputError } from '../../../contract/errors.ts'
import type { Cell } from '../../../contract/result.ts'
import { countOf, formatCount, formatNumber, formatPercent } from '../../../contract/wording.ts'
import { OverBudget } from '../../../inference/dominated-cftp.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Conclusions } from '../../model.ts'
import { BirthDeath, MAX_BIRTH_DEATH_ETA } from './birth-death.ts'
import { exactPattern, TimeBounds } from './exact-prior.ts'
import { type Absence, censor } from './forward.ts'
import { chosenAbsence } from './length-report.ts'
import { bestKappa, expectedCount } from './normaliser.ts'
import { positionAt, type Problem, unitOf } from './prepare.ts'

const MAX_EVENTS = 1_000_000
/** Simulated dates must have four-digit years, to be read back. */
const DATE_LIMITS = [Date.UTC(1000, 0), Date.UTC(9999, 0)]
const NO_ABSENCE: Absence = { family: 'weibull', shape: 1, scale: 0 }

/** Ascending times on (0, 1), not exact. The chain starts with the right mean count and runs for many times its memory. */
export function simulatePattern(kappa: number, eta: number, r: number, rng: Rng): Float64Array {
  const count = Math.round(expectedCount(kappa, eta, r))
  const chain = new BirthDeath(r, count, rng)
  chain.run(Math.exp(kappa), eta, (count + 20) * (100 + 20 * Math.exp(Math.abs(eta))))
  return chain.pattern.sortedTimes()
}

/** Undefined where an exact draw is over its budget. Drawing again would favour the quick draws. */
function priorPattern({ options, r }: Problem, kappa: number, eta: number, rng: Rng): Float64Array | undefined {
  if (options.simulationMethod === 'birth-death') return simulatePattern(kappa, eta, r, rng)
  try {
    return exactPattern(new TimeBounds(Math.exp(kappa), eta, r), rng)
  } catch (error) {
    if (error instanceof OverBudget) return undefined
    throw error
  }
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
  const pattern = priorPattern(problem, kappa, eta, rng)
  if (!pattern) {
    return skipped(
      'an exact draw did not coalesce within its budget, as happens with strong spacing or very many events. Set the ' +
        'option "simulationMethod" to "birth-death", which is not exact, or bring "eta" nearer to 0.',
    )
  }
  const how = problem.options.simulationMethod === 'cftp' ? 'an exact draw' : 'from a birth-death chain (not exact)'
  const times = Array.from(pattern, (time) => positionAt(study, time))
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
          `chance of an exact time. The true times are ${how}.`,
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

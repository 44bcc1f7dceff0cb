/** Checks the data and options, scales the prior to the data, and chooses the method. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber } from '../../../contract/wording.ts'
import { extent } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { type CoxFit, fitCox } from '../cox.ts'
import { type Profile, profilesOf } from '../../profiles.ts'
import { type Design, designOf } from '../design.ts'
import { crudeRateOf, describeTime, eventsOf, exposureOf, type FollowUp, followUpOf } from '../follow-up.ts'
import { type Settings, settingsOf } from '../report/settings.ts'
import { RiskSet } from '../risk-set.ts'
import { untie } from '../ties.ts'
import type { Covariates } from './effects.ts'
import { workOf } from './exact.ts'
import type { Prior } from './exposure.ts'
import type { BathtubOptions } from './options.ts'
import { type Problem, thetaOf } from './problem.ts'

const DEFAULT_DRAWS = 2000
const MAX_DRAWS = 100_000
/** Events in one group up to which a method is chosen unasked, and beyond which it is refused. */
const EXACT_EVENTS = 1000
const GIBBS_EVENTS = 200
const MAX_EVENTS = 1500
/** The limits of c times the span of time. */
const [LEAST_SHAPE, MOST_SHAPE] = [0.01, 100]
const MULTIPLICATIONS_A_SECOND = 5e8

export interface PreparedBathtub extends Prepared {
  options: BathtubOptions
  settings: Settings
  /** One for each group. */
  problems: Problem[]
  draws: number
  /** The times at which chains monitor the hazard. */
  watched: number[]
  design?: Design
  covariates?: Covariates
  cox?: CoxFit
  profiles?: Profile[]
}

function priorOf({ start, end }: FollowUp, fitted: FollowUp, options: BathtubOptions): Prior {
  const last = Math.max(end, fitted.end)
  const { tau = start + 1.02 * (last - start), b = 0.5 / crudeRateOf(fitted.all), a0 } = options
  if (tau < last) throw new InputError(`Follow-up runs to ${last}, so the option "tau" must be at least that.`)
  const { c = 2 / (tau - start) } = options
  const [least, most] = [LEAST_SHAPE / (tau - start), MOST_SHAPE / (tau - start)]
  if (c < least || c > most) {
    throw new InputError(
      `The option "c" is per unit of time, and for these times must lie between ${formatNumber(least)} and ${formatNumber(most)}.`,
    )
  }
  return { start, tau, a0, b, c }
}

function checkChangePoint(problem: Problem): void {
  const { theta, shape, prior, rows } = problem
  if (theta !== undefined && shape !== 'bathtub')
    throw new InputError(`A hazard that is ${shape} throughout has no change point. Clear the option "theta".`)
  if (theta !== undefined && (theta < prior.start || theta > prior.tau)) {
    throw new InputError(
      `The option "theta" must lie between ${formatNumber(prior.start, 6)} and ${formatNumber(prior.tau, 6)}, the span of the modelled time.`,
    )
  }
  const lowest = thetaOf(problem, shape)
  if (prior.a0 === 0 && rows.exit.some((time, i) => time === lowest && rows.event[i] === 1)) {
    throw new InputError(
      `With no floor the hazard is 0 at ${lowest}, yet an event happened then. Set the option "a0" above 0, or move "${shape === 'bathtub' ? 'theta' : 'tau'}".`,
    )
  }
}

function methodOf(
  { method, theta }: BathtubOptions,
  { all, groups }: FollowUp,
  design?: Design,
): BathtubOptions['method'] {
  const events = Math.max(...groups.map(eventsOf))
  if (method === 'auto') {
    if (events > (design ? GIBBS_EVENTS : EXACT_EVENTS)) return 'approximate'
    return design ? 'gibbs' : 'exact'
  }
  if (design && (method === 'exact' || method === 'importance'))
    throw new InputError(
      `The method "${method}" cannot take covariates. Set the option "method" to auto, or remove them.`,
    )
  if (method === 'approximate' || events <= MAX_EVENTS) return method
  const work = method === 'exact' ? workOf(all.rows.length, events, theta !== undefined) : 1e5 * events ** 2
  throw new InputError(
    `The method "${method}" takes at most ${formatCount(MAX_EVENTS)} events in a group. With ${formatCount(events)} it would need ` +
      `roughly ${countOf(Math.ceil(work / MULTIPLICATIONS_A_SECOND / 60), 'minute')}, and much memory. Set the option "method" to auto.`,
  )
}

function regressionOf(
  design: Design,
  options: BathtubOptions,
): Pick<PreparedBathtub, 'cox' | 'covariates' | 'profiles'> {
  const { terms } = design
  const cox = fitCox(design)
  // Cox's estimate, shrunk by the prior, is only where the chains start.
  const errors = terms.map(({ scale }, a) => (cox && !cox.diverges[a] ? cox.standardErrors[a] * scale : Infinity))
  const shrink = (a: number): number => 1 / (1 + (errors[a] / options.effectSd) ** 2)
  const covariates = {
    columns: terms.map(({ values }) => values),
    priorSd: options.effectSd,
    guess: terms.map(({ scale }, a) => (cox?.coefficients[a] ?? 0) * scale * shrink(a)),
    spread: errors.map((error) => Math.min(2 * error, options.effectSd, 0.5)),
  }
  return { cox, covariates, profiles: profilesOf(design, options.profiles) }
}

function noticesOf({ method, atoms }: BathtubOptions, { times, followUp }: Settings, { tau }: Prior): Notice[] {
  const notices: Notice[] = []
  if (method === 'approximate') {
    const text =
      `This result is approximate: the hazard is allowed at most ${formatCount(atoms)} steps, in place of infinitely many. ` +
      `That form is used beyond ${formatCount(EXACT_EVENTS)} events, or ${GIBBS_EVENTS} with covariates.`
    notices.push({ level: 'info', text })
  }
  if (times[times.length - 1] > tau) {
    const text = `After ${describeTime(tau, followUp.unit)} the hazard is taken to stay at its last level, which the data cannot check.`
    notices.push({ level: 'warning', text })
  }
  return notices
}

/** Those with every covariate, as the one group. */
function completeCases(followUp: FollowUp, { subjects }: Design): FollowUp {
  if (followUp.groupColumn !== undefined) {
    throw new InputError(
      `This analysis takes groups or covariates, but not both. Move "${followUp.groupColumn}" to the covariates, or remove them.`,
      'columns',
    )
  }
  if (exposureOf(subjects) === 0)
    throw new InputError('The rows that have every covariate have no time at risk. Use fewer covariates.', 'columns')
  const [start, end] = [extent(subjects.entry)[0], extent(subjects.exit)[1]]
  return { ...followUp, all: subjects, groups: [{ name: '', ...subjects }], start, end }
}

export function prepare(data: Dataset, given: BathtubOptions, draws: number = DEFAULT_DRAWS): PreparedBathtub {
  const everyone = followUpOf(data, given.startTime)
  const { covariates = [] } = data.variables
  const design = covariates.length > 0 ? designOf(covariates, everyone.all) : undefined
  if (!design && given.profiles)
    throw new InputError('The option "profiles" needs covariates. Choose some, or clear it.')
  const followUp = design ? completeCases(everyone, design) : everyone
  const settings = settingsOf(followUp, given)
  const untied = untie(followUp, given)
  const prior = priorOf(followUp, untied.followUp, given)
  const problems = untied.followUp.groups.map((rows) => ({ rows, prior, shape: given.shape, theta: given.theta }))
  problems.forEach(checkChangePoint)
  const method = methodOf(given, followUp, design)
  if (draws > MAX_DRAWS && (method === 'exact' || method === 'importance'))
    throw new InputError(
      `${formatCount(draws)} draws would not fit in memory. Ask for at most ${formatCount(MAX_DRAWS)}.`,
    )

  const regression = design && regressionOf(design, given)
  const { tau, b, c } = prior
  const profiles = regression?.profiles?.map(({ values }) => values)
  const options = { ...given, ...settings.options, ...untied.options, method, tau, b, c, profiles }
  const risk = new RiskSet(followUp.all)
  return {
    options,
    used: followUp.all.rows.length,
    notices: [
      ...followUp.notices,
      ...(design?.notices ?? []),
      ...untied.notices,
      ...noticesOf(options, settings, prior),
    ],
    settings,
    problems,
    draws,
    watched: [...new Set([0.1, 0.5, 0.9].map((share) => risk.eventQuantile(share)))],
    design,
    ...regression,
  }
}

/** Bins the data, scales the prior to them, and chooses the algorithm. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber, listOf } from '../../../contract/wording.ts'
import { extent, sum } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { crudeRateOf, eventsOf, type FollowUp, followUpOf } from '../follow-up.ts'
import { type Settings, settingsOf } from '../report/settings.ts'
import { RiskSet } from '../risk-set.ts'
import { LIGHT_TIE, untie, type Untied } from '../ties.ts'
import { laplaceMoments, obstacleTo } from './laplace.ts'
import type { MonotoneOptions } from './options.ts'
import { countsOf, describePeriod, quantileKnots, unboundedInterval } from './periods.ts'
import { type Counts, oriented, type Prior, problemOf, type StepMoments } from './problem.ts'
import { cellsOf } from './recursion.ts'

const DEFAULT_DRAWS = 4000
/** In cells of the recursion, over all groups: the most that `auto` takes on, and the most that `exact` does. */
const AUTO_CELLS = 30_000
const MAX_CELLS = 500_000
const SECONDS_PER_CELL = 5e-5
/** How far a prior's scale may be from the data's before it decides the shape, and before squares overflow. */
const FAR_PRIOR_RATIO = 20
const MAX_PRIOR_RATIO = 1e30
const PRIOR_OPTIONS = { exponential: 'a', uniform: 'alphaMax', fixed: 'alpha' } as const

/** In the order of time. */
export interface Binned extends Counts {
  name: string
  /** Given for the method `laplace`. */
  laplace?: StepMoments
}

export interface Ready extends Prepared {
  options: MonotoneOptions
  settings: Settings
  knots: number[]
  groups: Binned[]
  /** Each group's exits, with any ties spread. */
  exits: Float64Array[]
  prior: Prior
  /** Whether the posterior comes from the recursion, rather than from chains. */
  isExact: boolean
  draws: number
}

function inGroup(name: string): string {
  return name ? ` in the group "${name}"` : ''
}

/** Typed knots keep their promise about events that fall on them, unless spreading is asked for. */
function untieFor(followUp: FollowUp, { ties, recordingUnit, knots }: MonotoneOptions): Untied {
  const { times, events } = new RiskSet(followUp.all)
  if (ties === 'spread' || (ties === 'auto' && !knots && extent(events)[1] > LIGHT_TIE))
    return untie(followUp, { ties: 'spread', recordingUnit })
  const onKnots = sum(events.filter((count, i) => count > LIGHT_TIE && i > 0 && knots?.includes(times[i])))
  const text =
    `${countOf(onKnots, 'event')} fall exactly where a period starts, and count in that period. If the times were rounded up, ` +
    'they belong to the period before: set the option "ties" to "spread".'
  return {
    followUp,
    options: { ties: 'exact', recordingUnit },
    notices: onKnots > 0 ? [{ level: 'warning', text }] : [],
  }
}

function knotsOf({ all, start }: FollowUp, risks: RiskSet[], options: MonotoneOptions, notices: Notice[]): number[] {
  const { knots: typed, intervals } = options
  if (typed) {
    const early = typed.filter((knot) => knot > 0 && knot < start)
    if (early.length > 0)
      notices.push({ level: 'info', text: `Follow-up starts at ${start}, so no period starts at ${listOf(early)}.` })
    if (intervals !== undefined)
      notices.push({ level: 'warning', text: 'The option "intervals" is not used, since "knots" gives the periods.' })
    return [...new Set([start, ...typed.filter((knot) => knot > start)])].sort((a, b) => a - b)
  }
  const wanted = intervals ?? Math.min(12, Math.max(3, Math.round(Math.sqrt(eventsOf(all)) / 2)))
  const knots = quantileKnots(risks.length === 1 ? risks[0] : new RiskSet(all), risks, wanted)
  if (knots.length < wanted)
    notices.push({ level: 'info', text: `The times allow only ${countOf(knots.length, 'period')}, not ${wanted}.` })
  return knots
}

function checkExposure(group: Binned, knots: number[], unit: string | undefined, notices: Notice[]): void {
  const { name, exposure } = group
  if (sum(exposure) === 0)
    throw new InputError(
      `The group "${name}" has no time at risk, so its risk cannot be estimated. Leave its rows out.`,
    )
  const unbounded = unboundedInterval(group)
  if (unbounded >= 0) {
    throw new InputError(
      `The period ${describePeriod(knots, unbounded, unit)} has an event at its very start but no time at risk${inGroup(name)}, ` +
        'so nothing limits its risk. Move or remove that time in the option "knots".',
    )
  }
  const unseen = knots.flatMap((_, i) => (exposure[i] > 0 ? [] : [describePeriod(knots, i, unit)]))
  if (unseen.length > 0) {
    const text = `Nobody${inGroup(name)} is at risk ${listOf(unseen)}. The risk there rests on the prior and the other periods, and its mean and sd may be far beyond its interval.`
    notices.push({ level: 'warning', text })
  }
}

/** The defaults put the highest level near twice the crude rate. */
function priorOf(options: MonotoneOptions, typicalStep: number, notices: Notice[]): [Prior, Partial<MonotoneOptions>] {
  const given = (['exponential', 'uniform', 'fixed'] as const).filter(
    (kind) => options[PRIOR_OPTIONS[kind]] !== undefined,
  )
  const quoted = (kind: Prior['kind']): string => `"${PRIOR_OPTIONS[kind]}"`
  if (!options.prior && given.length > 1)
    throw new InputError(`The options ${listOf(given.map(quoted))} belong to different priors of alpha. Set only one.`)
  const kind = options.prior ?? given[0] ?? 'exponential'
  for (const other of given.filter((one) => one !== kind))
    notices.push({
      level: 'warning',
      text: `The option ${quoted(other)} is not used, since the prior of alpha is ${kind}.`,
    })
  const usual = { exponential: typicalStep, uniform: 2 / typicalStep, fixed: 1 / typicalStep }[kind]
  const value = options[PRIOR_OPTIONS[kind]] ?? usual
  const ratio = Math.max(value / usual, usual / value)
  if (ratio > MAX_PRIOR_RATIO)
    throw new InputError(
      `The option ${quoted(kind)} is too extreme to compute with. For these data, try about ${formatNumber(usual)}.`,
    )
  if (ratio > FAR_PRIOR_RATIO) {
    const text =
      `The option ${quoted(kind)} is far from the scale of these data, which is about ${formatNumber(usual)}. ` +
      'The probabilities of a rising, falling and constant risk then say more about the prior than about the data.'
    notices.push({ level: 'warning', text })
  }
  return [
    { kind, scale: kind === 'exponential' ? 1 / value : value },
    { prior: kind, a: undefined, alphaMax: undefined, alpha: undefined, [PRIOR_OPTIONS[kind]]: value },
  ]
}

function laplaceOf(
  group: Binned,
  knots: number[],
  prior: Prior,
  { shape }: MonotoneOptions,
  unit?: string,
): StepMoments {
  const problem = problemOf(group, shape, prior)
  const obstacle = obstacleTo(problem)
  const moments = !obstacle && laplaceMoments(problem)
  if (moments) return moments
  const periods = oriented(
    knots.map((_, i) => describePeriod(knots, i, unit)),
    shape,
  )
  let reason = 'the peak of the posterior is too near the edge of what the model allows'
  if (obstacle?.cause === 'alpha') reason = 'the most probable alpha is at the upper limit of its prior'
  else if (obstacle?.cause === 'empty') reason = `there is no event ${periods[obstacle.interval]}`
  else if (obstacle)
    reason = `the best-fitting risk ${periods[obstacle.interval]} is no higher than that ${periods[obstacle.interval - 1]}`
  throw new InputError(
    `The Laplace approximation does not exist${inGroup(group.name)}, because ${reason}. Set the option "method" to "auto", which needs no approximation.`,
  )
}

function isExactFor(groups: Binned[], { method, shape }: MonotoneOptions, notices: Notice[]): boolean {
  const cells = sum(groups.map(({ events }) => cellsOf(oriented(events, shape))))
  const events = formatCount(sum(groups.map((group) => sum(group.events))))
  if (method === 'exact' && cells > MAX_CELLS) {
    throw new InputError(
      `With ${events} events the exact recursion would take about ${formatNumber(cells * SECONDS_PER_CELL, 2)} seconds, and much memory. ` +
        'Set the option "method" to "gibbs", which samples the same posterior.',
    )
  }
  if (method === 'exact' || method === 'gibbs') return method === 'exact'
  if (cells > AUTO_CELLS) {
    const text = `With ${events} events the exact recursion would be slow, so the Gibbs sampler drew from the same posterior.`
    notices.push({ level: 'info', text })
  }
  return cells <= AUTO_CELLS
}

export function prepare(data: Dataset, options: MonotoneOptions, draws: number = DEFAULT_DRAWS): Ready {
  const recorded = followUpOf(data, options.startTime)
  const settings = settingsOf(recorded, options)
  const { followUp, ...ties } = untieFor(recorded, options)
  const notices = [...recorded.notices, ...ties.notices]
  const risks = followUp.groups.map((group) => new RiskSet(group))
  const knots = knotsOf(followUp, risks, options, notices)
  const groups = followUp.groups.map(({ name }, g): Binned => ({ name, ...countsOf(risks[g], knots) }))
  for (const group of groups) checkExposure(group, knots, followUp.unit, notices)
  const [prior, priorOptions] = priorOf(options, (2 * crudeRateOf(followUp.all)) / knots.length, notices)
  if (options.method === 'laplace')
    for (const group of groups) group.laplace = laplaceOf(group, knots, prior, options, followUp.unit)
  const isExact = isExactFor(groups, options, notices)
  const method = options.method === 'auto' ? (isExact ? 'exact' : 'gibbs') : options.method
  const last = settings.times[settings.times.length - 1]
  const times = new Float64Array(new Set([...settings.times, ...knots.filter((knot) => knot < last)])).sort()
  return {
    options: { ...options, ...settings.options, ...ties.options, ...priorOptions, intervals: undefined, knots, method },
    used: followUp.all.rows.length,
    notices,
    settings: { ...settings, times },
    knots,
    groups,
    exits: followUp.groups.map(({ exit }) => exit),
    prior,
    isExact,
    draws,
  }
}

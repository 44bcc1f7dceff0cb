import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatNumber } from '../../../contract/wording.ts'
import { extent, median } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { type Profile, profilesOf } from '../../profiles.ts'
import { type Design, designOf } from '../design.ts'
import { crudeRateOf, eventsOf, type FollowUp, followUpOf } from '../follow-up.ts'
import { covariatesWithGroup, pooledFollowUp } from '../pooling.ts'
import { roundTimes, type Settings, settingsOf } from '../report/settings.ts'
import { RiskSet } from '../risk-set.ts'
import { type CoefficientPrior, coefficientPriorOf, perTerm } from './coefficient-prior.ts'
import { type Cohort, cohortOf } from './cohort.ts'
import { type BetaPrior, type JumpGrid, jumpGridOf, nodesOf } from './jump-grid.ts'
import type { RiskOptions } from './options.ts'

/** Paths run on past the last time asked about until the prior expects A to have gained this much. */
const FURTHER_HAZARD = 20
/** The concentration k exp(-a0 t) must stay within the range of numbers. */
const MAX_PRIOR_HAZARD = 600
/** Processor time of a typical run, for each subject and node in each pass of an iteration. */
const MINUTES_PER_CELL = 5e-7
const SLOW_MINUTES = 2
const MAX_MINUTES = 15

export interface PreparedRisk extends Prepared {
  settings: Settings
  /** Centred where the options say. */
  design: Design
  cohort: Cohort
  grid: JumpGrid
  prior: CoefficientPrior
  profiles: Profile[]
  t0: number[]
  medianRule: RiskOptions['medianRule']
  /** Of the event times: where the baseline is watched. */
  quartiles: number[]
}

function recentred(design: Design, { centre, centreAt }: RiskOptions): Design {
  const usual = design.terms.map((term) => term.centre + (centre === 'median' ? term.scale * median(term.values) : 0))
  const centres = perTerm(centreAt ?? usual, design.terms, 'centreAt')
  const terms = design.terms.map((term, a) => {
    const shifted = term.values.map((value) => value + (term.centre - centres[a]) / term.scale)
    // Which side of the centre a subject lies on must not turn on rounding.
    return { ...term, centre: centres[a], values: shifted.map((value) => (Math.abs(value) < 1e-12 ? 0 : value)) }
  })
  return { ...design, terms }
}

/** The rows that have every covariate. */
function completeCases(given: FollowUp, design: Design): FollowUp {
  const all = design.subjects
  const [start, lastEntry] = extent(all.entry)
  if (eventsOf(all) === 0)
    throw new InputError(
      'There are no events in the rows used, so risks cannot be compared. Check which value marks an event, or use "step-hazard" to bound the risk.',
      'columns',
    )
  if (lastEntry > start)
    throw new InputError(
      'Some subjects enter late, and this model needs all to be followed from the start. Use "time-varying-effect".',
      'columns',
    )
  return pooledFollowUp(given, design)
}

function survivedTimes({ followUp: { start, end } }: Settings, middle: number, given?: number[]): number[] {
  const round = middle > start ? roundTimes(start, middle, 3).filter((time) => time < end) : []
  const t0 = [...new Set(given ?? [start, ...round.slice(0, 2)])].sort((a, b) => a - b)
  if (t0[0] >= start && t0[t0.length - 1] < end) return t0
  throw new InputError(
    `The times in the option "t0" must lie within follow-up, from ${formatNumber(start, 6)} to before ${formatNumber(end, 6)}.`,
  )
}

function betaPriorOf(
  { followUp: { all, start }, times }: Settings,
  { a0 = 2 * crudeRateOf(all), k }: RiskOptions,
): BetaPrior {
  const last = times[times.length - 1]
  if (a0 * (last - start) > MAX_PRIOR_HAZARD) {
    throw new InputError(
      `A prior hazard of ${formatNumber(a0)} leaves no chance of lasting until ${formatNumber(last)}. ` +
        `Check that time, or set the option "a0" below ${formatNumber(MAX_PRIOR_HAZARD / (last - start))}.`,
    )
  }
  if (a0 < 1e-9 * crudeRateOf(all))
    throw new InputError(
      `The option "a0" is far too small for an overall event rate of ${formatNumber(crudeRateOf(all))}. Raise it.`,
    )
  return { a0, k, start, reach: last + FURTHER_HAZARD / a0 }
}

function speedNotices(cohort: Cohort, k: number): Notice[] {
  const [subjects, terms] = [cohort.x.length, cohort.x[0].length]
  const passes = 3 + 2 * Math.ceil(terms / 2)
  const minutes = MINUTES_PER_CELL * subjects * (nodesOf(cohort, k).w.length + terms ** 2) * passes
  const text =
    `${countOf(subjects, 'row')} with ${countOf(terms, 'coefficient')} need about ${formatNumber(minutes, 2)} minutes of processor time. ` +
    'Use a sample of the rows or fewer covariates, or use "time-varying-effect".'
  if (minutes > MAX_MINUTES) throw new InputError(text, 'columns')
  return minutes > SLOW_MINUTES ? [{ level: 'info', text }] : []
}

export function prepare(data: Dataset, options: RiskOptions): PreparedRisk {
  const given = followUpOf(data, options.startTime)
  const [variables, groupNotices] = covariatesWithGroup(data)
  if (variables.length === 0)
    throw new InputError(
      'No covariates are chosen, and this analysis is about their effect on the risk. Choose at least one, or use "beta-stacy" for survival alone.',
      'columns',
    )
  const design = recentred(designOf(variables, given.all), options)
  const settings = settingsOf(completeCases(given, design), options)
  const cohort = cohortOf(design)
  const slow = speedNotices(cohort, options.k)
  const prior = coefficientPriorOf(cohort, design.terms, options)
  const profiles = profilesOf(design, options.profiles)
  const risk = new RiskSet(design.subjects)
  const t0 = survivedTimes(settings, risk.eventQuantile(0.5), options.t0)
  const grid = jumpGridOf(cohort, betaPriorOf(settings, options))
  return {
    options: {
      ...options,
      ...settings.options,
      ...prior.options,
      t0,
      a0: grid.prior.a0,
      centreAt: design.terms.map(({ centre }) => centre),
      profiles: profiles.map(({ values }) => values),
    },
    used: cohort.x.length,
    notices: [...[given, design, prior].flatMap(({ notices }) => notices), ...groupNotices, ...slow],
    settings,
    design,
    cohort,
    grid,
    prior,
    profiles,
    t0,
    medianRule: options.medianRule,
    quartiles: [...new Set([0.25, 0.5, 0.75].map((share) => risk.eventQuantile(share)))],
  }
}

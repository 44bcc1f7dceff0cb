import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber } from '../../../contract/wording.ts'
import { extent, sum } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { type Profile, profilesOf } from '../../profiles.ts'
import { type Design, designOf } from '../design.ts'
import { crudeRateOf, describeTime, eventsOf, type FollowUp, followUpOf } from '../follow-up.ts'
import { covariatesWithGroup, pooledFollowUp, profilesToShow } from '../pooling.ts'
import { type Settings, settingsOf } from '../report/settings.ts'
import { RiskSet } from '../risk-set.ts'
import { untie, type Untied } from '../ties.ts'
import { Likelihood } from './likelihood.ts'
import type { EffectOptions } from './options.ts'
import { type Prior, priorOf } from './prior.ts'

/** With this many events at one exact time the posterior has infinite mass on ever narrower segments around it. */
const IMPROPER_TIE = { within: 5, atOpenEnd: 3 }
/** Processor time of a typical run, for each pattern at risk in each segment: a fixed part, and one for each field. */
const MINUTES_PER_VISIT = { fixed: 5e-5, field: 5e-6 }
const SLOW_MINUTES = 2
const MAX_MINUTES = 120

export interface PreparedEffects extends Prepared {
  settings: Settings
  /** With the recorded times. */
  design: Design
  profiles: Profile[]
  prior: Prior
  likelihood: Likelihood
  /** The subjects' exits, with any ties spread. */
  exits: Float64Array
  logRate: number
  /** Of the event times: where the chains are watched. */
  quartiles: number[]
  /** The median event time, which parts early from late. */
  middle: number
  method: EffectOptions['method']
}

function asGiven(design: Design): Design {
  const terms = design.terms.map((term) => {
    const values = term.values.map((value) => term.centre + term.scale * value)
    return { ...term, centre: 0, scale: 1, values }
  })
  return { ...design, terms }
}

function untied(followUp: FollowUp, { ties, recordingUnit, ends }: EffectOptions): Untied {
  const { times, events } = new RiskSet(followUp.all)
  const limitAt = (time: number): number =>
    IMPROPER_TIE[time === followUp.end && ends === 'open' ? 'atOpenEnd' : 'within']
  const k = times.findIndex((time, i) => time > 0 && events[i] >= limitAt(time))
  if (ties === 'exact' && k >= 0) {
    throw new InputError(
      `${countOf(events[k], 'event')} share ${describeTime(times[k], followUp.unit)}, and the model has no answer if so many are exactly tied. Set the option "ties" to "spread".`,
    )
  }
  return untie(followUp, { ties: extent(events)[1] > 1 ? ties : 'exact', recordingUnit })
}

function speedNotices({ lastExits }: Likelihood, { start, end, changes, fields }: Prior): Notice[] {
  const visits = sum(lastExits.map((exit) => 1 + ((changes + 1) * (exit - start)) / (end - start)))
  const minutes = visits * (MINUTES_PER_VISIT.fixed + MINUTES_PER_VISIT.field * fields.length)
  const text =
    `The covariates take ${formatCount(lastExits.length)} different sets of values, which need about ${formatNumber(minutes, 1)} minutes of ` +
    'processor time. Rows with equal values are worked on together, so round the covariates, use fewer, or use a sample of the rows.'
  if (minutes > MAX_MINUTES) throw new InputError(text, 'columns')
  return minutes > SLOW_MINUTES ? [{ level: 'info', text }] : []
}

export function prepare(data: Dataset, options: EffectOptions): PreparedEffects {
  const given = followUpOf(data, options.startTime)
  const [variables, groupNotices] = covariatesWithGroup(data)
  if (variables.length === 0) {
    throw new InputError(
      'This analysis needs a covariate or a group whose effect it can follow. Choose one, or use "step-hazard" for the risk alone.',
      'columns',
    )
  }
  const standard = designOf(variables, given.all)
  const design = options.standardise ? standard : asGiven(standard)
  if (eventsOf(design.subjects) === 0) {
    throw new InputError(
      'The rows used hold no events, so no effect can be estimated. Check which value marks an event, or use "step-hazard" to bound the risk.',
      'columns',
    )
  }
  const followUp = pooledFollowUp(given, design)
  const [profiles, shown] = profilesToShow(given, design, profilesOf(design, options.profiles))
  const settings = settingsOf(shown, options)
  if (settings.times[settings.times.length - 1] > followUp.end) {
    throw new InputError(
      `Follow-up ends at ${formatNumber(followUp.end, 6)}, and the model says nothing of later times. ` +
        `Lower the option "${settings.horizon > followUp.end ? 'horizon' : 'at'}".`,
    )
  }
  const { prior, ...scaled } = priorOf(followUp, design.terms, options)
  const spread = untied(followUp, options)
  const columns = prior.fields.flatMap(({ term }) => (term ? [term.values] : []))
  const likelihood = new Likelihood(spread.followUp.all, columns)
  const risk = new RiskSet(spread.followUp.all)
  return {
    options: {
      ...options,
      ...settings.options,
      ...scaled.options,
      recordingUnit: spread.options.recordingUnit,
      profiles: profiles.map(({ values }) => values),
    },
    used: followUp.all.rows.length,
    notices: [given, design, scaled, spread]
      .flatMap(({ notices }) => notices)
      .concat(groupNotices, speedNotices(likelihood, prior)),
    settings,
    design,
    profiles,
    prior,
    likelihood,
    exits: spread.followUp.all.exit,
    logRate: Math.log(crudeRateOf(followUp.all)),
    quartiles: [...new Set([0.25, 0.5, 0.75].map((share) => risk.eventQuantile(share)))],
    middle: risk.eventQuantile(0.5),
    method: options.method,
  }
}

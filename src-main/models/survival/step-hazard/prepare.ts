import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { formatCount, formatNumber } from '../../../contract/wording.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { followUpOf } from '../follow-up.ts'
import { type Settings, settingsOf } from '../report/settings.ts'
import { RiskSet } from '../risk-set.ts'
import { untie } from '../ties.ts'
import { MAX_CHANGES, type Prior, priorOf, type StepHazardOptions } from './options.ts'
import { Tally } from './tally.ts'

/** The paper's cycle visits every distinct time, and takes minutes to converge with more than this many. */
const MAX_CYCLE_TIMES = 2000

export interface PreparedGroup {
  name: string
  tally: Tally
  /** Its subjects' exits, with any ties spread. */
  exits: Float64Array
  /** Of the event times: where the chains are watched. */
  quartiles: number[]
  /** The four edges of its early, middle and late stretches. */
  stretches: number[]
}

export interface PreparedSteps extends Prepared {
  settings: Settings
  prior: Prior
  groups: PreparedGroup[]
  method: StepHazardOptions['method']
  focus: 'hazard' | 'survival'
}

/** About a third of the events each, short of the thin tail; or thirds of the time where events are too few. */
function stretchesOf(risk: RiskSet, start: number, end: number): number[] {
  const byEvents = [risk.times[0], ...[1 / 3, 2 / 3, 0.97].map((share) => risk.eventQuantile(share))]
  const isUsable = risk.eventsUpTo(end) >= 6 && new Set(byEvents).size === 4
  return isUsable ? byEvents : [start, start + (end - start) / 3, end - (end - start) / 3, end]
}

export function prepare(data: Dataset, options: StepHazardOptions): PreparedSteps {
  const followUp = followUpOf(data, options.startTime)
  const { start, end } = followUp
  const settings = settingsOf(followUp, options)
  const { prior, ...scaled } = priorOf(followUp, options)
  const reach = end + MAX_CHANGES / prior.mu
  if (settings.times[settings.times.length - 1] > reach) {
    throw new InputError(
      `Follow-up ends at ${formatNumber(end)}, and curves can be continued only as far as ${formatNumber(reach)}. ` +
        `Lower the option "${settings.horizon > reach ? 'horizon' : 'at'}".`,
    )
  }
  const untied = untie(followUp, options)
  const groups = untied.followUp.groups.map((group) => {
    const risk = new RiskSet(group)
    return {
      name: group.name,
      exits: group.exit,
      tally: new Tally(risk, start, end, prior.shape === 'decreasing'),
      quartiles: [...new Set([0.25, 0.5, 0.75].map((share) => risk.eventQuantile(share)))],
      stretches: stretchesOf(risk, start, end),
    }
  })

  const notices: Notice[] = [...followUp.notices, ...scaled.notices, ...untied.notices]
  const times = sum(groups.map(({ tally }) => tally.times.length))
  const method = times > MAX_CYCLE_TIMES ? 'sweep' : options.method
  if (method !== options.method) {
    const text = `The paper's cycle is too slow for ${formatCount(times)} distinct times, so the fast sweep was used. The model is the same.`
    notices.push({ level: 'info', text })
  }
  const focus = options.focus ?? (groups.length > 1 ? 'survival' : 'hazard')
  return {
    options: { ...options, ...settings.options, ...scaled.options, ...untied.options, method, focus },
    used: followUp.all.rows.length,
    notices,
    settings,
    prior,
    groups,
    method,
    focus,
  }
}

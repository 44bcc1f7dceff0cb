/** Kaplan-Meier, Nelson-Aalen and their summaries as a result. */
import type { Estimate } from '../../../contract/result.ts'
import { countOf, formatCount, formatLevel, formatNumber } from '../../../contract/wording.ts'
import { estimateName, intervalWords, labelFor } from '../../estimates.ts'
import { type Conclusions, combine, type Prepared } from '../../model.ts'
import type { Design } from '../design.ts'
import { describeTime, eventsOf } from '../follow-up.ts'
import type { Limits } from '../kaplan-meier.ts'
import {
  classicalCurves,
  followUpTimeline,
  numbersAtRisk,
  observe,
  type Observed,
  thinStartNotices,
} from '../report/classical.ts'
import { withoutLoo } from '../report/leave-one-out.ts'
import type { Settings } from '../report/settings.ts'
import { reportCox, reportLogRank } from './comparisons.ts'

const MAX_DESCRIBED = 3

export interface PreparedSummaries extends Prepared {
  settings: Settings
  design?: Design
}

function estimateOf({ mean, se, lower, upper }: Partial<Limits> & { mean: number }, label: string): Estimate {
  const figures = Object.entries({ sd: se, lower, upper }).filter(([, figure]) => Number.isFinite(figure))
  return { mean, ...Object.fromEntries(figures), label }
}

function reportGroup({ followUp, at, horizon, level }: Settings, group: Observed): Conclusions {
  const { name, estimate, risk } = group
  const { start, unit, groups } = followUp
  const estimates: Conclusions['estimates'] = {}
  const median = estimateOf(estimate.median(level), labelFor('Median time to the event', name))
  const isReached = !Number.isNaN(median.mean)
  if (isReached) estimates[estimateName('median', name)] = median

  // Past the last exit the curve is known only if it has reached 0.
  const isKnown = (time: number): boolean => time <= risk.end || estimate.survivalAt(time, level).mean === 0
  const meanLabel = labelFor(`Mean time without the event up to ${describeTime(horizon, unit)}`, name)
  if (isKnown(horizon))
    estimates[estimateName('restrictedMean', name)] = estimateOf(
      estimate.restrictedMean(start, horizon, level),
      meanLabel,
    )
  for (const time of at.filter(isKnown)) {
    const label = labelFor(`Survival at ${describeTime(time, unit)}`, name)
    estimates[estimateName('survival', time, name)] = {
      ...estimateOf(estimate.survivalAt(time, level), label),
      format: 'percent',
    }
  }

  const counts = `${name ? `In "${name}", ` : ''}${formatCount(eventsOf(group))} of ${countOf(group.rows.length, 'subject')} had the event.`
  const middle = isReached
    ? `The median time to it is ${formatNumber(median.mean, 4)}${unit ? ` ${unit}` : ''}${median.lower === undefined ? '' : ` ${intervalWords(median, level)}`}.`
    : 'The median time to it lies beyond follow-up.'
  const text = `${name ? `"${name}" is` : 'The subjects are'} followed only to ${describeTime(risk.end, unit)}, so nothing is given for later times.`
  return {
    findings: groups.length > MAX_DESCRIBED ? [] : [`${counts} ${middle}`],
    estimates,
    blocks: [],
    notices: [horizon, ...at].every(isKnown) ? [] : [{ level: 'warning', text }],
  }
}

export function summarise({ settings, design }: PreparedSummaries): Conclusions {
  const groups = observe(settings.followUp.groups)
  const [kaplanMeier, nelsonAalen] = classicalCurves(settings, groups, 'figures')
  const band = `${formatLevel(settings.level)} confidence limits`
  const figures: Conclusions = {
    findings: [],
    estimates: {},
    blocks: [
      { ...kaplanMeier, id: 'survival', band },
      numbersAtRisk(settings, groups),
      { ...nelsonAalen, id: 'cumulative-hazard', band, placement: 'detail' },
      followUpTimeline(settings),
    ],
    notices: thinStartNotices(settings, groups),
  }
  return combine([
    figures,
    ...(groups.length > 1 ? [reportLogRank(settings, groups)] : []),
    ...groups.map((group) => reportGroup(settings, group)),
    ...(design ? [reportCox(design, settings.level)] : []),
    withoutLoo('Kaplan-Meier and Cox estimates have no posterior, and give no density to the time of a new event.'),
  ])
}

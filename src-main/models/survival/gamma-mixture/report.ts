/** What both mixtures report: the survival result from whole curves, lifetimes, parameters and a check of the fit. */
import type { Notice } from '../../../contract/notice.ts'
import type { Estimate } from '../../../contract/result.ts'
import { formatPercent } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { extent, quantileOfSorted, sorted } from '../../../numerics/statistics.ts'
import { estimateName, labelFor } from '../../estimates.ts'
import { combine, type Conclusions } from '../../model.ts'
import { describeTime, eventsOf, type Group } from '../follow-up.ts'
import { KaplanMeier } from '../kaplan-meier.ts'
import type { Path, StepHazardPath } from '../paths.ts'
import { looOfGroups } from '../report/leave-one-out.ts'
import { bandOf, type PosteriorCurve } from '../report/posterior-curves.ts'
import type { Settings } from '../report/settings.ts'
import { withSurvivalPrior } from '../report/survival-prior.ts'
import { survivalReport } from '../report/survival-report.ts'
import { RiskSet } from '../risk-set.ts'
import { priorReport } from './prior-report.ts'
import { type NamedMixture, parametersOf } from './sampler.ts'

/** A lifetime of more than this many times the follow-up counts as unbounded. */
const UNBOUNDED = 1000
const MISFIT_LEVEL = 0.95
const LEAST_EVENTS_TO_CHECK = 10

export const ASSUMPTIONS = [
  'The risk starts from 0 and can only rise with time.',
  'Being censored, or entering late, says nothing about the risk of the event.',
  'Subjects are independent of one another, and those of one group share one risk.',
  'Beyond follow-up the curves come from the prior, and so does part of each mean lifetime.',
]

/** Their posterior means can be infinite, so lifetimes are summarised by quantiles. */
function lifetimeEstimates({ followUp, level }: Settings, curves: PosteriorCurve[]): Conclusions['estimates'] {
  const bound = UNBOUNDED * followUp.end
  const estimates: Conclusions['estimates'] = {}
  const add = (name: string, label: string, values: number[]): void => {
    const ascending = sorted(values)
    const [median, lower, upper] = [0.5, (1 - level) / 2, (1 + level) / 2]
      .map((share) => quantileOfSorted(ascending, share))
      .map((value) => (Math.abs(value) < bound / 2 ? value : undefined))
    if (median !== undefined) estimates[name] = { mean: median, median, lower, upper, label } satisfies Estimate
  }
  const kinds: [string, string, (path: Path) => number][] = [
    ['meanLifetime', 'Mean', (path) => followUp.start + path.restrictedMean(Infinity)],
    ['medianLifetime', 'Median', (path) => path.median()],
  ]
  for (const [id, kind, read] of kinds) {
    const label = `${kind} lifetime, extrapolated where need be (posterior median)`
    const values = curves.map(({ paths }) => paths.map((path) => Math.min(bound, read(path))))
    curves.forEach(({ name }, index) => {
      add(estimateName(id, name), labelFor(label, name), values[index])
      if (index === 0) return
      const differences = values[index].map((value, draw) => value - values[0][draw])
      const first = curves[0].name
      add(estimateName(`${id}Difference`, `${name} - ${first}`), `${label}: ${name} minus ${first}`, differences)
    })
  }
  return estimates
}

/** Warns where the band and the Kaplan-Meier interval do not even overlap. */
function misfitNotices({ followUp }: Settings, group: Group, { paths }: PosteriorCurve): Notice[] {
  if (eventsOf(group) < LEAST_EVENTS_TO_CHECK) return []
  const risk = new RiskSet(group)
  const estimate = new KaplanMeier(risk)
  const checks = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1].map((share) => {
    const time = risk.eventQuantile(share)
    const seen = estimate.survivalAt(time, MISFIT_LEVEL)
    // Tied events make the estimate leap, and a smooth curve may pass anywhere through the leap.
    const before = estimate.survivalAt(time * (1 - 1e-12), MISFIT_LEVEL)
    const fitted = bandOf(paths.length, MISFIT_LEVEL, (draw) => paths[draw].survival(time))
    return { time, seen, fitted, gap: Math.max(fitted.lower - before.upper, (seen.lower || 0) - fitted.upper) }
  })
  const [worst] = checks.filter(({ gap }) => gap > 0).sort((a, b) => b.gap - a.gap)
  if (!worst) return []
  const text =
    `The fit does not follow the data${group.name ? ` of "${group.name}"` : ''}: at ${describeTime(worst.time, followUp.unit)} ` +
    `it puts survival at ${formatPercent(worst.fitted.mean)}, and the Kaplan-Meier estimate is ${formatPercent(worst.seen.mean)}. ` +
    'Either the risk falls at some time, or the prior does not suit these times. "Risk that changes in steps" (step-hazard) lets it fall.'
  return [{ level: 'warning', text }]
}

/** Before a group's first event its hazard can be next to 0, and a ratio of such hazards means nothing. */
function ratioTimesOf({ followUp, times }: Settings): Float64Array {
  const firstEvents = followUp.groups.map(({ exit, event }) => extent(exit.filter((_, i) => event[i]))[0])
  return times.filter((time) => firstEvents.every((first) => time > first))
}

export function mixtureReport(
  settings: Settings,
  mixtures: NamedMixture[],
  curves: PosteriorCurve<StepHazardPath>[],
  draws: Draws,
): Conclusions {
  const report = survivalReport(settings, curves, { draws, ratioTimes: ratioTimesOf(settings) })
  const caption = 'Shown from the time by which every group has had an event.'
  const blocks = report.blocks.map((block) => (block.id === 'hazard-ratio' ? { ...block, caption } : block))
  const parameters = mixtures.flatMap(parametersOf).map(({ name }) => [name, draws.estimate(name, settings.level)])
  const conclusions = combine([
    { ...report, blocks },
    { estimates: lifetimeEstimates(settings, curves) },
    { estimates: Object.fromEntries(parameters) },
    { notices: settings.followUp.groups.flatMap((group, index) => misfitNotices(settings, group, curves[index])) },
    looOfGroups(settings.followUp, curves),
  ])
  return withSurvivalPrior(conclusions, settings, priorReport(settings, mixtures))
}

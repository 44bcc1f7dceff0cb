import type { Block } from '../../../contract/result.ts'
import { formatNumber, formatProbability } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { mean } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName } from '../../estimates.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { describeTime } from '../follow-up.ts'
import { looReport } from '../report/leave-one-out.ts'
import { bandOf, curveColumns, type PosteriorCurve } from '../report/posterior-curves.ts'
import { posteriorNumbers } from '../report/posterior-numbers.ts'
import { type Settings, timeAxis } from '../report/settings.ts'
import { withSurvivalPrior } from '../report/survival-prior.ts'
import { survivalReport } from '../report/survival-report.ts'
import { concordanceReport, type FoldScore } from './cross-validation.ts'
import { scoredPartOf } from './pointwise.ts'
import type { PreparedGp } from './prepare.ts'
import { priorReport } from './prior-report.ts'
import { pathsOf, startsOf } from './view.ts'

/** Curves are said to cross when each is somewhere above the other by this much. Any two come close at the start. */
const CLEAR_LEAD = 0.02
/** From this probability a crossing is worth a sentence, which is hedged until it reaches the credible level. */
const LIKELY = 0.8
/** A Weibull shape whose mean is this near its limit is held back by it. */
const NEAR_LIMIT = 0.85
/** Figures, crossings and leave-one-out scores use this many draws, which are nearly independent. Estimates use all. */
const FIGURE_DRAWS = 1000

function crossingOf(
  { times, followUp, level }: Settings,
  reference: PosteriorCurve,
  curve: PosteriorCurve,
): Partial<Conclusions> {
  const followed = times.filter((time) => time <= followUp.end)
  const gaps = curve.paths.map((path, draw) =>
    followed.map((time) => path.survival(time) - reference.paths[draw].survival(time)),
  )
  const chance = mean(
    gaps.map((gap) => Number(gap.some((lead) => lead > CLEAR_LEAD) && gap.some((lead) => lead < -CLEAR_LEAD))),
  )
  const label = `Probability that the curves of ${curve.name} and ${reference.name} cross, each leading by ${100 * CLEAR_LEAD} points at some time`
  const estimates = {
    [estimateName('crossing', `${curve.name} - ${reference.name}`)]: {
      mean: chance,
      label,
      format: 'probability' as const,
    },
  }
  const average = followed.map((_, k) => mean(gaps.map((gap) => gap[k])))
  const [early, late] = [Math.min(...average), Math.max(...average)]
    .map((lead) => average.indexOf(lead))
    .sort((a, b) => a - b)
  if (chance < LIKELY || average[early] * average[late] >= 0) return { estimates }
  const when = followed[average.findIndex((lead, k) => k > early && lead * average[early] <= 0)]
  const [first, second] = average[early] > 0 ? [curve, reference] : [reference, curve]
  const finding =
    `The survival curves ${chance < level ? 'probably ' : ''}cross (probability ${formatProbability(chance)}): "${first.name}" is ahead until about ` +
    `${describeTime(Number(when.toPrecision(2)), followUp.unit)}, and "${second.name}" afterwards. A single hazard ratio would hide that.`
  return { estimates, findings: [finding] }
}

function processBlocks({ view, design, settings }: PreparedGp, snapshots: Float64Array[]): Block[] {
  return startsOf(view).map((start, j): Block => {
    const term = design.terms.at(j - 1)
    const isOfTime = view.isOfTime[j]
    const skipped = isOfTime ? 0 : view.subjects.length
    const rows = Array.from(view.points[j].subarray(skipped), (point, k) => ({
      x: isOfTime || !term ? point * view.timeScale : term.centre + term.scale * point,
      ...bandOf(snapshots.length, settings.level, (draw) => snapshots[draw][start + skipped + k]),
    }))
    const words =
      j === 0 || !term
        ? {
            id: 'process',
            title: 'Departure from the baseline',
            caption: 'At 0 the risk is that of the baseline, and it can rise to twice that.',
          }
        : {
            id: `effect[${term.name}]`,
            title: `Effect of "${term.label}"`,
            caption: `${isOfTime ? `For a rise of ${formatNumber(term.scale)} in "${term.name}". Above 0 the risk is raised.` : 'Higher values mean more risk.'} It is not a log hazard ratio: compare profiles for that.`,
          }
    return {
      ...words,
      kind: 'curve',
      placement: 'detail',
      legend: 'Posterior mean',
      axes: {
        x: isOfTime || !term ? timeAxis(settings.followUp) : { label: term.name },
        y: { label: 'Effect on the risk (logit scale)' },
      },
      guides: [{ axis: 'y', from: 0, label: 'No effect' }],
      columns: columnsFrom(rows),
    }
  })
}

function aheadBlocks(settings: Settings, [reference, ...others]: PosteriorCurve[]): Block[] {
  if (others.length === 0) return []
  const columns = curveColumns({ ...settings, times: settings.times.subarray(1) }, others, ({ paths }, time) => ({
    mean: mean(paths.map((path, draw) => Number(path.survival(time) > reference.paths[draw].survival(time)))),
  }))
  return [
    {
      id: 'probability-higher',
      title: `Probability that survival is above that of "${reference.name}"`,
      kind: 'curve',
      placement: 'detail',
      axes: { x: timeAxis(settings.followUp), y: { label: 'Probability', format: 'percent' } },
      guides: [{ axis: 'y', from: 0.5, label: 'Either way' }],
      columns,
    },
  ]
}

function baselineOf({ problem, settings: { level } }: PreparedGp, draws: Draws): Partial<Conclusions> {
  const b = {
    ...draws.estimateOf(draws.column('logB').map(Math.exp), level),
    label: 'Baseline rate (b), in scaled time',
  }
  if (problem.alpha !== undefined) return { estimates: { b } }
  const alpha = draws.estimate('alpha', level)
  const text = `The Weibull shape presses against its limit of ${problem.alphaMax}, so the risk may rise more steeply than is shown. Raise the option "alphaMax".`
  return {
    estimates: { b, alpha },
    notices: alpha.mean > NEAR_LIMIT * problem.alphaMax ? [{ level: 'info', text }] : [],
  }
}

export function summarise(prepared: PreparedGp, { draws, answers }: Evidence<FoldScore>): Conclusions {
  if (!draws) throw new Error('The Gaussian process has no draws to summarise.')
  const { settings, profiles, view } = prepared
  const positions = profiles.map((_, i) => i)
  const paths = draws.snapshots.map((draw) => pathsOf(view, draw, positions))
  const curves = profiles.map(({ name }, i) => ({ name, paths: paths.map((ofDraw) => ofDraw[i]) }))
  const drawn = curves.map((curve) => ({ ...curve, paths: evenlySpaced(curve.paths, FIGURE_DRAWS) }))
  const snapshots = evenlySpaced(draws.snapshots, FIGURE_DRAWS)
  const conclusions = combine([
    ...drawn.slice(1).map((curve) => crossingOf(settings, drawn[0], curve)),
    { ...survivalReport(settings, drawn), ...posteriorNumbers(settings, curves, draws) },
    concordanceReport(prepared, answers),
    baselineOf(prepared, draws),
    {
      blocks: [...aheadBlocks(settings, drawn), ...processBlocks(prepared, snapshots)],
    },
    looReport(settings.followUp, [scoredPartOf(prepared, snapshots)]),
  ])
  return withSurvivalPrior(conclusions, settings, priorReport(prepared))
}

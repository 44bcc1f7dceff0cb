import type { Block } from '../../../contract/result.ts'
import { drawExponential } from '../../../numerics/random.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName } from '../../estimates.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { PRIOR_CURVES, priorFrom, priorRng } from '../../priors.ts'
import { looOfGroups } from '../report/leave-one-out.ts'
import type { PosteriorCurve } from '../report/posterior-curves.ts'
import { type SurvivalPrior, withSurvivalPrior } from '../report/survival-prior.ts'
import { survivalReport } from '../report/survival-report.ts'
import { type Answer, fitsOf, type GroupFits, lengthsOf } from './fits.ts'
import { laplaceSurvival } from './laplace.ts'
import { periodOf, PeriodPath } from './periods.ts'
import type { Ready } from './prepare.ts'
import { alphaAt, drawPriorAlpha, oriented, problemOf } from './problem.ts'
import { sensitivityReport, shapeReport } from './report-checks.ts'
import { approximationReport, periodReport } from './report-periods.ts'

function curveOf(ready: Ready, group: GroupFits): PosteriorCurve<PeriodPath> {
  const { knots, options, prior, settings } = ready
  const { name, laplace } = group
  const [{ columns, exact }] = group.fits
  const starts = Float64Array.from(knots)
  const inTime = oriented(columns.slice(0, knots.length), options.shape)
  const paths = Array.from(
    columns[0],
    (_, draw) =>
      new PeriodPath(
        starts,
        starts.map((_, i) => inTime[i][draw]),
      ),
  )
  const known = laplace ?? exact
  if (!known) return { name, paths }
  const levels = oriented(known.levels, options.shape)
  const problem = problemOf(group, options.shape, prior)
  const survival =
    exact && !laplace ? exact.survival : lengthsOf(ready).map((lengths) => laplaceSurvival(problem, lengths))
  return {
    name,
    paths,
    exact: {
      hazard: (time) => levels[periodOf(knots, time)].mean,
      survival: (time) => survival[settings.times.indexOf(time)],
    },
  }
}

/** The hazard is drawn in steps, over the observed rates of the model's own periods. */
function onPeriods({ knots, groups, settings }: Ready, block: Block): Block {
  if (block.id === 'hazard' || block.id === 'hazard-ratio') return { ...block, shape: 'step' }
  if (block.id !== 'observed-rates') return block
  const rows = groups.flatMap(({ name, events, exposure }) =>
    knots.flatMap((x, i) => {
      const xEnd = Math.min(knots[i + 1] ?? Infinity, settings.followUp.end)
      return exposure[i] > 0 ? [{ x, xEnd, mean: events[i] / exposure[i], series: name || undefined }] : []
    }),
  )
  return { ...block, columns: columnsFrom(rows) }
}

/** Draws from the prior in the form of a fit, so that the same code reports them. */
function priorOf(ready: Ready): SurvivalPrior {
  const { knots, prior, settings } = ready
  const rng = priorRng()
  const groups = ready.groups.map(({ name, events, exposure }): GroupFits => {
    const alphas = new Float64Array(PRIOR_CURVES).map(() => drawPriorAlpha(rng, prior))
    let below = new Float64Array(PRIOR_CURVES)
    const levels = knots.map(() => (below = below.map((level, draw) => level + drawExponential(rng) / alphas[draw])))
    return { name, events, exposure, fits: [{ columns: [...levels, alphas] }], logEvidence: [] }
  })
  const alpha = priorFrom((probability) => alphaAt(prior, -Math.log1p(-probability)), settings.level)
  const alphas = Object.fromEntries(groups.map(({ name }) => [estimateName('alpha', name), alpha]))
  return {
    curves: groups.map((group) => curveOf(ready, group)),
    isShared: true,
    others: { ...periodReport(ready, groups).estimates, ...alphas },
  }
}

export function summarise(ready: Ready, evidence: Evidence<Answer>): Conclusions {
  const { draws } = evidence
  const groups = fitsOf(ready, evidence)
  const curves = groups.map((group) => curveOf(ready, group))
  const report = survivalReport(ready.settings, curves, { draws, first: 'hazard' })
  const [hazard, rates, ...blocks] = report.blocks.map((block) => onPeriods(ready, block))
  const conclusions = combine([
    { blocks: [hazard, rates] },
    periodReport(ready, groups, draws),
    approximationReport(ready, groups),
    shapeReport(ready, groups),
    { ...report, blocks },
    sensitivityReport(ready, groups),
    looOfGroups(ready.settings.followUp, curves, ready.exits),
  ])
  return withSurvivalPrior(conclusions, ready.settings, priorOf(ready))
}

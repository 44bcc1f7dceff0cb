/** Turns any method's answers into the result. */
import { dot } from '../../../numerics/cholesky.ts'
import { countBelow, mean } from '../../../numerics/statistics.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import type { Path } from '../paths.ts'
import { type Hazards, hazardsOfPaths, looReport, underHazards, withoutLoo } from '../report/leave-one-out.ts'
import type { PosteriorCurve } from '../report/posterior-curves.ts'
import { withSurvivalPrior } from '../report/survival-prior.ts'
import { survivalReport } from '../report/survival-report.ts'
import { readChains } from './chain.ts'
import { weightsOf } from './effects.ts'
import { Exposure } from './exposure.ts'
import { pathOf } from './hazard.ts'
import type { PreparedBathtub } from './prepare.ts'
import { priorReport } from './prior-report.ts'
import type { Fit } from './problem.ts'
import { reportEffects } from './report-effects.ts'
import { type NamedFit, reportChangePoint, reportImportance, reportShapes } from './report-shape.ts'
import { type Answer, fitsOf } from './tasks.ts'
import { trendsOf } from './trends.ts'

/** The draws' mean curve, with its small Monte Carlo error taken out where it is known and interpolated between. */
function through(known: Map<number, number>, paths: Path[], start: number): Path['survival'] {
  const drawn = (time: number): number => mean(paths.map((path) => path.survival(time)))
  const times = [start, ...known.keys(), Infinity]
  const ratios = [1, ...Array.from(known, ([time, value]) => (drawn(time) > 0 ? value / drawn(time) : 1))]
  ratios.push(ratios[ratios.length - 1])
  return (time) => {
    const k = Math.max(1, countBelow(times, time))
    const share = time === start ? 0 : (time - times[k - 1]) / (times[k] - times[k - 1])
    return known.get(time) ?? drawn(time) * (ratios[k - 1] + share * (ratios[k] - ratios[k - 1]))
  }
}

function curveOf({ name, hazards, exact }: NamedFit, start: number): PosteriorCurve {
  const paths = hazards.map((hazard) => pathOf(hazard))
  if (!exact) return { name, paths }
  const survival = exact.survival && through(exact.survival, paths, start)
  return { name, paths, exact: { hazard: (time) => exact.hazard.get(time) ?? NaN, survival } }
}

/** Resampled draws are worth less than their number, so their errors are widened for the worst group's weights. */
function withWeightError(part: Partial<Conclusions>, fits: Fit[]): Partial<Conclusions> {
  const factor = Math.max(
    ...fits.map(({ importance, hazards }) =>
      importance ? Math.sqrt(1 + hazards.length / importance.effectiveSize) : 1,
    ),
  )
  const estimates = Object.entries(part.estimates ?? {}).map(([name, estimate]) => [
    name,
    estimate.mcse ? { ...estimate, mcse: factor * estimate.mcse } : estimate,
  ])
  return { ...part, estimates: Object.fromEntries(estimates) }
}

function exposureAtMean({ problems, covariates }: PreparedBathtub, group: number, betas: Float64Array[]): Exposure {
  const { rows, prior } = problems[group]
  const exposure = new Exposure(rows, prior)
  if (!covariates) return exposure
  const beta = covariates.columns.map((_, a) => mean(betas.map((draw) => draw[a])))
  exposure.weigh(weightsOf(covariates, beta, new Float64Array(rows.exit.length)))
  return exposure
}

function looOf(prepared: PreparedBathtub, fits: Fit[], betas: Float64Array[]): Partial<Conclusions> {
  const { options, problems, covariates, settings } = prepared
  if (options.method === 'importance')
    return withoutLoo('Its draws are resampled by their weights, and so repeat. Set the option "method" to exact.')
  const { columns = [] } = covariates ?? {}
  const ratioOf = (subject: number, draw: number): number => {
    let total = 0
    for (let a = 0; a < columns.length; a++) total += columns[a][subject] * betas[draw][a]
    return Math.exp(total)
  }
  const parts = settings.followUp.groups.map((group, g) => {
    const baseline = hazardsOfPaths(fits[g].hazards.map((hazard) => pathOf(hazard)))
    const scaled: Hazards = {
      draws: baseline.draws,
      at: (subject, draw, time) => ratioOf(subject, draw) * baseline.at(subject, draw, time),
      upTo: (subject, draw, time) => ratioOf(subject, draw) * baseline.upTo(subject, draw, time),
    }
    return underHazards(group, covariates ? scaled : baseline, problems[g].rows.exit)
  })
  return looReport(settings.followUp, parts)
}

export function summarise(prepared: PreparedBathtub, evidence: Evidence<Answer>): Conclusions {
  const { settings, profiles } = prepared
  const { groups, start } = settings.followUp
  const { draws } = evidence
  const [unnamed, betas] = draws ? readChains(prepared, draws.snapshots) : [fitsOf(prepared, evidence), []]
  const fits = unnamed.map((fit, group) => ({
    ...fit,
    name: groups[group].name,
    trends: trendsOf(exposureAtMean(prepared, group, betas), fit.hazards),
  }))
  const curves =
    profiles?.map(({ name, x }) => ({
      name,
      paths: fits[0].hazards.map((hazard, draw) => pathOf(hazard, Math.exp(dot(x, betas[draw])))),
    })) ?? fits.map((fit) => curveOf(fit, start))
  const { blocks, ...common } = survivalReport(settings, curves, { draws, first: 'hazard' })
  const afterHazard = blocks.findIndex(({ id }) => id === 'survival')
  const conclusions = combine([
    { blocks: blocks.slice(0, afterHazard) },
    ...fits.map(reportImportance),
    ...reportShapes(prepared, fits),
    withWeightError(combine(reportChangePoint(prepared, fits, draws)), fits),
    reportEffects(prepared, draws),
    withWeightError(common, fits),
    // The shape is the question here, so differences between curves wait until they are asked for.
    {
      blocks: blocks
        .slice(afterHazard)
        .map((block) => (block.id === 'survival-difference' ? { ...block, placement: 'detail' } : block)),
    },
    looOf(prepared, fits, betas),
  ])
  return withSurvivalPrior(conclusions, settings, priorReport(prepared))
}

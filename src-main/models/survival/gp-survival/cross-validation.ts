/** Harrell's concordance on rows that a fit has not seen, for this model and for Cox's. */
import type { Estimate } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { mean, variance } from '../../../numerics/statistics.ts'
import type { Conclusions, Task } from '../../model.ts'
import { fitCox } from '../cox.ts'
import { describeTime, keep } from '../follow-up.ts'
import { columnsFrom } from '../report/tables.ts'
import { gradientWalker } from './gradient-walker.ts'
import type { PreparedGp } from './prepare.ts'
import { type Case, cellEdges, typicalTime } from './problem.ts'
import { drawOf, pathsOf, viewOf } from './view.ts'

/** Only the order of posterior means is needed, which a short chain settles. */
const WARMUP = 100
const DRAWS = 200

/** NaN where no pair can be ranked, or Cox's model has no estimate. */
export interface FoldScore {
  rows: number
  gp: number
  cox: number
}

/** A pair counts when one's event surely came while the other was at risk. Tied risks count one half. */
export function concordance(cases: Case[], risks: ArrayLike<number>): number {
  let pairs = 0
  let agreed = 0
  cases.forEach(({ right }, i) => {
    cases.forEach((other, j) => {
      const isLater = right < other.left || (right === other.left && other.right > right)
      if (!isLater || other.entry >= right) return
      pairs++
      agreed += (1 + Math.sign(risks[i] - risks[j])) / 2
    })
  })
  return agreed / pairs
}

/** Cox's model cannot take an interval, so it is given the middle. */
function coxRisks(
  { design, problem: { cases } }: PreparedGp,
  isTraining: (i: number) => boolean,
  tested: Case[],
): number[] {
  const times = { entry: Float64Array.from(cases, ({ entry }) => entry), exit: Float64Array.from(cases, typicalTime) }
  const [subjects] = keep({ ...design.subjects, ...times }, isTraining)
  const terms = design.terms.map((term) => ({ ...term, scale: 1, values: term.values.filter((_, i) => isTraining(i)) }))
  const cox = fitCox({ ...design, subjects, terms })
  return tested.map(({ x }) => cox?.coefficients.reduce((total, beta, j) => total + beta * x[j + 1], 0) ?? NaN)
}

/** The rows are dealt out to the folds in turn. Curves may cross, so risk is minus the restricted mean. */
export function tasks(prepared: PreparedGp): Task<FoldScore>[] {
  const {
    problem,
    options,
    settings,
    view: { timeScale },
  } = prepared
  const folds = options.crossValidate ? options.folds : 0
  return Array.from({ length: folds }, (_, fold) => (rng, onProgress) => {
    const isTraining = (i: number): boolean => i % folds !== fold
    const tested = problem.cases.filter((_, i) => !isTraining(i))
    const training = { ...problem, cases: problem.cases.filter((_, i) => isTraining(i)) }
    const horizon = settings.horizon / timeScale
    const edges = cellEdges(training.cases, problem.edges[0], horizon, options.cells)
    const view = viewOf(training, { edges, timeScale: 1, subjects: tested.map(({ x }) => x) })
    const walker = gradientWalker(training, view.points, rng, WARMUP)
    const everyone = tested.map((_, i) => i)
    const risks = new Float64Array(tested.length)
    for (let step = 0; step < WARMUP + DRAWS; step++) {
      walker.step(step < WARMUP)
      if (step >= WARMUP)
        pathsOf(view, drawOf(walker), everyone).forEach((path, i) => (risks[i] -= path.restrictedMean(horizon)))
      onProgress(step / (WARMUP + DRAWS))
    }
    return {
      rows: tested.length,
      gp: concordance(tested, risks),
      cox: concordance(tested, coxRisks(prepared, isTraining, tested)),
    }
  })
}

export function concordanceReport({ settings, problem }: PreparedGp, scores: FoldScore[]): Partial<Conclusions> {
  if (scores.length === 0) return {}
  const scored = scores.filter(({ gp, cox }) => Number.isFinite(gp + cox))
  const lost = scores.length - scored.length
  const text = `In ${lost} of the ${scores.length} folds no pair could be ranked or Cox's model had no estimate`
  if (scored.length < 2)
    return {
      notices: [{ level: 'warning', text: `${text}, so there is no concordance. Use fewer folds or covariates.` }],
    }
  const average = (read: (score: FoldScore) => number, label: string): Estimate => ({
    mean: mean(scored.map(read)),
    label,
  })
  const estimates = {
    concordance: average(({ gp }) => gp, 'Cross-validated concordance'),
    coxConcordance: average(({ cox }) => cox, "Cross-validated concordance of Cox's model"),
    concordanceDifference: average(({ gp, cox }) => gp - cox, "Concordance minus that of Cox's model"),
  }
  const error = Math.sqrt(variance(scored.map(({ gp, cox }) => gp - cox)) / scored.length)
  const hasIntervals = problem.cases.some(({ left, right }) => left < right && right < Infinity)
  const finding =
    `On rows left out of the fit, the concordance is ${formatNumber(estimates.concordance.mean)}, against ${formatNumber(estimates.coxConcordance.mean)} ` +
    `for Cox's model; 0.5 is chance. From fold to fold, the difference has a standard error of about ${formatNumber(error, 2)}.`
  return {
    findings: [finding],
    estimates,
    notices: lost > 0 ? [{ level: 'warning', text: `${text}. They are left out of the averages.` }] : [],
    blocks: [
      {
        id: 'concordance',
        title: 'Concordance in each fold',
        caption:
          `The share of pairs in which the one with the earlier event was given the shorter mean time up to ${describeTime(settings.horizon, settings.followUp.unit)}.` +
          (hasIntervals ? " Cox's model is fitted to the middles of the intervals." : ''),
        kind: 'table',
        headings: {
          fold: { label: 'Fold', format: 'integer' },
          rows: { label: 'Rows', format: 'integer' },
          gp: { label: 'This model' },
          cox: { label: 'Cox' },
        },
        columns: columnsFrom(scores.map((score, fold) => ({ fold: fold + 1, ...score }))),
      },
    ],
  }
}

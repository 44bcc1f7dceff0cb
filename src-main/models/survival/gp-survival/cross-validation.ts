/** Harrell's concordance on rows that a fit has not seen, for this model and for Cox's. */
import type { Notice } from '../../../contract/notice.ts'
import type { Estimate } from '../../../contract/result.ts'
import { formatNumber, listOf } from '../../../contract/wording.ts'
import { diagnosticsOf } from '../../../inference/draws.ts'
import { mean, variance } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import type { Conclusions, Task } from '../../model.ts'
import { fitCox } from '../cox.ts'
import { describeTime, keep } from '../follow-up.ts'
import { gradientWalker } from './gradient-walker.ts'
import type { PreparedGp } from './prepare.ts'
import { type Case, cellEdges, typicalTime } from './problem.ts'
import { drawOf, pathsOf, viewOf } from './view.ts'

/** Only the order of posterior means is needed, which short chains settle, and which a looser R-hat than usual allows. */
const CHAINS = 2
const WARMUP = 100
const DRAWS = 120
const MAX_RHAT = 1.1

/** NaN where no pair can be ranked, or Cox's model has no estimate. */
export interface FoldScore {
  rows: number
  gp: number
  cox: number
  /** The largest, over the predictions for the fold's rows. */
  rhat: number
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

/** Each row's predicted times come chain after chain. Curves may cross, so risk is minus the restricted mean. */
export function rankingOf(tested: Case[], times: Float64Array[]): Pick<FoldScore, 'gp' | 'rhat'> {
  return {
    gp: concordance(
      tested,
      times.map((drawn) => -mean(drawn)),
    ),
    rhat: times.reduce((worst, drawn) => Math.max(worst, diagnosticsOf(drawn, CHAINS).rhat ?? 1), 1),
  }
}

/** The rows are dealt out to the folds in turn. */
export function tasks(prepared: PreparedGp): Task<FoldScore>[] {
  const {
    problem,
    options,
    settings,
    view: { timeScale },
  } = prepared
  const folds = options.compare ? options.folds : 0
  return Array.from({ length: folds }, (_, fold) => (rng, onProgress) => {
    const isTraining = (i: number): boolean => i % folds !== fold
    const tested = problem.cases.filter((_, i) => !isTraining(i))
    const training = { ...problem, cases: problem.cases.filter((_, i) => isTraining(i)) }
    const horizon = settings.horizon / timeScale
    const edges = cellEdges(training.cases, problem.edges[0], horizon, options.cells)
    const view = viewOf(training, { edges, timeScale: 1, subjects: tested.map(({ x }) => x) })
    const everyone = tested.map((_, i) => i)
    const times = tested.map(() => new Float64Array(CHAINS * DRAWS))
    for (let chain = 0; chain < CHAINS; chain++) {
      const walker = gradientWalker(training, view.points, rng, WARMUP)
      for (let draw = -WARMUP; draw < DRAWS; draw++) {
        walker.step(draw < 0)
        if (draw >= 0) {
          const paths = pathsOf(view, drawOf(walker), everyone)
          paths.forEach((path, i) => (times[i][chain * DRAWS + draw] = path.restrictedMean(horizon)))
        }
        onProgress((chain + (WARMUP + draw) / (WARMUP + DRAWS)) / CHAINS)
      }
    }
    const { gp, rhat } = rankingOf(tested, times)
    return {
      rows: tested.length,
      gp,
      cox: concordance(tested, coxRisks(prepared, isTraining, tested)),
      rhat,
    }
  })
}

function unsettledNotices(scores: FoldScore[]): Notice[] {
  const folds = scores.flatMap(({ rhat }, fold) => (rhat > MAX_RHAT ? [String(fold + 1)] : []))
  const text =
    `In ${folds.length > 1 ? 'folds' : 'fold'} ${listOf(folds)} of the test against Cox's model, the chains disagree on some predictions ` +
    `(R-hat above ${MAX_RHAT}), so this model's concordance is rough. See whether it holds with another seed.`
  return folds.length > 0 ? [{ level: 'warning', text }] : []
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
    notices: [
      ...(lost > 0 ? [{ level: 'warning' as const, text: `${text}. They are left out of the averages.` }] : []),
      ...unsettledNotices(scores),
    ],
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
          rhat: { label: 'Largest R-hat' },
        },
        columns: columnsFrom(scores.map((score, fold) => ({ fold: fold + 1, ...score }))),
      },
    ],
  }
}

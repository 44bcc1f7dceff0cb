import type { Notice } from '../../../contract/notice.ts'
import type { Estimate } from '../../../contract/result.ts'
import { formatNumber, formatPercent, listOf } from '../../../contract/wording.ts'
import { findRoot } from '../../../numerics/roots.ts'
import { mean, variance } from '../../../numerics/statistics.ts'
import type { Conclusions, Evidence } from '../../model.ts'
import { type CrossValidation, krige, KRIGING_NEIGHBOURS, MOST_KRIGED_TOGETHER, scorePredictions } from '../kriging.ts'
import type { MarkCovariance } from '../mark-covariance.ts'
import { splitByFold, valuesAt } from '../marks.ts'
import { rasterOf } from '../raster.ts'
import { misfitOf, variogramBlocks } from '../variogram.ts'
import { comparisonBlock, isMapLocal, mapBlocks, observedBlock, placesBlock } from './figures.ts'
import { COVARIANCE_LABELS } from './options.ts'
import type { Kriging } from './prepare.ts'
import { simulatedBlock } from './simulate.ts'

/** Marks count as unrelated below this correlation. */
const FADED = 0.05

/** The familiar prediction: the mean of the marks in the other folds. */
function crossValidateMean(values: Float64Array, foldOf: Int32Array): CrossValidation {
  const prediction = new Float64Array(values.length)
  for (const fold of new Set(foldOf)) {
    const { kept, hidden } = splitByFold(foldOf, fold)
    const average = mean(valuesAt(values, kept))
    for (const event of hidden) prediction[event] = average
  }
  return scorePredictions(values, prediction)
}

/** Whether one's squared errors are smaller than the other's by over two standard errors of their paired difference. */
function isClearlyBetter(values: Float64Array, one: CrossValidation, other: CrossValidation): boolean {
  const gains = values.map((value, i) => (other.prediction[i] - value) ** 2 - (one.prediction[i] - value) ** 2)
  return mean(gains) > Math.max(1e-3 * one.meanSquaredError, 2 * Math.sqrt(variance(gains) / gains.length))
}

function chosenOf({ candidates, options }: Kriging, answers: CrossValidation[]): number {
  if (options.covariance !== 'auto') return candidates.findIndex(({ name }) => name === options.covariance)
  // The sum often reduces to one of its parts, which is then the simpler name for the same fit.
  const least = Math.min(...answers.map((answer) => answer.meanSquaredError))
  return answers.findIndex((answer) => answer.meanSquaredError <= least * (1 + 1e-4))
}

function findingsOf(prepared: Kriging, answers: CrossValidation[], chosen: number, plain: CrossValidation): string[] {
  const { pattern, candidates, variogram } = prepared
  const [{ name, values }] = pattern.marks
  const { covariance } = candidates[chosen]
  const [error, plainError] = [answers[chosen], plain].map((answer) => formatNumber(Math.sqrt(answer.meanSquaredError)))
  const errors = `the typical (root mean square) error is ${error}, against ${plainError} from the mean alone`
  if (!isClearlyBetter(values, answers[chosen], plain))
    return [`Nearby events do not clearly help to predict "${name}": ${errors}. Read the map with caution.`]

  const gain = formatPercent(1 - answers[chosen].meanSquaredError / plain.meanSquaredError)
  const findings = [`Nearby events help to predict "${name}": ${errors}. That removes ${gain} of the squared error.`]
  // The best predictor may stray from the variogram at long distances, so the range comes from the closest fit.
  const misfits = candidates.map((candidate) => misfitOf(variogram, candidate.covariance))
  const closest = candidates[misfits.indexOf(Math.min(...misfits))].covariance
  const excess = (distance: number): number => closest.at(distance) - FADED * closest.sill
  const { length } = pattern.units
  if (excess(variogram.reach) > 0) {
    findings.push(`Marks are still alike at ${formatNumber(variogram.reach)} ${length}, the largest distance examined.`)
  } else if (excess(0) > 0) {
    findings.push(
      `Marks are alike up to about ${formatNumber(findRoot(excess, 0, variogram.reach), 2)} ${length} apart.`,
    )
  }
  if (candidates.length === 1) return findings
  const labelOf = (i: number): string => `"${COVARIANCE_LABELS[candidates[i].name]}"`
  const others = [...candidates.keys()].filter((i) => i !== chosen)
  const better = others.filter((i) => isClearlyBetter(values, answers[i], answers[chosen]))
  const worse = others.filter((i) => isClearlyBetter(values, answers[chosen], answers[i]))
  const verdict =
    better.length > 0
      ? `It predicts worse than ${listOf(better.map(labelOf))}.`
      : worse.length > 0
        ? `It predicts better than ${listOf(worse.map(labelOf))}.`
        : 'No other predicts clearly better or worse.'
  const hasDisc = covariance.parts.some((part) => part.shape === 'disc' && part.variance > 0)
  const caution = hasDisc ? ' A good fit of disc overlap does not show that marks depend on crowding.' : ''
  return [...findings, `The map uses the covariance ${labelOf(chosen)}. ${verdict}${caution}`]
}

/** The generalised least squares mean, which is the prediction for a place unrelated to every event. */
function meanEstimate({ pattern, used }: Kriging, covariance: MarkCovariance): Record<string, Estimate> {
  if (used > MOST_KRIGED_TOGETHER) return {}
  const [{ name, values }] = pattern.marks
  const far = { x: Float64Array.of(Infinity), y: Float64Array.of(Infinity) }
  const kriged = krige(pattern, values, covariance, far, { withVariance: true })
  const sd = Math.sqrt(Math.max(0, kriged.variance[0] - covariance.sill))
  return { mean: { mean: kriged.prediction[0], sd, label: `Mean "${name}", allowing for the likeness of neighbours` } }
}

export function summariseKriging(prepared: Kriging, { answers, rng }: Evidence<CrossValidation>): Conclusions {
  const { pattern, candidates, variogram, foldOf, options } = prepared
  const chosen = chosenOf(prepared, answers)
  const { covariance } = candidates[chosen]
  const plain = crossValidateMean(pattern.marks[0].values, foldOf)
  const raster = rasterOf(pattern.window, options.resolution)
  const notices: Notice[] = []
  if (isMapLocal(prepared, raster))
    notices.push({ level: 'info', text: `Each cell is predicted from its ${KRIGING_NEIGHBOURS} nearest events.` })
  const curves = candidates.map(({ name, covariance }) => ({ label: COVARIANCE_LABELS[name], covariance }))
  return {
    findings: findingsOf(prepared, answers, chosen, plain),
    notices,
    estimates: {
      ...meanEstimate(prepared, covariance),
      mse: { mean: answers[chosen].meanSquaredError, label: 'Mean squared error of kriging' },
      mseOfMean: { mean: plain.meanSquaredError, label: 'Mean squared error of the mean alone' },
    },
    blocks: [
      ...mapBlocks(prepared, covariance, raster),
      ...(options.at.length > 0 ? [placesBlock(prepared, covariance)] : []),
      ...variogramBlocks(pattern, variogram, curves, 'main'),
      comparisonBlock(prepared, answers),
      observedBlock(prepared, answers[chosen]),
      ...(options.simulate ? [simulatedBlock(pattern.window, options, rng)] : []),
    ],
  }
}

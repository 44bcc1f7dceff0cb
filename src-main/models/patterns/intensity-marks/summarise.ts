/** The findings, estimates and blocks of a fit. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatNumber, formatProbability } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { mean, shareOf, variance } from '../../../numerics/statistics.ts'
import { intervalText } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { withPriors } from '../../priors.ts'
import { eventsBlock } from '../pattern.ts'
import { type Comparison, crossValidationBlock, errorsOf, separateFitsBlock } from './comparison.ts'
import { contrastBlocks, intensityMap, intensityOf, markMaps, predictionTables, relationBlocks } from './figures.ts'
import { likeliestDraws } from './predict.ts'
import type { PreparedFit } from './prepare.ts'
import { priorsOf } from './prior-report.ts'
import type { MarkModel, Problem } from './problem.ts'
import { edgeNotices, logProbabilitiesOf, rangesBlock } from './ranges.ts'
import { type Draw, drawOf, forMark, quantitiesOf } from './sampler.ts'
import { simulate, simulatedBlock, TOO_MANY } from './simulate.ts'

const MOST_FIELD_DRAWS = 1000
const MOST_PREDICTING_DRAWS = 400
/** A smaller share of kriging's error is not worth calling better or worse. */
const LEAST_GAIN = 0.02
/** An error in the field's variance moves b by a tenth or so, which matters once b is known to within this share. */
const SHARP_SHARE = 0.25

function slopeFinding(name: string, change: Estimate, rising: number, level: number): string {
  const [direction, probability] = rising > 0.5 ? ['larger', rising] : ['smaller', 1 - rising]
  const verdict =
    probability >= (1 + level) / 2
      ? `Where events are more crowded, ${name} is ${direction}`
      : `It is not clear that ${name} changes with crowding; it may be ${direction} in crowded places`
  return (
    `${verdict} (probability ${formatProbability(probability)}). From the 10th to the 90th percentile of the intensity ` +
    `at the events it changes by ${formatNumber(change.mean)} (${intervalText(change, level)}), once the likeness of nearby marks is allowed for.`
  )
}

/** The means of `values` in the least and the most crowded fifth of the events. */
function meansAtEnds(values: Float64Array, atEvents: Float64Array): [number, number] {
  const ascending = [...atEvents.keys()].sort((i, j) => atEvents[i] - atEvents[j]).map((i) => values[i])
  const fifth = Math.round(values.length / 5)
  return [mean(ascending.slice(0, fifth)), mean(ascending.slice(-fifth))]
}

function observedFinding(
  { name, values }: MarkModel,
  atEvents: Float64Array,
  slope: number,
  residualSd: number,
): string {
  const [sparse, crowded] = meansAtEnds(values, atEvents)
  const [low, high] = meansAtEnds(atEvents, atEvents)
  const isMissed = Math.abs(crowded - sparse - slope * (high - low)) > residualSd
  return (
    `With no such allowance, ${name} averages ${formatNumber(sparse)} in the least crowded fifth of the events and ` +
    `${formatNumber(crowded)} in the most crowded.` +
    (isMissed
      ? ' The fitted line misses much of that gap, so the link may be curved, or act over a wider area than one cell.'
      : '')
  )
}

function predictionFinding({ problem }: PreparedFit, answers: Comparison[], k: number): string {
  const [own, kriging, flat] = (['model', 'kriging', 'mean'] as const).map((method) =>
    errorsOf(problem, answers, k, method),
  )
  const gains = kriging.map((error, i) => error - own[i])
  const isClear =
    Math.abs(mean(gains)) > Math.max(LEAST_GAIN * mean(kriging), 2 * Math.sqrt(variance(gains) / gains.length))
  const verdict = isClear ? (mean(gains) > 0 ? 'better than' : 'worse than') : 'about as well as'
  return (
    `The model predicts hidden values of ${problem.marks[k].name} ${verdict} kriging: its mean absolute error is ` +
    `${formatNumber(mean(own))}, against ${formatNumber(mean(kriging))} for kriging and ${formatNumber(mean(flat))} for the mean mark.`
  )
}

function plugInFinding({ marks, isSpreadFree }: Problem, estimates: Record<string, Estimate>): string {
  if (isSpreadFree) return 'The range of the clustering was held fixed, so the intervals are a little too narrow.'
  const isSharp = marks.some((_, k) => {
    const { mean, sd = 0 } = estimates[forMark('b', k)]
    return sd < SHARP_SHARE * Math.abs(mean)
  })
  return (
    'The strength and range of the clustering were held fixed, so the intervals are too narrow' +
    (isSharp
      ? ', and that for b may be much too narrow. Refit the strength of the clustering before quoting b.'
      : ', but only a little for a slope as uncertain as this.')
  )
}

/** A new pattern at the posterior means under the likeliest candidate, or at the values that the analyst gave. */
function simulation({ problem, pattern, raster, options }: PreparedFit, draws: Draw[], rng: Rng): Block[] {
  const likeliest = likeliestDraws(draws)
  const meansOf = (value: (draw: Draw, k: number) => number): number[] =>
    problem.marks.map((_, k) => mean(likeliest.map((draw) => value(draw, k))))
  const truth = {
    field: problem.field,
    intercepts: options.simulatedIntercepts ?? meansOf(({ coefficients }, k) => coefficients[2 * k]),
    slopes: options.simulatedSlopes ?? meansOf(({ coefficients }, k) => coefficients[2 * k + 1]),
    sds: meansOf(({ sds }, k) => sds[k]),
    candidate: problem.candidates[likeliest[0].choice],
    rho: options.simulatedRho ?? mean(likeliest.map(({ rho }) => rho)),
  }
  const simulated = simulate(pattern, raster, truth, rng)
  const caption = 'A new intensity, events and marks from the fitted model. If it suits the data, they look alike.'
  return simulated ? [simulatedBlock(simulated, options.transform, { caption, placement: 'detail' })] : []
}

export function summariseFit(prepared: PreparedFit, draws: Draws, answers: Comparison[], rng: Rng): Conclusions {
  const { problem, pattern, options } = prepared
  const { marks, field } = problem
  const { level, compare } = options
  const { units } = pattern
  const states = draws.snapshots.map((snapshot) => drawOf(snapshot, problem))
  const fields = evenlySpaced(
    states.filter(({ intensity }) => intensity.length > 0),
    MOST_FIELD_DRAWS,
  )
  const predicting = evenlySpaced(fields, MOST_PREDICTING_DRAWS)

  const bySite = intensityOf(prepared, fields)
  const atEvents = Float64Array.from(problem.sites, (site) => bySite[site].mean)

  const estimates: Record<string, Estimate> = {}
  for (const { name } of quantitiesOf(problem, units)) {
    const isListedAlone = name === 'nugget' && options.nuggets?.length === 1
    if (!name.endsWith('LogLikelihood') && !isListedAlone) estimates[name] = draws.estimate(name, level)
  }
  const findings = marks.map(({ name }, k) => {
    const rising = shareOf(draws.column(forMark('b', k)), (b) => b > 0)
    estimates[forMark('probabilityIncreasing', k)] = {
      mean: rising,
      label: `Probability that ${name} rises with the intensity`,
      format: 'percent',
    }
    return slopeFinding(name, estimates[forMark('change', k)], rising, level)
  })
  marks.forEach((mark, k) => {
    findings.push(
      observedFinding(mark, atEvents, estimates[forMark('b', k)].mean, estimates[forMark('residualSd', k)].mean),
    )
  })
  estimates.fieldMean = { mean: field.mean, label: `Mean of the log of events per ${units.area} (held fixed)` }
  estimates.fieldVariance ??= { mean: field.variance, label: 'Variance of the log intensity (held fixed)' }
  estimates.fieldRange = { mean: field.range, label: `Range of the log intensity (${units.length}; held fixed)` }
  if (marks.length === 2) {
    findings.push(
      `Beyond what crowding explains, the two marks of an event have a correlation of ${formatNumber(estimates.rho.mean, 2)} (${intervalText(estimates.rho, level)}).`,
    )
  }
  if (compare) findings.push(...marks.map((_, k) => predictionFinding(prepared, answers, k)))
  findings.push(plugInFinding(problem, estimates))

  const logProbabilities = logProbabilitiesOf(problem, states)
  const simulated = simulation(prepared, states, rng)
  const blocks = [
    ...marks.flatMap((_, k) => relationBlocks(prepared, states, atEvents, k)),
    intensityMap(prepared, bySite),
    ...markMaps(prepared, predicting),
    ...predictionTables(prepared, predicting),
    ...(compare ? [crossValidationBlock(problem, answers)] : []),
    ...(compare && marks.length === 2 ? [separateFitsBlock(problem, answers, estimates)] : []),
    rangesBlock(problem, logProbabilities, units),
    ...contrastBlocks(prepared),
    ...simulated,
    eventsBlock(pattern.all),
  ]
  const notices = edgeNotices(problem, logProbabilities, units)
  if (simulated.length === 0) notices.push({ level: 'info', text: `${TOO_MANY}, so no simulated pattern is shown.` })
  return withPriors({ findings, estimates, blocks, notices }, priorsOf(problem, level))
}

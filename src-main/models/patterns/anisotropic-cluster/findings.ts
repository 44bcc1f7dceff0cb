/** The fit in sentences, and the warnings about it. */
import type { Notice } from '../../../contract/notice.ts'
import type { Estimate } from '../../../contract/result.ts'
import { formatLevel, formatNumber, formatProbability } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { mean, quantileOfSorted, shareOf, sorted } from '../../../numerics/statistics.ts'
import { Ellipse } from './ellipse.ts'
import type { PreparedFit } from './prepare.ts'
import type { Range } from './prior.ts'
import { type Draw, slopeName, SLOPE_TARGETS } from './sampler.ts'

type Estimates = Record<string, Estimate>

const WEAK_ALPHA = 1.5
/** A cluster with this spread, as a share of the window's side, has a 95% ellipse three quarters as long as that side. */
const WIDE_SHARE = 0.15
/** A posterior piles up at a bound when over this share of it lies within a twentieth of that bound's value. */
const PILED_SHARE = 0.05
/** Centres matter up to about this many standard deviations beyond the window. */
const NEEDED_MARGIN = 2.5

function withLimits(
  { mean: average, median = average, lower = average, upper = average }: Estimate,
  unit: string = '',
): string {
  return `${formatNumber(median)}${unit} (${formatNumber(lower)} to ${formatNumber(upper)})`
}

/** The share of draws of (p, q) that lie nearer their mean than round clusters do, in Mahalanobis distance. */
function shareNearerThanRound(p: Float64Array, q: Float64Array): number {
  const [meanP, meanQ] = [mean(p), mean(q)]
  const [dp, dq] = [p.map((value) => value - meanP), q.map((value) => value - meanQ)]
  const moment = (a: Float64Array, b: Float64Array): number => mean(a.map((value, draw) => value * b[draw]))
  const scatter = new Ellipse().set(moment(dp, dp), moment(dq, dq), moment(dp, dq))
  return mean(dp.map((value, draw) => Number(scatter.squared(value, dq[draw]) < scatter.squared(meanP, meanQ))))
}

function shapeFindings(
  { problem, pattern, options, rotation }: PreparedFit,
  estimates: Estimates,
  draws: Draws,
): string[] {
  const unit = ` ${pattern.units.length}`
  const spread = `A cluster's spread (standard deviation)${problem.covariates.length > 0 ? ', at the mean of each covariate,' : ''} is`
  if (problem.spread.form === 'round')
    return [`${spread} ${withLimits(estimates.sigma1, unit)}, taking clusters to be round.`]
  if (problem.spread.form === 'axes') {
    const second = draws.column('sigma2')
    const longer = mean(draws.column('sigma1').map((first, draw) => Number(first > second[draw])))
    const axes =
      rotation === 0
        ? ['the x axis', 'the y axis']
        : [`the first axis, ${formatNumber(rotation)} degrees anticlockwise from the x axis (east),`, 'the second']
    const picked =
      options.rotation === 'sector-k'
        ? ' That direction was picked from the same events, which overstates the evidence.'
        : ''
    return [
      `${spread} ${withLimits(estimates.sigma1, unit)} along ${axes[0]} and ${withLimits(estimates.sigma2, unit)} along ${axes[1]}.`,
      `The probability that clusters are longer along the first of these axes is ${formatProbability(longer)}.${picked}`,
    ]
  }
  const region = `the ${formatLevel(options.level)} credible region of shapes`
  const isStretched = shareNearerThanRound(draws.column('stretch'), draws.column('skew')) > options.level
  return [
    `${spread} ${withLimits(estimates.longAxis, unit)} along its long axis and ${withLimits(estimates.shortAxis, unit)} across.`,
    isStretched
      ? `The clusters are stretched: round ones lie outside ${region}. The long axis points ${withLimits(estimates.direction, ' degrees')} anticlockwise from the x axis (east).`
      : `There is no clear sign that the clusters are stretched: round ones lie within ${region}.`,
  ]
}

function slopeFindings({ problem: { spread, covariates } }: PreparedFit, estimates: Estimates): string[] {
  return spread.slopes.map((slope) => {
    const { name, sd } = covariates[slope.covariate]
    const { median = 0, lower = 0, upper = 0 } = estimates[slopeName(slope, covariates)]
    const factor = withLimits({ mean: Math.exp(median * sd), lower: Math.exp(lower * sd), upper: Math.exp(upper * sd) })
    const verdict = lower > 0 ? 'grows with' : upper < 0 ? 'shrinks with' : 'shows no clear link to'
    return `The ${SLOPE_TARGETS[slope.on]} ${verdict} "${name}": a rise of ${formatNumber(sd)} (one standard deviation) multiplies it by ${factor}.`
  })
}

export function findingsOf(prepared: PreparedFit, estimates: Estimates, draws: Draws): string[] {
  return [
    `The study window holds about ${withLimits(estimates.clusters, ' clusters')}, with a mean of ${withLimits(estimates.alpha, ' events')} in each. ` +
      `Figures are medians, with ${formatLevel(prepared.options.level)} credible intervals.`,
    ...shapeFindings(prepared, estimates, draws),
    ...slopeFindings(prepared, estimates),
  ]
}

function boundWarnings(what: string, smallest: number[], largest: number[], [least, greatest]: Range): string[] {
  const text = (side: string, bound: number): string =>
    `The ${what} presses against the ${side} value that the prior allows, ${formatNumber(bound)}, so that limit shapes the result. Widen its range.`
  return [
    ...(shareOf(smallest, (value) => value < 1.05 * least) > PILED_SHARE ? [text('least', least)] : []),
    ...(shareOf(largest, (value) => value > 0.95 * greatest) > PILED_SHARE ? [text('greatest', greatest)] : []),
  ]
}

export function warningsOf({ problem, pattern, options }: PreparedFit, draws: Draw[]): Notice[] {
  const ellipse = new Ellipse()
  const axes = draws.map(({ shape }) => problem.spread.ellipse(shape, ellipse).axes())
  const alphas = draws.map(({ alpha }) => alpha)
  const longs = axes.map(({ long }) => long)
  const long = quantileOfSorted(sorted(longs), 0.5)
  const texts = [
    ...boundWarnings('mean number of events in a cluster', alphas, alphas, options.alphaRange),
    ...boundWarnings(
      'spread',
      axes.map(({ short }) => short),
      longs,
      options.sigmaRange,
    ),
  ]
  if (quantileOfSorted(sorted(alphas), 0.5) < WEAK_ALPHA) {
    texts.push(
      `Clusters average under ${WEAK_ALPHA} events, so there is no clustering to speak of, and their number and shape mean little.`,
    )
  }
  if (long > WIDE_SHARE * Math.sqrt(pattern.window.area)) {
    texts.push('The clusters are nearly as wide as the study window, so they cannot be told from a trend across it.')
  }
  if (options.margin === 0) texts.push('Centres are kept inside the study window, which distorts clusters at its edge.')
  else if (options.margin < NEEDED_MARGIN * long) {
    texts.push(
      `The margin for centres outside the window is narrow for clusters this wide. Fit again with a margin of ${formatNumber(4 * long, 2)} ${pattern.units.length}.`,
    )
  }
  if (options.tiedKappa)
    texts.push('The number of clusters per unit area is tied to their size, which makes its interval too narrow.')
  if (draws.some(({ centres }) => centres.x.length > 0.95 * problem.prior.settings.maxCentres)) {
    texts.push(
      'The number of centres reached the most that can be held, so that limit shapes the result. Narrow the margin, or raise the least mean events in a cluster.',
    )
  }
  return texts.map((text) => ({ level: 'warning', text }))
}

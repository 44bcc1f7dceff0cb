/** Which shape the data favour, and when the risk is lowest. */
import type { Notice } from '../../../contract/notice.ts'
import { type Block, type Estimate, MIN_ESS } from '../../../contract/result.ts'
import { countOf, formatCount, formatNumber, formatPercent, formatProbability } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { logSumExp } from '../../../numerics/special.ts'
import { sum } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateFrom, estimateName, intervalWords, labelFor } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { describeTime } from '../follow-up.ts'
import { timeAxis } from '../report/settings.ts'
import type { Rows } from './exposure.ts'
import { FLOOR, THETA } from './hazard.ts'
import type { PreparedBathtub } from './prepare.ts'
import { binEdges, binShares, byShape, type Fit, type Shape, SHAPES, thetaOf } from './problem.ts'
import type { Trends } from './trends.ts'

export interface NamedFit extends Fit {
  name: string
  trends: Trends
}

const WORDS = { bathtub: 'falls and then rises', increasing: 'only rises', decreasing: 'only falls' }
const TITLES = { bathtub: 'Falls, then rises', increasing: 'Only rises', decreasing: 'Only falls' }
/** The probabilities from which the data favour a shape or lean towards it, and below which they dispute it. */
const [FAVOURED, LEANING, DISPUTED] = [0.95, 0.75, 0.05]
/** A fall or a rise that rests on fewer events than this gets a notice. */
const FEW_EVENTS = 5
/** A chain seldom visits a shape whose Bayes factor is below this, so it cannot say how far below. */
const LEAST_CHAIN_FACTOR = 0.001

function opening(name: string): string {
  return name ? `For "${name}", the` : 'The'
}

/** The sides that the curves of each shape have. */
const SIDES = { bathtub: ['fall', 'rise'], increasing: ['rise'], decreasing: ['fall'] } as const

function trendFinding({ name, trends }: NamedFit, shape: Shape): string {
  const words = shape === 'bathtub' ? { fall: 'early fall', rise: 'late rise' } : { fall: 'fall', rise: 'rise' }
  const parts = SIDES[shape].map((side) => `${trends[side] ? 'a' : 'no'} clear ${words[side]}`)
  const caution = SIDES[shape].every((side) => trends[side])
    ? ''
    : ' Where they show none, the risk may be flat, and the slope of the curve owes much to the prior.'
  return `${opening(name)} events themselves show ${parts.join(' and ')} in risk.${caution}`
}

/** The likeliest shape is favoured only if the events show each of its sides, which monotone curves cannot judge for another. */
function shapeFinding(
  { name, trends }: NamedFit,
  chances: Record<Shape, number>,
  theta: string,
  fitted: Shape,
): string {
  const [best] = SHAPES.toSorted((a, b) => chances[b] - chances[a])
  const isJudged = fitted === 'bathtub' || fitted === best
  const verdict =
    chances[best] >= LEANING && (!isJudged || SIDES[best].every((side) => trends[side]))
      ? `data ${chances[best] < FAVOURED || !isJudged ? 'lean towards' : 'favour'} a risk that ${WORDS[best]}`
      : 'data do not settle the shape of the risk'
  const [bathtub, increasing, decreasing] = SHAPES.map((shape) => formatProbability(chances[shape]))
  return `${opening(name)} ${verdict}. From equal odds, the probability is ${bathtub} that it ${WORDS.bathtub}${theta}, ${increasing} that it ${WORDS.increasing}, and ${decreasing} that it ${WORDS.decreasing}.`
}

function shapeEstimates(
  { name, logEvidence }: NamedFit,
  logs: Record<Shape, number>,
  chances: Record<Shape, number>,
): Conclusions['estimates'] {
  const estimates: Conclusions['estimates'] = {}
  const add = (key: string, shape: Shape, label: string, estimate: Estimate): void => {
    if (Number.isFinite(estimate.mean))
      estimates[estimateName(key, shape, name)] = { ...estimate, label: labelFor(label, name) }
  }
  for (const shape of SHAPES)
    add('probability', shape, `Probability that the risk ${WORDS[shape]}`, {
      mean: chances[shape],
      format: 'probability',
    })
  for (const shape of ['increasing', 'decreasing'] as const) {
    const factor = Math.exp(logs[shape] - logs.bathtub)
    if (logEvidence || factor >= LEAST_CHAIN_FACTOR)
      add('bayesFactor', shape, `Bayes factor of ${shape} against bathtub`, { mean: factor })
    const label = `Probability of ${shape} against bathtub alone`
    add('probabilityAgainstBathtub', shape, label, { mean: 1 / (1 + 1 / factor), format: 'probability' })
  }
  for (const shape of SHAPES)
    if (logEvidence) add('logEvidence', shape, `Log marginal likelihood, ${shape}`, logEvidence[shape])
  return estimates
}

export function reportShapes({ options, settings }: PreparedBathtub, fits: NamedFit[]): Partial<Conclusions>[] {
  const theta = options.theta === undefined ? '' : ` from ${describeTime(options.theta, settings.followUp.unit)}`
  const weighed = fits.flatMap((fit) => {
    const { logEvidence } = fit
    const logs = logEvidence ? byShape((shape) => logEvidence[shape].mean) : fit.logOdds
    if (!logs) return []
    const total = logSumExp(Object.values(logs))
    return [{ fit, logs, chances: byShape((shape) => Math.exp(logs[shape] - total)) }]
  })
  if (weighed.length === 0) {
    const text = `This method compares the three shapes only when it fits a bathtub with an unknown change point${options.method === 'approximate' ? ' and a floor' : ''}.`
    return [{ findings: fits.map((fit) => trendFinding(fit, options.shape)), notices: [{ level: 'info', text }] }]
  }
  const block: Block = {
    id: 'shapes',
    title: 'Probability of each shape',
    kind: 'bars',
    caption:
      'The three start equally likely. A flat stretch of risk suits a bathtub best, so this alone does not show that the risk turns.',
    axes: { x: { label: 'The risk' }, y: { label: 'Probability', format: 'probability' } },
    columns: columnsFrom(
      weighed.flatMap(({ fit, chances }) =>
        SHAPES.map((shape) => ({ x: TITLES[shape], value: chances[shape], series: fit.name || undefined })),
      ),
    ),
  }
  const parts = weighed.map(({ fit, logs, chances }): Partial<Conclusions> => {
    const text = `${opening(fit.name)} curves assume a risk that ${WORDS[options.shape]}${theta}, which the data dispute. Change the option "${theta ? 'theta' : 'shape'}".`
    return {
      findings: [shapeFinding(fit, chances, theta, options.shape), trendFinding(fit, options.shape)],
      estimates: shapeEstimates(fit, logs, chances),
      notices: chances[options.shape] < DISPUTED ? [{ level: 'warning', text }] : [],
    }
  })
  return [...parts, { blocks: [block] }]
}

/** One or two events at the very end of follow-up are enough to suggest a rise, and so at the start a fall. */
function thinSideNotices(name: string, { exit, event }: Rows, theta: number): Notice[] {
  const early = sum(event.filter((_, i) => exit[i] < theta))
  const sides = { 'early fall': early, 'late rise': sum(event) - early }
  return Object.entries(sides)
    .filter(([, events]) => events > 0 && events < FEW_EVENTS)
    .map(([side, events]) => ({
      level: 'info',
      text: `${opening(name)} ${side} in risk rests on only about ${countOf(events, 'event')}.`,
    }))
}

export function reportChangePoint(prepared: PreparedBathtub, fits: NamedFit[], draws?: Draws): Partial<Conclusions>[] {
  const { settings, problems, design } = prepared
  const { followUp, level } = settings
  const [{ prior, shape }] = problems
  const column = ({ hazards }: Fit, at: number): Float64Array => Float64Array.from(hazards, (hazard) => hazard[at])
  const floors = fits.map((fit) => {
    const label = labelFor(design ? 'Lowest hazard, at the mean of the covariates' : 'Lowest hazard', fit.name)
    const estimate = { ...estimateFrom(column(fit, FLOOR), level, draws), label }
    return { estimates: prior.a0 > 0 ? { [estimateName('lowestHazard', fit.name)]: estimate } : {} }
  })
  if (thetaOf(problems[0], shape) !== undefined) return floors

  const parts = fits.map((fit, group) => {
    const { name, exact } = fit
    const estimate = {
      ...estimateFrom(column(fit, THETA), level, draws),
      ...(exact && { mean: exact.changePoint.mean, sd: exact.changePoint.sd, mcse: 0 }),
      label: labelFor('Time of lowest risk', name),
    }
    const finding = `${name ? `For "${name}", if` : 'If'} the risk ${WORDS.bathtub}, it is lowest at about ${followUp.unit ? '' : 'time '}${formatNumber(estimate.mean)}${followUp.unit ? ` ${followUp.unit}` : ''} ${intervalWords(estimate, level)}.`
    const notices = thinSideNotices(name, problems[group].rows, estimate.median ?? estimate.mean)
    return { findings: [finding], estimates: { [estimateName('changePoint', name)]: estimate }, notices }
  })
  const rows = fits.flatMap((fit) =>
    Array.from(fit.exact?.changePoint.shares ?? binShares(prior, column(fit, THETA)), (share, bin) => {
      const [x, xEnd] = binEdges(prior).slice(bin)
      return { x, xEnd, mean: share / (xEnd - x), series: fit.name || undefined }
    }),
  )
  const block: Block = {
    id: 'change-point',
    title: 'When the risk is lowest',
    kind: 'curve',
    legend: 'Posterior density',
    caption:
      'It is wide when the bottom of the bathtub is flat. Weight at either end means that the risk may never turn.',
    axes: { x: timeAxis(followUp), y: { label: 'Density' } },
    guides: [{ axis: 'y', from: 1 / (prior.tau - prior.start), label: 'Prior' }],
    columns: columnsFrom(rows),
  }
  return [...parts, ...floors, { blocks: [block] }]
}

export function reportImportance({ name, importance, hazards }: NamedFit): Partial<Conclusions> {
  if (!importance) return {}
  const { effectiveSize, largestWeight, leastEffectiveSize } = importance
  const [size, least] = [effectiveSize, leastEffectiveSize].map((value) => formatCount(Math.floor(value)))
  const isPoor = leastEffectiveSize < MIN_ESS
  const text =
    `${opening(name)} ${formatCount(hazards.length)} weighted draws are worth ${size} independent ones, and the largest holds ${formatPercent(largestWeight, 1)} of the weight.` +
    (isPoor
      ? ` The worst of the three shapes has only ${least} (${MIN_ESS} needed), so do not rely on this result: take more draws, or set the option "method" to exact.`
      : '')
  return {
    estimates: {
      [estimateName('effectiveSize', name)]: {
        mean: effectiveSize,
        label: labelFor('Effective number of draws', name),
      },
      [estimateName('largestWeight', name)]: {
        mean: largestWeight,
        label: labelFor('Largest share of the weight', name),
        format: 'percent',
      },
    },
    findings: isPoor
      ? [`${opening(name)} importance sampler has too few effective draws for these findings to be trusted.`]
      : [],
    notices: [{ level: isPoor ? 'warning' : 'info', text }],
  }
}

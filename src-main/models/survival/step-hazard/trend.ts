/** Says how the risk changes, from its averages over an early, a middle and a late stretch. */
import type { Estimate } from '../../../contract/result.ts'
import { formatNumber, formatProbability } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { shareOf } from '../../../numerics/statistics.ts'
import { estimateFrom, estimateName, intervalWords, labelFor } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { describeTime } from '../follow-up.ts'
import type { PreparedGroup, PreparedSteps } from './prepare.ts'
import type { DrawnHazard } from './snapshots.ts'

const STRETCH_NAMES = ['Early', 'Middle', 'Late']
/** Hazards further apart than this on the log scale have no ratio that a number can hold. */
const MAX_LOG_RATIO = 700

interface Comparison {
  name: string
  /** The later stretch and the earlier one. */
  words: [string, string]
  ratio: Estimate
  chanceOfRise: number
  /** 1 for a clear rise, -1 for a clear fall, and otherwise 0. */
  direction: number
}

function logAverage({ knots, levels }: DrawnHazard, from: number, to: number): number {
  let average = Number.MIN_VALUE
  for (let k = 0; k < knots.length && knots[k] < to; k++) {
    const overlap = Math.min(to, k + 1 < knots.length ? knots[k + 1] : to) - Math.max(from, knots[k])
    if (overlap > 0) average += levels[k] * (overlap / (to - from))
  }
  return Math.log(average)
}

/** Early to middle, middle to late, and early to late. */
function compare({ settings }: PreparedSteps, group: PreparedGroup, drawn: DrawnHazard[], draws: Draws): Comparison[] {
  const { level, followUp } = settings
  const edges = group.stretches
  const averages = STRETCH_NAMES.map((_, i) =>
    Float64Array.from(drawn, (hazard) => logAverage(hazard, edges[i], edges[i + 1])),
  )
  const describe = (i: number): string =>
    followUp.unit
      ? `from ${formatNumber(edges[i], 4)} to ${describeTime(edges[i + 1], followUp.unit)}`
      : `from ${describeTime(edges[i], undefined)} to ${formatNumber(edges[i + 1], 4)}`
  const between = (earlier: number, later: number): Comparison => {
    const logRatios = averages[later].map((value, draw) => value - averages[earlier][draw])
    const { median = 0, lower = 0, upper = 0, rhat, essBulk, essTail } = estimateFrom(logRatios, level, draws)
    const [middle, low, high] = [median, lower, upper].map((log) => Math.exp(Math.min(MAX_LOG_RATIO, log)))
    const words: Comparison['words'] = [describe(later), describe(earlier)]
    const label = labelFor(`Average risk ${words[0]} over that ${words[1]} (posterior median)`, group.name)
    return {
      name: estimateName(`riskRatio${STRETCH_NAMES[later]}To${STRETCH_NAMES[earlier]}`, group.name),
      words,
      ratio: { mean: middle, median: middle, lower: low, upper: high, rhat, essBulk, essTail, label },
      chanceOfRise: shareOf(logRatios, (log) => log > 1e-9),
      direction: Number(lower > 1e-9) - Number(upper < -1e-9),
    }
  }
  return [between(0, 1), between(1, 2), between(0, 2)]
}

function verdictOf({ prior }: PreparedSteps, [first, second, whole]: Comparison[]): [string, Comparison[]] {
  if (prior.shape !== 'free') return [`was assumed only to ${prior.shape === 'increasing' ? 'rise' : 'fall'}`, [whole]]
  if (first.direction * second.direction < 0)
    return [first.direction > 0 ? 'rises and then falls' : 'falls and then rises', [first, second]]
  const verb = ({ direction }: Comparison): string => (direction > 0 ? 'rises' : 'falls')
  if (whole.direction !== 0) return [`${verb(whole)} overall`, [whole]]
  if (first.direction !== 0) return [`${verb(first)} at first`, [first]]
  if (second.direction !== 0) return [`${verb(second)} later on`, [second]]
  return ['shows no clear rise or fall', [whole]]
}

export function trendOf(
  prepared: PreparedSteps,
  group: PreparedGroup,
  drawn: DrawnHazard[],
  draws: Draws,
): Partial<Conclusions> {
  const comparisons = compare(prepared, group, drawn, draws)
  const [verdict, shown] = verdictOf(prepared, comparisons)
  const sizes = shown.map(
    ({ words, ratio }) =>
      `${words[0]} it averages ${formatNumber(ratio.mean)} times what it does ${words[1]} ${intervalWords(ratio, prepared.settings.level)}`,
  )
  const isOpen = prepared.prior.shape === 'free' && shown[0].direction === 0
  const chance = isOpen
    ? ` The probability that it is higher later is ${formatProbability(shown[0].chanceOfRise)}.`
    : ''
  return {
    findings: [`${group.name ? `For "${group.name}", the` : 'The'} risk ${verdict}: ${sizes.join(', and ')}.${chance}`],
    estimates: Object.fromEntries(comparisons.map(({ name, ratio }) => [name, ratio])),
  }
}

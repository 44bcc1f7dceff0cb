/** Warns when the prior, or an assumed direction, keeps the fit from following the data. */
import type { Notice } from '../../../contract/notice.ts'
import { formatCount, formatNumber } from '../../../contract/wording.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { chiSquareTail } from '../../../numerics/special.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { PreparedGroup, PreparedSteps } from './prepare.ts'
import type { DrawnHazard } from './snapshots.ts'

const BINS = 8
const LEAST_EVENTS_IN_BIN = 5
const DRAWS_USED = 200
const ALARM = 0.001

/** Pearson's test of the events in stretches that hold about equally many. The fit has seen them, so it errs towards silence. */
export function misfitNotices(
  { prior }: PreparedSteps,
  { tally, name }: PreparedGroup,
  drawn: DrawnHazard[],
): Notice[] {
  const { times, events } = tally
  const sign = prior.shape === 'decreasing' ? -1 : 1
  const last = times.length - 1
  const bins = Math.min(BINS, Math.floor(events[last] / LEAST_EVENTS_IN_BIN))
  if (bins < 2) return []
  const inner = Array.from({ length: bins - 1 }, (_, i) =>
    events.findIndex((seen) => seen >= ((i + 1) * events[last]) / bins),
  )
  const edges = [...new Set([0, ...inner, last])]
  const some = evenlySpaced(drawn, DRAWS_USED)
  const stretches = edges.slice(1).map((edge, bin) => {
    const [from, to] = [sign * times[edges[bin]], sign * times[edge]].sort((a, b) => a - b)
    const exposureAt = (time: number): number => {
      const place = sign * Math.min(to, Math.max(from, time))
      return sign * tally.exposureUpTo(place, tally.pieceOf(place))
    }
    const eventsUnder = ({ knots, levels }: DrawnHazard): number =>
      sum(levels.map((level, k) => level * (exposureAt(knots[k + 1] ?? to) - exposureAt(knots[k]))))
    const expected = sum(some.map(eventsUnder)) / some.length
    const observed = events[edge] - (bin === 0 ? 0 : events[edges[bin]])
    return { from, to, expected, observed, score: (observed - expected) ** 2 / Math.max(1, expected) }
  })
  if (chiSquareTail(sum(stretches.map(({ score }) => score)), stretches.length) > ALARM) return []
  const { from, to, expected, observed } = stretches.reduce((worst, next) => (next.score > worst.score ? next : worst))
  const remedy =
    prior.shape === 'free'
      ? 'Allow more or larger changes, with the options "changes" and "changeSize".'
      : `Either the risk is not ${prior.shape}, or it changes more than the prior allows. Set the option "shape" to free, or raise "changeSize".`
  const text =
    `The fit does not follow the data${name ? ` of "${name}"` : ''}: between the times ${formatNumber(from)} and ${formatNumber(to)} ` +
    `it expects ${formatNumber(expected)} events, and there are ${formatCount(observed)}. ${remedy}`
  return [{ level: 'warning', text }]
}

import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { diagonalOf } from '../../../geometry/rings.ts'
import type { Prepared } from '../../model.ts'
import { type Pattern, patternOf } from '../pattern.ts'
import { distancesUpTo, usualHalfWidth } from '../second-order.ts'
import { type Effort, effortFor } from './effort.ts'
import type { SummariesOptions } from './options.ts'

const STEPS = 512
/** G is drawn until random events have all but this chance of a neighbour. */
const G_SHORTFALL = 0.001
/** The shortest length that an option may give, as a share of the window's diagonal. */
const SHORTEST_SHARE = 1e-7

export interface Summaries extends Prepared, Pick<Effort, 'observedPairs' | 'randomPairs'> {
  options: SummariesOptions & { maxDistance: number; simulations: number; halfWidth: number }
  pattern: Pattern
  /** For K, L and g. */
  distances: Float64Array
  /** For G. */
  nearDistances: Float64Array
}

function checkLengths({ window, units }: Pattern, { maxDistance, bandwidth, halfWidth, at }: SummariesOptions): void {
  const across = diagonalOf(window.bounds)
  const lengths = [
    ['The largest distance', maxDistance],
    ['The map bandwidth', bandwidth],
    ['The smoothing of the pair correlation', halfWidth],
    ['A distance to include', at.find((distance) => distance > across)],
  ] as const
  for (const [name, length] of lengths) {
    if (length === undefined || (length <= across && length >= SHORTEST_SHARE * across)) continue
    const [fault, remedy] = length > across ? ['too long', 'shorter'] : ['too short', 'longer']
    throw new InputError(
      `${name}, ${formatNumber(length)} ${units.length}, is ${fault} for a study window ${formatNumber(across)} ${units.length} across. Give a ${remedy} one.`,
    )
  }
}

const HULL_NOTICE: Notice = {
  level: 'warning',
  text: 'The study window is the hull of the events, which is smaller than the area that was observed. That overstates the density and understates clustering. Give the real boundary if you have it.',
  setting: 'window',
}

export function prepareSummaries(data: Dataset, given: SummariesOptions): Summaries {
  const pattern = patternOf(data, { atLeast: 3 })
  const { window, shape } = pattern
  const used = pattern.x.length
  checkLengths(pattern, given)
  const halfWidth = given.halfWidth ?? usualHalfWidth(window, used)
  const { maxDistance, simulations, notices, ...pairs } = effortFor(pattern, given, halfWidth)
  const nearReach = Math.sqrt((-Math.log(G_SHORTFALL) * window.area) / (Math.PI * used))
  return {
    options: { ...given, maxDistance, simulations, halfWidth },
    used,
    notices: [...pattern.notices, ...(shape.origin === 'hull' ? [HULL_NOTICE] : []), ...notices],
    pattern,
    distances: distancesUpTo(maxDistance, STEPS, given.at),
    nearDistances: distancesUpTo(nearReach, STEPS / 2, given.at),
    ...pairs,
  }
}

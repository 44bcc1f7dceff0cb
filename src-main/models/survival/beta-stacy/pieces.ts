/** The pieces that the samplers walk. In a large group, neighbours are pooled so that a draw's cost is bounded. */
import type { RiskSet } from '../risk-set.ts'
import { type ClosedForm, type Piece, relativeVariance, walkPosterior } from './posterior.ts'
import type { Prior } from './prior.ts'

/** Groups with more distinct times than this are pooled, but only where many are at risk. */
const MAX_UNPOOLED_TIMES = 1000
const MANY_AT_RISK = 100
/** The most that S* may fall within a pool: outright, and as a share of itself. */
const MAX_FALL = 0.004
const MAX_SHARE = 0.05

export interface Posterior {
  pieces: Piece[]
  /** At each mark, and at Infinity. Pooling leaves them exact. */
  forms: Map<number, ClosedForm>
  isPooled: boolean
}

interface Pool {
  from: number
  to: number
  before: ClosedForm
  /** Of the share that outlasts the pool: log E, and log(1 + Var/E^2). */
  logMean: number
  logSpread: number
}

/** Where the median may lie, pools are small beside the posterior sd, so that it keeps its resolution. */
function allowedFall({ survival, sd }: ClosedForm): number {
  const isNearMedian = Math.abs(survival - 0.5) < 5 * sd + MAX_FALL
  return Math.min(isNearMedian ? sd / 10 : Infinity, MAX_FALL, MAX_SHARE * survival)
}

/** One instant, whose beta law has the pool's exact mean and variance, placed to keep the exact area under S*. */
function pooled({ from, to, before, logMean, logSpread }: Pool, area: number): Piece {
  const [outlasting, hazard] = [Math.exp(logMean), -Math.expm1(logMean)]
  const total = hazard / (outlasting * Math.expm1(logSpread)) - 1
  const offset = ((area - before.area) / before.survival - outlasting * (to - from)) / hazard
  const time = Math.min(to, from + Math.max(offset, 1e-3 * (to - from)))
  const [stay, leave, precision] = [total * outlasting, total * hazard, total / before.survival]
  return { from: time, to: time, stay, leave, hazard, precision, guessBase: 0, guessShare: 0 }
}

export function posteriorOf(
  prior: Prior,
  risk: RiskSet | undefined,
  start: number,
  marks: Iterable<number>,
  maxUnpooledTimes: number = MAX_UNPOOLED_TIMES,
): Posterior {
  const isLarge = risk !== undefined && risk.times.length > maxUnpooledTimes
  const marked = new Set(marks)
  const pieces: Piece[] = []
  const before: ClosedForm = { survival: 1, sd: 0, precision: NaN, area: 0 }
  let pool: Pool | undefined
  let isPooled = false
  const close = (): void => {
    if (pool && pool.logSpread > 0) pieces.push(pooled(pool, before.area))
    pool = undefined
  }
  const forms = walkPosterior(prior, risk, start, marked, (piece, atRisk, after) => {
    const limit = allowedFall(before)
    const joins = isLarge && atRisk >= MANY_AT_RISK && before.survival - after.survival < limit
    if (pool && (!joins || marked.has(piece.from) || pool.before.survival - after.survival > limit)) close()
    if (joins) {
      isPooled = true
      pool ??= { from: piece.from, to: piece.to, before: { ...before }, logMean: 0, logSpread: 0 }
      pool.to = piece.to
      pool.logMean += Math.log1p(-piece.hazard)
      pool.logSpread += Math.log1p(relativeVariance(piece))
    } else if (piece.hazard > 0) pieces.push(piece)
    Object.assign(before, after)
    if (piece.from === piece.to && marked.has(piece.to)) close()
  })
  close()
  return { pieces, forms, isPooled }
}

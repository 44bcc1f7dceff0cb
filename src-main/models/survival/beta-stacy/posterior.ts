/** The posterior in closed form (Arfè and Muliere, Theorem 3.1), as a run of independent pieces. */
import { countBelow } from '../../../numerics/statistics.ts'
import type { RiskSet } from '../risk-set.ts'
import { meanStay, type Prior } from './prior.ts'

/** Below this, survival counts as 0, so that c* cannot overflow. */
const LEAST_SURVIVAL = 1e-250

/**
 * An instant (from = to), or the open stretch between two times. Of those who reach it, the share that outlasts it is
 * Beta(stay, leave), independently of every other piece.
 */
export interface Piece {
  from: number
  to: number
  stay: number
  leave: number
  /** leave/(stay + leave), or its limit where both are 0. */
  hazard: number
  /** c*, which is constant within a piece. */
  precision: number
  /** The cumulative hazard of the guess at `from`, and the share of what is then left of the guess that lies within. */
  guessBase: number
  guessShare: number
}

export interface ClosedForm {
  /** S*, and the posterior sd of survival. */
  survival: number
  sd: number
  /** c*; NaN once survival is 0. */
  precision: number
  /** The area under S* from the start. */
  area: number
}

/** Hears of each piece in turn, with the number at risk in it and the closed forms at its end. */
export type Visitor = (piece: Piece, atRisk: number, after: Readonly<ClosedForm>) => void

/** Var/E^2 of the share that outlasts a piece. */
export function relativeVariance({ stay, leave, hazard }: Piece): number {
  return hazard < 1 ? hazard / (1 - hazard) / (stay + leave + 1) : 0
}

/** The stretch (from, to), or the instant if they are equal, in which S* begins at `survival`. */
function pieceOf(prior: Prior, from: number, to: number, atRisk: number, events: number, survival: number): Piece {
  const { guess, knots, weights } = prior
  const c = weights[countBelow(knots, to)]
  const guessBase = from === to ? guess.before(to) : guess.upTo(from)
  const rise = guessBase < Infinity ? (from === to ? guess.upTo(to) : guess.before(to)) - guessBase : 0
  const guessShare = -Math.expm1(-rise)
  const imagined = c * Math.exp(-guessBase)
  const stay = imagined * Math.exp(-rise) + (atRisk - events)
  const leave = imagined * guessShare + events
  const hazard = atRisk > 0 ? leave / (stay + leave) : guessShare
  // c* = (a + M)/S*(t-). The paper's equation 4 also subtracts the events, which is wrong at event times.
  return { from, to, stay, leave, hazard, precision: (stay + leave) / survival, guessBase, guessShare }
}

/**
 * Walks from `start` to infinity, and returns the closed forms at each of `marks` and at Infinity. No piece straddles
 * a mark. Nothing is kept for each observation. With no risk set, the result is the prior.
 */
export function walkPosterior(
  prior: Prior,
  risk: RiskSet | undefined,
  start: number,
  marks: Iterable<number>,
  visit: Visitor,
): Map<number, ClosedForm> {
  const wanted = new Set([...marks, Infinity])
  const breaks = new Float64Array(new Set([start, ...wanted, ...prior.knots, ...prior.guess.atoms])).sort()
  const forms = new Map<number, ClosedForm>()
  const now: ClosedForm = { survival: 1, sd: 0, precision: NaN, area: 0 }
  let logSpread = 0 // log(E S^2 / S*^2)

  const pass = (from: number, to: number, atRisk: number, events: number): void => {
    if (now.survival === 0) return void (now.precision = NaN)
    const piece = pieceOf(prior, from, to, atRisk, events, now.survival)
    if (to > from) {
      // S* is proportional to a(t) + M, and `real` is the part that M holds at the outset.
      const real = atRisk > 0 ? atRisk / (piece.stay + piece.leave) : 0
      const guessed = real < 1 ? (1 - real) * meanStay(prior.guess, from, to) : 0
      now.area += now.survival * (guessed + (real > 0 ? real * (to - from) : 0))
    }
    now.survival *= 1 - piece.hazard
    if (now.survival < LEAST_SURVIVAL) now.survival = 0
    logSpread += Math.log1p(relativeVariance(piece))
    now.sd = now.survival > 0 ? now.survival * Math.sqrt(Math.expm1(logSpread)) : 0
    now.precision = piece.precision
    if (piece.hazard > 0 || to > from) visit(piece, atRisk, now)
  }

  for (let from = start, next = 0, k = 0; next < breaks.length;) {
    const observed = risk?.times[k] ?? Infinity
    const to = Math.min(observed, breaks[next])
    const atRisk = risk?.atRisk[k] ?? 0
    const events = observed === to ? (risk?.events[k++] ?? 0) : 0
    if (to > from) pass(from, to, atRisk, 0)
    if (to === start || events > 0 || prior.guess.atoms.length > 0) pass(to, to, atRisk, events)
    if (to === breaks[next]) {
      if (wanted.has(to)) forms.set(to, { ...now })
      next++
    }
    from = to
  }
  return forms
}

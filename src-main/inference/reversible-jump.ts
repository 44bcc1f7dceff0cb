/**
 * The acceptance rule of reversible jump (Green 1995), as equation (19) of Waagepetersen and Sorensen (2001).
 * From (m, z) a move is chosen, u is drawn, and a one-to-one map g gives (z', u') = g(z, u), where
 * dim z + dim u = dim z' + dim u'. A move that cannot be made, such as a death with nothing to remove, is a
 * rejection: making another in its place would change the probabilities of choosing them.
 */
import type { Rng } from '../numerics/rng.ts'

export interface Jump {
  /** log posterior(m', z') - log posterior(m, z), with every normalising constant that depends on m. */
  logPosteriorRatio: number
  /** The probability of choosing this move at (m, z), and of choosing its reverse at (m', z'). */
  choice: number
  reverseChoice: number
  /** log q(u). Left out when the move draws nothing (Remark 4.2). */
  logDensity?: number
  /** log q'(u'). Left out when the reverse move draws nothing. */
  logReverseDensity?: number
  /** log |det dg / d(z, u)|. */
  logJacobian: number
}

/** The move is accepted with probability min(1, exp of this). */
export function logJumpRatio(jump: Jump): number {
  const { logPosteriorRatio, choice, reverseChoice, logDensity = 0, logReverseDensity = 0, logJacobian } = jump
  const logRatio = logPosteriorRatio + Math.log(reverseChoice / choice) + (logReverseDensity - logDensity) + logJacobian
  if (Number.isNaN(logRatio)) throw new Error(`The ratio of a jump is NaN: ${Object.entries(jump).join('; ')}`)
  return logRatio
}

export function acceptsJump(rng: Rng, jump: Jump): boolean {
  return Math.log(rng()) < logJumpRatio(jump)
}

/** Decides the move from (m', z') back to (m, z), so that one description of a jump serves both directions. */
export function acceptsReverse(rng: Rng, jump: Jump): boolean {
  return Math.log(rng()) < -logJumpRatio(jump)
}

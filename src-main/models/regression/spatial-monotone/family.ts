/**
 * The three kinds of response. A row has a `total` (its value, successes or events) and a `size` (1, its trials or its
 * exposure). Rows at one level λ have the log-likelihood (λ × total - size × cumulant(λ))/variance, summed over them.
 */
export type FamilyName = 'gaussian' | 'binomial' | 'poisson'

export function cumulantOf(family: FamilyName, level: number): number {
  if (family === 'gaussian') return 0.5 * level * level
  if (family === 'poisson') return Math.exp(level)
  return Math.max(level, 0) + Math.log1p(Math.exp(-Math.abs(level)))
}

/** For one unit of size. */
export function meanOf(family: FamilyName, level: number): number {
  if (family === 'gaussian') return level
  return family === 'poisson' ? Math.exp(level) : 1 / (1 + Math.exp(-level))
}

/** The slope of the mean in the level, which is also the information in one unit of size. */
export function slopeOf(family: FamilyName, level: number): number {
  const mean = meanOf(family, level)
  return family === 'gaussian' ? 1 : family === 'poisson' ? mean : mean * (1 - mean)
}

/** A level that suits these sums, finite even with no events. */
export function levelFor(family: FamilyName, total: number, size: number): number {
  if (family === 'gaussian') return total / size
  return Math.log((total + 0.5) / (family === 'poisson' ? size : size - total + 0.5))
}

const MAX_STEPS = 200

/**
 * A root of `f` between two points where its signs differ, to within `tolerance`, by Chandrupatla's (1997) method:
 * inverse quadratic interpolation where that is safe, and bisection elsewhere.
 */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance: number = 0): number {
  let newest = from
  let opposite = to
  let fNewest = f(from)
  let fOpposite = f(to)
  if (fNewest === 0) return from
  if (fOpposite === 0) return to
  if (Math.sign(fNewest) !== -Math.sign(fOpposite)) {
    throw new Error(`findRoot: no change of sign from f(${from}) = ${fNewest} to f(${to}) = ${fOpposite}`)
  }
  let share = 0.5
  for (let step = 0; step < MAX_STEPS; step++) {
    const x = newest + share * (opposite - newest)
    const fx = f(x)
    if (Number.isNaN(fx)) throw new Error(`findRoot: f(${x}) is NaN`)
    const keepsOpposite = Math.sign(fx) === Math.sign(fNewest)
    const dropped = keepsOpposite ? newest : opposite
    const fDropped = keepsOpposite ? fNewest : fOpposite
    if (!keepsOpposite) {
      opposite = newest
      fOpposite = fNewest
    }
    newest = x
    fNewest = fx

    const best = Math.abs(fNewest) < Math.abs(fOpposite) ? newest : opposite
    const leastShare = (2 * Number.EPSILON * Math.abs(best) + tolerance / 2) / Math.abs(opposite - newest)
    if (fx === 0 || leastShare > 0.5) return best
    const xi = (newest - opposite) / (dropped - opposite)
    const phi = (fNewest - fOpposite) / (fDropped - fOpposite)
    share = 0.5
    if (phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi) {
      share =
        (fNewest / (fOpposite - fNewest)) * (fDropped / (fOpposite - fDropped)) +
        ((dropped - newest) / (opposite - newest)) *
          (fNewest / (fDropped - fNewest)) *
          (fOpposite / (fDropped - fOpposite))
    }
    share = Math.min(1 - leastShare, Math.max(leastShare, share))
  }
  return newest
}

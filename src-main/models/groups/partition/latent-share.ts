/**
 * Redraws u_g/U to suit a proposed partition. Given the partition it is nearly beta, with the numbers of rows that this
 * group and the others have in shared clusters for its shapes. Held fixed, it would bar any large change in sharing.
 */
import { drawLogGamma } from '../../../numerics/gamma-draws.ts'
import { logAdd } from '../../../numerics/log-add.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logGamma } from '../../../numerics/special.ts'
import { type Cluster, MIXED } from './cluster.ts'
import type { PartitionPrior } from './prior.ts'

const LEAST_SHAPE = 0.6

function shapeOf(clusters: Cluster[], group: number, isOwn: boolean): number {
  let total = 0
  for (const { home, inGroup, size } of clusters)
    if (home === MIXED) total += isOwn ? inGroup[group] : size - inGroup[group]
  return total + LEAST_SHAPE
}

/** Of the logit of a beta variable. */
function logDensity(logShare: number, logRest: number, a: number, b: number): number {
  return a * logShare + b * logRest + logGamma(a + b) - logGamma(a) - logGamma(b)
}

export class LatentShare {
  private readonly prior: PartitionPrior
  private readonly rng: Rng
  private readonly saved: Float64Array
  private isChanged = false

  constructor(prior: PartitionPrior, rng: Rng) {
    this.prior = prior
    this.rng = rng
    this.saved = prior.logLatent.slice()
  }

  /** Holds U and the ratios among the other groups. Gives the log density of the way back less that of the way out. */
  propose(group: number, current: Cluster[], proposed: Cluster[]): number {
    const { logLatent } = this.prior
    const oldOwn = shapeOf(current, group, true)
    const oldRest = shapeOf(current, group, false)
    const newOwn = shapeOf(proposed, group, true)
    const newRest = shapeOf(proposed, group, false)
    if (oldOwn === newOwn && oldRest === newRest) return 0
    this.saved.set(logLatent)
    this.isChanged = true

    let logRest = -Infinity
    for (let other = 0; other < logLatent.length; other++)
      if (other !== group) logRest = logAdd(logRest, logLatent[other])
    const logTotal = logAdd(logRest, logLatent[group])
    const back = logDensity(logLatent[group] - logTotal, logRest - logTotal, oldOwn, oldRest)
    const own = drawLogGamma(this.rng, newOwn)
    const rest = drawLogGamma(this.rng, newRest)
    const both = logAdd(own, rest)
    for (let other = 0; other < logLatent.length; other++) logLatent[other] += logTotal + rest - both - logRest
    logLatent[group] = logTotal + own - both
    this.prior.refresh()
    return back - logDensity(own - both, rest - both, newOwn, newRest)
  }

  settle(isAccepted: boolean): void {
    if (this.isChanged && !isAccepted) {
      this.prior.logLatent.set(this.saved)
      this.prior.refresh()
    }
    this.isChanged = false
  }
}

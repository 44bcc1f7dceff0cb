/** Moments of one group's survival at one time, given the sampler's state (Arbel et al. 2016, Corollary 1). */
import { unitRule } from '../../../numerics/quadrature.ts'
import { type Mixture, ownersOf, SHARED, shareOfMass, type State } from './mixture.ts'

const NODES = 40
/** Integrals are tabulated at this spacing in log beta. Interpolation then errs by under 0.2% of them. */
const LOG_BETA_STEP = 0.125

export interface Node {
  place: number
  mass: number
}

/** A quadrature rule for P0 on (0, time]. */
export function nodesUpTo({ base }: Mixture, time: number): Node[] {
  const mass = base.massUpTo(time)
  return unitRule(NODES).map(([share, weight]) => ({ place: base.quantile(share * mass), mass: weight * mass }))
}

/** The cumulative hazard by `time` that a unit rise at `place` brings. */
export function reachOf({ start }: Mixture, place: number, time: number): number {
  return Math.max(0, time - Math.max(place, start))
}

function wholePower(base: number, exponent: number): number {
  let power = exponent & 1 ? base : 1
  for (let bits = exponent >> 1, square = base; bits > 0; bits >>= 1) {
    square *= square
    if (bits & 1) power *= square
  }
  return power
}

/**
 * Every order uses the same nodes and the same positive interpolation weights. The results are thus the exact moments
 * of a slightly different process, which matters: the Jacobi expansion magnifies any disagreement between them.
 */
export class ConditionalMoments {
  /** After `evaluate`: the mean hazard, and then E S^r at position r. */
  readonly values: Float64Array
  private readonly mixture: Mixture
  private readonly time: number
  private readonly owners: number[]
  private readonly nodes: Node[]
  /** R at each node, for each owner. */
  private readonly exposures: number[][]
  private readonly products: Float64Array
  private readonly tables = new Map<number, Float64Array>()

  constructor(mixture: Mixture, group: number, time: number, orders: number) {
    this.mixture = mixture
    this.time = time
    this.owners = ownersOf(mixture, group)
    this.nodes = nodesUpTo(mixture, time)
    this.exposures = this.owners.map((owner) =>
      this.nodes.map(({ place }) => mixture.components[owner].exposureAfter(place)),
    )
    this.values = new Float64Array(orders + 1)
    this.products = new Float64Array(orders + 1)
  }

  evaluate({ c, beta, z, clusters }: State): Float64Array {
    const { mixture, owners, values, products, time } = this
    const position = Math.log(beta) / LOG_BETA_STEP
    const step = Math.floor(position)
    const below = this.integralsAt(step)
    const above = this.integralsAt(step + 1)
    const shared = c * shareOfMass(SHARED, z)
    const own = c * z
    for (let r = 0; r < values.length; r++) {
      const s = r + values.length
      values[r] =
        shared * (below[r] + (position - step) * (above[r] - below[r])) +
        own * (below[s] + (position - step) * (above[s] - below[s]))
      products[r] = 1
    }
    // A cluster's rise is gamma with a whole shape, so its Laplace transform takes no logarithm.
    for (let j = 0; j < clusters.length; j++) {
      const { place, size, owner, exposure } = clusters[j]
      if (place > time || (owner !== SHARED && owner !== owners[1])) continue
      const mean = 1 / (mixture.scale / beta + exposure)
      const ratio = reachOf(mixture, place, time) * mean
      values[0] += size * mean
      for (let r = 1; r < values.length; r++) products[r] *= wholePower(1 + r * ratio, size)
    }
    for (let r = 1; r < values.length; r++) values[r] = Math.exp(-values[r]) / products[r]
    return values
  }

  /** For each unit of mass: the mean hazard and minus the log Laplace transforms, of the shared rises and then its own. */
  private integralsAt(step: number): Float64Array {
    return this.tables.get(step) ?? this.tabulate(step)
  }

  private tabulate(step: number): Float64Array {
    const { mixture, nodes, time } = this
    const width = this.values.length
    const floor = mixture.scale / Math.exp(step * LOG_BETA_STEP)
    const integrals = new Float64Array(2 * width)
    this.exposures.forEach((exposures, k) => {
      for (let node = 0; node < nodes.length; node++) {
        const { place, mass } = nodes[node]
        const rate = floor + exposures[node]
        const ratio = reachOf(mixture, place, time) / rate
        integrals[k * width] += mass / rate
        for (let r = 1; r < width; r++) integrals[k * width + r] += mass * Math.log1p(r * ratio)
      }
    })
    this.tables.set(step, integrals)
    return integrals
  }
}

export interface PosteriorMoments {
  /** E S^r at position r, from r = 0. */
  moments: Float64Array
  hazard: number
  /** The mean of S given each state. These vary far less than S does. */
  conditionalMeans: Float64Array
}

export function posteriorMoments(
  mixture: Mixture,
  states: State[],
  group: number,
  time: number,
  orders: number,
): PosteriorMoments {
  const conditional = new ConditionalMoments(mixture, group, time, orders)
  const totals = new Float64Array(orders + 1)
  const conditionalMeans = new Float64Array(states.length)
  for (let i = 0; i < states.length; i++) {
    const values = conditional.evaluate(states[i])
    for (let r = 0; r <= orders; r++) totals[r] += values[r]
    conditionalMeans[i] = values[1]
  }
  const moments = totals.map((total, r) => (r === 0 ? 1 : total / states.length))
  return { moments, hazard: totals[0] / states.length, conditionalMeans }
}

export function varianceOf(moments: ArrayLike<number>): number {
  return Math.max(0, moments[2] - moments[1] ** 2)
}

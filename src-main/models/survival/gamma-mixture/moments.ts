/** Moments of one group's survival at one time, given the sampler's state (Arbel et al. 2016, Corollary 1). */
import { unitRule } from '../../../numerics/quadrature.ts'
import { type Mixture, ownersOf, shareOfMass, type State } from './mixture.ts'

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
  private readonly tables = new Map<number, Float64Array[]>()

  constructor(mixture: Mixture, group: number, time: number, orders: number) {
    this.mixture = mixture
    this.time = time
    this.owners = ownersOf(mixture, group)
    this.nodes = nodesUpTo(mixture, time)
    this.values = new Float64Array(orders + 1)
  }

  evaluate({ c, beta, z, clusters }: State): Float64Array {
    const { owners, values, time } = this
    const position = Math.log(beta) / LOG_BETA_STEP
    const step = Math.floor(position)
    const below = this.integralsAt(step)
    const above = this.integralsAt(step + 1)
    values.fill(0)
    for (let k = 0; k < owners.length; k++) {
      const mass = c * shareOfMass(owners[k], z)
      for (let r = 0; r < values.length; r++)
        values[r] += mass * (below[k][r] + (position - step) * (above[k][r] - below[k][r]))
    }
    for (const { place, size, owner } of clusters)
      if (place <= time && owners.includes(owner)) this.add(values, owner, place, size, beta)
    for (let r = 1; r < values.length; r++) values[r] = Math.exp(-values[r])
    return values
  }

  /** Adds the mean, and minus the log Laplace transforms, of a gamma rise of this shape. */
  private add(totals: Float64Array, owner: number, place: number, shape: number, beta: number): void {
    const { mixture } = this
    const rate = mixture.scale / beta + mixture.components[owner].exposureAfter(place)
    const ratio = reachOf(mixture, place, this.time) / rate
    totals[0] += shape / rate
    for (let r = 1; r < totals.length; r++) totals[r] += shape * Math.log1p(r * ratio)
  }

  private integralsAt(step: number): Float64Array[] {
    const known = this.tables.get(step)
    if (known) return known
    const beta = Math.exp(step * LOG_BETA_STEP)
    const integrals = this.owners.map((owner) => {
      const totals = new Float64Array(this.values.length)
      for (const { place, mass } of this.nodes) this.add(totals, owner, place, mass, beta)
      return totals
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

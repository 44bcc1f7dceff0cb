/**
 * Draws each group's density given a snapshot. Given u, the measures are independent: an occupied cluster has a jump
 * Gamma(size - sigma, rate), and the unoccupied part has its prior intensity times exp(-u s) (James, Lijoi and
 * Pruenster 2009). Jumps are held here as multiples of 1/rate.
 */
import { drawExponential, drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { gammaCdf, logGamma } from '../../../numerics/special.ts'
import { Cluster, LOG_TWO_PI } from './cluster.ts'
import type { ClusterLikelihood } from './likelihood.ts'
import { dimensionOf, type Rows } from './rows.ts'
import type { Atom, Snapshot } from './snapshots.ts'
import type { Mixture } from './state.ts'

/** Smaller jumps are replaced by their mean. A row adds about 1 to its cluster's jump. */
const LEAST_JUMP = 0.02
const MAX_JUMPS = 200
/** A kernel counts as 0 where its exponent is below this. */
const LEAST_EXPONENT = -25

interface DrawnDensity {
  /** Along the grid. */
  density: Float64Array
  /** The part of it that comes from the group's own measure, and the area under that. */
  ownPart: Float64Array
  ownArea: number
}

/** One measure: its total, and for each dimension that is read from it, its kernels summed along the grid. */
interface Measure {
  total: number
  curves: Map<number, Float64Array>
}

/** Calls `take` with each large jump of the intensity mass * s^(-1 - sigma) exp(-s)/Gamma(1 - sigma). Gives the rest. */
function drawFreeJumps(mass: number, sigma: number, rng: Rng, take: (jump: number) => void): number {
  if (mass === 0) return 0
  if (sigma === 0) {
    let left = drawGamma(rng, mass)
    for (let count = 0; count < MAX_JUMPS && left > LEAST_JUMP; count++) {
      const after = left * rng() ** (1 / mass)
      take(left - after)
      left = after
    }
    return left
  }
  // Stable jumps from the largest down, each kept with chance exp(-s).
  const perArrival = (sigma * Math.exp(logGamma(1 - sigma))) / mass
  let arrival = 0
  let jump = Infinity
  for (let count = 0; count < MAX_JUMPS;) {
    arrival += drawExponential(rng)
    jump = Math.max(LEAST_JUMP, (arrival * perArrival) ** (-1 / sigma))
    if (jump === LEAST_JUMP) break
    if (drawExponential(rng) < jump) continue
    take(jump)
    count++
  }
  return mass * gammaCdf(jump, 1 - sigma)
}

export class DensityDrawer {
  private readonly rows: Rows
  private readonly likelihood: ClusterLikelihood
  private readonly grid: Float64Array
  private readonly rng: Rng
  private readonly empty: Cluster

  constructor(mixture: Mixture, grid: Float64Array, rng: Rng) {
    this.rows = mixture.rows
    this.likelihood = mixture.likelihood(rng)
    this.grid = grid
    this.rng = rng
    this.empty = new Cluster(mixture.rows)
  }

  /** One for each group. */
  draw({ prior, parameters, clusters }: Snapshot): DrawnDensity[] {
    const { rows, grid, rng, likelihood, empty } = this
    likelihood.restore(parameters)
    const unseen = Array.from({ length: rows.dimensions }, (_, d) =>
      grid.map((x) => Math.exp(likelihood.logAloneAt(d, x))),
    )
    const unoccupied = (share: number, logRate: number, dimensions: number[]): Measure => {
      const measure = { total: 0, curves: new Map(dimensions.map((d) => [d, new Float64Array(grid.length)])) }
      const mass = share * prior.mass * prior.front * Math.exp(prior.index * logRate)
      const rest = drawFreeJumps(mass, prior.index, rng, (jump) => {
        likelihood.drawAtom(empty, rng)
        this.add(measure, jump, empty)
      })
      measure.total += rest
      for (const [d, curve] of measure.curves) for (let i = 0; i < grid.length; i++) curve[i] += rest * unseen[d][i]
      return measure
    }
    const common = unoccupied(1 - prior.ownShare, prior.logCommonRate, [...unseen.keys()])
    const own = Array.from(prior.logOwnRate, (logRate, group) =>
      unoccupied(prior.ownShare, logRate, [dimensionOf(rows, group)]),
    )
    for (const cluster of clusters) {
      const source = rng() < prior.commonChance(cluster) ? common : own[cluster.home]
      this.add(source, drawGamma(rng, cluster.size - prior.index), cluster)
    }
    const commonCurves = [...common.curves.values()]
    return own.map(({ total, curves }, group) => {
      const ratio = prior.rateRatio[group]
      const whole = total + ratio * common.total
      const [ownPart] = curves.values()
      const density = commonCurves[dimensionOf(rows, group)].slice()
      for (let i = 0; i < grid.length; i++) {
        ownPart[i] /= whole
        density[i] = ownPart[i] + (ratio * density[i]) / whole
      }
      return { density, ownPart, ownArea: total / whole }
    })
  }

  private add(measure: Measure, jump: number, { centre, variance }: Atom): void {
    const { grid } = this
    measure.total += jump
    for (const [d, curve] of measure.curves) {
      const height = jump * Math.exp(-0.5 * (LOG_TWO_PI + Math.log(variance[d])))
      const middle = centre[d]
      const halfPrecision = 0.5 / variance[d]
      for (let i = 0; i < grid.length; i++) {
        const exponent = -halfPrecision * (grid[i] - middle) * (grid[i] - middle)
        if (exponent > LEAST_EXPONENT) curve[i] += height * Math.exp(exponent)
      }
    }
  }
}

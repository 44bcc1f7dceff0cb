/**
 * The S-path of one side (Ho 2009), and its two samplers. Events are numbered 1 to n from the outer end, and S rises
 * at j by the size of the cluster whose innermost event is j. The floor takes the n - S[n] that are left: it acts as
 * an index n + 1, whose factor is `logRest` of that number. With no floor, S[n] = n as in the paper.
 */
import { shuffle } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Cluster } from './hazard.ts'
import { drawFromLogs, logFactorials } from './log-weights.ts'
import type { Side } from './side.ts'

export class SPath {
  readonly side: Side
  events: Float64Array = new Float64Array(0)
  /** S[0] to S[n], then n for the floor. */
  readonly values: Int32Array
  logRest: Float64Array = new Float64Array(0)
  private theta = NaN
  private readonly logFactorial: Float64Array
  private readonly logRates: Float64Array
  /** Row j holds, for m up to j, c times the integral of (G(T_j)/G)^m from event j to theta. */
  private readonly powers: Float64Array[]
  private readonly weights: Float64Array

  constructor(side: Side) {
    const most = side.exposure.eventTimes.length
    this.side = side
    this.values = new Int32Array(most + 2)
    this.logFactorial = logFactorials(most)
    this.logRates = new Float64Array(most + 1)
    this.powers = Array.from({ length: most + 1 }, (_, j) => new Float64Array(j + 1))
    this.weights = new Float64Array(most + 1)
  }

  get unexplained(): number {
    return this.events.length - this.values[this.events.length]
  }

  /** Tabulates K for this change point by running sums from it outwards, and gives each event a cluster of its own. */
  reset(theta: number): void {
    const { side, powers, logRates, values } = this
    const events = (this.events = side.eventsOutside(theta))
    const n = events.length
    this.theta = theta
    for (let j = n; j >= 1; j--) {
      const row = powers[j].fill(0)
      logRates[j] = Math.log(side.rateAt(events[j - 1]))
      side.addPowers(events[j - 1], j < n ? events[j] : theta, row)
      if (j === n) continue
      const ratio = Math.exp(logRates[j] - logRates[j + 1])
      const inner = powers[j + 1]
      for (let m = 1, scale = ratio; m <= j && scale > 1e-200; m++, scale *= ratio) row[m] += scale * inner[m]
    }
    for (let j = 0; j <= n + 1; j++) values[j] = Math.min(j, n)
  }

  /** The factor of phi for a step of S at j: choose(j - 1 - from, m - 1) K_m(j), in which (m - 1)! cancels. */
  logFactor(j: number, from: number, to: number): number {
    const m = to - from
    if (j > this.events.length) return this.logRest[m]
    if (m === 0) return 0
    return (
      this.logFactorial[j - 1 - from] - this.logFactorial[j - to] + Math.log(this.powers[j][m]) - m * this.logRates[j]
    )
  }

  logPhi(): number {
    let total = 0
    for (let j = 1; j <= this.events.length + 1; j++) total += this.logFactor(j, this.values[j - 1], this.values[j])
    return total
  }

  /** One sweep of the accelerated path sampler (section 3.1.1): S is redrawn from each r up to its next step. */
  sweep(rng: Rng): void {
    const { values } = this
    const n = this.events.length
    for (let r = 1; r <= n; r++) {
      let q = r + 1
      while (q <= n && values[q] === values[r]) q++
      const most = q > n ? r : Math.min(r, values[q] - 1)
      values.fill(this.drawValue(rng, r, q, values[r - 1], most), r, q)
    }
  }

  /** A fresh path by sequential importance sampling (algorithm 1). Returns its log weight. */
  drawSequentially(rng: Rng): number {
    const { values, weights } = this
    const n = this.events.length
    const free = Math.max(0, this.side.exposure.prior.a0 > 0 ? n : n - 1)
    const order = new Int32Array(free).map((_, i) => i + 1)
    shuffle(rng, order)
    values.fill(-1, 1, free + 1).fill(n, free + 1, n + 2)
    let logChance = 0
    for (const i of order) {
      let [p, q] = [i - 1, i + 1]
      while (values[p] < 0) p--
      while (values[q] < 0) q++
      const most = Math.min(i, values[q])
      values[i] = this.drawValue(rng, i, q, values[p], most)
      if (most > values[p])
        logChance += Math.log(weights[values[i] - values[p]] / sum(weights.subarray(0, most - values[p] + 1)))
    }
    return this.logPhi() - logChance
  }

  /** The atoms of this path, or of one saved from `values`. */
  drawClusters(rng: Rng, values: Int32Array = this.values): Cluster[] {
    const clusters: Cluster[] = []
    this.events.forEach((time, i) => {
      const events = values[i + 1] - values[i]
      if (events > 0)
        clusters.push({
          events,
          position: this.side.drawPosition(rng, time, this.theta, events, this.powers[i + 1][events]),
        })
    })
    return clusters
  }

  /** S at i, in proportion to phi, when S is `least` before i and then flat until q. */
  private drawValue(rng: Rng, i: number, q: number, least: number, most: number): number {
    if (most === least) return least
    const { weights, values } = this
    for (let x = least; x <= most; x++)
      weights[x - least] = this.logFactor(i, least, x) + this.logFactor(q, x, values[q])
    return least + drawFromLogs(rng, weights, most - least + 1)
  }
}

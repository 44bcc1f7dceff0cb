/**
 * What the data say about one gamma process: R(y), the time at risk after y of the subjects whose hazard it enters.
 * All is in the data's unit of time, in which u(y) = floor + R(y) and floor = scale / beta.
 */
import type { Rng } from '../../../numerics/rng.ts'
import { countBelow } from '../../../numerics/statistics.ts'
import type { RiskSet } from '../risk-set.ts'
import { type BaseMeasure, interpolate } from './base-measure.ts'

export class Component {
  /** Cell k is (edges[k - 1], edges[k]]. On it the number at risk and the density of P0 are constant. */
  readonly edges: Float64Array
  private readonly exposure: Float64Array
  private readonly atRisk: Float64Array
  private readonly density: Float64Array

  constructor(risk: RiskSet, base: BaseMeasure) {
    const edges = (this.edges = new Float64Array(new Set([...base.edges, ...risk.times])).sort())
    this.atRisk = edges.map((edge) => (edge > risk.times[0] ? risk.atRiskAt(edge) : 0))
    this.density = edges.map((edge) => base.density(edge))
    this.exposure = new Float64Array(edges.length)
    for (let k = edges.length - 1; k > 0; k--)
      this.exposure[k - 1] = this.exposure[k] + this.atRisk[k] * (edges[k] - edges[k - 1])
  }

  exposureAfter(time: number): number {
    return interpolate(this.edges, this.exposure, time)
  }

  /** I, the integral of log(1 + R / floor) over P0. */
  laplaceExponent(floor: number): number {
    const { edges, exposure, atRisk, density } = this
    let total = 0
    let before = 0
    for (let k = 0; k < edges.length; k++) {
      const ratio = exposure[k] / floor
      const log = Math.log1p(ratio)
      const primitive = (1 + ratio) * log - ratio
      if (k > 0)
        total +=
          density[k] * (atRisk[k] > 0 ? ((before - primitive) * floor) / atRisk[k] : log * (edges[k] - edges[k - 1]))
      if (ratio === 0) break
      before = primitive
    }
    return total
  }

  /** Fills in W, the integral of 1 / u over P0, up to each edge. */
  tabulate(floor: number, table: Float64Array): void {
    const { edges, exposure, atRisk, density } = this
    for (let k = 1; k < edges.length; k++) {
      const flat = (edges[k] - edges[k - 1]) / (floor + exposure[k])
      table[k] = table[k - 1] + density[k] * (atRisk[k] > 0 ? Math.log1p(atRisk[k] * flat) / atRisk[k] : flat)
    }
  }

  /** From P0 / u up to an edge, by inverting W. */
  drawPlace(rng: Rng, floor: number, table: Float64Array, edge: number): number {
    const { edges, exposure, atRisk, density } = this
    const target = rng() * table[edge]
    const k = countBelow(table, target)
    const rest = (target - table[k - 1]) / density[k]
    const share = atRisk[k] > 0 ? -Math.expm1(-rest * atRisk[k]) / atRisk[k] : rest
    return Math.min(edges[k], edges[k - 1] + share * (floor + exposure[k - 1]))
  }
}

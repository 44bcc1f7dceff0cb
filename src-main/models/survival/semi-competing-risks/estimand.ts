/** Progression among those who would be alive under either arm: equation (5) of Xu et al. (2022), by quadrature. */
import { unitRule } from '../../../numerics/quadrature.ts'
import { normalQuantile } from '../../../numerics/special.ts'
import { type Mixture, survivalAt } from './mixture.ts'
import { below, density, NormalPair } from './normal-pair.ts'
import type { Population } from './population.ts'

/** Each holds a value for every time, and within that for every rho. */
export interface Stratum {
  /** The share who would be alive under either arm. */
  alive: Float64Array
  /** For each arm, the share who are among those and have progressed. */
  progressed: Float64Array[]
}

/** Keeps the ratio of two shares finite. */
const LEAST_SHARE = 1e-100
/** A component's deaths are followed this many sds from its mean. */
const REACH = 5
const [SHORT_RULE, LONG_RULE] = [unitRule(2), unitRule(3)]
/** Lighter components are nearly half of all, and together change a risk by about a thousandth of itself. */
const LEAST_WEIGHT = 5e-4
const MAX_PANELS = 400

/** The normal score of the distribution of death at a log time, from whichever tail is smaller. */
function scoreAt(arm: Mixture, means: Float64Array, time: number): number {
  const alive = survivalAt(arm, means, time)
  const score = alive < 0.999 ? -normalQuantile(alive) : normalQuantile(survivalAt(arm, means, time, -1))
  return Math.max(-30, Math.min(30, score))
}

/** For one arm, the integral over the log time of death, on one grid for every time and rho. */
class DeathIntegral {
  readonly totals: Float64Array
  private readonly arm: Mixture
  private readonly times: Float64Array
  private readonly rhos: Float64Array
  private readonly inverseRests: Float64Array
  /** The shortest stretch of log time over which the integrand changes much. */
  private readonly scale: number
  /** In a component, the score of progression by u given death at t is sharpness × u - slope × t - offset. */
  private readonly sharpness: number
  private readonly slope: number
  private readonly offsets: Float64Array
  /** The score below which a component adds nothing beside what it has added already. */
  private readonly cuts: Float64Array
  private readonly progressed: Float64Array

  constructor(arm: Mixture, times: number[], rhos: number[]) {
    const { sdProgression, sdDeath, correlation, rest } = arm.pair
    this.arm = arm
    this.times = Float64Array.from(times)
    this.rhos = Float64Array.from(rhos)
    this.inverseRests = this.rhos.map((rho) => 1 / Math.sqrt(1 - rho * rho))
    this.scale =
      sdDeath / Math.max(1, Math.abs(correlation) / rest, ...rhos.map((rho, r) => Math.abs(rho) * this.inverseRests[r]))
    this.sharpness = 1 / (rest * sdProgression)
    this.slope = correlation / (rest * sdDeath)
    this.offsets = new Float64Array(arm.weights.length)
    this.cuts = new Float64Array(arm.weights.length)
    this.progressed = new Float64Array(times.length)
    this.totals = new Float64Array(times.length * rhos.length).fill(LEAST_SHARE)
  }

  /** Adds one point, given the other arm's scores of death at each time. */
  add(means: Float64Array, otherScores: Float64Array, share: number): void {
    const { times, scale } = this
    const last = this.reachOf(means)
    for (let passed = 1; passed <= times.length; passed++) {
      const from = times[passed - 1]
      const length = Math.min(last, passed < times.length ? times[passed] : last) - from
      if (length <= 0) continue
      const panels = Math.min(MAX_PANELS, Math.ceil(length / (2 * scale)))
      const width = length / panels
      const rule = length < 0.8 * scale ? SHORT_RULE : LONG_RULE
      for (let panel = 0; panel < panels; panel++) {
        for (const node of rule)
          this.addNode(means, otherScores, passed, from + width * (panel + node[0]), share * width * node[1])
      }
    }
  }

  /** Sets the offsets and cuts, and gives the last log time of death that matters. */
  private reachOf(means: Float64Array): number {
    const { times, sharpness, slope, offsets, cuts } = this
    const latest = times[times.length - 1]
    let last = -Infinity
    for (let h = 0; h < offsets.length; h++) {
      cuts[h] = Infinity
      if (this.arm.weights[h] < LEAST_WEIGHT) continue
      offsets[h] = sharpness * means[2 * h] - slope * means[2 * h + 1]
      cuts[h] =
        Math.min(0, (sharpness - slope) * times[0] - offsets[h], (sharpness - slope) * latest - offsets[h]) - REACH
      const tooLate = slope > 0 ? (sharpness * latest - offsets[h] - cuts[h]) / slope : Infinity
      last = Math.max(last, Math.min(tooLate, means[2 * h + 1] + REACH * this.arm.pair.sdDeath))
    }
    return last
  }

  private addNode(means: Float64Array, otherScores: Float64Array, passed: number, time: number, width: number): void {
    const { arm, times, rhos, inverseRests, sharpness, slope, offsets, cuts, progressed, totals } = this
    const perSd = 1 / arm.pair.sdDeath
    let first = passed
    for (let h = 0; h < offsets.length; h++) {
      const z = (time - means[2 * h + 1]) * perSd
      const shift = slope * time + offsets[h]
      if (z > REACH || z < -REACH || sharpness * times[passed - 1] - shift < cuts[h]) continue
      const mass = arm.weights[h] * density(z) * perSd * width
      for (let u = passed - 1; u >= 0 && sharpness * times[u] - shift >= cuts[h]; u--) {
        if (u < first) progressed[(first = u)] = 0
        progressed[u] += mass * below(sharpness * times[u] - shift)
      }
    }
    if (first === passed) return
    const score = scoreAt(arm, means, time)
    for (let u = first, at = first * rhos.length; u < passed; u++) {
      for (let r = 0; r < rhos.length; r++)
        totals[at++] += progressed[u] * below((rhos[r] * score - otherScores[u]) * inverseRests[r])
    }
  }
}

/** `times` are logs, ascending. */
export function stratumOf(arms: Mixture[], population: Population, times: number[], rhos: number[]): Stratum {
  const alive = new Float64Array(times.length * rhos.length).fill(LEAST_SHARE)
  const copulas = rhos.map((rho) => new NormalPair([1, rho, 1]))
  const integrals = arms.map((arm) => new DeathIntegral(arm, times, rhos))
  const scores = arms.map(() => new Float64Array(times.length))
  for (const { point, share } of population) {
    const means = arms.map((arm) => arm.meansAt(point))
    for (let u = 0, at = 0; u < times.length; u++) {
      for (let z = 0; z < 2; z++) scores[z][u] = scoreAt(arms[z], means[z], times[u])
      for (const copula of copulas) alive[at++] += share * copula.bothAbove(scores[0][u], scores[1][u])
    }
    for (let z = 0; z < 2; z++) integrals[z].add(means[z], scores[1 - z], share)
  }
  return { alive, progressed: integrals.map(({ totals }) => totals) }
}

/** Progression among those who would be alive under either arm: equation (5) of Xu et al. (2022), by quadrature. */
import { unitRule } from '../../../numerics/quadrature.ts'
import { normalQuantile } from '../../../numerics/special.ts'
import { type Mixture, survivalAt } from './mixture.ts'
import { below, density, NormalPair } from './normal-pair.ts'

/** Covariate points, with shares that sum to 1. */
export type Population = { point: number; share: number }[]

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
const MAX_PANELS = 400

/** The normal score of the distribution of death at a log time, from whichever tail is smaller. */
function scoreAt(arm: Mixture, means: Float64Array, time: number): number {
  const alive = survivalAt(arm, means, time)
  const score = alive < 0.999 ? -normalQuantile(alive) : normalQuantile(survivalAt(arm, means, time, -1))
  return Math.max(-30, Math.min(30, score))
}

/** Adds one point's part to an arm's shares, integrating over the log time of death on one grid for every time and rho. */
function addProgressed(
  arm: Mixture,
  means: Float64Array,
  otherScores: number[],
  times: number[],
  rhos: number[],
  share: number,
  into: Float64Array,
): void {
  const { weights, pair } = arm
  const { sdProgression, sdDeath, correlation, rest } = pair
  const inverseRests = rhos.map((rho) => 1 / Math.sqrt(1 - rho * rho))
  const steepest = Math.max(1, Math.abs(correlation) / rest, ...rhos.map((rho, r) => Math.abs(rho) * inverseRests[r]))
  const sharpness = 1 / (rest * sdProgression)
  const progressed = new Float64Array(times.length)
  let last = -Infinity
  for (let h = 0; h < weights.length; h++) last = Math.max(last, means[2 * h + 1] + REACH * sdDeath)

  for (let passed = 1; passed <= times.length; passed++) {
    const from = times[passed - 1]
    const length = Math.min(last, passed < times.length ? times[passed] : last) - from
    if (length <= 0) continue
    const panels = Math.min(MAX_PANELS, Math.ceil((length * steepest) / (2 * sdDeath)))
    const rule = length * steepest < 0.8 * sdDeath ? SHORT_RULE : LONG_RULE
    for (let node = 0; node < panels * rule.length; node++) {
      const place = rule[node % rule.length]
      const time = from + (length * (Math.floor(node / rule.length) + place[0])) / panels
      for (let u = 0; u < passed; u++) progressed[u] = 0
      for (let h = 0; h < weights.length; h++) {
        const z = (time - means[2 * h + 1]) / sdDeath
        const centre = means[2 * h] + correlation * sdProgression * z
        if (z > REACH || z < -REACH) continue
        const mass = weights[h] * density(z)
        for (let u = 0; u < passed; u++) progressed[u] += mass * below((times[u] - centre) * sharpness)
      }
      if (progressed[passed - 1] === 0) continue
      const score = scoreAt(arm, means, time)
      const width = (share * place[1] * length) / (panels * sdDeath)
      for (let u = 0, at = 0; u < passed; u++) {
        for (let r = 0; r < rhos.length; r++)
          into[at++] += width * progressed[u] * below((rhos[r] * score - otherScores[u]) * inverseRests[r])
      }
    }
  }
}

/** `times` are logs, ascending. */
export function stratumOf(arms: Mixture[], population: Population, times: number[], rhos: number[]): Stratum {
  const [alive, ...progressed] = [0, 1, 2].map(() => new Float64Array(times.length * rhos.length).fill(LEAST_SHARE))
  const copulas = rhos.map((rho) => new NormalPair([1, rho, 1]))
  for (const { point, share } of population) {
    const means = arms.map((arm) => arm.meansAt(point))
    const scores = arms.map((arm, z) => times.map((time) => scoreAt(arm, means[z], time)))
    for (let u = 0, at = 0; u < times.length; u++)
      for (const copula of copulas) alive[at++] += share * copula.bothAbove(scores[0][u], scores[1][u])
    arms.forEach((arm, z) => addProgressed(arm, means[z], scores[1 - z], times, rhos, share, progressed[z]))
  }
  return { alive, progressed }
}

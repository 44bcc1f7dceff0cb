/**
 * An arm's patients by what was seen of them: their likelihoods, and draws of what was not seen.
 *
 * Standardised, the two log times are s u + d v and s u - d v, for independent standard normals u and v, with
 * s² = (1 + correlation)/2 and d² = (1 - correlation)/2. Given the contrast v, the chance that both exceed their bounds
 * is one normal tail and needs no quadrature. The prior of v involves no parameter, so any move may hold it fixed.
 */
import type { Rng } from '../../../numerics/rng.ts'
import { drawQuickNormal } from '../../../numerics/ziggurat.ts'
import { below, decay, density, LEAST_LIKELIHOOD, type NormalPair } from './normal-pair.ts'
import type { Outcomes } from './trial.ts'

/** Up to this bound, a few plain draws of the pair are tried before the method for tails. */
const EASY_BOUND = 0.5
const EASY_TRIES = 8

/** What was seen of a patient. */
export const [BOTH, PROGRESSED, DIED, NEITHER] = [0, 1, 2, 3]

/** Gaps and residuals are in pairs, for progression and death. */
export class Censoring {
  /** The patients with each pattern. */
  readonly patterns: Int32Array[]
  /** For each patient of whom neither was seen. */
  readonly contrasts: Float64Array

  constructor({ progressed, died }: Outcomes) {
    const having = (progression: number, death: number): Int32Array =>
      Int32Array.from(died.keys()).filter((i) => progressed[i] === progression && died[i] === death)
    this.patterns = [having(1, 1), having(1, 0), having(0, 1), having(0, 0)]
    this.contrasts = new Float64Array(this.patterns[NEITHER].length)
  }

  likelihoods(pair: NormalPair, gaps: Float64Array, into: Float64Array): void {
    const neither = this.patterns[NEITHER]
    this.ofEvents(pair, gaps, into)
    for (let m = 0; m < neither.length; m++) {
      const i = neither[m]
      into[i] = LEAST_LIKELIHOOD + pair.bothAbove(gaps[2 * i] / pair.sdProgression, gaps[2 * i + 1] / pair.sdDeath)
    }
  }

  likelihoodsGivenContrasts(pair: NormalPair, gaps: Float64Array, into: Float64Array): void {
    const { contrasts } = this
    const neither = this.patterns[NEITHER]
    this.ofEvents(pair, gaps, into)
    const s = Math.sqrt((1 + pair.correlation) / 2)
    const perProgression = 1 / (s * pair.sdProgression)
    const perDeath = 1 / (s * pair.sdDeath)
    const perContrast = Math.sqrt((1 - pair.correlation) / 2) / s
    for (let m = 0; m < neither.length; m++) {
      const i = neither[m]
      const a = gaps[2 * i] * perProgression - contrasts[m] * perContrast
      const b = gaps[2 * i + 1] * perDeath + contrasts[m] * perContrast
      // The larger of a and b, with no branch to mispredict.
      into[i] = LEAST_LIKELIHOOD + below(-0.5 * (a + b + Math.abs(a - b)))
    }
  }

  holdContrasts({ sdProgression, sdDeath, correlation }: NormalPair, residuals: Float64Array): void {
    const { contrasts } = this
    const neither = this.patterns[NEITHER]
    const twiceD = Math.sqrt(2 * (1 - correlation))
    const perProgression = 1 / (twiceD * sdProgression)
    const perDeath = 1 / (twiceD * sdDeath)
    for (let m = 0; m < neither.length; m++)
      contrasts[m] = residuals[2 * neither[m]] * perProgression - residuals[2 * neither[m] + 1] * perDeath
  }

  /** Completes the residuals, whatever the contrasts were. */
  impute(rng: Rng, pair: NormalPair, gaps: Float64Array, residuals: Float64Array): void {
    residuals.set(gaps)
    for (let seen = 0; seen < 2; seen++) {
      const patients = this.patterns[PROGRESSED + seen]
      const sdSeen = seen === 0 ? pair.sdProgression : pair.sdDeath
      const sd = seen === 0 ? pair.sdDeath : pair.sdProgression
      for (let m = 0; m < patients.length; m++) {
        const at = 2 * patients[m] + 1 - seen
        residuals[at] = sd * pair.drawGiven(rng, gaps[at ^ 1] / sdSeen, gaps[at] / sd)
      }
    }
    const neither = this.patterns[NEITHER]
    for (let m = 0; m < neither.length; m++) {
      const at = 2 * neither[m]
      if (!drawnEasily(rng, pair, residuals, at)) drawFromTail(rng, pair, residuals, at)
    }
  }

  private ofEvents(pair: NormalPair, gaps: Float64Array, into: Float64Array): void {
    const both = this.patterns[BOTH]
    const { correlation } = pair
    const perProgression = 1 / pair.sdProgression
    const perDeath = 1 / pair.sdDeath
    const perRest = 1 / pair.rest
    const peak = (perProgression * perDeath * perRest) / (2 * Math.PI)
    for (let m = 0; m < both.length; m++) {
      const a = gaps[2 * both[m]] * perProgression
      const b = (gaps[2 * both[m] + 1] * perDeath - correlation * a) * perRest
      into[both[m]] = LEAST_LIKELIHOOD + peak * decay(0.5 * (a * a + b * b))
    }
    for (let seen = 0; seen < 2; seen++) {
      const patients = this.patterns[PROGRESSED + seen]
      const perSeen = seen === 0 ? perProgression : perDeath
      const perOther = seen === 0 ? perDeath : perProgression
      for (let m = 0; m < patients.length; m++) {
        const at = 2 * patients[m] + seen
        const z = gaps[at] * perSeen
        into[patients[m]] =
          LEAST_LIKELIHOOD + perSeen * density(z) * below((correlation * z - gaps[at ^ 1] * perOther) * perRest)
      }
    }
  }
}

/** Each of these two replaces the bounds at `at` by a pair above them. */
function drawnEasily(rng: Rng, pair: NormalPair, pairs: Float64Array, at: number): boolean {
  const { sdProgression, sdDeath, correlation, rest } = pair
  if (pairs[at] > EASY_BOUND * sdProgression || pairs[at + 1] > EASY_BOUND * sdDeath) return false
  for (let tries = 0; tries < EASY_TRIES; tries++) {
    const z = drawQuickNormal(rng)
    if (z * sdProgression <= pairs[at]) continue
    const death = sdDeath * (correlation * z + rest * drawQuickNormal(rng))
    if (death <= pairs[at + 1]) continue
    pairs[at] = z * sdProgression
    pairs[at + 1] = death
    return true
  }
  return false
}

function drawFromTail(rng: Rng, pair: NormalPair, pairs: Float64Array, at: number): void {
  const a = pairs[at] / pair.sdProgression
  const b = pairs[at + 1] / pair.sdDeath
  const higher = pair.drawHigher(rng, Math.max(a, b), Math.min(a, b))
  const other = pair.drawGiven(rng, higher, Math.min(a, b))
  pairs[at] = pair.sdProgression * (a > b ? higher : other)
  pairs[at + 1] = pair.sdDeath * (a > b ? other : higher)
}

/**
 * The estimate of van Lieshout and Markwitz (2023): Monte Carlo EM from the Poisson fit, then the maximum of their
 * Monte Carlo relative likelihood (13). Patterns enter only through t = (n, -A/(2r)), which multiplies (kappa, eta).
 */
import { maximise } from '../../../numerics/optimise.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logSumExp } from '../../../numerics/special.ts'
import { mean } from '../../../numerics/statistics.ts'
import { BirthDeath, MAX_BIRTH_DEATH_ETA } from './birth-death.ts'
import { affordable } from './effort.ts'
import { LatentTimes, recordCount, type Records } from './latent-times.ts'
import type { Pattern } from './pattern.ts'

const MAX_EM_ROUNDS = 40
const MAX_LIKELIHOOD_ROUNDS = 8
/** Reweighted draws are trusted while their effective number is at least this share of them. */
const LEAST_EFFECTIVE_SHARE = 1 / 4
/** EM has settled when a step gains less log-likelihood than this. */
const SETTLED_GAIN = 0.02

interface Theta {
  kappa: number
  eta: number
}

export interface MonteCarloFit extends Theta {
  /** The maximum of (13) lies where the draws can be trusted. */
  settled: boolean
  path: (Theta & { stage: 'start' | 'EM' | 'relative likelihood' })[]
  /** (13) at its best kappa, less its maximum, as far as the last draws can be trusted. */
  curve: { eta: number[]; logLikelihood: number[] }
}

/** The two parts of t for each pattern, less those of the mean posterior pattern. */
interface Sample {
  counts: Float64Array
  scores: Float64Array
}

interface Samples {
  posterior: Sample
  prior: Sample
}

/** logmeanexp(shift . t), its gradient and Hessian, and the weights' effective share. */
interface Tilted {
  value: number
  gradient: [number, number]
  hessian: [number, number, number]
  effectiveShare: number
}

/** EM holds the posterior mean of t fixed, and t is measured from it. */
const HELD: Tilted = { value: 0, gradient: [0, 0], hessian: [0, 0, 0], effectiveShare: 1 }

function tilt({ counts, scores }: Sample, shift: Theta): Tilted {
  const logWeights = counts.map((count, i) => shift.kappa * count + shift.eta * scores[i])
  const logTotal = logSumExp(logWeights)
  let [n, a, nn, na, aa, squares] = [0, 0, 0, 0, 0, 0]
  for (let i = 0; i < counts.length; i++) {
    const weight = Math.exp(logWeights[i] - logTotal)
    n += weight * counts[i]
    a += weight * scores[i]
    nn += weight * counts[i] * counts[i]
    na += weight * counts[i] * scores[i]
    aa += weight * scores[i] * scores[i]
    squares += weight * weight
  }
  return {
    value: logTotal - Math.log(counts.length),
    gradient: [n, a],
    hessian: [nn - n * n, na - n * a, aa - a * a],
    effectiveShare: 1 / (squares * counts.length),
  }
}

function isTrusted(...samples: Tilted[]): boolean {
  return samples.every(({ effectiveShare }) => effectiveShare >= LEAST_EFFECTIVE_SHARE)
}

/** Newton's step, or EM's shorter one where the curvature is not that of a peak, and the gain that it promises. */
function newtonStep(posterior: Tilted, prior: Tilted): (Theta & { gain: number }) | undefined {
  const [n, a] = posterior.gradient.map((value, i) => value - prior.gradient[i])
  for (const [nn, na, aa] of [prior.hessian.map((value, i) => value - posterior.hessian[i]), prior.hessian]) {
    const determinant = nn * aa - na * na
    if (!(nn > 0 && determinant > 1e-12 * nn)) continue
    const [kappa, eta] = [(aa * n - na * a) / determinant, (nn * a - na * n) / determinant]
    return { kappa, eta, gain: (kappa * n + eta * a) / 2 }
  }
  return undefined
}

/** Damped Newton from the point where the samples were drawn, as far as they can be trusted. */
function climb(from: Theta, prior: Sample, posterior?: Sample): { shift: Theta; gain: number; atPeak: boolean } {
  const evaluate = (shift: Theta): { shift: Theta; gain: number; parts: [Tilted, Tilted] } => {
    const parts: [Tilted, Tilted] = [posterior ? tilt(posterior, shift) : HELD, tilt(prior, shift)]
    return { shift, gain: parts[0].value - parts[1].value, parts }
  }
  let here = evaluate({ kappa: 0, eta: 0 })
  for (let iteration = 0; iteration < 30; iteration++) {
    const step = newtonStep(...here.parts)
    if (!step) break
    if (step.gain < 1e-8) return { ...here, atPeak: true }
    const { shift, gain } = here
    for (let damping = 1; damping > 1e-2 && here.shift === shift; damping /= 2) {
      const next = evaluate({ kappa: shift.kappa + damping * step.kappa, eta: shift.eta + damping * step.eta })
      const isInRange = Math.abs(from.eta + next.shift.eta) <= MAX_BIRTH_DEATH_ETA
      if (next.gain > gain && isInRange && isTrusted(...next.parts)) here = next
    }
    if (here.shift === shift) break
  }
  return { ...here, atPeak: false }
}

function relativeLikelihood({ posterior, prior }: Samples, from: Theta, peak: Theta): MonteCarloFit['curve'] {
  const atPeak = tilt(prior, peak)
  const top = tilt(posterior, peak).value - atPeak.value
  const [nn, na, aa] = atPeak.hessian
  const spacing = 0.1 / Math.sqrt(aa - (na * na) / nn)
  const curve: MonteCarloFit['curve'] = { eta: [], logLikelihood: [] }
  for (let point = -12; point <= 12 && Number.isFinite(spacing); point++) {
    const eta = peak.eta + point * spacing
    const [guess, room] = [peak.kappa - (point * spacing * na) / nn, 1 / Math.sqrt(nn)]
    const best = maximise((kappa) => -tilt(prior, { kappa, eta }).value, guess - room, guess + room, 1e-3)
    const parts = [posterior, prior].map((sample) => tilt(sample, { kappa: best.at, eta }))
    if (!isTrusted(...parts)) continue
    curve.eta.push(from.eta + eta)
    curve.logLikelihood.push(parts[0].value - parts[1].value - top)
  }
  return curve
}

export function monteCarloEm(records: Records, r: number, rng: Rng, onProgress: (done: number) => void): MonteCarloFit {
  const count = recordCount(records)
  const times = new LatentTimes(records, r, rng)
  const births = new BirthDeath(r, count, rng)
  const collect = (pattern: Pattern, size: number, advance: () => void): Sample => {
    const sample = { counts: new Float64Array(size), scores: new Float64Array(size) }
    for (let i = -Math.ceil(size / 10); i < size; i++) {
      advance()
      if (i < 0) continue
      sample.counts[i] = pattern.count - count
      sample.scores[i] = -pattern.covered / (2 * r)
    }
    return sample
  }
  const drawAt = ({ kappa, eta }: Theta, size: number): Samples => {
    const posterior = collect(times.pattern, size, () => times.sweep(eta))
    const prior = collect(births.pattern, size, () => births.run(Math.exp(kappa), eta, 4 * count + 50))
    const centre = mean(posterior.scores)
    for (const sample of [posterior, prior]) sample.scores = sample.scores.map((score) => score - centre)
    return { posterior, prior }
  }

  const size = affordable(8e5, count, 1600, 30_000)
  let theta: Theta = { kappa: Math.log(count), eta: 0 }
  const path: MonteCarloFit['path'] = [{ ...theta, stage: 'start' }]
  const move = (shift: Theta, stage: 'EM' | 'relative likelihood'): void => {
    theta = { kappa: theta.kappa + shift.kappa, eta: theta.eta + shift.eta }
    path.push({ ...theta, stage })
    onProgress(1 - 0.8 ** path.length)
  }
  for (let round = 0; round < MAX_EM_ROUNDS; round++) {
    const { shift, gain } = climb(theta, drawAt(theta, Math.round(size / 8)).prior)
    move(shift, 'EM')
    if (gain < SETTLED_GAIN) break
  }
  for (let round = 1; ; round++) {
    const from = theta
    const samples = drawAt(from, size)
    const { shift, atPeak } = climb(from, samples.prior, samples.posterior)
    move(shift, 'relative likelihood')
    const isAtLimit = Math.abs(theta.eta) > 0.98 * MAX_BIRTH_DEATH_ETA
    if (atPeak || isAtLimit || round === MAX_LIKELIHOOD_ROUNDS) {
      return { ...theta, settled: atPeak, path, curve: relativeLikelihood(samples, from, shift) }
    }
  }
}

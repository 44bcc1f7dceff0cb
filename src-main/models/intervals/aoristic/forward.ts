/**
 * How events come to be recorded as intervals. An absence has density f, but long absences catch more events, so a
 * recorded length l has density l f(l)/E[absence]. Shapes and scales here are those of the absence.
 */
import { maximise } from '../../../numerics/optimise.ts'
import { drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { findRoot } from '../../../numerics/roots.ts'
import { digamma, logGamma } from '../../../numerics/special.ts'
import { extent, mean, sum } from '../../../numerics/statistics.ts'

export const WEIBULL_SHAPES = [0.03, 10] as const

export interface Absence {
  family: 'weibull' | 'gamma'
  shape: number
  scale: number
}

export interface FittedAbsence extends Absence {
  logLikelihood: number
}

export interface LengthFits {
  weibull: FittedAbsence
  /** Absent when the lengths' own Gamma shape is at most 1: no Gamma absence gives such lengths. */
  gamma?: FittedAbsence
  /** The shape of the Gamma fitted to the recorded lengths, which is the absence's plus 1. */
  recordedGammaShape: number
}

export function logLengthDensity({ family, shape, scale }: Absence, length: number): number {
  const logRatio = Math.log(length / scale)
  if (family === 'gamma') return shape * logRatio - length / scale - logGamma(shape + 1) - Math.log(scale)
  return Math.log(shape / scale) - logGamma(1 + 1 / shape) + shape * logRatio - Math.exp(shape * logRatio)
}

function fitWeibull(lengths: Float64Array): FittedAbsence {
  const longest = extent(lengths)[1]
  const logs = lengths.map((length) => Math.log(length / longest))
  const meanLog = mean(logs)
  const logScaleAt = (k: number): number => Math.log((k * mean(logs.map((log) => Math.exp(k * log)))) / (k + 1)) / k
  // At that scale the mean of (l/s)^k is 1 + 1/k.
  const meanLogDensity = (k: number): number =>
    Math.log(k) - logGamma(1 + 1 / k) + k * meanLog - (k + 1) * logScaleAt(k) - 1 - 1 / k
  const best = maximise(
    (logK) => meanLogDensity(Math.exp(logK)),
    Math.log(WEIBULL_SHAPES[0]),
    Math.log(WEIBULL_SHAPES[1]),
  )
  const shape = Math.exp(best.at)
  const logLikelihood = lengths.length * (best.value - Math.log(longest))
  return { family: 'weibull', shape, scale: longest * Math.exp(logScaleAt(shape)), logLikelihood }
}

/** Nothing can be fitted to lengths that do not vary. */
export function fitLengths(lengths: Float64Array): LengthFits | undefined {
  const meanLength = mean(lengths)
  const spread = -mean(lengths.map((length) => Math.log(length / meanLength)))
  if (!(spread > 1e-9)) return undefined
  // log(a) - digamma(a) lies between 1/(2a) and 1/a.
  const recordedGammaShape = findRoot((a) => Math.log(a) - digamma(a) - spread, 0.4 / spread, 1 / spread)
  const fits = { weibull: fitWeibull(lengths), recordedGammaShape }
  if (recordedGammaShape <= 1) return fits
  const gamma: Absence = { family: 'gamma', shape: recordedGammaShape - 1, scale: meanLength / recordedGammaShape }
  return { ...fits, gamma: { ...gamma, logLikelihood: sum(lengths.map((length) => logLengthDensity(gamma, length))) } }
}

function drawLength({ family, shape, scale }: Absence, rng: Rng): number {
  return scale * (family === 'gamma' ? drawGamma(rng, shape + 1) : drawGamma(rng, 1 + 1 / shape) ** (1 / shape))
}

/** The record of an event: its exact time with probability `exactShare`, else an interval in which it is uniform. */
export function censor(time: number, exactShare: number, absence: Absence, rng: Rng): [start: number, end: number] {
  if (rng() < exactShare) return [time, time]
  const length = drawLength(absence, rng)
  const share = rng()
  return [time - share * length, time + (1 - share) * length]
}

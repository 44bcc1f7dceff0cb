/** Gamma draws that stay exact where the plain ones fail: tiny shapes, far tails, and rates of zero or less. */
import { drawExponential, drawGamma } from './random.ts'
import type { Rng } from './rng.ts'

/** The logarithm of a gamma variate of rate 1. It is finite for shapes so small that the variate itself underflows. */
export function drawLogGamma(rng: Rng, shape: number): number {
  if (!(shape > 0 && shape < 1)) return Math.log(drawGamma(rng, shape))
  return Math.log(drawGamma(rng, shape + 1)) - drawExponential(rng) / shape
}

/** The logarithm of the integral of exp(slope x) from 0 to `width`. */
export function logExponentialMass(slope: number, width: number): number {
  const rise = slope * width
  if (slope === 0 || rise === 0) return Math.log(width)
  return Math.max(0, rise) + Math.log(-Math.expm1(-Math.abs(rise)) / Math.abs(slope))
}

/** From the density proportional to exp(-rate x) on (0, width), for a rate of any sign. */
export function drawTruncatedExponential(rng: Rng, rate: number, width: number): number {
  if (rate === 0 || rate * width === 0) return width * rng()
  if (rate < 0) return width - drawTruncatedExponential(rng, -rate, width)
  return Math.min(width, -Math.log1p(rng() * Math.expm1(-rate * width)) / rate)
}

/**
 * On the log scale, at a distance u from the mode, the log density is slope u - bend (e^u - 1 - u), which is concave.
 * The envelope is flat to where that has fallen by about 1 on each side, and follows the secants from the mode beyond.
 */
function withPositiveRate(rng: Rng, shape: number, rate: number, from: number, to: number): number {
  const peak = shape > 0 ? Math.log(shape) - Math.log(rate) : -Infinity
  const mode = Math.min(to, Math.max(from, peak))
  const logBend = Math.log(rate) + mode
  const bend = Math.exp(logBend)
  const slope = mode === peak ? 0 : shape - bend
  const reach = 1 / bend + Math.sqrt(2 / bend)
  const left = Math.min(mode - from, 1 / Math.abs(slope), reach)
  const right = Math.min(to - mode, 1 / Math.abs(slope), reach < Infinity ? Math.log1p(reach) : -logBend)
  const leftFall = left < mode - from ? fallAt(-left, slope, bend, logBend) : Infinity
  const rightFall = right < to - mode ? fallAt(right, slope, bend, logBend) : Infinity
  const leftTail = (Math.exp(-leftFall) * left) / leftFall
  const rightTail = (Math.exp(-rightFall) * right) / rightFall
  if (left + right === 0) return mode
  for (;;) {
    let u = rng() * (leftTail + left + right + rightTail) - leftTail - left
    let envelopeFall = 0
    if (u < -left || u > right) {
      envelopeFall = (u < 0 ? leftFall : rightFall) + drawExponential(rng)
      u = envelopeFall * (u < 0 ? -left / leftFall : right / rightFall)
    }
    if (!(u >= from - mode && u <= to - mode)) continue
    if (drawExponential(rng) >= fallAt(u, slope, bend, logBend) - envelopeFall) return mode + u
  }
}

function fallAt(u: number, slope: number, bend: number, logBend: number): number {
  return (u > 1 ? Math.exp(logBend + u) - bend * (1 + u) : bend * (Math.expm1(u) - u)) - slope * u
}

/** A power of x is an exponential in log x. */
function withZeroRate(rng: Rng, shape: number, from: number, to: number): number {
  const distance = drawTruncatedExponential(rng, Math.abs(shape), to - from)
  return shape > 0 ? to - distance : from + distance
}

/**
 * From x^(shape - 1) e^(growth x) on (e^from, 1). Below x = 1/growth the envelope is the power alone. Above, it is an
 * exponential: (shape - 1) log x lies under its tangent at 1 where it is concave, and under its chord where convex.
 */
function withNegativeRate(rng: Rng, shape: number, growth: number, from: number): number {
  const logSplit = Math.min(0, Math.max(from, -Math.log(growth)))
  const [split, width] = [Math.exp(logSplit), -Math.expm1(logSplit)]
  const lean = shape >= 1 || width === 0 ? shape - 1 : ((1 - shape) * logSplit) / width
  const logBelow = shape * logSplit + logExponentialMass(-shape, logSplit - from) - growth * width
  const shareBelow = 1 / (1 + Math.exp(logExponentialMass(-growth - lean, width) - logBelow))
  for (;;) {
    if (rng() < shareBelow) {
      const logX = withZeroRate(rng, shape, from, logSplit)
      if (drawExponential(rng) >= growth * (split - Math.exp(logX))) return logX
    } else {
      const gap = drawTruncatedExponential(rng, growth + lean, width)
      if (drawExponential(rng) >= -lean * gap - (shape - 1) * Math.log1p(-gap)) return Math.log1p(-gap)
    }
  }
}

/** As `drawTruncatedGamma`, with the limits and the draw as logarithms, so that nothing underflows. */
export function drawLogTruncatedGamma(rng: Rng, shape: number, rate: number, from: number, to: number): number {
  const isProper = (shape > 0 || from > -Infinity) && (rate > 0 || to < Infinity || (rate === 0 && shape < 0))
  if (!(isProper && from <= to && from < Infinity && to > -Infinity && Number.isFinite(shape + rate)))
    throw new Error(`No gamma law has shape ${shape} and rate ${rate} between exp(${from}) and exp(${to})`)
  if (from === to) return from
  let draw: number
  if (rate > 0) draw = withPositiveRate(rng, shape, rate, from, to)
  else if (rate === 0) draw = withZeroRate(rng, shape, from, to)
  else draw = to + withNegativeRate(rng, shape, -rate * Math.exp(to), from - to)
  return Math.min(to, Math.max(from, draw))
}

/**
 * From the density proportional to x^(shape - 1) exp(-rate x) between the limits, by rejection in a few tries however
 * far out they lie. The rate may be 0 or negative if `upper` is finite, and so may the shape if `lower` is positive.
 */
export function drawTruncatedGamma(rng: Rng, shape: number, rate: number, lower: number, upper: number): number {
  const draw = Math.exp(drawLogTruncatedGamma(rng, shape, rate, Math.log(lower), Math.log(upper)))
  return Math.min(upper, Math.max(lower, draw))
}

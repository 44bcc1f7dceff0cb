/** Draws from standard distributions. */
import type { Rng } from './rng.ts'

/** Uniform on 0, 1, ..., count - 1. */
export function drawIndex(rng: Rng, count: number): number {
  return Math.floor(rng() * count)
}

/** Standard normal, by Marsaglia's polar method. */
export function drawNormal(rng: Rng): number {
  for (;;) {
    const u = 2 * rng() - 1
    const v = 2 * rng() - 1
    const s = u * u + v * v
    if (s < 1) return u * Math.sqrt((-2 * Math.log(s)) / s)
  }
}

export function drawExponential(rng: Rng): number {
  return -Math.log(rng())
}

/** Gamma with rate 1 (Marsaglia and Tsang 2000). */
export function drawGamma(rng: Rng, shape: number): number {
  if (!(shape > 0 && shape < Infinity)) throw new Error(`drawGamma: the shape is ${shape}`)
  if (shape < 1) return drawGamma(rng, shape + 1) * rng() ** (1 / shape)
  const d = shape - 1 / 3
  const c = 1 / Math.sqrt(9 * d)
  for (;;) {
    const x = drawNormal(rng)
    const v = (1 + c * x) ** 3
    if (v <= 0) continue
    const u = rng()
    const square = x * x
    // The first bound lies under the second, and spares both logarithms in most draws.
    if (u < 1 - 0.0331 * square * square || Math.log(u) < 0.5 * square + d * (1 - v + Math.log(v))) return d * v
  }
}

export function drawBeta(rng: Rng, a: number, b: number): number {
  const x = drawGamma(rng, a)
  return x / (x + drawGamma(rng, b))
}

/** Counts the arrivals of a unit-rate process up to `mean`, leaping over most of them with gamma draws. */
export function drawPoisson(rng: Rng, mean: number): number {
  let count = 0
  let left = mean
  while (left > 30) {
    const leap = Math.floor(0.875 * left)
    const arrival = drawGamma(rng, leap)
    if (arrival > left) return count + drawBinomial(rng, leap - 1, left / arrival)
    count += leap
    left -= arrival
  }
  for (left -= drawExponential(rng); left > 0; left -= drawExponential(rng)) count++
  return count
}

/** Counts the uniforms below `probability`, halving the trials with the beta law of their median. */
export function drawBinomial(rng: Rng, trials: number, probability: number): number {
  if (trials > 30) {
    const rank = Math.ceil(trials / 2)
    const median = drawBeta(rng, rank, trials + 1 - rank)
    return median >= probability
      ? drawBinomial(rng, rank - 1, probability / median)
      : rank + drawBinomial(rng, trials - rank, (probability - median) / (1 - median))
  }
  let count = 0
  for (let trial = 0; trial < trials; trial++) if (rng() < probability) count++
  return count
}

/** An index with probability proportional to its weight, among the first `count`. */
export function drawWeighted(rng: Rng, weights: ArrayLike<number>, count: number = weights.length): number {
  let total = 0
  for (let i = 0; i < count; i++) total += weights[i]
  if (!(total > 0 && total < Infinity)) throw new Error(`drawWeighted: the weights sum to ${total}`)
  let left = rng() * total
  let last = 0
  for (let i = 0; i < count; i++) {
    if (weights[i] === 0) continue
    last = i
    if ((left -= weights[i]) < 0) break
  }
  return last
}

export function shuffle<Item>(rng: Rng, items: { length: number; [index: number]: Item }): void {
  for (let i = items.length - 1; i > 0; i--) {
    const j = drawIndex(rng, i + 1)
    const item = items[i]
    items[i] = items[j]
    items[j] = item
  }
}

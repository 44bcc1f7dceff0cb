/** Slow, plain calculations that share no code with the model. */
import type { Records } from '../../../../src-main/models/intervals/aoristic/latent-times.ts'
import { drawPoisson } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'

/** The toy of van Lieshout and Markwitz (2023), section 5.1, with r = 0.1. */
export const TOY = [[0.51], [0.58], [0.45, 0.85]]
/** Posterior figures by quadrature: mean, sd, median, the mass of four pieces, and the density at 0.55 and 0.85. */
export const TOY_ANSWERS = [
  {
    eta: 1.2,
    mean: 0.606859,
    sd: 0.102652,
    median: 0.58881,
    pieces: [0.195346, 0.271383, 0.451533, 0.081739],
    density: [3.87689, 1.1677],
  },
  {
    eta: -1.2,
    mean: 0.699578,
    sd: 0.11261,
    median: 0.72802,
    pieces: [0.094864, 0.091946, 0.507918, 0.305272],
    density: [1.31352, 4.36102],
  },
  { eta: 0, mean: 0.65, sd: 0.11547, median: 0.65, pieces: [0.15, 0.175, 0.5, 0.175], density: [2.5, 2.5] },
]
/** With r = 0.05, quadrature puts the maximum at beta = 14.39, eta = 1.414, 0.3438 above the best Poisson. */
export const EIGHT = [[0.1], [0.13], [0.17], [0.52], [0.55], [0.9], [0.05, 0.3], [0.45, 0.75]]

/** The intervals must be in order of their starts. */
export function recordsOf(pairs: number[][]): Records {
  const intervals = pairs.filter(([from, to = from]) => from < to)
  return {
    atoms: Float64Array.from(
      pairs.filter(([from, to = from]) => from === to),
      ([time]) => time,
    ),
    from: Float64Array.from(intervals, ([from]) => Math.max(0, from)),
    to: Float64Array.from(intervals, ([, to]) => Math.min(1, to)),
  }
}

/** The length of the union of the stretches within r of the times, inside (0, 1). */
export function coveredBy(times: ArrayLike<number>, r: number): number {
  let [total, reached] = [0, 0]
  for (const time of Float64Array.from(times).sort()) {
    const end = Math.min(1, time + r)
    total += end - Math.max(reached, time - r)
    reached = end
  }
  return total
}

/** Uniform times, kept in proportion to their weight. `count` gives the number for each try. */
export function drawByRejection(count: () => number, eta: number, r: number, rng: Rng): number[] {
  for (;;) {
    const times = Array.from({ length: count() }, rng)
    if (rng() < Math.exp((Math.min(eta, 0) - eta * coveredBy(times, r)) / (2 * r))) return times
  }
}

export function drawPriorPattern(beta: number, eta: number, r: number, rng: Rng): number[] {
  return drawByRejection(() => drawPoisson(rng, beta), eta, r, rng)
}

/** log Z from the renewal equation over the last time, by the trapezoid rule with Richardson's correction. */
export function logNormaliserByRecursion(beta: number, eta: number, r: number, stepsPerR: number): number {
  const solve = (size: number) => {
    const weights = (cap: number) =>
      Float64Array.from({ length: size + 1 }, (_, i) => Math.exp((-eta * Math.min(i / size, cap)) / (2 * r)))
    const [gap, end] = [weights(2 * r), weights(r)]
    const f = new Float64Array(size + 1)
    const sums = new Float64Array(size + 1)
    const convolve = (kernel: Float64Array, i: number) => {
      const far = Math.max(0, i - Math.ceil(2 * r * size)) // up to here the weights are all equal
      let total = (f[0] * kernel[i] + f[i] * kernel[0]) / 2 + sums[far] * kernel[i]
      for (let j = far + 1; j < i; j++) total += f[j] * kernel[i - j]
      return total / size
    }
    f[0] = beta
    for (let i = 1; i <= size; i++) {
      f[i] = (beta * (end[i] + convolve(gap, i))) / (1 - beta / size / 2)
      sums[i] = sums[i - 1] + f[i]
    }
    return Math.log1p(convolve(end, size))
  }
  const steps = Math.round(stepsPerR / r)
  return (4 * solve(2 * steps) - solve(steps)) / 3
}

/** Of the prior at beta = 12 and r = 0.05. */
export const PRIOR_MOMENTS = [
  { eta: 1.2, count: 6.8823, variance: 10.454, covered: 0.42647 },
  { eta: -1.2, count: 15.3351, variance: 10.765, covered: 0.83255 },
  { eta: 0, count: 12, variance: 12, covered: 0.68766 },
]

/** The bandwidth for the sizes: by leaving one event out at a time, or by balancing bias and variance (Huang 2014, 4.4). */
import { mean, variance } from '../../../numerics/statistics.ts'
import { type Events, NEGLIGIBLE } from './smoother.ts'
import type { Space } from './space.ts'

/** Beyond this many pairs of events, only some are predicted (each from all the others), though never under FEWEST_SCORED. */
const MOST_PAIRS = 1e8
const FEWEST_SCORED = 2000
const RUNGS = 13

/** Descending, each 1/√2 of the one before, so that each kernel is the square of the last. */
export function ladderFrom(widest: number, rungs: number = RUNGS): number[] {
  return Array.from({ length: rungs }, (_, rung) => widest * Math.SQRT1_2 ** rung)
}

/** All the events, or an even spread of them. */
export function scoredEvents(events: number): Int32Array {
  const count = Math.min(events, Math.max(FEWEST_SCORED, Math.floor(MOST_PAIRS / events)))
  return Int32Array.from({ length: count }, (_, k) => Math.floor((k * events) / count))
}

interface LeftOut {
  /** For each rung and event: the mean excess of the others, and the sum of their exp(-d² / 2h²). */
  meanExcess: Float64Array[]
  weight: Float64Array[]
}

function leaveOut(space: Space, events: Events, scored: Int32Array, ladder: number[]): LeftOut {
  const { excess } = events
  const sites = space.sitesOf(events)
  const squared = new Float64Array(excess.length)
  const sums = new Float64Array(2 * ladder.length)
  const [meanExcess, weight] = [0, 1].map(() => ladder.map(() => new Float64Array(scored.length)))
  const decay = 0.5 / ladder[0] ** 2
  const smallest = Math.exp(-NEGLIGIBLE)
  scored.forEach((event, k) => {
    const least = space.squaredDistances(sites, event, sites, squared, event)
    sums.fill(0)
    for (let i = 0; i < squared.length; i++) {
      const exponent = decay * (squared[i] - least)
      if (exponent > NEGLIGIBLE) continue
      const size = excess[i]
      for (let at = 0, kernel = Math.exp(-exponent); at < sums.length && kernel > smallest; at += 2, kernel *= kernel) {
        sums[at] += kernel
        sums[at + 1] += kernel * size
      }
    }
    ladder.forEach((bandwidth, rung) => {
      meanExcess[rung][k] = sums[2 * rung + 1] / sums[2 * rung]
      weight[rung][k] = sums[2 * rung] * Math.exp(-least / (2 * bandwidth ** 2))
    })
  })
  return { meanExcess, weight }
}

function logDensity(excess: number, meanExcess: number): number {
  return meanExcess > 0 ? -Math.log(meanExcess) - excess / meanExcess : -Infinity
}

/** For each rung, the sum of log f(m_i; theta estimated at s_i without event i). */
export function leaveOneOutScores(space: Space, events: Events, scored: Int32Array, ladder: number[]): number[] {
  return leaveOut(space, events, scored, ladder).meanExcess.map((means) =>
    means.reduce((total, meanExcess, k) => total + logDensity(events.excess[scored[k]], meanExcess), 0),
  )
}

/** The same score when sizes are alike everywhere. */
export function constantScore({ excess }: Events, scored: Int32Array): number {
  const total = mean(excess) * excess.length
  return scored.reduce((score, i) => score + logDensity(excess[i], (total - excess[i]) / (excess.length - 1)), 0)
}

/** The best rung, moved to the top of the parabola, in log h, through it and its neighbours. */
export function peakOfLadder(ladder: number[], scores: number[]): number {
  const best = scores.indexOf(Math.max(...scores))
  const [wider, narrower] = [scores[best - 1], scores[best + 1]]
  const shift = (narrower - wider) / (2 * (2 * scores[best] - wider - narrower))
  return ladder[best] * Math.SQRT1_2 ** (Number.isFinite(shift) ? shift : 0)
}

/** The events' standard deviation along an axis, averaged over the two. */
export function spreadOf({ x, y }: Events): number {
  return Math.sqrt((variance(x) + variance(y)) / 2)
}

/**
 * With variance V / h² and bias h² B for the mean excess mu, the least squared error has h⁶ = mean V / (2 mean B²),
 * both averaged over the events. V = mu² / (4 pi lambda), and B is the change in mu between two pilot bandwidths.
 */
export function plugInBandwidth(space: Space, events: Events, pilot: number): number {
  const scored = scoredEvents(events.x.length)
  const { meanExcess, weight } = leaveOut(space, events, scored, ladderFrom(Math.SQRT2 * pilot, 2))
  const [wide, narrow] = meanExcess
  // An event counts towards its own intensity, or a lone one would have an endless variance.
  const intensity = weight[1].map((others) => (1 + others) / (2 * Math.PI * pilot ** 2))
  const meanV = mean(narrow.map((mu, k) => (mu * mu) / (4 * Math.PI * intensity[k])))
  const meanSquaredB = mean(narrow.map((mu, k) => ((wide[k] - mu) / pilot ** 2) ** 2))
  return (meanV / (2 * meanSquaredB)) ** (1 / 6)
}

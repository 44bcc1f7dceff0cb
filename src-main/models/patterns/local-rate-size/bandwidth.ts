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

/** The kernels round one place that are not negligible, relative to the nearest event's, with their events' excesses. */
class Terms {
  /** Of the kernels, and of each times its excess, before the latest narrowing. */
  weight = 0
  excess = 0
  private readonly kernels: Float64Array
  private readonly excesses: Float64Array
  private count = 0

  constructor(events: number) {
    this.kernels = new Float64Array(events)
    this.excesses = new Float64Array(events)
  }

  fill(squared: Float64Array, least: number, bandwidth: number, excess: Float64Array): void {
    const { kernels, excesses } = this
    const decay = 0.5 / bandwidth ** 2
    let count = 0
    for (let i = 0; i < squared.length; i++) {
      const exponent = decay * (squared[i] - least)
      if (exponent > NEGLIGIBLE) continue
      kernels[count] = Math.exp(-exponent)
      excesses[count++] = excess[i]
    }
    this.count = count
  }

  /** Sums the terms, and moves down a rung. A negligible term is written over, which spares a branch hard to predict. */
  sumAndNarrow(): void {
    const { kernels, excesses, count } = this
    const smallest = Math.exp(-NEGLIGIBLE)
    let weight = 0
    let excess = 0
    let kept = 0
    for (let i = 0; i < count; i++) {
      const kernel = kernels[i]
      const size = excesses[i]
      weight += kernel
      excess += kernel * size
      kernels[kept] = kernel * kernel
      excesses[kept] = size
      kept += +(kernel * kernel > smallest)
    }
    this.weight = weight
    this.excess = excess
    this.count = kept
  }
}

function leaveOut(space: Space, events: Events, scored: Int32Array, ladder: number[]): LeftOut {
  const { excess } = events
  const sites = space.sitesOf(events)
  const squared = new Float64Array(excess.length)
  const terms = new Terms(excess.length)
  const [meanExcess, weight] = [0, 1].map(() => ladder.map(() => new Float64Array(scored.length)))
  scored.forEach((event, k) => {
    const least = space.squaredDistances(sites, event, sites, squared, event)
    terms.fill(squared, least, ladder[0], excess)
    ladder.forEach((bandwidth, rung) => {
      terms.sumAndNarrow()
      meanExcess[rung][k] = terms.excess / terms.weight
      weight[rung][k] = terms.weight * Math.exp(-least / (2 * bandwidth ** 2))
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

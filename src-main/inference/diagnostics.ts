/**
 * Rank-normalised R-hat, effective sample sizes and Monte Carlo errors (Vehtari et al. 2021), as in R's posterior 1.4.
 * Draws of one quantity come chain after chain in one array. NaN means "not available", as for a constant.
 */
import { fft, nextPowerOfTwo } from '../numerics/fft.ts'
import { betaQuantile, normalCdf, normalQuantile } from '../numerics/special.ts'
import { extent, mean, quantileOfSorted, ranks, sorted, variance } from '../numerics/statistics.ts'

export interface Diagnosis {
  rhat: number
  essBulk: number
  essTail: number
  essMean: number
  /** Of the mean. */
  mcse: number
}

/** Lags beyond this many are cheaper all at once, by Fourier transform. */
const DIRECT_LAGS = 64

function rows(draws: Float64Array, chains: number): Float64Array[] {
  const length = draws.length / chains
  return Array.from({ length: chains }, (_, chain) => draws.subarray(chain * length, (chain + 1) * length))
}

/** Each chain's halves become two chains; an odd middle draw is dropped. */
function split(draws: Float64Array, chains: number): Float64Array {
  const half = Math.floor(draws.length / chains / 2)
  const halves = new Float64Array(2 * chains * half)
  rows(draws, chains).forEach((row, chain) => {
    halves.set(row.subarray(0, half), 2 * chain * half)
    halves.set(row.subarray(row.length - half), (2 * chain + 1) * half)
  })
  return halves
}

/** Relative, unlike posterior's absolute 2.2e-16, so that a quantity in tiny units is still checked. */
function isConstant(draws: Float64Array): boolean {
  const [least, greatest] = extent(draws)
  return !(greatest - least > 8 * Number.EPSILON * Math.max(Math.abs(least), Math.abs(greatest)))
}

let scoresByHalfRank = new Float64Array(0)

/** z = inverse normal of (rank - 3/8)/(S + 1/4). The scores are tabled, since every quantity of a fit has the same S. */
function normalScores(draws: Float64Array): Float64Array {
  const size = draws.length
  if (scoresByHalfRank.length !== 2 * size + 1) scoresByHalfRank = new Float64Array(2 * size + 1).fill(NaN)
  return ranks(draws).map((rank) => {
    const known = scoresByHalfRank[2 * rank]
    return Number.isNaN(known) ? (scoresByHalfRank[2 * rank] = normalQuantile((rank - 0.375) / (size + 0.25))) : known
  })
}

function basicRhat(draws: Float64Array, chains: number): number {
  if (isConstant(draws)) return NaN
  const each = rows(draws, chains)
  const n = each[0].length
  return Math.sqrt(((n * variance(each.map(mean))) / mean(each.map(variance)) + n - 1) / n)
}

function autocovariancesByFft(centred: Float64Array[]): Float64Array {
  const n = centred[0].length
  const size = nextPowerOfTwo(2 * n)
  const power = new Float64Array(size)
  for (const row of centred) {
    const real = new Float64Array(size)
    const imaginary = new Float64Array(size)
    real.set(row)
    fft(real, imaginary)
    for (let k = 0; k < size; k++) power[k] += real[k] ** 2 + imaginary[k] ** 2
  }
  fft(power, new Float64Array(size), true)
  return power.map((total) => total / (size * n * centred.length))
}

/** The autocovariance at a lag, about each chain's own mean, with divisor n, averaged over the chains. */
function autocovariance(each: Float64Array[], means: number[]): (lag: number) => number {
  const centred = each.map((row, chain) => row.map((value) => value - means[chain]))
  const n = centred[0].length
  let all: Float64Array | undefined
  return (lag) => {
    if (lag >= DIRECT_LAGS) return (all ??= autocovariancesByFft(centred))[lag]
    let total = 0
    for (const row of centred) for (let i = lag; i < n; i++) total += row[i] * row[i - lag]
    return total / (n * centred.length)
  }
}

/** Geyer's initial monotone sequence estimator, over several chains. */
function basicEss(draws: Float64Array, chains: number): number {
  const n = draws.length / chains
  if (n < 3 || isConstant(draws)) return NaN
  const each = rows(draws, chains)
  const means = each.map(mean)
  const covariance = autocovariance(each, means)
  const within = (covariance(0) * n) / (n - 1)
  const total = covariance(0) + variance(means)
  const correlation = (lag: number): number => 1 - (within - covariance(lag)) / total

  let even = 1
  let pair = even + correlation(1)
  let smallestPair = Infinity
  let pairSum = 0
  let lag = 0
  while (lag < n - 5 && pair > 0) {
    smallestPair = Math.min(smallestPair, pair)
    pairSum += smallestPair
    lag += 2
    even = correlation(lag)
    pair = even + correlation(lag + 1)
  }
  const tau = lag === 0 ? 2 : -1 + 2 * pairSum + (pair >= 0 || even > 0 ? even : 0)
  return draws.length / Math.max(tau, 1 / Math.log10(draws.length))
}

function essOfMean(draws: Float64Array, chains: number): number {
  return basicEss(split(draws, chains), 2 * chains)
}

function essOfQuantile(draws: Float64Array, chains: number, ascending: Float64Array, probability: number): number {
  const limit = quantileOfSorted(ascending, probability)
  return essOfMean(
    draws.map((value) => (value <= limit ? 1 : 0)),
    chains,
  )
}

export function diagnose(draws: Float64Array, chains: number): Diagnosis {
  if (!draws.every(Number.isFinite) || isConstant(draws)) {
    return { rhat: NaN, essBulk: NaN, essTail: NaN, essMean: NaN, mcse: NaN }
  }
  const ascending = sorted(draws)
  const median = quantileOfSorted(ascending, 0.5)
  const halves = split(draws, chains)
  const scores = normalScores(halves)
  const foldedScores = normalScores(halves.map((value) => Math.abs(value - median)))
  const essMean = basicEss(halves, 2 * chains)
  return {
    rhat: Math.max(basicRhat(scores, 2 * chains), basicRhat(foldedScores, 2 * chains)),
    essBulk: basicEss(scores, 2 * chains),
    essTail: Math.min(essOfQuantile(draws, chains, ascending, 0.05), essOfQuantile(draws, chains, ascending, 0.95)),
    essMean,
    mcse: Math.sqrt(variance(draws) / essMean),
  }
}

export function mcseOfSd(draws: Float64Array, chains: number): number {
  const centre = mean(draws)
  const squares = draws.map((value) => (value - centre) ** 2)
  const second = mean(squares)
  const fourth = mean(squares.map((square) => square ** 2))
  return Math.sqrt((fourth - second ** 2) / (4 * second * essOfMean(squares, chains)))
}

export function mcseOfQuantile(draws: Float64Array, chains: number, probability: number): number {
  const ascending = sorted(draws)
  const ess = essOfQuantile(draws, chains, ascending, probability)
  if (Number.isNaN(ess)) return NaN
  const position = (z: number): number =>
    draws.length * betaQuantile(normalCdf(z), probability * ess + 1, (1 - probability) * ess + 1)
  const below = Math.max(Math.floor(position(-1)), 1)
  const above = Math.min(Math.ceil(position(1)), draws.length)
  return (ascending[above - 1] - ascending[below - 1]) / 2
}

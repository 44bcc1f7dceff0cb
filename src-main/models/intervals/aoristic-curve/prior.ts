/** Priors for the log rates: sums of fixed shapes, whose coefficients are N(0, sigma^2) with one sigma to a family. */
import { sum } from '../../../numerics/statistics.ts'

export interface Family {
  /** Of its sigma, as an estimate. */
  name: string
  label: string
  /** Sigma is half-normal with this scale. */
  scale: number
  /** Each has one value per bin. */
  shapes: Float64Array[]
}

/** Waves of the given numbers of turns per cycle, with variances that fall as (1 + (turns / 2 days)^2)^-2 and sum to 1. */
function waves(bins: number, days: number, turns: number[]): Float64Array[] {
  const variances = turns.map((k) => (1 + (k / (2 * days)) ** 2) ** -2)
  return turns.flatMap((k, index) => {
    const height = Math.sqrt(variances[index] / sum(variances))
    return (2 * k === bins ? [Math.cos] : [Math.cos, Math.sin]).map((wave) =>
      Float64Array.from({ length: bins }, (_, bin) => height * wave((2 * Math.PI * k * bin) / bins)),
    )
  })
}

/** The days of a cycle share one daily curve, and depart from it only as far as the data insist. */
export function cyclicPrior(bins: number, days: number): Family[] {
  const turns = Array.from({ length: Math.floor(bins / 2) }, (_, index) => index + 1)
  const daily = turns.filter((k) => k % days === 0)
  const weekly = turns.filter((k) => k % days !== 0)
  return [
    {
      name: 'sigmaDaily',
      label: 'Strength of the daily rhythm (sd of the log rate)',
      scale: 1,
      shapes: waves(bins, days, daily),
    },
    {
      name: 'sigmaWeekly',
      label: 'Differences between days (sd of the log rate)',
      scale: 0.5,
      shapes: waves(bins, days, weekly),
    },
  ].filter(({ shapes }) => shapes.length > 0)
}

/**
 * A random walk. Sigma is the standard deviation of the change from the first block to the last, so its meaning
 * depends on neither the units nor the number of blocks. The level cancels from the likelihood.
 */
export function randomWalkPrior(bins: number): Family[] {
  const shapes = Array.from({ length: bins - 1 }, (_, step) =>
    Float64Array.from({ length: bins }, (_, bin) => (bin > step ? 1 / Math.sqrt(bins - 1) : 0)),
  )
  return [{ name: 'sigmaTrend', label: 'Drift over the period (sd of the log rate)', scale: 3, shapes }]
}

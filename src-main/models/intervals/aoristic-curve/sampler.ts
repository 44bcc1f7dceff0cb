/** The chain of the curve, and every share that the result reports. */
import { WEEKDAYS } from '../../../contract/wall-clock.ts'
import { Hmc } from '../../../inference/hmc.ts'
import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import { drawNormal } from '../../../numerics/random.ts'
import { type Bins, cyclicBins, runOfBins } from '../bins.ts'
import type { IntervalLikelihood } from './likelihood.ts'
import { CurvePosterior, type GuidedFamily } from './posterior.ts'

/** The share of events in some of the bins. */
export interface Share extends Quantity {
  bins: number[]
}

export interface DailyShare extends Share {
  /** Such as "22:00 to 06:00". */
  words: string
}

/** The same hours of every day in the cycle. */
export function dailyShare(bins: Bins, name: string, first: number, hours: number): DailyShare {
  const words = cyclicBins('day').describe(first, hours)
  return {
    name,
    words,
    label: `Share of events from ${words}`,
    bins: runOfBins(bins, 0, bins.count).filter((bin) => (bin + 24 - first) % 24 < hours),
  }
}

/** The shares that are drawn or tabled, by their place in the result. */
export type Shares = Record<'bins' | 'hours' | 'days' | 'quarters', Share[]>

export function sharesOf(bins: Bins): Shares {
  const isWeek = bins.cycle === 'week'
  return {
    bins: runOfBins(bins, 0, bins.count).map((bin) => ({
      name: `share${bin}`,
      label: `Share of events in ${bins.describe(bin, 1)}`,
      bins: [bin],
    })),
    hours: isWeek ? runOfBins(bins, 0, 24).map((hour) => dailyShare(bins, `hour${hour}`, hour, 1)) : [],
    days: (isWeek ? WEEKDAYS : []).map((day, index) => ({
      name: `share${day}`,
      label: `Share of events on ${day}`,
      bins: runOfBins(bins, 24 * index, 24),
    })),
    quarters: (bins.cycle === 'none' ? [] : ['night', 'morning', 'afternoon', 'evening']).map((name, quarter) =>
      dailyShare(bins, `${name}Share`, 6 * quarter, 6),
    ),
  }
}

export function curveSampler(likelihood: IntervalLikelihood, families: GuidedFamily[], shares: Share[]): Sampler {
  const posterior = new CurvePosterior(likelihood, families)
  const sigmas = posterior.size - families.length
  const binShares = new Float64Array(families[0].shapes[0].length)
  const gradient = new Float64Array(posterior.size)
  return {
    quantities: [...shares, ...families, { name: 'logLikelihood', label: 'Log-likelihood' }].map(({ name, label }) => ({
      name,
      label,
    })),
    warmup: 200,
    // The worst R-hat, not the effective draws, sets the length, and it is worse among more quantities.
    draws: shares.length > 40 ? 700 : 500,
    init(rng, warmup) {
      const start = new Float64Array(posterior.size).map(() => drawNormal(rng))
      families.forEach(({ scale }, family) => (start[sigmas + family] = Math.log(scale) - 2 * rng()))
      const chain = new Hmc({ logDensity: posterior.logDensity, start, rng, warmup })
      return {
        step: (adapting) => chain.step(adapting),
        record(values) {
          posterior.logDensity(chain.position, gradient)
          likelihood.writeShares(binShares)
          let at = 0
          for (const { bins } of shares) {
            let total = 0
            for (const bin of bins) total += binShares[bin]
            values[at++] = total
          }
          for (let k = sigmas; k < posterior.size; k++) values[at++] = Math.exp(chain.position[k])
          // Records that say nothing give a constant, whose rounding error must not be judged as if it were a chain.
          values[at] = Math.round(posterior.logLikelihood * 1e6) / 1e6
        },
      }
    },
  }
}

/** The posterior of each record's own time: given a curve, its density is the curve cut to its interval. */
import { addOverlap, binAt } from '../bins.ts'
import type { BinnedRecords } from './likelihood.ts'
import { MeanDensity } from './mean-density.ts'

/** The densities are averaged over this many evenly spaced draws of the curve. */
const MAX_DRAWS = 400

export interface RecordTime {
  /** Places, in bins. */
  median: number
  lower: number
  upper: number
  /** Of lying in the chosen bins. */
  probability: number
}

/** Returns the posterior of the record at a position in `binned`. */
export function recordTimes(
  binned: BinnedRecords,
  binShares: Float64Array[],
  chosen: number[],
  level: number,
): (record: number) => RecordTime {
  const { bins } = binned
  const mean = new MeanDensity(binShares, MAX_DRAWS)
  const overlap = new Float64Array(bins.count)
  const density = new Float64Array(bins.count)

  function quantile(from: number, to: number, perCycle: number, probability: number): number {
    const cycles = to - from > bins.count ? Math.floor(probability / perCycle) : 0
    let left = probability - cycles * perCycle
    for (let place = from + cycles * bins.count; place < to; place = Math.floor(place) + 1) {
      const height = density[binAt(bins, place)]
      const mass = height * (Math.floor(place) + 1 - place)
      if (mass > left) return Math.min(to, place + left / height)
      left -= mass
    }
    return to
  }

  return (record) => {
    const from = binned.from[record]
    const to = binned.to[record]
    if (from === to) {
      return { median: from, lower: from, upper: from, probability: chosen.includes(binAt(bins, from)) ? 1 : 0 }
    }
    addOverlap(bins, overlap.fill(0), from, to, 1)
    const perCycle = mean.write(overlap, density)
    return {
      median: quantile(from, to, perCycle, 0.5),
      lower: quantile(from, to, perCycle, (1 - level) / 2),
      upper: quantile(from, to, perCycle, (1 + level) / 2),
      probability: Math.min(
        1,
        chosen.reduce((total, bin) => total + overlap[bin] * density[bin], 0),
      ),
    }
  }
}

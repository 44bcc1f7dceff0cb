/**
 * The likelihood of a binned rate, given the number of records, with the latent times summed out:
 * the product over records of (sum_b w_ib rate_b) / (sum_b E_b rate_b), where w_ib is the time that record i spends
 * in bin b and E_b the time that the period does. Running sums of the rate make it O(records + bins).
 */
import { sum } from '../../../numerics/statistics.ts'
import { binAt, type Bins } from '../bins.ts'

/** Records as places: in bins from the start of the first. */
export interface BinnedRecords {
  bins: Pick<Bins, 'cycle' | 'count'>
  from: Float64Array
  to: Float64Array
  exposure: Float64Array
}

/** Below this a sum of rates is lost in the rounding of the running sums, and the likelihood is as good as 0. */
const SMALLEST_MASS = 1e-60
/** The numbers held for each interval: its first and last bin, its time in each, the cycles begun, and its copies. */
const FIELDS = 6

export class IntervalLikelihood {
  private readonly records: number
  private readonly exposure: Float64Array
  /** Records that lie within one bin, which say no more than an exact time there. */
  private readonly counts: Float64Array
  private readonly intervals: Float64Array
  private readonly rates: Float64Array
  private readonly below: Float64Array
  private readonly steps: Float64Array

  constructor({ bins, from, to, exposure }: BinnedRecords) {
    this.records = from.length
    this.exposure = exposure
    this.counts = new Float64Array(bins.count)
    this.rates = new Float64Array(bins.count)
    this.below = new Float64Array(bins.count + 1)
    this.steps = new Float64Array(bins.count + 1)
    const distinct = new Map<string, number>()
    const intervals: number[] = []
    from.forEach((start, record) => {
      const first = Math.floor(start)
      const last = Math.ceil(to[record]) - 1
      if (last <= first) return void this.counts[binAt(bins, start)]++
      // A constant factor changes nothing, and keeps a tiny interval across an edge from swamping the gradient's sums.
      const scale = last === first + 1 ? to[record] - start : 1
      const cycles = Math.floor(last / bins.count) - Math.floor(first / bins.count)
      const fields = [
        binAt(bins, first),
        binAt(bins, last),
        (first + 1 - start) / scale,
        (to[record] - last) / scale,
        cycles,
      ]
      const key = fields.join()
      const copies = distinct.get(key)
      if (copies === undefined) distinct.set(key, intervals.push(...fields, 1) - 1)
      else intervals[copies]++
    })
    this.intervals = Float64Array.from(intervals)
  }

  /** The log-likelihood up to a constant, with its gradient by the log rates. */
  evaluate(logRates: Float64Array, gradient: Float64Array): number {
    const { rates, below, steps, counts, exposure, intervals } = this
    const size = rates.length
    let top = -Infinity
    for (let bin = 0; bin < size; bin++) if (logRates[bin] > top) top = logRates[bin]
    let total = 0
    let exposed = 0
    for (let bin = 0; bin < size; bin++) {
      rates[bin] = Math.exp(logRates[bin] - top)
      below[bin + 1] = below[bin] + rates[bin]
      exposed += exposure[bin] * rates[bin]
      total += counts[bin] * (logRates[bin] - top)
    }
    if (!(exposed > SMALLEST_MASS)) return -Infinity

    gradient.fill(0)
    steps.fill(0)
    const wholeCycle = below[size]
    let everywhere = 0
    // One logarithm serves many records.
    let product = 1
    for (let at = 0; at < intervals.length; at += FIELDS) {
      const first = intervals[at] | 0
      const last = intervals[at + 1] | 0
      const head = intervals[at + 2]
      const tail = intervals[at + 3]
      const cycles = intervals[at + 4]
      const copies = intervals[at + 5]
      const mass = head * rates[first] + tail * rates[last] + (below[last] - below[first + 1] + cycles * wholeCycle)
      if (!(mass > SMALLEST_MASS)) return -Infinity
      if (copies === 1) product *= mass
      else total += copies * Math.log(mass)
      if (product < 1e-200 || product > 1e200) {
        total += Math.log(product)
        product = 1
      }
      const slope = copies / mass
      gradient[first] += head * slope
      gradient[last] += tail * slope
      steps[first + 1] += slope
      steps[last] -= slope
      everywhere += cycles * slope
    }
    for (let bin = 0; bin < size; bin++) {
      everywhere += steps[bin]
      gradient[bin] = counts[bin] + rates[bin] * (gradient[bin] + everywhere - (this.records * exposure[bin]) / exposed)
    }
    return total + Math.log(product) - this.records * Math.log(exposed)
  }

  /** Each bin's share of the rate at the last evaluation. */
  writeShares(shares: Float64Array): void {
    const total = sum(this.rates)
    for (let bin = 0; bin < this.rates.length; bin++) shares[bin] = this.rates[bin] / total
  }
}

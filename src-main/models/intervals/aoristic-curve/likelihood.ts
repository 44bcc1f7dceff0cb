/**
 * The likelihood of a binned rate, given the number of records, with the latent times summed out:
 * the product over records of (sum_b w_ib rate_b) / (sum_b E_b rate_b), where w_ib is the time that record i spends
 * in bin b and E_b the time that the period does. Running sums of the rate make it O(records + bins).
 */
import { sum } from '../../../numerics/statistics.ts'
import { binAt, type BinLayout } from '../bins.ts'

/** Records as places: in bins from the start of the first. */
export interface BinnedRecords {
  bins: BinLayout
  from: Float64Array
  to: Float64Array
  exposure: Float64Array
}

/** Below this a sum of rates is lost in the rounding of the running sums, and the likelihood is as good as 0. */
const SMALLEST_MASS = 1e-60

/** Intervals with the same first bin, last bin and number of cycles begun differ only in their time in those two bins. */
interface Route {
  first: number
  last: number
  cycles: number
  /** For each distinct interval: its time in the first bin and in the last, and how many records share it. */
  ends: Map<string, [head: number, tail: number, copies: number]>
}

/** Sorts the records into routes, but counts those within one bin, which say no more than an exact time there. */
function sortRecords({ bins, from, to }: BinnedRecords): { counts: Float64Array; routes: Route[] } {
  const counts = new Float64Array(bins.count)
  const routes = new Map<number, Route>()
  from.forEach((start, record) => {
    const firstEdge = Math.floor(start)
    const lastEdge = Math.ceil(to[record]) - 1
    const first = binAt(bins, start)
    if (lastEdge <= firstEdge) return void counts[first]++
    const last = binAt(bins, lastEdge)
    const cycles = Math.floor(lastEdge / bins.count) - Math.floor(firstEdge / bins.count)
    const routeKey = (cycles * bins.count + first) * bins.count + last
    const route = routes.get(routeKey) ?? { first, last, cycles, ends: new Map() }
    routes.set(routeKey, route)
    // A constant factor changes nothing, and keeps a tiny interval across an edge from swamping the gradient's sums.
    const scale = lastEdge === firstEdge + 1 ? to[record] - start : 1
    const head = (firstEdge + 1 - start) / scale
    const tail = (to[record] - lastEdge) / scale
    const key = `${head} ${tail}`
    route.ends.set(key, [head, tail, 1 + (route.ends.get(key)?.[2] ?? 0)])
  })
  return { counts, routes: [...routes.values()] }
}

export class IntervalLikelihood {
  private readonly records: number
  private readonly exposure: Float64Array
  private readonly counts: Float64Array
  /** Four numbers to a route: its first bin, last bin and cycles, and where its part of `ends` stops. */
  private readonly routes: Int32Array
  private readonly ends: Float64Array
  private readonly rates: Float64Array
  private readonly below: Float64Array
  private readonly steps: Float64Array

  constructor(binned: BinnedRecords) {
    const { bins, from, exposure } = binned
    const { counts, routes } = sortRecords(binned)
    let stop = 0
    this.records = from.length
    this.exposure = exposure
    this.counts = counts
    this.routes = Int32Array.from(
      routes.flatMap(({ first, last, cycles, ends }) => [first, last, cycles, (stop += 3 * ends.size)]),
    )
    this.ends = Float64Array.from(routes.flatMap(({ ends }) => [...ends.values()].flat()))
    this.rates = new Float64Array(bins.count)
    this.below = new Float64Array(bins.count + 1)
    this.steps = new Float64Array(bins.count + 1)
  }

  /** The log-likelihood up to a constant, with its gradient by the log rates. */
  evaluate(logRates: Float64Array, gradient: Float64Array): number {
    const { rates, below, steps, counts, exposure, routes, ends } = this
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
    for (let route = 0, at = 0; route < routes.length; route += 4) {
      const first = routes[route]
      const last = routes[route + 1]
      const cycles = routes[route + 2]
      const firstRate = rates[first]
      const lastRate = rates[last]
      const between = below[last] - below[first + 1] + cycles * wholeCycle
      let firstSlope = 0
      let lastSlope = 0
      let betweenSlope = 0
      for (const stop = routes[route + 3]; at < stop; at += 3) {
        const head = ends[at]
        const tail = ends[at + 1]
        const copies = ends[at + 2]
        const mass = head * firstRate + between + tail * lastRate
        if (!(mass > SMALLEST_MASS)) return -Infinity
        if (copies === 1) product *= mass
        else total += copies * Math.log(mass)
        if (product < 1e-200 || product > 1e200) {
          total += Math.log(product)
          product = 1
        }
        const slope = copies / mass
        firstSlope += head * slope
        lastSlope += tail * slope
        betweenSlope += slope
      }
      gradient[first] += firstSlope
      gradient[last] += lastSlope
      steps[first + 1] += betweenSlope
      steps[last] -= betweenSlope
      everywhere += cycles * betweenSlope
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

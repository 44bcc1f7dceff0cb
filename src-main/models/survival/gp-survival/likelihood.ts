/**
 * The likelihood with the sigmoid held at its value in the middle of each cell and the baseline integrated exactly,
 * and its gradient, as functions of the sizes of the processes' waves.
 *
 * b is nearly confounded with the level of l, so it is given as u = log(b (bb + Q)), where b Q is the total hazard
 * that the cases have met. That change has unit Jacobian, and without intervals makes u independent of all else.
 */
import { sum } from '../../../numerics/statistics.ts'
import type { Features } from './features.ts'
import { CELLS, type HazardKernels, hazardKernels, POINT_BLOCK, SHIFT, WEIGHTS } from './kernels.ts'
import { type Moment, type Patterns, patternsOf, roundedUp, type Row } from './patterns.ts'
import type { Problem } from './problem.ts'

/** Positions in the heap, and the number of points with their padding. */
interface ProcessPlace {
  values: number
  pulls: number
  basis: number
  waves: number
  points: number
}

export class Likelihood {
  /** For each process, the caller gives the sizes of its active waves, and `evaluate` leaves the gradient in them. */
  readonly waves: Float64Array[]
  /** Found by `evaluate`. */
  b = NaN
  logLikelihood = NaN
  alphaPull = NaN
  uPull = NaN
  private readonly problem: Problem
  private readonly features: Features[]
  private readonly layout: Patterns
  private readonly intervals: Row[]
  /** The processes of time come first. */
  private readonly ofTime: number
  private readonly events: number
  private readonly logTimes: number
  private readonly heap: Float64Array
  private readonly kernels: HazardKernels
  /** Positions in the heap; see HazardKernels. The patterns' records come first. */
  private readonly places: ProcessPlace[]
  private readonly widths: number
  private readonly shares: number
  /** The edges as moments, with H0/b from time 0. */
  private readonly edges: Moment[]
  private alpha = NaN

  constructor(problem: Problem, features: Features[]) {
    const exact = problem.cases.filter(({ left, right }) => left === right)
    const { points, patterns, rows, visits } = (this.layout = patternsOf(problem))
    this.problem = problem
    this.features = features
    this.intervals = rows.filter(({ right }) => right)
    this.ofTime = problem.processes.filter(({ isOfTime }) => isOfTime).length
    this.events = exact.length
    this.logTimes = sum(exact.map(({ left }) => Math.log(left)))
    this.edges = Array.from(problem.edges, (edge, cell) => ({
      logTime: Math.log(edge),
      cell,
      part: NaN,
      partSlope: NaN,
    }))

    let used = roundedUp(patterns.length * (WEIGHTS + this.ofTime), POINT_BLOCK)
    const take = (length: number): number => (used += length) - length
    const sizes = points.map(({ length }) => roundedUp(length, POINT_BLOCK))
    const [values, pulls] = [sizes.map(take), sizes.map(take)]
    this.places = sizes.map((size, j) => ({
      values: values[j],
      pulls: pulls[j],
      basis: take(size * features[j].size),
      waves: take(features[j].size),
      points: size,
    }))
    this.widths = take(2 * sizes[0])
    this.shares = take(3 * visits)
    const { heap, kernels } = hazardKernels.workspace(used)
    this.heap = heap
    this.kernels = kernels
    this.waves = this.places.map(({ basis, waves }, j) => {
      const { size } = features[j]
      features[j].basisAt(points[j]).forEach((wave, at) => {
        heap[basis + (at % size) * sizes[j] + Math.floor(at / size)] = wave
      })
      return heap.subarray(waves, waves + size)
    })
    patterns.forEach(({ cells, x }, n) => {
      heap[n * (WEIGHTS + this.ofTime) + CELLS] = cells
      heap.set(x.slice(0, this.ofTime), n * (WEIGHTS + this.ofTime) + WEIGHTS)
    })
  }

  /** The log of the likelihood times the prior of log b. */
  evaluate(u: number, alpha: number, wantsGradient: boolean): number {
    const { ab, bb } = this.problem
    if (alpha !== this.alpha) this.setShape(alpha)
    this.fillTables()
    this.logLikelihood = (alpha - 1) * this.logTimes
    const survived = this.readRows()
    let total = bb + survived
    for (const { count, within } of this.intervals) total += (count * within) / 2
    if (!(total > 0)) return -Infinity

    const b = (this.b = Math.exp(u) / total)
    this.logLikelihood += this.events * Math.log(2 * b) - b * survived
    this.uPull = ab + this.events - b * (bb + survived)
    for (const { count, within } of this.intervals) {
      if (b * within < 1e-300) return -Infinity
      this.logLikelihood += count * Math.log(-Math.expm1(-b * within))
      this.uPull += (count * b * within) / Math.expm1(b * within)
    }
    if (this.logLikelihood === -Infinity) return -Infinity

    if (wantsGradient) {
      this.alphaPull = this.logTimes
      this.pullOnRows(-this.uPull / total)
      this.pullOnWaves()
    }
    return this.logLikelihood + ab * Math.log(b) - bb * b
  }

  private setShape(alpha: number): void {
    const { heap, widths, edges } = this
    const { moments } = this.layout
    this.alpha = alpha
    integrateBaseline(edges, alpha)
    integrateBaseline(moments, alpha)
    for (let k = 0; k + 1 < edges.length; k++) {
      heap[widths + k] = edges[k + 1].part - edges[k].part
      heap[widths + this.places[0].points + k] = edges[k + 1].partSlope - edges[k].partSlope
    }
    for (const moment of moments) {
      moment.part -= edges[moment.cell].part
      moment.partSlope -= edges[moment.cell].partSlope
    }
  }

  private fillTables(): void {
    const { heap, kernels, places, ofTime } = this
    const { patterns, visits } = this.layout
    for (let j = 0; j < places.length; j++)
      kernels.sumWaves(places[j].values, places[j].basis, places[j].waves, this.features[j].active, places[j].points)
    for (let n = 0, at = SHIFT; n < patterns.length; n++, at += WEIGHTS + ofTime) {
      heap[at] = 0
      for (let j = ofTime; j < places.length; j++) heap[at] += heap[places[j].values + patterns[n].places[j]]
    }
    kernels.forward(0, patterns.length, places[0].values, ofTime, places[0].points, this.widths, this.shares, visits)
  }

  /** Adds the events' sigmoids to the log likelihood, with few logs, and returns the hazard over b that was survived. */
  private readRows(): number {
    let survived = 0
    let product = 1
    for (const row of this.layout.rows) {
      const at = this.shares + row.offset
      const byLeft = this.hazardUpTo(row.left, at)
      survived += row.count * (row.entry ? byLeft - this.hazardUpTo(row.entry, at) : byLeft)
      if (row.right) row.within = this.hazardUpTo(row.right, at) - byLeft
      if (!row.isExact) continue
      const share = this.heap[at + row.left.cell]
      if (row.count === 1 && product * share > 1e-200) product *= share
      else this.logLikelihood += row.count * Math.log(share)
    }
    this.logLikelihood += Math.log(product)
    return survived
  }

  private hazardUpTo({ cell, part }: Moment, at: number): number {
    return this.heap[at + this.layout.visits + cell] + this.heap[at + cell] * part
  }

  /** `throughB` is the gradient in Q that comes of b's changing with it. */
  private pullOnRows(throughB: number): void {
    const { heap, shares, b } = this
    const { rows, visits } = this.layout
    heap.fill(0, shares + visits, shares + 3 * visits)
    for (const { count, offset, entry, left, right, within, isExact } of rows) {
      const onSurvived = count * (throughB - b)
      const onWithin = right ? count * (throughB / 2 + b / Math.expm1(b * within)) : 0
      this.pullOn(left, onSurvived - onWithin, shares + offset)
      if (entry) this.pullOn(entry, -onSurvived, shares + offset)
      if (right) this.pullOn(right, onWithin, shares + offset)
      if (isExact) heap[shares + offset + 2 * visits + left.cell] += count
    }
  }

  /** Takes in the gradient in the hazard over b up to a moment. */
  private pullOn({ cell, part, partSlope }: Moment, pull: number, at: number): void {
    const { heap } = this
    const { visits } = this.layout
    heap[at + visits + cell] += pull
    heap[at + 2 * visits + cell] += pull * heap[at + cell] * part
    this.alphaPull += pull * heap[at + cell] * partSlope
  }

  private pullOnWaves(): void {
    const { heap, kernels, places, ofTime, widths, shares } = this
    const { patterns, visits } = this.layout
    const { pulls, points, basis } = places[0]
    heap.fill(0, pulls, basis)
    this.alphaPull += kernels.backward(0, patterns.length, pulls, ofTime, points, widths, shares, visits)
    for (let j = ofTime; j < places.length; j++) {
      for (let n = 0; n < patterns.length; n++)
        heap[places[j].pulls + patterns[n].places[j]] += heap[n * (WEIGHTS + ofTime) + SHIFT]
    }
    for (let j = 0; j < places.length; j++)
      kernels.pullWaves(places[j].pulls, places[j].basis, places[j].waves, this.features[j].active, places[j].points)
  }
}

/** Sets each moment's part to H0/b from time 0. */
function integrateBaseline(moments: Moment[], alpha: number): void {
  for (const moment of moments) {
    moment.part = (2 * Math.exp(alpha * moment.logTime)) / alpha
    moment.partSlope = moment.part > 0 ? moment.part * (moment.logTime - 1 / alpha) : 0
  }
}

/**
 * The likelihood with the sigmoid held at its value in the middle of each cell and the baseline integrated exactly,
 * and its gradient. Cases with equal covariates share one pass over the cells.
 *
 * b is nearly confounded with the level of l, so it is given as u = log(b (bb + Q)), where b Q is the total hazard
 * that the cases have met. That change has unit Jacobian, and without intervals makes u independent of all else.
 */
import { countBelow } from '../../../numerics/statistics.ts'
import { baselineUpTo, type Case, middlesOf, type Problem, sigmoid } from './problem.ts'

/** A time, with its cell, and H0/b from the start of that cell with its derivative in alpha. */
interface Moment {
  time: number
  cell: number
  part: number
  partSlope: number
}

interface Row {
  count: number
  entry: Moment
  left: Moment
  /** Of an interval only, with the hazard over b that it holds. */
  right?: Moment
  within: number
  isExact: boolean
}

interface Pattern {
  x: Float64Array
  /** For each process of a covariate, which of its points is this pattern's. */
  places: Int32Array
  rows: Row[]
  cells: number
  /** Where its sigmoids start in the table. */
  offset: number
}

function groupsOf<Item>(items: Item[], keyOf: (item: Item) => string): Item[][] {
  return [...Map.groupBy(items, keyOf).values()]
}

function baselineSlope(time: number, alpha: number): number {
  return time > 0 ? baselineUpTo(time, alpha) * (Math.log(time) - 1 / alpha) : 0
}

export class Likelihood {
  /** For each process: where it is needed, its values there, which the caller fills, and the gradient in those. */
  readonly points: Float64Array[]
  readonly values: Float64Array[]
  readonly pulls: Float64Array[]
  /** The number of sigmoids in one evaluation. */
  readonly visits: number
  /** Found by `evaluate`. */
  b = NaN
  logLikelihood = NaN
  alphaPull = NaN
  uPull = NaN
  private readonly problem: Problem
  private readonly patterns: Pattern[]
  private readonly moments = new Map<number, Moment>()
  /** The processes of time come first. */
  private readonly ofTime: number
  private readonly events: number = 0
  private readonly logTimes: number = 0
  private readonly intervals: Row[]
  private readonly sigmoids: Float64Array
  /** H0/b at each edge, and its derivative in alpha. */
  private readonly bases: Float64Array
  private readonly baseSlopes: Float64Array
  private readonly byCell: Float64Array
  private readonly wholeCells: Float64Array
  private alpha = NaN

  constructor(problem: Problem) {
    const { cases, edges, processes } = problem
    this.problem = problem
    this.ofTime = processes.filter(({ isOfTime }) => isOfTime).length
    this.points = processes.map(({ isOfTime }, j) =>
      isOfTime ? middlesOf(edges) : Float64Array.from(new Set(cases.map(({ x }) => x[j]))).sort(),
    )
    this.values = this.points.map(({ length }) => new Float64Array(length))
    this.pulls = this.points.map(({ length }) => new Float64Array(length))
    let visits = 0
    this.patterns = groupsOf(cases, ({ x }) => x.join()).map((alike) => {
      const x = Float64Array.from(alike[0].x)
      const rows = groupsOf(alike, ({ entry, left, right }) => `${entry},${left},${right}`).map((same) =>
        this.rowOf(same),
      )
      const cells = rows.reduce((most, { left, right = left }) => Math.max(most, right.cell + 1), 0)
      visits += cells
      const places = Int32Array.from(x, (value, j) => countBelow(this.points[j], value))
      return { x, places, rows, cells, offset: visits - cells }
    })
    for (const { left, right } of cases) {
      if (left !== right) continue
      this.events++
      this.logTimes += Math.log(left)
    }
    this.visits = visits
    this.intervals = this.patterns.flatMap(({ rows }) => rows.filter(({ right }) => right))
    this.sigmoids = new Float64Array(visits)
    this.bases = new Float64Array(edges.length)
    this.baseSlopes = new Float64Array(edges.length)
    this.byCell = new Float64Array(edges.length)
    this.wholeCells = new Float64Array(edges.length)
  }

  /** The log of the likelihood times the prior of log b. */
  evaluate(u: number, alpha: number): number {
    const { ab, bb } = this.problem
    if (alpha !== this.alpha) this.setShape(alpha)
    this.logLikelihood = (alpha - 1) * this.logTimes
    let survived = 0
    for (const pattern of this.patterns) survived += this.forward(pattern)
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

    this.alphaPull = this.logTimes
    for (const pull of this.pulls) pull.fill(0)
    for (const pattern of this.patterns) this.backward(pattern, -this.uPull / total)
    return this.logLikelihood + ab * Math.log(b) - bb * b
  }

  private rowOf(same: Case[]): Row {
    const [{ entry, left, right }] = same
    return {
      count: same.length,
      entry: this.momentOf(entry),
      left: this.momentOf(left),
      right: left < right && right < Infinity ? this.momentOf(right) : undefined,
      within: 0.5,
      isExact: left === right,
    }
  }

  private momentOf(time: number): Moment {
    const cell = Math.max(0, countBelow(this.problem.edges, time) - 1)
    const moment = this.moments.get(time) ?? { time, cell, part: NaN, partSlope: NaN }
    this.moments.set(time, moment)
    return moment
  }

  private setShape(alpha: number): void {
    const {
      bases,
      baseSlopes,
      problem: { edges },
    } = this
    this.alpha = alpha
    for (let k = 0; k < edges.length; k++) {
      bases[k] = baselineUpTo(edges[k], alpha)
      baseSlopes[k] = baselineSlope(edges[k], alpha)
    }
    for (const moment of this.moments.values()) {
      if (moment.time === 0) {
        moment.part = moment.partSlope = 0
        continue
      }
      const log = Math.log(moment.time)
      const base = (2 * Math.exp(alpha * log)) / alpha
      moment.part = base - bases[moment.cell]
      moment.partSlope = base * (log - 1 / alpha) - baseSlopes[moment.cell]
    }
  }

  /** Fills the pattern's sigmoids, adds its events' share of the likelihood, and returns the hazard over b survived. */
  private forward({ x, places, rows, cells, offset }: Pattern): number {
    const { values, sigmoids, bases, byCell, ofTime } = this
    let shift = 0
    for (let j = ofTime; j < x.length; j++) shift += values[j][places[j]]
    const first = values[0]
    for (let k = 0; k < cells; k++) byCell[k] = first[k] + shift
    for (let j = 1; j < ofTime; j++) {
      const process = values[j]
      const weight = x[j]
      for (let k = 0; k < cells; k++) byCell[k] += weight * process[k]
    }
    for (let k = 0, cumulative = 0; k < cells; k++) {
      const share = (sigmoids[offset + k] = sigmoid(byCell[k]))
      byCell[k] = cumulative
      cumulative += share * (bases[k + 1] - bases[k])
    }
    let survived = 0
    for (const row of rows) {
      const byLeft = this.hazardUpTo(row.left, offset)
      survived += row.count * (byLeft - this.hazardUpTo(row.entry, offset))
      if (row.right) row.within = this.hazardUpTo(row.right, offset) - byLeft
      if (row.isExact) this.logLikelihood += row.count * Math.log(sigmoids[offset + row.left.cell])
    }
    return survived
  }

  private hazardUpTo({ cell, part }: Moment, offset: number): number {
    return this.byCell[cell] + this.sigmoids[offset + cell] * part
  }

  /** `throughB` is the gradient in Q that comes of b's changing with it. */
  private backward({ x, places, rows, cells, offset }: Pattern, throughB: number): void {
    const { pulls, sigmoids, bases, baseSlopes, byCell, wholeCells, ofTime, b } = this
    for (let k = 0; k < cells; k++) byCell[k] = wholeCells[k] = 0
    for (const { count, entry, left, right, within, isExact } of rows) {
      const onSurvived = count * (throughB - b)
      const onWithin = right ? count * (throughB / 2 + b / Math.expm1(b * within)) : 0
      this.pullOn(entry, -onSurvived, offset)
      this.pullOn(left, onSurvived - onWithin, offset)
      if (right) this.pullOn(right, onWithin, offset)
      if (isExact) byCell[left.cell] += count
    }
    // byCell holds the gradient in log(sigmoid), and becomes that in l.
    let onShift = 0
    let onAlpha = 0
    for (let k = cells - 1, later = 0; k >= 0; later += wholeCells[k--]) {
      const share = sigmoids[offset + k]
      onAlpha += later * share * (baseSlopes[k + 1] - baseSlopes[k])
      onShift += byCell[k] = (byCell[k] + later * share * (bases[k + 1] - bases[k])) * (1 - share)
    }
    this.alphaPull += onAlpha
    for (let j = 0; j < ofTime; j++) {
      const pull = pulls[j]
      const weight = x[j]
      for (let k = 0; k < cells; k++) pull[k] += weight * byCell[k]
    }
    for (let j = ofTime; j < x.length; j++) pulls[j][places[j]] += onShift
  }

  /** Takes in the gradient in the hazard over b up to a moment. */
  private pullOn({ cell, part, partSlope }: Moment, pull: number, offset: number): void {
    const share = this.sigmoids[offset + cell]
    this.wholeCells[cell] += pull
    this.byCell[cell] += pull * share * part
    this.alphaPull += pull * share * partSlope
  }
}

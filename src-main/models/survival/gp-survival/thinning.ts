/**
 * Algorithm 1 of Fernández, Rivera and Teh (2016). Each event is the first point of the baseline's Poisson process to
 * be accepted, with probability sigmoid(l). Given the rejected points too, the likelihood needs no integral.
 */
import { sliceStep } from '../../../inference/slice.ts'
import { drawTruncatedExponential } from '../../../numerics/gamma-draws.ts'
import { drawExponential, drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Features } from './features.ts'
import {
  baselineUpTo,
  type Case,
  type Parameters,
  type Problem,
  sigmoid,
  startingParameters,
  type Walker,
} from './problem.ts'
import { ExactProcess, featureProcess, type Process } from './processes.ts'

interface Point {
  time: number
  x: number[]
  /** 1 for an event, and -1 for a rejected point. */
  sign: number
  /** Of each process, before scaling by its standard deviation. */
  values: number[]
}

function logSigmoid(l: number): number {
  return Math.min(0, l) - Math.log1p(Math.exp(-Math.abs(l)))
}

export class ThinningWalker implements Walker {
  readonly parameters: Parameters
  private readonly problem: Problem
  private readonly rng: Rng
  private readonly processes: Process[]
  /** Each case's event, observed or imputed. */
  private readonly events: (Point | undefined)[]
  private seen: Float64Array = new Float64Array(0)

  constructor(problem: Problem, watch: Float64Array[], rng: Rng, kernel: 'features' | 'exact') {
    this.problem = problem
    this.rng = rng
    this.parameters = startingParameters(problem, rng)
    this.processes = problem.processes.map(({ phi: centre }, j) => {
      const phi = Math.exp(this.parameters.logPhi[j])
      return kernel === 'exact'
        ? new ExactProcess(phi, watch[j], rng)
        : featureProcess(new Features(problem.m, centre), phi, watch[j], rng)
    })
    this.events = problem.cases.map(({ left, right, x }) => (left === right ? this.pointAt(left, x, 1) : undefined))
  }

  step(adapting: boolean): void {
    const {
      problem: { cases },
      events,
    } = this
    cases.forEach((one, i) => {
      if (one.left < one.right && one.right < Infinity) events[i] = this.impute(one)
    })
    const exits = cases.map(({ left }, i) => events[i]?.time ?? left)
    const points = [
      ...events.filter((event) => event !== undefined),
      ...cases.flatMap((one, i) => this.rejected(one, exits[i])),
    ]
    this.moveBaseline(points, exits)
    this.processes.forEach((_, j) => this.moveProcess(j, points))
    if (!adapting) this.look()
  }

  watched(): Float64Array {
    return this.seen
  }

  /** With the exact kernel this draws random numbers, so it is part of the step. */
  private look(): void {
    const values = this.processes.flatMap((process, j) =>
      Array.from(process.watched(), (value) => this.sdOf(j) * value),
    )
    this.seen = Float64Array.from(values)
  }

  private sdOf(process: number): number {
    return Math.exp(this.parameters.logS2[process] / 2)
  }

  private argumentOf(process: number, time: number, x: number[]): number {
    return this.problem.processes[process].isOfTime ? time : x[process]
  }

  private weightOf(process: number, x: number[]): number {
    return this.problem.processes[process].isOfTime ? x[process] : 1
  }

  private pointAt(time: number, x: number[], sign: number): Point {
    return { time, x, sign, values: this.processes.map((process, j) => process.valueAt(this.argumentOf(j, time, x))) }
  }

  private predictorAt({ x, values }: Point, without = -1): number {
    return values.reduce(
      (total, value, j) => (j === without ? total : total + this.weightOf(j, x) * this.sdOf(j) * value),
      0,
    )
  }

  private hazardUpTo(time: number): number {
    return this.parameters.b * baselineUpTo(time, this.parameters.alpha)
  }

  private timeOf(hazard: number): number {
    const { b, alpha } = this.parameters
    return Math.max(Number.MIN_VALUE, ((alpha * hazard) / (2 * b)) ** (1 / alpha))
  }

  /** The first accepted point in (left, right], given that there is one. Every try has a candidate, however short that is. */
  private impute({ left, right, x }: Case): Point {
    const { rng } = this
    const [from, to] = [this.hazardUpTo(left), this.hazardUpTo(right)]
    for (;;) {
      for (let at = from + drawTruncatedExponential(rng, 1, to - from); at <= to; at += drawExponential(rng)) {
        const point = this.pointAt(this.timeOf(at), x, 1)
        if (rng() < sigmoid(this.predictorAt(point))) return point
      }
    }
  }

  private rejected({ entry, x }: Case, exit: number): Point[] {
    const { rng } = this
    const points: Point[] = []
    const to = this.hazardUpTo(exit)
    for (let at = this.hazardUpTo(entry) + drawExponential(rng); at < to; at += drawExponential(rng)) {
      const point = this.pointAt(this.timeOf(at), x, -1)
      if (rng() >= sigmoid(this.predictorAt(point))) points.push(point)
    }
    return points
  }

  /** alpha with b integrated out, and then b. */
  private moveBaseline(points: Point[], exits: number[]): void {
    const {
      problem: { cases, ab, bb, alphaMax, alpha: fixed },
      parameters,
      rng,
    } = this
    const logTimes = points.reduce((total, { time }) => total + Math.log(time), 0)
    const rateAt = (alpha: number): number =>
      cases.reduce((total, { entry }, i) => total + baselineUpTo(exits[i], alpha) - baselineUpTo(entry, alpha), bb)
    const logDensity = (alpha: number): number =>
      alpha > 0 && alpha < alphaMax
        ? (alpha - 1) * logTimes - (ab + points.length) * Math.log(rateAt(alpha))
        : -Infinity
    parameters.alpha = fixed ?? sliceStep(rng, parameters.alpha, logDensity, 0.5)
    parameters.b = drawGamma(rng, ab + points.length) / rateAt(parameters.alpha)
  }

  /** Elliptical slice sampling (Murray, Adams and MacKay 2010), then s2 and phi with the normals held. */
  private moveProcess(j: number, points: Point[]): void {
    const { parameters, rng } = this
    const { logS2, logPhi } = parameters
    const { s2, shape, rate, phi: centre, isPhiFixed } = this.problem.processes[j]
    const process = this.processes[j]
    const column = (read: (point: Point) => number): Float64Array => Float64Array.from(points, read)
    const values = column((point) => point.values[j])
    const others = column((point) => point.sign * this.predictorAt(point, j))
    const weights = column(({ sign, x }) => sign * this.weightOf(j, x))
    const fit = (logVariance: number): number => {
      const sd = Math.exp(logVariance / 2)
      return values.reduce((total, value, i) => total + logSigmoid(others[i] + weights[i] * sd * value), 0)
    }

    const old = process.hold(
      column(({ time, x }) => this.argumentOf(j, time, x)),
      values,
    )
    const [fresh, normals] = [old.map(() => drawNormal(rng)), old.slice()]
    const fitAt = (logScale: number): number => {
      process.colour(normals, Math.exp(logScale), values)
      return fit(logS2[j])
    }
    const level = fitAt(logPhi[j]) - drawExponential(rng)
    let angle = 2 * Math.PI * rng()
    for (let low = angle - 2 * Math.PI, high = angle; ; angle = low + (high - low) * rng()) {
      const [cosine, sine] = [Math.cos(angle), Math.sin(angle)]
      for (let k = 0; k < normals.length; k++) normals[k] = cosine * old[k] + sine * fresh[k]
      if (fitAt(logPhi[j]) >= level) break
      if (angle < 0) low = angle
      else high = angle
    }

    if (!s2) logS2[j] = sliceStep(rng, logS2[j], (log) => fit(log) + shape * log - rate * Math.exp(log), 2)
    if (!isPhiFixed) logPhi[j] = sliceStep(rng, logPhi[j], (log) => fitAt(log) - (log - Math.log(centre)) ** 2 / 2, 2)
    parameters.logLikelihood = fitAt(logPhi[j])
    points.forEach((point, i) => (point.values[j] = values[i]))
  }
}

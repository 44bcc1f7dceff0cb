/** One chain's centres and parameters, with the sums that make the likelihood of a change local. */
import type { Points } from '../../../geometry/neighbours.ts'
import type { Window } from '../../../geometry/window.ts'
import type { Covariate } from './covariates.ts'
import type { Domain } from './domain.ts'
import { Ellipse } from './ellipse.ts'
import { Footprint, PointGrid } from './footprint.ts'
import type { Prior } from './prior.ts'
import type { Spread } from './spread.ts'
import { WindowMass } from './window-mass.ts'

/** All that defines a posterior. */
export interface Problem {
  events: Points & { window: Window }
  domain: Domain
  covariates: Covariate[]
  spread: Spread
  prior: Prior
}

export interface Start {
  centres: Points
  logAlpha: number
  shape: Float64Array
}

export class Centre {
  x = 0
  y = 0
  /** The share of its events that fall in the window. */
  mass = 0
  readonly ellipse = new Ellipse()
  readonly footprint = new Footprint()
  /** Standardised. */
  readonly covariates: Float64Array

  constructor(covariates: number) {
    this.covariates = new Float64Array(covariates)
  }
}

export function readCovariates(covariates: Covariate[], x: number, y: number, out: Float64Array): Float64Array {
  for (let at = 0; at < covariates.length; at++)
    out[at] = (covariates[at].at(x, y) - covariates[at].mean) / covariates[at].sd
  return out
}

export class ClusterState {
  readonly problem: Problem
  readonly centres: Centre[] = []
  readonly shape: Float64Array
  readonly windowMass: WindowMass
  readonly grid: PointGrid
  logAlpha: number
  /** The sum of the centres' masses. */
  mass = 0
  /** For each event, the sum of the centres' densities there: the intensity over alpha. */
  readonly sums: Float64Array

  /** How many centres reach each event. Subtraction leaves rubbish in a sum, so only this can tell that none does. */
  private readonly cover: Int32Array
  private readonly sumChange: Float64Array
  private readonly coverChange: Int32Array
  private readonly spare: Centre[] = []

  /** Every event must be in reach of a centre. */
  constructor(problem: Problem, { centres, logAlpha, shape }: Start) {
    const count = problem.events.x.length
    this.problem = problem
    this.shape = shape.slice()
    this.logAlpha = logAlpha
    this.windowMass = new WindowMass(problem.events.window)
    this.grid = new PointGrid(problem.events)
    this.sums = new Float64Array(count)
    this.cover = new Int32Array(count)
    this.sumChange = new Float64Array(count)
    this.coverChange = new Int32Array(count)
    centres.x.forEach((x, j) => this.centres.push(this.make(x, centres.y[j])))
    this.rebuild()
  }

  /** A centre with its ellipse and mass, but no footprint yet. Give it back with `release` if it is not kept. */
  make(x: number, y: number): Centre {
    const { covariates, spread } = this.problem
    const centre = this.spare.pop() ?? new Centre(covariates.length)
    centre.x = x
    centre.y = y
    spread.ellipse(this.shape, centre.ellipse, readCovariates(covariates, x, y, centre.covariates))
    centre.mass = this.windowMass.at(x, y, centre.ellipse)
    return centre
  }

  makeTraced(x: number, y: number): Centre {
    const centre = this.make(x, y)
    this.trace(centre)
    return centre
  }

  release(centre: Centre): void {
    this.spare.push(centre)
  }

  private trace({ x, y, ellipse, footprint }: Centre): void {
    this.grid.fill(x, y, ellipse, footprint)
  }

  /** Works out every footprint and sum afresh. */
  rebuild(): void {
    this.sums.fill(0)
    this.cover.fill(0)
    this.mass = 0
    for (const centre of this.centres) {
      this.trace(centre)
      this.include(centre, 1)
    }
  }

  /** Adds a traced centre to the sums, or with a sign of -1 takes it away. */
  include(centre: Centre, sign: number): void {
    accumulate(centre.footprint, sign, this.sums, this.cover)
    this.mass += sign * centre.mass
  }

  /** The change in the sum of log `sums` if the first `leaving` of `changed` left and the rest, up to `count`, came. */
  logGain(changed: Centre[], leaving: number, count: number): number {
    const { sums, cover, sumChange, coverChange } = this
    for (let at = 0; at < count; at++) accumulate(changed[at].footprint, at < leaving ? -1 : 1, sumChange, coverChange)
    let total = 0
    let product = 1
    for (let at = 0; at < count; at++) {
      const { points, count: reached } = changed[at].footprint
      for (let k = 0; k < reached; k++) {
        const i = points[k]
        product *= cover[i] + coverChange[i] === 0 ? 0 : 1 + sumChange[i] / sums[i]
        sumChange[i] = 0
        coverChange[i] = 0
        if (product > 1e-100 && product < 1e100) continue
        total += product > 0 ? Math.log(product) : -Infinity
        product = 1
      }
    }
    return total + Math.log(product)
  }

  /** The log posterior, less the terms in `sums` and the prior of the shape. */
  logTarget(centres: number, mass: number, logAlpha: number): number {
    const { prior } = this.problem
    const likelihood = this.sums.length * logAlpha - Math.exp(logAlpha) * mass
    return likelihood + prior.ofLogAlpha(logAlpha) + prior.ofCentres(centres, logAlpha)
  }

  logLikelihood(): number {
    let total = this.sums.length * this.logAlpha - Math.exp(this.logAlpha) * this.mass
    for (let i = 0; i < this.sums.length; i++) total += Math.log(this.sums[i])
    return total
  }
}

function accumulate(
  { count, points, densities }: Footprint,
  sign: number,
  sums: Float64Array,
  cover: Int32Array,
): void {
  for (let k = 0; k < count; k++) {
    sums[points[k]] += sign * densities[k]
    cover[points[k]] += sign
  }
}

/** For work outside the chain, since it allocates. */
export function ellipseAt(
  { covariates, spread }: Problem,
  shape: Float64Array,
  x: number,
  y: number,
  out: Ellipse,
): Ellipse {
  if (covariates.length === 0) return spread.ellipse(shape, out)
  return spread.ellipse(shape, out, readCovariates(covariates, x, y, new Float64Array(covariates.length)))
}

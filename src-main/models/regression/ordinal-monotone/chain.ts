/** One chain for the model of Saarela, Rohrbeck and Arjas (2023). */
import { evenlySpaced } from '../../../inference/thinning.ts'
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import { Extensions } from '../monotone/extensions.ts'
import type { Mover, MoveSettings } from '../monotone/mover.ts'
import { moverFor } from '../monotone/options.ts'
import { OriginSplit } from '../monotone/origin-split.ts'
import { ORIGIN, Points } from '../monotone/points.ts'
import { Sites } from '../monotone/sites.ts'
import { StepFunction } from '../monotone/step-function.ts'
import { Adjusters, type Layout, layoutOf } from './adjusters.ts'
import { Clusters } from './clusters.ts'
import { Likelihood, sitesOf } from './likelihood.ts'
import type { Problem } from './problem.ts'

const SAMPLED_ROWS = 64

/** What the chains of one problem share. */
export interface Shared {
  problem: Problem
  sites: Sites[]
  /** A few of the rows. */
  sample: Sites
  layout: Layout
  extensions: Extensions
}

export function sharedOf(problem: Problem): Shared {
  const { places, grades } = problem
  const rows = evenlySpaced([...grades.keys()], SAMPLED_ROWS)
  const coordinates = Float64Array.from(rows.flatMap((row) => places.map((column) => column[row])))
  const sample = new Sites(coordinates, places.length, rows.length)
  return {
    problem,
    sample,
    sites: sitesOf(problem),
    layout: layoutOf(problem),
    extensions: new Extensions(problem.levels),
  }
}

export interface Draw {
  steps: StepFunction
  coefficients: Float64Array
  /** Of the clusters. */
  effects: Float64Array
  variance: number
}

export function drawOf({ problem, layout }: Pick<Shared, 'problem' | 'layout'>, packed: Float64Array): Draw {
  const steps = new StepFunction(packed, 0, problem.places.length, problem.levels)
  const split = steps.end + layout.size
  return {
    steps,
    coefficients: packed.subarray(steps.end, split),
    effects: packed.subarray(split, -1),
    variance: packed[packed.length - 1],
  }
}

/** No steps yet, grades about as common as in the data, and unknown directions at random. */
function startOf({ places, levels, weights, starts, logitRange, directions }: Problem, rng: Rng): Points {
  const points = new Points(places.length, levels, true)
  const counts = starts.slice(1).map((end, k) => (1 + sum(weights.subarray(starts[k], end))) * (0.5 + rng()))
  for (let k = 0; k < levels; k++) {
    const share = sum(counts.slice(k + 1)) / sum(counts)
    const linear = logitRange && (Math.log(share / (1 - share)) - logitRange[0]) / (logitRange[1] - logitRange[0])
    // The second term keeps the marks strictly in order when the range cuts them off.
    points.marks[k] = linear === undefined ? share : 0.99 * Math.max(0, Math.min(1, linear)) + 0.01 * share
  }
  directions.forEach((direction, axis) => {
    if (direction === 'unknown' ? rng() < 0.5 : direction === 'decreasing') points.falling |= 1 << axis
  })
  return points
}

export class OrdinalChain {
  readonly points: Points
  readonly likelihood: Likelihood
  readonly adjusters: Adjusters
  readonly clusters?: Clusters
  readonly settings: MoveSettings
  readonly originSplit?: OriginSplit
  private readonly problem: Problem
  private readonly rng: Rng
  private readonly moves: Mover
  /** The paper's sampler has no moves of all points at once, and they would change where it settles. */
  private readonly movesAll: boolean
  private readonly clusterOffsets: Float64Array
  private readonly savedMarks: Float64Array

  constructor({ problem, sites, sample, layout, extensions }: Shared, rng: Rng) {
    const { a, b, cluster, logitRange, weights } = problem
    const rows = sum(weights)
    this.problem = problem
    this.rng = rng
    this.points = startOf(problem, rng)
    this.savedMarks = this.points.marks.slice()
    this.likelihood = new Likelihood(problem, sites, this.points)
    this.adjusters = new Adjusters(problem, layout, this.likelihood, rng)
    this.clusters = cluster && new Clusters(problem, cluster, this.likelihood, this.adjusters, rng)
    this.clusterOffsets = this.clusters?.offsets ?? new Float64Array(weights.length)
    this.settings = {
      // Poisson points whose gamma rate has been integrated out.
      intensity: (onFace) => (a + onFace) / (b + 1),
      finestMark: Math.min(0.5, (logitRange ? 5 / (logitRange[1] - logitRange[0]) : 1) / Math.sqrt(rows)),
      finestPlace: Math.min(0.3, 10 / rows),
      // The number of points is the slowest to mix.
      mix: { jumps: 0.48, faceChanges: 0.05, shifts: 0.14 },
    }
    this.originSplit = this.points.axes > 0 ? new OriginSplit(this.points, sample, this.settings.finestMark) : undefined
    const stage = {
      points: this.points,
      target: this.likelihood,
      settings: this.settings,
      originSplit: this.originSplit,
      rng,
    }
    this.moves = moverFor(problem, stage, extensions)
    this.movesAll = problem.birthRule === 'exact' || problem.places.length === 0
  }

  step(adapting: boolean): void {
    const { points, moves, rng } = this
    const { d, levels, directions, logitRange } = this.problem
    moves.sweep(adapting, d === 0)
    if (d > 0) {
      for (let k = 0; k < 4 * levels; k++) moves.redrawMark(ORIGIN, k % levels, Math.min(points.count, d))
    } else if (this.movesAll) {
      this.raiseLevels(Math.floor(rng() * (levels + 1)))
    }
    for (let axis = 0; axis < points.axes; axis++) if (directions[axis] === 'unknown' && rng() < 0.5) this.turn(axis)
    if (!logitRange) return
    this.adjusters.update(this.clusterOffsets, adapting)
    this.clusters?.update()
    if (this.clusters && d === 0 && this.movesAll) this.recentre(this.clusters, logitRange[1] - logitRange[0])
  }

  pack(): Float64Array {
    const { points, clusters } = this
    const { coefficients } = this.adjusters
    const packed = new Float64Array(points.packedLength + coefficients.length + (clusters?.effects.length ?? 0) + 1)
    packed.set(coefficients, points.pack(packed, 0))
    if (clusters) packed.set(clusters.effects, points.packedLength + coefficients.length)
    packed[packed.length - 1] = clusters?.variance ?? 0
    return packed
  }

  /** Adds to one level of every point, or to all levels if `level` is their number. False if that breaks a limit. */
  private addToMarks(level: number, rise: number): boolean {
    const { marks, levels, slots, count } = this.points
    let isAllowed = true
    this.savedMarks.set(marks)
    for (let i = 0; i <= count; i++) {
      const at = slots[i] * levels
      for (let k = 0; k < levels; k++) if (level === k || level === levels) marks[at + k] += rise
      for (let k = 0; k < levels; k++) isAllowed &&= marks[at + k] > 0 && marks[at + k] < (k ? marks[at + k - 1] : 1)
    }
    if (!isAllowed) marks.set(this.savedMarks)
    return isAllowed
  }

  /** Marks that hem one another in can still move as one. */
  private raiseLevels(level: number): void {
    if (!this.addToMarks(level, this.settings.finestMark * drawNormal(this.rng))) return
    if (!this.decideOnAll()) this.points.marks.set(this.savedMarks)
  }

  /** Reverses a predictor under the same points. The data cannot object while no point uses it. */
  private turn(axis: number): void {
    const isUsed = this.points.countOnAxis(axis) > 0
    if (isUsed && !this.movesAll) return
    this.points.falling ^= 1 << axis
    if (!isUsed) return
    this.likelihood.findOwners()
    if (this.decideOnAll()) return
    this.points.falling ^= 1 << axis
    this.likelihood.findOwners()
  }

  private decideOnAll(): boolean {
    const isAccepted = Math.log(this.rng()) < this.likelihood.logGainOfAll()
    if (isAccepted) this.likelihood.keep()
    else this.likelihood.reject()
    return isAccepted
  }

  /** Moves what the clusters have in common into the marks, which changes no row's log odds. */
  private recentre(clusters: Clusters, span: number): void {
    const common = clusters.drawCommonPart()
    if (!this.addToMarks(this.points.levels, common / span)) return
    clusters.lowerAll(common)
    this.likelihood.logGainOfAll()
    this.likelihood.keep()
  }
}

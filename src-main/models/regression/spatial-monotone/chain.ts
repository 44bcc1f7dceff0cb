/** One chain for the model of Rohrbeck, Costain and Frigessi (2018). */
import { sliceStep } from '../../../inference/slice.ts'
import { drawBeta, drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Mover, MoveSettings } from '../monotone/mover.ts'
import { moverFor } from '../monotone/options.ts'
import { StepFunction } from '../monotone/step-function.ts'
import { levelFor, slopeOf } from './family.ts'
import type { Layout, Link } from './layout.ts'
import type { Problem, Tuning } from './problem.ts'
import { Bench, PULLS, Region } from './region.ts'
import { warp } from './warp.ts'

/** Borrowing grows from a thousandth of its strength over this share of the warm-up, or neighbours would lock early. */
const RAMP = { share: 0.5, start: 0.001 }
/** Gathering a region's neighbours costs about as much as one sweep of its moves. */
const SWEEPS_PER_TURN = 2

export interface RegionDraw {
  base: number
  steps: StepFunction
}

export function drawOf({ regionCount, rows }: Problem, packed: Float64Array): RegionDraw[] {
  let at = 0
  return Array.from({ length: regionCount }, () => {
    const draw = { base: packed[at], steps: new StepFunction(packed, at + 1, rows.places.length, 1) }
    at = draw.steps.end
    return draw
  })
}

export class SpatialChain {
  readonly regions: Region[]
  readonly settings: MoveSettings[]
  /** The precision between neighbouring intercepts. */
  tau: number
  eta: number
  /** Without the terms that hold no parameter, for counts. */
  logLikelihood = 0
  private readonly layout: Layout
  private readonly problem: Problem
  private readonly rng: Rng
  private readonly bench: Bench
  private readonly moves: Mover[]
  private readonly strength: number
  private readonly rampSweeps: number
  private sweeps = 0
  /** For each region, about the standard deviation of its overall level. */
  private readonly spreads: number[]

  /** Curves start flat, or as in `start`, which another chain on the same rows has packed. */
  constructor(layout: Layout, { omega, eta }: Tuning, rng: Rng, warmup: number, start?: Float64Array) {
    const { problem, pooled, nodes, linksOf, extensions } = layout
    const { family, span, rows, p } = problem
    this.layout = layout
    this.problem = problem
    this.rng = rng
    this.eta = eta
    this.tau = (problem.tauPrior[0] / problem.tauPrior[1]) * 0.01 ** rng()
    this.bench = new Bench(nodes.count, rng)
    this.strength = (omega * span ** (p + 1)) / nodes.count
    this.rampSweeps = RAMP.share * warmup
    const overall = levelFor(family, sum(rows.totals), sum(rows.sizes))
    const variance = problem.variance ?? problem.roughVariance
    const draws = start && drawOf(problem, start)
    this.regions = pooled.map((own, k) => {
      const region = new Region(layout, own, this.bench, omega > 0 && linksOf[k].length > 0, draws?.[k].steps)
      const level = own.rows > 0 ? levelFor(family, sum(own.totals), sum(own.sizes)) : overall
      region.base = problem.base ?? draws?.[k].base ?? level - 0.3 * span * rng()
      region.variance = variance
      return region
    })
    this.spreads = pooled.map(({ sizes }) =>
      Math.min(span, Math.sqrt(variance / (sum(sizes) * slopeOf(family, overall) || 0))),
    )
    const faces = 2 ** rows.places.length - 1
    this.settings = this.regions.map((_, k) => ({
      // A geometric number of points, with every way of sharing that number among the faces equally likely.
      intensity: (onFace, total) => ((1 - 1 / this.eta) * (total + 1) * (onFace + 1)) / (total + faces),
      finestMark: Math.min(0.3, (2 * this.spreads[k]) / span),
      finestPlace: Math.min(0.05, 1 / (pooled[k].rows + 1)),
      // The places of thresholds are the slowest to mix.
      mix: { jumps: 0.3, faceChanges: 0.1, shifts: 0.3 },
    }))
    if (start) this.updateFit()
    this.moves = this.regions.map((target, k) =>
      moverFor(problem, { points: target.points, target, settings: this.settings[k], rng }, extensions),
    )
  }

  step(adapting: boolean): void {
    const { regions, bench, problem } = this
    const isRamping = adapting && ++this.sweeps < this.rampSweeps
    bench.strength = this.strength * (isRamping ? RAMP.start ** (1 - this.sweeps / this.rampSweeps) : 1)
    for (let k = 0; k < regions.length; k++) {
      if (this.strength > 0) this.gatherPulls(k)
      for (let i = 0; i < SWEEPS_PER_TURN; i++) this.moves[k].sweep(adapting, false)
      this.moveLevels(k)
      regions[k].publish()
    }
    if (problem.birthRule === 'exact') warp(problem, regions, () => this.logDensity(), this.rng)
    if (problem.base === undefined) this.drawTau()
    this.updateFit()
  }

  /** Right only without borrowing, when the prior's constant is known. 1/eta is uniform. Returns the mean of eta. */
  drawEta(): number {
    const count = this.regions.length
    const points = sum(this.regions.map((region) => region.points.count))
    this.eta = 1 / drawBeta(this.rng, 1 + count, 1 + points)
    return (1 + count + points) / count
  }

  /** The sum of d D over all borders. */
  discrepancy(): number {
    return (this.sumOverNodes() * this.problem.span ** (this.problem.p + 1)) / this.layout.nodes.count
  }

  levelAt(region: number, site: Float64Array): number {
    const { base, points } = this.regions[region]
    return base + this.problem.span * points.valueAt(site, 0)
  }

  pack(): Float64Array {
    const packed = new Float64Array(sum(this.regions.map(({ points }) => 1 + points.packedLength)))
    let at = 0
    for (const { base, points } of this.regions) {
      packed[at] = base
      at = points.pack(packed, at + 1)
    }
    return packed
  }

  /** The log-likelihood less the penalty, up to a constant. */
  private logDensity(): number {
    let total = this.strength > 0 ? -this.bench.strength * this.sumOverNodes() : 0
    for (const region of this.regions) {
      region.tally(false)
      total += region.logDensity(region.base, 0, 1)
    }
    return total
  }

  private sumOverNodes(): number {
    let total = 0
    for (const { pair, weight, nodes } of this.layout.links) {
      const { heights, powers } = this.regions[pair[0]]
      const other = this.regions[pair[1]]
      let own = 0
      for (let i = 0; i < nodes.length; i++) {
        own += (powers[nodes[i]] - other.powers[nodes[i]]) * (heights[nodes[i]] - other.heights[nodes[i]])
      }
      total += weight * own
    }
    return total
  }

  private across({ pair }: Link, region: number): Region {
    return this.regions[pair[0] === region ? pair[1] : pair[0]]
  }

  private gatherPulls(k: number): void {
    const { pulls } = this.bench
    pulls.fill(0)
    for (const link of this.layout.linksOf[k]) {
      const { heights, powers } = this.across(link, k)
      const { nodes, weight } = link
      for (let i = 0; i < nodes.length; i++) {
        const node = nodes[i]
        pulls[node * PULLS] += weight
        pulls[node * PULLS + 1] += weight * heights[node]
        pulls[node * PULLS + 2] += weight * powers[node]
      }
    }
  }

  /** Slice steps that keep the order of the marks: the base alone, the base against the marks, and their spread. */
  private moveLevels(k: number): void {
    const { rng, tau } = this
    const { span } = this.problem
    const region = this.regions[k]
    const { marks, slots, count } = region.points
    const isFree = this.problem.base === undefined
    let weight = 0
    let pull = 0
    for (const link of this.layout.linksOf[k]) {
      weight += link.weight
      pull += link.weight * this.across(link, k).base
    }
    let [least, most, mean] = [1, 0, 0]
    for (let i = 1; i <= count; i++) {
      least = Math.min(least, marks[slots[i]])
      most = Math.max(most, marks[slots[i]])
      mean += marks[slots[i]] / count
    }
    region.tally(true)
    const logDensity = (base: number, rise: number, factor: number): number => {
      if (count > 0 && !(rise + factor * least > 0 && rise + factor * most < 1)) return -Infinity
      const logPrior = weight > 0 && isFree ? -0.5 * tau * weight * (base - pull / weight) ** 2 : 0
      return logPrior + region.logDensity(base, rise, factor)
    }
    const width = 3 * this.spreads[k]
    if (isFree) region.base = sliceStep(rng, region.base, (base) => logDensity(base, 0, 1), width)
    // The paper's sampler never moves marks together, and doing so would change where it settles.
    if (count === 0 || this.problem.birthRule === 'published') return
    const give = isFree ? span : 0
    const rise = sliceStep(rng, 0, (by) => logDensity(region.base - give * by, by, 1), (3 * width) / span)
    region.base -= give * rise
    // Stretching about their mean has the Jacobian factor^(count - 1).
    const logFactor = (2 * drawNormal(rng)) / (count + 2)
    const stretch = Math.exp(logFactor)
    const logRatio =
      logDensity(region.base, rise + mean * (1 - stretch), stretch) -
      logDensity(region.base, rise, 1) +
      (count - 1) * logFactor
    const factor = Math.log(rng()) < logRatio ? stretch : 1
    for (let i = 1; i <= count; i++) marks[slots[i]] = rise + mean * (1 - factor) + factor * marks[slots[i]]
  }

  private drawTau(): void {
    const { tauPrior, regionCount, components } = this.problem
    const [shape, rate] = tauPrior
    let squares = 0
    for (const { pair, weight } of this.layout.links) {
      squares += weight * (this.regions[pair[0]].base - this.regions[pair[1]].base) ** 2
    }
    this.tau = drawGamma(this.rng, shape + (regionCount - components) / 2) / (rate + squares / 2)
  }

  /** Draws the variances, where they are unknown, and finds the log-likelihood. */
  private updateFit(): void {
    const { regions, rng } = this
    const { family, variance, sharesVariance, a, b, rows } = this.problem
    const fits = regions.map((region) => {
      region.tally(false)
      return family === 'gaussian' ? region.residualSquares() : region.logDensity(region.base, 0, 1)
    })
    if (family !== 'gaussian') return void (this.logLikelihood = sum(fits))
    const draw = (squares: number, count: number): number => (b + squares / 2) / drawGamma(rng, a + count / 2)
    const common = variance ?? (sharesVariance ? draw(sum(fits), rows.totals.length) : undefined)
    this.logLikelihood = 0
    regions.forEach((region, k) => {
      if (region.pooled.rows === 0) return
      region.variance = common ?? draw(fits[k], region.pooled.rows)
      this.logLikelihood -=
        0.5 * (region.pooled.rows * Math.log(2 * Math.PI * region.variance) + fits[k] / region.variance)
    })
  }
}

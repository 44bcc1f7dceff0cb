/**
 * Independent draws of the whole distribution, exactly or by the bootstrap (Arfè and Muliere, Algorithm 4.1).
 * Both give each piece its mass in turn. Within a stretch c* is constant, so its mass is shared out as by a Dirichlet
 * process, or by a symmetric Dirichlet law over the bootstrap's points. Breaking sticks in size-biased order reaches
 * nearly all of it in a few steps, however many points there are.
 */
import { grown } from '../../../numerics/grown.ts'
import { drawGammas } from '../../../numerics/quick-gamma.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import { Multinomial } from './multinomial.ts'
import type { Piece } from './posterior.ts'
import type { Guess } from './prior.ts'
import { drawOutlasting } from './variates.ts'

/** What is left of a stretch's mass goes to one point once it is this small, which keeps every mean exact. */
const LAST_STICK = 1e-7
/** Shapes this close, relatively, differ by rounding alone. */
const ROUNDING = 1e-10
/** In place of a share whose gammas are still to be drawn. */
const PENDING = -1

/** A draw is a row of these, followed by survival at each time asked for. */
export const COLUMN = { restrictedMean: 0, median: 1, mean: 2, variance: 3, survival: 4 } as const

export interface Plan {
  pieces: Piece[]
  guess: Guess
  start: number
  /** The horizon and the ascending times must be among the marks of the pieces. */
  horizon: number
  times: ArrayLike<number>
  /** The size of the bootstrap's sample; Infinity for exact draws. */
  m: number
}

/** About how many pieces and sticks an exact draw takes. */
export function stepsOf({ pieces }: Plan): number {
  const sticks = pieces.reduce((total, { from, to, leave }) => total + (to > from ? leave : 0), 0)
  return pieces.length - Math.log(LAST_STICK) * sticks
}

/** The mass that F* gives each piece. */
function massesOf(pieces: Piece[]): Float64Array {
  let survival = 1
  return Float64Array.from(pieces, ({ hazard }) => {
    const mass = survival * hazard
    survival *= 1 - hazard
    return mass
  })
}

class Sampler {
  private readonly plan: Plan
  /** For the bootstrap: the law of its numbers of points in the pieces, and those numbers in this draw. */
  private readonly resampling?: Multinomial
  private readonly counts: Int32Array
  /** The pieces that hold mass in this draw, and the share that outlasts each. */
  private readonly reached: Int32Array
  private readonly outlasting: Float64Array
  /** For the bootstrap: the gammas of those who stay and who leave, in turn for each piece that is reached. */
  private readonly gammas: Float64Array
  /** Of each piece: c* for each of the bootstrap's points, and its time if it is an instant, or else NaN. */
  private readonly units: Float64Array
  private readonly instants: Float64Array
  /** How many pieces have ended by each time. */
  private readonly passed: Int32Array
  private places: Float64Array = new Float64Array(64)
  private masses: Float64Array = new Float64Array(64)

  constructor(plan: Plan) {
    const ends = plan.pieces.map(({ to }) => to)
    this.plan = plan
    this.resampling = plan.m < Infinity ? new Multinomial(plan.m, massesOf(plan.pieces)) : undefined
    this.counts = new Int32Array(ends.length)
    this.reached = new Int32Array(ends.length)
    this.outlasting = new Float64Array(ends.length)
    this.gammas = new Float64Array(2 * ends.length)
    this.units = Float64Array.from(plan.pieces, ({ precision }) => precision / plan.m)
    this.instants = Float64Array.from(plan.pieces, ({ from, to }) => (from === to ? to : NaN))
    this.passed = Int32Array.from(plan.times, (time) => countUpTo(ends, time))
  }

  draw(rng: Rng, rows: Float64Array, offset: number): void {
    this.resampling?.draw(rng, this.counts)
    this.record(rng, this.resampling ? this.weigh(rng) : this.drawExactly(rng), rows, offset)
  }

  private drawExactly(rng: Rng): number {
    const { pieces } = this.plan
    let size = 0
    for (let k = 0; k < pieces.length; k++) {
      const share = drawOutlasting(rng, pieces[k].stay, pieces[k].leave, pieces[k].hazard)
      if (share === 1) continue
      this.reached[size] = k
      this.outlasting[size++] = share
      if (share === 0) break
    }
    return size
  }

  /** Step 3, for all the points of a piece at once. */
  private weigh(rng: Rng): number {
    const { counts, reached, outlasting, gammas, units } = this
    let size = 0
    for (let k = 0; k < counts.length; k++) {
      reached[size] = k
      // One for a positive count, with no branch to mispredict.
      size += -counts[k] >>> 31
    }
    // The sum of a beta's two gammas is independent of it, so while c* holds it serves as the gamma of the next back.
    for (let i = size - 1, later = 0, sumShape = 0; i >= 0; i--) {
      const count = counts[reached[i]]
      const unit = units[reached[i]]
      const stay = unit * later
      later += count
      const isTiny = stay < 1
      outlasting[i] = isTiny ? drawOutlasting(rng, stay, unit * count, count / later) : PENDING
      gammas[2 * i] = isTiny || Math.abs(stay - sumShape) < ROUNDING * stay ? 0 : stay
      gammas[2 * i + 1] = isTiny ? 0 : unit * count
      sumShape = isTiny ? 0 : unit * later
    }
    drawGammas(rng, gammas, 2 * size)
    for (let i = size - 1, sum = 0; i >= 0; i--) {
      if (outlasting[i] !== PENDING) continue
      const staying = gammas[2 * i] > 0 ? gammas[2 * i] : sum
      sum = staying + gammas[2 * i + 1]
      outlasting[i] = staying / sum
    }
    return size
  }

  private record(rng: Rng, size: number, rows: Float64Array, offset: number): void {
    const { reached, outlasting, passed, instants } = this
    const { pieces, start, horizon } = this.plan
    let survival = 1
    let restricted = 0
    let first = 0
    let second = 0
    let median = Infinity
    let next = 0
    for (let i = 0; i < size && survival > 0; i++) {
      for (; next < passed.length && passed[next] <= reached[i]; next++)
        rows[offset + COLUMN.survival + next] = survival
      const k = reached[i]
      const after = survival * outlasting[i]
      if (after === survival) continue
      this.places[0] = instants[k]
      this.masses[0] = survival - after
      const points = Number.isNaN(instants[k]) ? this.scatter(rng, pieces[k], survival - after, this.counts[k]) : 1
      const { places, masses } = this
      for (let point = 0; point < points; point++) {
        const lived = places[point] - start
        restricted += masses[point] * (places[point] < horizon ? lived : horizon - start)
        first += masses[point] * lived
        second += masses[point] * lived * lived
      }
      if (survival > 0.5 && after <= 0.5) median = this.crossing(points, survival - 0.5)
      survival = after
    }
    for (; next < passed.length; next++) rows[offset + COLUMN.survival + next] = survival
    rows[offset + COLUMN.restrictedMean] = restricted
    rows[offset + COLUMN.median] = median
    rows[offset + COLUMN.mean] = first
    rows[offset + COLUMN.variance] = Math.max(0, second - first * first)
  }

  /** Shares out a stretch's mass among the bootstrap's `count` points, or endlessly many, and says how many got any. */
  private scatter(rng: Rng, piece: Piece, mass: number, count: number): number {
    const unit = piece.precision / this.plan.m
    let points = 0
    for (let left = mass; left > 0; points++) {
      if (points === this.places.length) {
        this.places = grown(this.places, points)
        this.masses = grown(this.masses, points)
      }
      const others = unit * (count - points - 1)
      let rest = 0
      if (left > LAST_STICK && !this.resampling) rest = Math.exp(Math.log(rng()) / piece.leave)
      else if (left > LAST_STICK && others > 0) rest = 1 - drawOutlasting(rng, 1 + unit, others, 0)
      this.places[points] = this.plan.guess.timeAt(piece.guessBase - Math.log1p(-rng() * piece.guessShare))
      this.masses[points] = left * (1 - rest)
      left *= rest
    }
    return points
  }

  /** The first of the scattered places by which this much mass has gone. */
  private crossing(points: number, mass: number): number {
    const { places, masses } = this
    if (points === 1) return places[0]
    const order = Array.from({ length: points }, (_, i) => i).sort((i, j) => places[i] - places[j])
    let gone = 0
    return places[order.find((i) => (gone += masses[i]) >= mass) ?? order[points - 1]]
  }
}

/** One row after another. */
export function drawRows(plan: Plan, draws: number, rng: Rng, onProgress?: (fraction: number) => void): Float64Array {
  const sampler = new Sampler(plan)
  const width = COLUMN.survival + plan.times.length
  const rows = new Float64Array(draws * width)
  for (let draw = 0; draw < draws; draw++) {
    if (draw % 256 === 0) onProgress?.(draw / draws)
    sampler.draw(rng, rows, draw * width)
  }
  return rows
}

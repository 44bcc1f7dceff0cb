/**
 * Independent draws of the whole distribution, exactly or by the bootstrap (Arfè and Muliere, Algorithm 4.1).
 * Both give each piece its mass in turn. Within a stretch c* is constant, so its mass is shared out as by a Dirichlet
 * process, or by a symmetric Dirichlet law over the bootstrap's points. Breaking sticks in size-biased order reaches
 * nearly all of it in a few steps, however many points there are.
 */
import { grown } from '../../../numerics/grown.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import type { Piece } from './posterior.ts'
import type { Guess } from './prior.ts'
import { drawCount, drawOutlasting } from './variates.ts'

/** What is left of a stretch's mass goes to one point once it is this small, which keeps every mean exact. */
const LAST_STICK = 1e-7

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

/** About how many pieces and sticks one draw takes. */
export function stepsOf({ pieces, m }: Plan): number {
  const sticks = pieces.reduce((total, { from, to, leave }) => total + (to > from ? leave : 0), 0)
  return pieces.length + Math.min(m, -Math.log(LAST_STICK) * sticks)
}

class Sampler {
  private readonly plan: Plan
  private readonly logMisses: Float64Array
  /** How many pieces have ended by each time, and survival after each number of pieces. */
  private readonly passed: Int32Array
  private readonly levels: Float64Array
  private places: Float64Array = new Float64Array(64)
  private masses: Float64Array = new Float64Array(64)

  constructor(plan: Plan) {
    const ends = plan.pieces.map(({ to }) => to)
    this.plan = plan
    this.logMisses = Float64Array.from(plan.pieces, ({ hazard }) => Math.log1p(-hazard))
    this.passed = Int32Array.from(plan.times, (time) => countUpTo(ends, time))
    this.levels = new Float64Array(ends.length + 1).fill(1)
  }

  draw(rng: Rng, rows: Float64Array, offset: number): void {
    const { logMisses, passed, levels } = this
    const { pieces, start, horizon, m } = this.plan
    const isExact = m === Infinity
    let survival = 1
    let unplaced = m
    let restricted = 0
    let first = 0
    let second = 0
    let median = Infinity
    let k = 0
    for (; k < pieces.length && survival > 0; levels[++k] = survival) {
      const piece = pieces[k]
      const unit = piece.precision / m
      let count = Infinity
      let outlasting: number
      if (isExact) outlasting = drawOutlasting(rng, piece.stay, piece.leave, piece.hazard)
      else {
        count = drawCount(rng, unplaced, piece.hazard, logMisses[k])
        if (count === 0) continue
        unplaced -= count
        outlasting = drawOutlasting(rng, unit * unplaced, unit * count, count / (count + unplaced))
      }
      if (outlasting === 1) continue
      const points = this.scatter(rng, piece, survival * (1 - outlasting), count, unit)
      const { places, masses } = this
      for (let i = 0; i < points; i++) {
        const lived = places[i] - start
        restricted += masses[i] * (places[i] < horizon ? lived : horizon - start)
        first += masses[i] * lived
        second += masses[i] * lived * lived
      }
      if (survival > 0.5 && survival * outlasting <= 0.5) median = this.crossing(points, survival - 0.5)
      survival *= outlasting
    }
    rows[offset + COLUMN.restrictedMean] = restricted
    rows[offset + COLUMN.median] = median
    rows[offset + COLUMN.mean] = first
    rows[offset + COLUMN.variance] = Math.max(0, second - first * first)
    for (let i = 0; i < passed.length; i++) rows[offset + COLUMN.survival + i] = levels[Math.min(passed[i], k)]
  }

  /** Shares out a piece's mass among `count` points of Dirichlet weight `unit` each, and says how many got any. */
  private scatter(rng: Rng, piece: Piece, mass: number, count: number, unit: number): number {
    if (piece.from === piece.to) {
      this.places[0] = piece.to
      this.masses[0] = mass
      return 1
    }
    let points = 0
    for (let left = mass; left > 0; points++) {
      if (points === this.places.length) {
        this.places = grown(this.places, points)
        this.masses = grown(this.masses, points)
      }
      const others = unit * (count - points - 1)
      let rest = 0
      if (left > LAST_STICK && count === Infinity) rest = Math.exp(Math.log(rng()) / piece.leave)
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

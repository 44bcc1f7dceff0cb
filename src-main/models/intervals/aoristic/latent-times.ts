/** The unknown times of the censored records, and the moves that keep their posterior given eta. */
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countBelow, countUpTo } from '../../../numerics/statistics.ts'
import { Conditional } from './conditional.ts'
import { Pattern } from './pattern.ts'

/** Beyond this |eta| uniform proposals are often refused, and times seldom pass each other. */
const STRONG_ETA = 4
/**
 * A draw from the conditional costs as much as a dozen proposals, and earns that only as acceptance falls. So a sweep
 * gives one to every record from this |eta| on, to e^-1 as many for each unit less, but to at least so many records.
 */
const OVERWHELMING_ETA = 9
const LEAST_REDRAWN = 32
/** A draw from the conditional looks at a stretch that holds about this many records, so that sweeps stay linear. */
const RECORDS_IN_VIEW = 16

/** The records on (0, 1): exact times, and intervals in order of their starts. */
export interface Records {
  atoms: Float64Array
  from: Float64Array
  to: Float64Array
}

export function recordCount({ atoms, from }: Records): number {
  return atoms.length + from.length
}

export class LatentTimes {
  readonly pattern: Pattern
  private readonly from: Float64Array
  private readonly to: Float64Array
  private readonly rng: Rng
  private readonly conditional: Conditional
  private readonly nodes: Int32Array
  /** For each interval, how many of those after it overlap it. */
  private readonly overlaps: Int32Array
  private readonly viewWidths: Float64Array

  /** Without `start`, the times begin as a draw from their posterior at eta = 0. */
  constructor({ atoms, from, to }: Records, r: number, rng: Rng, start?: ArrayLike<number>) {
    this.from = from
    this.to = to
    this.rng = rng
    this.pattern = new Pattern(r)
    this.conditional = new Conditional(this.pattern)
    for (const atom of atoms) this.pattern.add(atom)
    this.nodes = Int32Array.from(from, (_, i) => this.pattern.add(start?.[i] ?? this.drawUniform(i)))
    this.overlaps = Int32Array.from(to, (end, i) => countBelow(from, end) - i - 1)
    const middles = new Float64Array(atoms.length + from.length)
    middles.set(atoms)
    middles.set(
      from.map((earliest, i) => (earliest + to[i]) / 2),
      atoms.length,
    )
    middles.sort()
    this.viewWidths = from.map((earliest, i) => {
      const inside = countUpTo(middles, to[i]) - countBelow(middles, earliest)
      return inside <= RECORDS_IN_VIEW ? Infinity : ((to[i] - earliest) * RECORDS_IN_VIEW) / inside
    })
  }

  timeOf(i: number): number {
    return this.pattern.timeOf(this.nodes[i])
  }

  sweep(eta: number): void {
    const count = this.nodes.length
    for (let i = 0; i < count; i++) this.propose(i, eta)
    if (Math.abs(eta) <= STRONG_ETA) return
    const stride = Math.max(1, Math.floor(Math.min(Math.exp(OVERWHELMING_ETA - Math.abs(eta)), count / LEAST_REDRAWN)))
    for (let i = stride > 1 ? drawIndex(this.rng, stride) : 0; i < count; i += stride) {
      this.redraw(i, eta)
      this.swap(i)
    }
  }

  /** Algorithm 1 of van Lieshout and Markwitz (2023). Beta cancels, as does the uniform proposal. */
  propose(i: number, eta: number): void {
    const { pattern } = this
    const logRatio = (-eta * pattern.offer(this.nodes[i], this.drawUniform(i))) / (2 * pattern.r)
    if (logRatio >= 0 || this.rng() < Math.exp(logRatio)) pattern.accept()
  }

  /** A Gibbs draw. A crowded interval is cut into stretches at a random offset, and the time stays in its own. */
  redraw(i: number, eta: number): void {
    let from = this.from[i]
    let to = this.to[i]
    const width = this.viewWidths[i]
    if (width < Infinity) {
      const viewStart = this.timeOf(i) - width * this.rng()
      from = Math.max(from, viewStart)
      to = Math.min(to, viewStart + width)
    }
    if (to <= from) return
    this.pattern.remove(this.nodes[i])
    this.conditional.set(from, to, eta)
    this.nodes[i] = this.pattern.add(Math.min(to, Math.max(from, this.conditional.draw(this.rng))))
  }

  /** Two overlapping records trade times. The pattern is unchanged, so it is accepted whenever both times fit. */
  swap(i: number): void {
    // A record may pick itself, or else two equal intervals would trade in strict turns.
    const j = i + drawIndex(this.rng, this.overlaps[i] + 1)
    if (!this.holds(i, this.timeOf(j)) || !this.holds(j, this.timeOf(i))) return
    const node = this.nodes[i]
    this.nodes[i] = this.nodes[j]
    this.nodes[j] = node
  }

  holds(i: number, time: number): boolean {
    return time >= this.from[i] && time <= this.to[i]
  }

  private drawUniform(i: number): number {
    return this.from[i] + this.rng() * (this.to[i] - this.from[i])
  }
}

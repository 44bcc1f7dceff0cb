/** The Candy model of line segments, in the form that only penalises (van Lieshout and Stoica 2006). */
import { grown } from '../../../numerics/grown.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { type CandyLaw, FIRST_KIND, type Interaction, RepulsivePairs, SECOND_KIND, UNCOUNTED } from './interaction.ts'
import { squaredRange } from './point-grid.ts'

/** On a lattice. The paper has five classes of angle and one length. */
const ANGLE_CLASSES = 5
const LENGTH_CLASSES = 3

/** A segment is stored as its length, its angle, and the step from its centre to one end. */
const [LENGTH, ANGLE, HALF_X, HALF_Y, STRIDE] = [0, 1, 2, 3, 4]

export class Candy extends RepulsivePairs implements Interaction {
  readonly classes: number
  private marks = new Float64Array(0)
  private readonly law: CandyLaw
  private readonly factors: Float64Array

  constructor(law: CandyLaw) {
    super()
    this.law = law
    this.classes = ANGLE_CLASSES * (law.minLength < law.length ? LENGTH_CLASSES : 1)
    this.factors = Float64Array.of(1, law.gammaCrossing, law.gammaAlignment)
  }

  drawMark(point: number, rng: Rng): void {
    this.setMark(point, rng(), rng())
  }

  setClass(point: number, markClass: number): void {
    const lengthShare = (Math.floor(markClass / ANGLE_CLASSES) + 0.5) / LENGTH_CLASSES
    this.setMark(point, lengthShare, ((markClass % ANGLE_CLASSES) + 0.5) / ANGLE_CLASSES)
  }

  writeMark(point: number, into: Float64Array, at: number): void {
    into[at] = this.marks[STRIDE * point + LENGTH]
    into[at + 1] = this.marks[STRIDE * point + ANGLE]
  }

  factor(point: number, other: number, dx: number, dy: number): number {
    return this.factors[this.kindOfPair(point, other, dx, dy)]
  }

  /** The first kind (n_r) overlap other than at a right angle. The second (n_o) meet end to end, out of line. */
  kindOfPair(point: number, other: number, dx: number, dy: number): number {
    const { marks, law } = this
    const a = STRIDE * point
    const b = STRIDE * other
    const turn = Math.abs(marks[a + ANGLE] - marks[b + ANGLE])
    const rho = Math.min(turn, Math.PI - turn)
    if (dx * dx + dy * dy <= squaredRange(Math.max(marks[a + LENGTH], marks[b + LENGTH]) / 2))
      return Math.PI / 2 - rho > law.delta ? FIRST_KIND : UNCOUNTED
    return rho > law.tau && (this.joins(a, b, dx, dy) || this.joins(b, a, -dx, -dy)) ? SECOND_KIND : UNCOUNTED
  }

  protected weightOf(point: number): number {
    const { minLength, length } = this.law
    return minLength === length ? 1 : Math.exp(this.marks[STRIDE * point + LENGTH] / length - 1)
  }

  /** Whether exactly one end of segment a lies near an end of segment b, whose centre is (dx, dy) from its own. */
  private joins(a: number, b: number, dx: number, dy: number): boolean {
    const x = this.marks[a + HALF_X]
    const y = this.marks[a + HALF_Y]
    return this.isNearEnd(b, x - dx, y - dy) !== this.isNearEnd(b, -x - dx, -y - dy)
  }

  /** For a place measured from the segment's centre: within a quarter of its length of the nearer end. */
  private isNearEnd(at: number, x: number, y: number): boolean {
    const { marks } = this
    const along = Math.abs(x * marks[at + HALF_X] + y * marks[at + HALF_Y])
    const half = marks[at + LENGTH] / 2
    return x * x + y * y - 2 * along + half * half <= squaredRange(half / 2)
  }

  private setMark(point: number, lengthShare: number, angleShare: number): void {
    const at = STRIDE * point
    if (at + STRIDE > this.marks.length) this.marks = grown(this.marks, at + STRIDE)
    const { marks, law } = this
    const length = law.minLength + lengthShare * (law.length - law.minLength)
    const angle = Math.PI * angleShare
    marks[at + LENGTH] = length
    marks[at + ANGLE] = angle
    marks[at + HALF_X] = (length / 2) * Math.cos(angle)
    marks[at + HALF_Y] = (length / 2) * Math.sin(angle)
  }
}

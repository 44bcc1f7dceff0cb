/** A Gaussian process of variance 1 as thinning needs it: asked for anywhere, and updated at some points. */
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Features } from './features.ts'

/** Independent variance at each point, which keeps the kernel matrix of close points positive definite. */
const NUGGET = 1e-6

export interface Process {
  /** Given everything that has been asked since `hold`. */
  valueAt(point: number): number
  /** The same at the watched points, which never change. */
  watched(): Float64Array
  /** Forgets all but these points, and returns the standard normals behind the values there. */
  hold(points: Float64Array, values: Float64Array): Float64Array
  /** The held points' values for these normals and length scale. The last call sets the state. */
  colour(normals: Float64Array, phi: number, values: Float64Array): void
}

export function featureProcess(features: Features, phi: number, watch: Float64Array, rng: Rng): Process {
  const watchedBasis = features.basisAt(watch)
  const coefficients = new Float64Array(features.size).map(() => 0.3 * drawNormal(rng))
  const one = new Float64Array(1)
  let basis: Float64Array = new Float64Array(0)
  features.tune(1, phi)
  return {
    valueAt(point) {
      features.evaluate(features.basisAt([point]), coefficients, 0, one)
      return one[0]
    },
    watched() {
      const values = new Float64Array(watch.length)
      features.evaluate(watchedBasis, coefficients, 0, values)
      return values
    },
    hold(points) {
      basis = features.basisAt(points)
      return coefficients.slice()
    },
    colour(normals, scale, values) {
      coefficients.set(normals)
      features.tune(1, scale)
      features.evaluate(basis, coefficients, 0, values)
    },
  }
}

/** Keeps Cholesky's factor of the kernel at the points in hand, and adds a row to it for each new one. */
export class ExactProcess implements Process {
  private readonly rng: Rng
  private readonly watch: Float64Array
  private phi: number
  private points: number[] = []
  private rows: Float64Array[] = []
  private normals: number[] = []

  constructor(phi: number, watch: Float64Array, rng: Rng) {
    this.watch = watch
    this.phi = phi
    this.rng = rng
  }

  valueAt(point: number): number {
    this.normals.push(drawNormal(this.rng))
    return this.sumOver(this.extend(point))
  }

  watched(): Float64Array {
    return this.watch.map((point) => this.valueAt(point))
  }

  hold(points: Float64Array, values: Float64Array): Float64Array {
    this.factor(points)
    this.normals = []
    this.rows.forEach((row, i) => this.normals.push((values[i] - this.sumOver(row, i)) / row[i]))
    return Float64Array.from(this.normals)
  }

  colour(normals: Float64Array, phi: number, values: Float64Array): void {
    if (phi !== this.phi) {
      this.phi = phi
      this.factor(this.points)
    }
    this.normals = Array.from(normals)
    this.rows.forEach((row, i) => (values[i] = this.sumOver(row)))
  }

  private sumOver(row: Float64Array, count: number = row.length): number {
    let total = 0
    for (let k = 0; k < count; k++) total += row[k] * this.normals[k]
    return total
  }

  private factor(points: Iterable<number>): void {
    this.points = []
    this.rows = []
    for (const point of points) this.extend(point)
  }

  private extend(point: number): Float64Array {
    const { points, rows, phi } = this
    const row = new Float64Array(points.length + 1)
    let left = 1 + NUGGET
    for (let i = 0; i < points.length; i++) {
      const other = rows[i]
      let rest = Math.exp(-(((point - points[i]) / phi) ** 2) / 2)
      for (let k = 0; k < i; k++) rest -= row[k] * other[k]
      row[i] = rest / other[i]
      left -= row[i] * row[i]
    }
    row[points.length] = Math.sqrt(left)
    points.push(point)
    rows.push(row)
    return row
  }
}

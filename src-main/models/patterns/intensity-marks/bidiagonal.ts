/** Householder's reduction of a square matrix K to a lower bidiagonal U' K V (Golub and Kahan 1965). */

/** x -= 2 v v'x, for a unit vector v that acts on the last entries of the stretch of x that ends at `end`. */
function reflect(v: Float64Array, x: Float64Array, end: number): void {
  const start = end - v.length
  let along = 0
  for (let i = 0; i < v.length; i++) along += v[i] * x[start + i]
  for (let i = 0; i < v.length; i++) x[start + i] -= 2 * along * v[i]
}

/** Turns x into the unit vector whose reflection leaves x with its first entry alone. */
function reflector(x: Float64Array): Float64Array {
  const length = (): number => Math.sqrt(x.reduce((total, value) => total + value * value, 0))
  x[0] += (x[0] < 0 ? -1 : 1) * length()
  const norm = length()
  return norm > 1e-140 ? x.map((value) => value / norm) : x.fill(0)
}

/** An orthogonal matrix Q, as a product of reflections. */
class Rotation {
  readonly reflections: Float64Array[] = []

  /** Replaces x by Q' x. */
  forward(x: Float64Array): Float64Array {
    for (const v of this.reflections) reflect(v, x, x.length)
    return x
  }

  /** Replaces x by Q x. */
  back(x: Float64Array): Float64Array {
    for (let i = this.reflections.length - 1; i >= 0; i--) reflect(this.reflections[i], x, x.length)
    return x
  }
}

/** Reduces the matrix, held row after row, in place, and returns U and V. */
export function bidiagonalise(matrix: Float64Array, n: number): [Rotation, Rotation] {
  const [left, right] = [new Rotation(), new Rotation()]
  const along = new Float64Array(n)
  for (let i = 0; i < n - 1; i++) {
    const v = reflector(matrix.slice(i * n + i, (i + 1) * n))
    for (let row = i; row < n; row++) reflect(v, matrix, (row + 1) * n)
    right.reflections.push(v)

    const u = reflector(Float64Array.from({ length: n - i - 1 }, (_, k) => matrix[(i + 1 + k) * n + i]))
    along.fill(0)
    for (let k = 0, at = (i + 1) * n; k < u.length; k++, at += n) {
      for (let column = i; column < n; column++) along[column] += u[k] * matrix[at + column]
    }
    for (let k = 0, at = (i + 1) * n; k < u.length; k++, at += n) {
      for (let column = i; column < n; column++) matrix[at + column] -= 2 * u[k] * along[column]
    }
    left.reflections.push(u)
  }
  return [left, right]
}

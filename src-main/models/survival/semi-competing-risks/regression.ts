/** The censored normal regression on which the priors are centred. */
import { choleskyOf, dot } from '../../../numerics/cholesky.ts'
import { normalCdf } from '../../../numerics/special.ts'
import { density } from './normal-pair.ts'

const ROUNDS = 200
/** Keeps a slope finite where a level has no events. */
const RIDGE = 0.05
/** A squared residual of log time, added so that a perfect fit still has a spread. */
const EXTRA_SQUARE = 0.1

export interface Regression {
  coefficients: Float64Array
  sd: number
  /** Of the times as recorded, censored or not. */
  residuals: Float64Array
}

/** By EM. Each row of `x` starts with 1, for the intercept. */
export function censoredRegression(x: Float64Array[], y: Float64Array, seen: Uint8Array): Regression {
  const size = x[0].length
  const cross = choleskyOf(size, (j, k) =>
    x.reduce((total, row) => total + row[j] * row[k], j === k && j > 0 ? RIDGE : 0),
  )
  if (!cross) throw new Error('The ridge regression is singular.')
  const filled = y.slice()
  const coefficients = new Float64Array(size)
  let [sd, hiddenSquares] = [0, 0]
  for (let round = 0; round < ROUNDS; round++) {
    coefficients.fill(0)
    for (let i = 0; i < y.length; i++) for (let j = 0; j < size; j++) coefficients[j] += x[i][j] * filled[i]
    cross.solve(coefficients)
    const fitted = y.map((_, i) => dot(x[i], coefficients))
    sd = Math.sqrt(
      filled.reduce((total, value, i) => total + (value - fitted[i]) ** 2, hiddenSquares + EXTRA_SQUARE) / y.length,
    )
    hiddenSquares = 0
    for (let i = 0; i < y.length; i++) {
      if (seen[i]) continue
      const z = (y[i] - fitted[i]) / sd
      const excess = z > 30 ? z + 1 / z : density(z) / normalCdf(-z)
      filled[i] = fitted[i] + sd * excess
      hiddenSquares += sd * sd * Math.max(0, 1 + excess * (z - excess))
    }
  }
  return { coefficients, sd, residuals: y.map((value, i) => value - dot(x[i], coefficients)) }
}

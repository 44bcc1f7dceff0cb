import { expect, test } from 'vitest'
import { choleskyOf } from '../../src-main/numerics/cholesky.ts'

// An autoregression's covariance has a known factor and determinant.
const r = 0.7
const entry = (i, j) => r ** Math.abs(i - j)

test.each([1, 2, 3, 4, 5, 8, 11, 30])('solves and multiplies at size %i', (size) => {
  const cholesky = choleskyOf(size, entry)!
  const x = Float64Array.from({ length: size }, (_, i) => Math.sin(i + 1))
  const white = x.map((value, i) => (i === 0 ? value : (value - r * x[i - 1]) / Math.sqrt(1 - r * r)))
  const product = x.map((_, i) => x.reduce((total, value, j) => total + entry(i, j) * value, 0))
  const near = (values) => Array.from(values, (value: number) => expect.closeTo(value, 11))
  expect([...cholesky.solveLower(x.slice())]).toEqual(near(white))
  expect([...cholesky.multiplyLower(white)]).toEqual(near(x))
  expect([...cholesky.solve(product)]).toEqual(near(x))
  expect(cholesky.logDeterminant()).toBeCloseTo((size - 1) * Math.log(1 - r * r), 11)
})

test('gives nothing for singular, indefinite and NaN matrices', () => {
  expect(choleskyOf(9, (i, j) => entry(Math.min(i, 7), Math.min(j, 7)))).toBeUndefined()
  expect(choleskyOf(2, (i, j) => (i === j ? 1 : 2))).toBeUndefined()
  expect(choleskyOf(2, () => NaN)).toBeUndefined()
})

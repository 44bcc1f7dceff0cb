import { describe, expect, onTestFinished, test } from 'vitest'
import { choleskyOf } from '../../src-main/numerics/cholesky.ts'
import { largeCholeskies, SOLVED_TOGETHER, withLargeCholesky } from '../../src-main/numerics/large-cholesky.ts'
import { preferTwins } from '../../src-main/numerics/native.ts'

/** Among scattered places in the plane, so that no entry of the factor or of its inverse is 0. */
const entry = (i, j) => Math.exp(-Math.hypot(Math.sin(i) - Math.sin(j), Math.cos(3 * i) - Math.cos(3 * j)))
const near = (values, scale = 1) => Array.from(values, (value: number) => expect.closeTo(value * scale, 9))

describe.each([
  ['WebAssembly', false],
  ['its twin', true],
])('%s', (_, isTwin) => {
  const rooms = (size, count) => {
    preferTwins(isTwin)
    onTestFinished(() => preferTwins(false))
    return largeCholeskies(size, count)
  }

  test.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 33, 66, 103])('agrees with the plain factor at size %i', (size) => {
    const plain = choleskyOf(size, entry)!
    const scales = [1e-140, 1, 1e140]
    const factors = rooms(size, scales.length)
    scales.forEach((scale, k) => expect(factors[k].factor((i, j) => scale ** 2 * entry(i, j))).toBe(true))
    const vectors = Float64Array.from({ length: SOLVED_TOGETHER * size }, (_, i) => Math.sin(i * i))
    const parts = Array.from({ length: SOLVED_TOGETHER }, (_, k) => vectors.slice(k * size, (k + 1) * size))
    scales.forEach((scale, k) => {
      const scaled = (x) => x.map((value) => value * scale)
      for (const method of ['solveLower', 'solveUpper']) {
        expect([...factors[k][method](scaled(parts[0]))]).toEqual(near(plain[method](parts[0].slice())))
      }
      const together = scaled(vectors)
      factors[k].solveLowerTogether(together)
      expect([...together]).toEqual(parts.flatMap((part) => near(plain.solveLower(part.slice()))))
      expect(factors[k].logDeterminant()).toBeCloseTo(plain.logDeterminant() + 2 * size * Math.log(scale), 7)
    })
  })

  test('refuses singular, indefinite and NaN matrices, and can then be used again', () => {
    const [cholesky] = rooms(9, 1)
    expect(cholesky.factor((i, j) => entry(Math.min(i, 7), Math.min(j, 7)))).toBe(false)
    expect(cholesky.factor((i, j) => (i === j ? 1 : 2))).toBe(false)
    expect(cholesky.factor((i, j) => (i === 6 && j === 1 ? NaN : entry(i, j)))).toBe(false)
    expect(cholesky.factor(entry)).toBe(true)
    expect(cholesky.logDeterminant()).toBeCloseTo(choleskyOf(9, entry)!.logDeterminant(), 10)
  })
})

test('a factor on loan is not disturbed by a second loan', () => {
  withLargeCholesky(20, () => {})
  withLargeCholesky(10, (outer) => {
    outer.factor(entry)
    withLargeCholesky(10, (inner) => inner.factor((i, j) => +(i === j)))
    expect(outer.logDeterminant()).toBeCloseTo(choleskyOf(10, entry)!.logDeterminant(), 10)
  })
})

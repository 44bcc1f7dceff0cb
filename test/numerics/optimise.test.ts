import { expect, test } from 'vitest'
import { maximise } from '../../src-main/numerics/optimise.ts'

test.each([1e-9, 1, 1e9])('finds a smooth peak in few steps, in units of %d', (unit) => {
  let calls = 0
  const { at, value } = maximise((x) => (calls++, 3 * Math.log(x / unit) - x / unit), 0, 20 * unit)
  expect(at / unit).toBeCloseTo(3, 5)
  expect(value).toBeCloseTo(3 * Math.log(3) - 3, 11)
  expect(calls).toBeLessThan(20)
})

test('finds a kink and a peak at either end, stops on a plateau, and refuses NaN', () => {
  expect(maximise((x) => -Math.abs(x - 0.3), 0, 1).at).toBeCloseTo(0.3, 7)
  expect(maximise((x) => x, -1, 2).at).toBeCloseTo(2, 6)
  expect(maximise((x) => -x, -1, 2).at).toBeCloseTo(-1, 6)
  expect(maximise(() => 4, 0, 1).value).toBe(4)
  expect(() => maximise(Math.log, -2, -1)).toThrow(/NaN/)
})

import { expect, test } from 'vitest'
import { globalEnvelope, stretchesBeyond } from '../../../src-main/models/patterns/envelope.ts'

const CURVES = [
  [10, 10, 5.5],
  [9, 8, 5],
  [1, 4, 6],
  [2, 1, 4],
  [3, 5, 9],
  [4, 2, 1],
  [5, 6, 2],
  [6, 3, 7],
  [7, 9, 3],
  [8, 7, 8],
].map((curve) => Float64Array.from(curve))

test('ten curves give the p-values and bands worked out by hand', () => {
  const envelope = (i: number, level: number) => globalEnvelope(CURVES[i], CURVES.toSpliced(i, 1), level)
  expect(CURVES.map((_, i) => envelope(i, 0.9).p)).toEqual([0.1, 0.8, 0.5, 0.3, 0.4, 0.3, 0.9, 1, 0.7, 0.7])
  const band = (level: number) => [...envelope(0, level).lower, ...envelope(0, level).upper]
  expect(band(0.9)).toEqual([1, 1, 1, 9, 9, 9])
  expect(band(0.7)).toEqual([1, 3, 2, 9, 9, 9])
  expect(stretchesBeyond([1, 2, 3], CURVES[0], envelope(0, 0.9), 'above')).toEqual([[1, 2]])
})

test('a position where any curve is missing takes no part', () => {
  const [observed, ...simulated] = CURVES.map((curve, i) => Float64Array.of(...curve, i === 4 ? NaN : -i))
  const { p, upper } = globalEnvelope(observed, simulated, 0.9)
  expect([p, ...upper]).toEqual([0.1, 9, 9, 9, NaN])
})

import { expect, test } from 'vitest'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { quantileOfSorted, sorted } from '../../src-main/numerics/statistics.ts'
import { centralLimits, nthLargest } from '../../src-main/numerics/tails.ts'

const rng = seededRng(1)
const KINDS = {
  scattered: () => rng() - 0.5,
  tied: () => Math.floor(3 * rng()),
  ascending: (i) => i,
  descending: (i) => -i,
}

test.each(Object.entries(KINDS))('%s values have the order statistics that sorting gives', (_, valueAt) => {
  for (const length of [1, 2, 3, 5, 41, 1000]) {
    const values = new Float64Array(length).map((_, i) => valueAt(i))
    const ascending = sorted(values)
    for (const level of [0.5, 0.95, 0.999]) {
      const [lower, upper] = [1 - level, 1 + level].map((twice) => quantileOfSorted(ascending, twice / 2))
      expect(centralLimits(values, level)).toEqual({ lower: expect.closeTo(lower, 9), upper: expect.closeTo(upper, 9) })
    }
    for (const rank of [1, Math.ceil(length / 3), length])
      expect(nthLargest(values, rank)).toBe(ascending[length - rank])
  }
})

test('infinite and missing values reach a limit only when there are enough of them', () => {
  expect(centralLimits(Float64Array.of(NaN, 2, -Infinity, 1, 3), 0.5)).toEqual({ lower: 1, upper: 3 })
  expect(centralLimits(Float64Array.of(NaN, 2, Infinity, 1, 3), 0.5)).toEqual({ lower: 2, upper: Infinity })
})

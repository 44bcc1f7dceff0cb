import { expect, test } from 'vitest'
import { logAdd } from '../../src-main/numerics/log-add.ts'

test('adds numbers held as logarithms, however large, and takes zeros', () => {
  expect(logAdd(Math.log(2), Math.log(3))).toBeCloseTo(Math.log(5), 14)
  expect(logAdd(1000, 1000)).toBeCloseTo(1000 + Math.LN2, 12)
  expect(logAdd(-Infinity, -3)).toBe(-3)
  expect(logAdd(-Infinity, -Infinity)).toBe(-Infinity)
})

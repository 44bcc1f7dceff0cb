import { expect, test } from 'vitest'
import { findRoot } from '../../src-main/numerics/roots.ts'

test('finds a smooth root to full precision in few steps, from either side', () => {
  let calls = 0
  const f = (x: number) => (calls++, Math.cos(x) - x)
  expect(findRoot(f, 0, 1)).toBeCloseTo(0.7390851332151607, 14)
  expect(calls).toBeLessThan(12)
  expect(findRoot(f, 1, 0)).toBeCloseTo(0.7390851332151607, 14)
})

test('copes with a jump, a flat root, an infinite end and tiny units', () => {
  expect(findRoot((x) => (x < 0.3 ? -1 : 1), 0, 1)).toBeCloseTo(0.3, 14)
  expect(findRoot((x) => (x - 2) ** 9, 0, 5)).toBeCloseTo(2, 12)
  expect(findRoot(Math.log, 0, 7)).toBeCloseTo(1, 14)
  expect(findRoot((x) => x * x - 2e-60, 0, 1e-29) / 1e-30).toBeCloseTo(Math.SQRT2, 13)
})

test('returns a root at an end, and refuses ends of one sign or NaN', () => {
  expect(findRoot((x) => x - 1, 0, 1)).toBe(1)
  expect(() => findRoot((x) => x * x + 1, -1, 1)).toThrow(/no change of sign/)
  expect(() => findRoot(Math.log, -1, 2)).toThrow(/NaN/)
})

import { expect, test } from 'vitest'
import { minimise } from '../../src-main/numerics/simplex.ts'

test("follows Rosenbrock's valley in five variables", () => {
  const valley = (x: number[]) =>
    x.slice(1).reduce((total, v, i) => total + 100 * (v - x[i] ** 2) ** 2 + (1 - x[i]) ** 2, 0)
  for (const value of minimise(valley, [0, 0, 0, 0, 0], 0.5).at) expect(value).toBeCloseTo(1, 5)
})

test('stops at a wall of Infinity, ends on a plateau, and refuses NaN', () => {
  const { at } = minimise(([x, y]) => (x < 1 ? Infinity : x * x + (y - 2) ** 2), [3, 0], 1)
  expect(at[0]).toBeCloseTo(1, 4)
  expect(at[1]).toBeCloseTo(2, 2)
  expect(minimise(() => 7, [1, 2], 1)).toEqual({ at: [1, 2], value: 7 })
  expect(() => minimise(() => NaN, [1], 1)).toThrow('NaN')
})

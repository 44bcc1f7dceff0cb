import { expect, test } from 'vitest'
import { integrate } from '../../src-main/numerics/quadrature.ts'

test.each([1, 2, 5, 20, 64])('%d points integrate the highest power that they should exactly', (points) => {
  expect(integrate((x) => x ** (2 * points - 1), 0, 1, points)).toBeCloseTo(1 / (2 * points), 13)
})

test('integrates a smooth function, with the sign of the direction', () => {
  expect(integrate(Math.sin, 0, Math.PI)).toBeCloseTo(2, 13)
  expect(integrate(Math.exp, 2, -1)).toBeCloseTo(Math.exp(-1) - Math.exp(2), 12)
})

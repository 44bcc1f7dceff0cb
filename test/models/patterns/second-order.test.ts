import { expect, test } from 'vitest'
import { Window } from '../../../src-main/geometry/window.ts'
import { edgeWeights } from '../../../src-main/models/patterns/edge-weights.ts'
import { SecondOrder, uniformPoints, usualHalfWidth } from '../../../src-main/models/patterns/second-order.ts'
import { seededRng } from '../../../src-main/numerics/rng.ts'
import { UNIT_SQUARE } from '../../support/patterns.ts'
import { HOLED_BOXES, holedWindow } from '../../support/windows.ts'
import { REFERENCE_CURVES, referencePattern, worstRelativeError } from './reference-patterns.ts'

test.each(Object.entries(REFERENCE_CURVES))('K and g equal the reference values: %s', async (name, rows) => {
  const pattern = await referencePattern(name)
  const { window, x } = pattern
  const column = (index: number) => Float64Array.from(rows, (row) => row[index])
  const { K, g } = new SecondOrder(window, column(0), { halfWidth: usualHalfWidth(window, x.length) }).of(pattern)
  const translated = (pairs: number) =>
    new SecondOrder(window, column(0), { correction: 'translation', pairs }).of(pattern).K
  expect(worstRelativeError(K, column(1))).toBeLessThan(1e-5)
  expect(worstRelativeError(g, column(3))).toBeLessThan(1e-5)
  expect(worstRelativeError(translated(0), column(2))).toBeLessThan(1e-5)
  expect(worstRelativeError(translated(1e9), column(2))).toBeLessThan(1e-3)
})

test.each([
  ['a square', UNIT_SQUARE],
  ['a hole and an island', holedWindow(3)],
])('isotropic weights match a walk round the circle, from edges and corners too: %s', (_, polygons) => {
  const window = new Window({ polygons })
  const weights = edgeWeights(window, 'isotropic', 2)
  for (const [x, y] of [
    [0.2, 0.2],
    [0, 0],
    [0.4, 0.3],
    [1, 0.4],
    [0.8, 0.5],
  ]) {
    for (const r of [0.1, 0.2, 0.3, 0.5, 0.75, 1.05, 1.9]) {
      let inside = 0
      for (let k = 0.5; k < 8000; k++)
        inside += +window.contains(x + r * Math.cos((k * Math.PI) / 4000), y + r * Math.sin((k * Math.PI) / 4000))
      expect(Math.abs(1 / weights.of(x, y, r, 0) - Math.max(0.01, inside / 8000))).toBeLessThan(5e-4)
    }
  }
})

test('translation weights are exact with a hole and an island', () => {
  const window = new Window({ polygons: holedWindow(3) })
  const weights = edgeWeights(window, 'translation', 2)
  for (const shift of [
    [0.1, 0],
    [0, -0.3],
    [-0.45, 0.2],
    [1.1, 0.1],
  ]) {
    const shared = (a: readonly number[], b: readonly number[], axis: number) =>
      Math.max(0, Math.min(a[axis + 2], b[axis + 2] + shift[axis]) - Math.max(a[axis], b[axis] + shift[axis]))
    const overlap = HOLED_BOXES.flatMap((a) =>
      HOLED_BOXES.map((b) => a.sign * b.sign * shared(a.box, b.box, 0) * shared(a.box, b.box, 1)),
    ).reduce((a, b) => a + b)
    expect(weights.of(0, 0, shift[0], shift[1])).toBeCloseTo(window.area / overlap, 10)
  }
})

test('tabulated isotropic weights on a detailed boundary give the K of exact ones', () => {
  const [plain, detailed] = [1, 100].map((pieces) => new Window({ polygons: holedWindow(pieces) }))
  const points = uniformPoints(plain, 600, seededRng(1))
  const [exact, tabulated] = [plain, detailed].map(
    (window) => new SecondOrder(window, Float64Array.of(0.05, 0.3)).of(points).K,
  )
  expect(worstRelativeError(tabulated, exact)).toBeLessThan(1e-3)
  expect(worstRelativeError(tabulated, exact)).toBeGreaterThan(1e-9)
})

test('cross-K counts the pairs from one pattern to another, those exactly r apart included', () => {
  const from = { x: Float64Array.of(0.4, 0.5), y: Float64Array.of(0.5, 0.5) }
  const to = { x: Float64Array.of(0.5, 0.6, 0.9), y: Float64Array.of(0.5, 0.5, 0.9) }
  const { K } = new SecondOrder(new Window({ polygons: UNIT_SQUARE }), Float64Array.of(0, 0.1, 0.2)).of(from, to)
  expect(worstRelativeError(K, [1 / 6, 3 / 6, 4 / 6])).toBeLessThan(1e-12)
})

test('in a rectangle, short and long ranges give the K that the weights of each ordered pair add up to', () => {
  const window = new Window({ polygons: UNIT_SQUARE })
  const { x, y } = uniformPoints(window, 80, seededRng(2))
  const weights = edgeWeights(window, 'isotropic', 1)
  for (const r of [0.49, 0.9]) {
    const weightOf = (i: number, j: number) =>
      i !== j && Math.hypot(x[j] - x[i], y[j] - y[i]) <= r ? weights.of(x[i], y[i], x[j] - x[i], y[j] - y[i]) : 0
    const total = [...x.keys()].flatMap((i) => [...x.keys()].map((j) => weightOf(i, j))).reduce((a, b) => a + b)
    expect(new SecondOrder(window, Float64Array.of(r)).of({ x, y }).K[0]).toBeCloseTo(total / (80 * 79), 10)
  }
})

import { expect, test } from 'vitest'
import { closePairs, distinctPlaces, nearestDistances, Neighbours } from '../../src-main/geometry/neighbours.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'

const rng = seededRng(1)
const make = (count: number, x: () => number, y = x) => ({
  x: Float64Array.from({ length: count }, x),
  y: Float64Array.from({ length: count }, y),
})

test.each([
  ['uniform', make(300, rng)],
  ['repeated', make(300, () => Math.floor(8 * rng()) / 8)],
  ['collinear', make(200, rng, () => 2)],
  ['with strays', make(200, () => (rng() < 0.02 ? 1e6 : rng()))],
  ['two', make(2, rng)],
])('searches agree with trying every pair: %s', (_, points) => {
  const { x, y } = points
  const all = [...x.keys()]
  const gap = (i: number, j: number) => Math.sqrt((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2)
  const { first, second } = closePairs(points, 0.125)
  const expected = all.flatMap((i) => all.filter((j) => i < j && gap(i, j) <= 0.125).map((j) => 1000 * i + j))
  expect(first.map((i, k) => 1000 * Math.min(i, second[k]) + Math.max(i, second[k])).sort()).toEqual(
    Int32Array.from(expected),
  )
  const ascending = (i: number) =>
    Float64Array.from(
      all.filter((j) => j !== i),
      (j) => gap(i, j),
    ).sort()
  expect([...nearestDistances(points)]).toEqual(all.map((i) => ascending(i)[0]))
  const neighbours = new Neighbours(points)
  const count = neighbours.nearest(x[1], y[1], 30, 1)
  expect(neighbours.squared.slice(0, count).map(Math.sqrt)).toEqual(ascending(1).slice(0, 30))
  const { counts } = distinctPlaces(points)
  expect(counts.length).toBe(new Set(all.map((i) => `${x[i]} ${y[i]}`)).size)
  expect(counts.reduce((a, b) => a + b)).toBe(x.length)
})

test('no points have no neighbours', () => {
  const neighbours = new Neighbours(make(0, rng))
  expect([neighbours.within(0, 0, 1), neighbours.nearest(0, 0), neighbours.roughPairCount(1)]).toEqual([0, 0, 0])
})

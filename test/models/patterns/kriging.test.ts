import { expect, test } from 'vitest'
import { crossValidateKriging, krige } from '../../../src-main/models/patterns/kriging.ts'
import { drawFolds, markedPatternOf } from '../../../src-main/models/patterns/marks.ts'
import { seededRng } from '../../../src-main/numerics/rng.ts'
import { pointsOf, readPoints } from '../../support/patterns.ts'

const circular = (u) => (u < 1 ? (2 / Math.PI) * (Math.acos(u) - u * Math.sqrt(1 - u * u)) : 0)
const additive = (s1, phi, s2, r, nugget) => ({
  at: (d) => s1 * Math.exp(-d / phi) + s2 * circular(d / (2 * r)),
  nugget,
})
const places = (x, y) => ({ x: Float64Array.from(x), y: Float64Array.from(y) })

test('kriges four points as a direct calculation does', () => {
  const { prediction, variance } = krige(
    places([0, 2, 0, 4], [0, 0, 3, 4]),
    Float64Array.of(10, 12, 9, 15),
    additive(2, 3, 1, 1.5, 0.25),
    places([1, 1e6], [1, 0]),
    { withVariance: true },
  )
  expect(prediction[0]).toBeCloseTo(10.850428, 5)
  expect(variance[0]).toBeCloseTo(1.89417, 5)
  expect(prediction[1]).toBeCloseTo(11.694498, 5)
})

test('cross-validates the longleaf pines, and the nearest points give nearly the same predictions', async () => {
  const file = 'resources/examples/patterns/longleaf'
  const data = await readPoints(`${file}.csv`, `${file}.window.wkt`, {
    columns: { x: ['x'], y: ['y'], mark: ['dbh_cm'] },
  })
  const pattern = markedPatternOf(data, { atLeast: 5, transform: 'none' })
  const [{ values }] = pattern.marks
  const covariance = additive(200, 15, 80, 10, 30)
  const foldOf = pattern.rows.map((row) => row % 5)
  expect(crossValidateKriging(pattern, values, covariance, foldOf).meanSquaredError).toBeCloseTo(138.2275, 3)
  const at = places([50, 100, 150], [120, 100, 30])
  const exact = krige(pattern, values, covariance, at).prediction
  const local = krige(pattern, values, covariance, at, { neighbours: 50 }).prediction
  local.forEach((value, i) => expect(Math.abs(value - exact[i])).toBeLessThan(1))
})

test('repeated places need a nugget', () => {
  const twice = places([1, 1], [2, 2])
  const marks = Float64Array.of(1, 3)
  expect(() => krige(twice, marks, additive(2, 3, 1, 1, 0), twice)).toThrow(/nugget/)
  expect(krige(twice, marks, additive(2, 3, 1, 1, 1), twice).prediction[0]).toBeCloseTo(2, 10)
})

test('missing, constant and negative marks are reported', () => {
  const marked = (marks, needs = {}) =>
    markedPatternOf(pointsOf(marks.map((mark, i) => [i / 10, 0.5, mark])), { atLeast: 2, transform: 'log', ...needs })
  const pattern = marked([1, NaN, Math.E])
  expect(pattern.marks).toEqual([{ name: 'log mark', values: Float64Array.of(0, 1) }])
  expect(pattern.all.x).toHaveLength(3)
  expect(pattern.notices).toMatchObject([{ text: 'Left out 1 event with no "mark".', rows: [2] }])
  expect(marked([1, NaN, 2], { countsUnmarked: true }).notices[0].text).toMatch(/Only the place/)
  expect(() => marked([2, 2, NaN])).toThrow(/same "mark"/)
  expect(() => marked([2, 0, 3])).toThrow(/0 or less in row 2/)
  expect(() => markedPatternOf(pointsOf([[0, 0]]), { atLeast: 1, transform: 'none' })).toThrow(/mark column/)
})

test('folds are even and shuffled', () => {
  const folds = [...drawFolds(seededRng(1), 12)]
  expect(folds.toSorted()).toEqual([0, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 4])
  expect(folds).not.toEqual([...drawFolds(seededRng(2), 12)])
})

import { describe, expect, test } from 'vitest'
import { ExactMoves } from '../../../../src-main/models/regression/monotone/exact-moves.ts'
import { ExactRule } from '../../../../src-main/models/regression/monotone/exact-rule.ts'
import { Extensions } from '../../../../src-main/models/regression/monotone/extensions.ts'
import { Field } from '../../../../src-main/models/regression/monotone/field.ts'
import { Order, ORDER_WORDS } from '../../../../src-main/models/regression/monotone/order.ts'
import { DRAFT, Points } from '../../../../src-main/models/regression/monotone/points.ts'
import { PublishedMoves } from '../../../../src-main/models/regression/monotone/published-moves.ts'
import { Shadow } from '../../../../src-main/models/regression/monotone/shadow.ts'
import { Sites } from '../../../../src-main/models/regression/monotone/sites.ts'
import { StepFunction } from '../../../../src-main/models/regression/monotone/step-function.ts'
import { drawIndex } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { logGamma } from '../../../../src-main/numerics/special.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { type Marked, placeOn, rankings } from './oracle.ts'

const changeOf = (slot: number, isBirth: boolean) => ({
  slot,
  isBirth,
  isDeath: !isBirth,
  moves: true,
  floor: new Float64Array(),
})

/** The first is the origin. */
function pointsOf([origin, ...others]: Marked[]): Points {
  const points = new Points(origin.place.length, origin.marks.length, true)
  points.marks.set(origin.marks)
  for (const { place, marks } of others) {
    points.places.set(place, DRAFT * points.axes)
    points.marks.set(marks, DRAFT * points.levels)
    points.apply(changeOf(points.count + 1, true))
  }
  return points
}

function randomPlaces(count: number, axes: number, seed: number): number[][] {
  const rng = seededRng(seed, 'places')
  return Array.from({ length: count }, (_, i) => placeOn(i === 0 ? 0 : 1 + drawIndex(rng, 2 ** axes - 1), axes, rng))
}
const unmarked = (places: number[][], levels: number) =>
  pointsOf(places.map((place) => ({ place, marks: Array(levels).fill(0) })))
const logVolumeOf = (places: number[][], levels: number) =>
  Math.log(rankings(places, levels).ways(0)) - logGamma(places.length * levels + 1)

test('levels take their values from different points, as in Figure 1 of Saarela et al.', () => {
  const points = pointsOf([
    { place: [0, 0], marks: [0.075, 0.025] },
    { place: [0.5, 0], marks: [0.25, 0.15] },
    { place: [0.2, 0.4], marks: [0.5, 0.1] },
    { place: [0.7, 0.5], marks: [0.8, 0.65] },
  ])
  const site = Float64Array.of(0.6, 0.45)
  const packed = new Float64Array(points.packedLength)
  points.pack(packed, 0)
  expect([0, 1].map((level) => points.valueAt(site, level))).toEqual([0.5, 0.15])
  expect([...new StepFunction(packed, 0, 2, 2).evaluate(site, new Float64Array(2))]).toEqual([0.5, 0.15])
})

test.each([
  ['exact', 0],
  ['exact', 5],
  ['published', 2],
])('fields keep the value of every site through %s moves (falling axes %i)', (birthRule, falling) => {
  const rng = seededRng(falling)
  const places = Array.from({ length: 700 }, () => [rng(), Math.round(4 * rng()) / 4, rng()])
  const points = pointsOf([{ place: [0, 0, 0], marks: [0.3, 0.2] }])
  points.falling = falling
  const fields = [0, 1].map((level) => new Field(points, new Sites(Float64Array.from(places.flat()), 3, 700), level))
  const values = [0.3, 0.2].map((value) => places.map(() => value))
  const target = {
    logGain: (change: any) => (fields.forEach((field) => field.propose(change)), 0),
    reject() {},
    accept: (change: any) =>
      fields.forEach((field, k) => {
        for (let b = 0, i = 0; b < field.batches; b++) {
          for (; i < field.ends[b]; i++) {
            // A wrong value before the move spoils the site for good.
            values[k][field.changed[i]] = values[k][field.changed[i]] === field.before[b] ? field.after[b] : NaN
          }
        }
        field.accept(change)
      }),
  }
  const rule = new ExactRule(points, new Extensions(2), 5, rng)
  const mix = { jumps: 0.5, faceChanges: 0.1, shifts: 0.2 }
  const stage = { points, target, settings: { intensity: () => 1.5, finestMark: 0.1, finestPlace: 0.1, mix }, rng }
  const moves = birthRule === 'exact' ? new ExactMoves(stage, rule) : new PublishedMoves(stage)
  for (let sweep = 0; sweep < 40; sweep++) moves.sweep(true, true)
  expect(points.count).toBeGreaterThan(3)
  expect(values).toEqual([0, 1].map((level) => places.map((place) => points.valueAt(place, level))))
})

test.each([
  [7, 1, 4],
  [6, 2, 3],
  [9, 2, 1],
  [7, 4, 2],
])('the volume of %i points on %i axes with %i levels is that from plain recursion', (count, axes, levels) => {
  const extensions = new Extensions(levels)
  for (let seed = 0; seed < 5; seed++) {
    const places = randomPlaces(count, axes, seed)
    const order = new Order(unmarked(places, levels))
    order.list()
    expect(extensions.logVolume(order)).toBeCloseTo(logVolumeOf(places, levels), 10)
  }
})

test.each([1, 2, 3])('an order on %i axes knows which of 70 points lie below which, after a death too', (axes) => {
  const places = randomPlaces(70, axes, 1)
  const order = new Order(unmarked(places, 1))
  for (const change of [undefined, changeOf(33, false), undefined]) {
    order.list(change)
    order.relate()
    const listed = [...order.members.subarray(0, order.size)]
    expect(listed.toSorted((a, b) => a - b)).toEqual([...places.keys()].filter((slot) => slot !== change?.slot))
    const pairsWhere = (holds: (lower: number, upper: number) => unknown) =>
      listed.map((_, upper) => [...listed.keys()].filter((lower) => lower !== upper && holds(lower, upper)))
    expect(pairsWhere((i, j) => i < j && (order.below[j * ORDER_WORDS + (i >> 5)] >> i) & 1)).toEqual(
      pairsWhere((i, j) => places[listed[i]].every((x, axis) => x <= places[listed[j]][axis])),
    )
  }
})

describe('shadow marks estimate the ratio of volumes', () => {
  const places = randomPlaces(10, 2, 1)
  /** Draws of the estimate over the true ratio. */
  function estimates(isBirth: boolean, sweeps: number) {
    const points = unmarked(isBirth ? places.slice(0, -1) : places, 2)
    points.places.set(places[9], DRAFT * 2)
    const order = new Order(points)
    const change = changeOf(9, isBirth)
    order.list(change)
    const gain = (logVolumeOf(places, 2) - logVolumeOf(places.slice(0, -1), 2)) * (isBirth ? -1 : 1)
    const shadow = new Shadow(points, sweeps, seededRng(1, Number(isBirth)))
    return () => Math.exp(shadow.logVolumeRatio(change, order) - gain)
  }
  const check = (sweeps: number) => {
    const [birth, death] = [estimates(true, sweeps), estimates(false, sweeps)]
    const start = () => () => {
      const ratio = death()
      return { ratio, imbalance: Math.min(1, birth()) - Math.min(1, ratio) }
    }
    return exactAnswer({ start, iterations: 5000, expected: { ratio: 1, imbalance: 0 }, maxError: 0.03 })
  }
  test('without bias, and in balance between a birth and its death', () => expectPass(check(20)))
  test('but not if they are never refreshed', () => expectCaught(check(0)))
})

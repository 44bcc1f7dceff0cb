import { describe, expect, test } from 'vitest'
import { ExactRule } from '../../../../src-main/models/regression/monotone/birth-rules.ts'
import { Extensions } from '../../../../src-main/models/regression/monotone/extensions.ts'
import { Field } from '../../../../src-main/models/regression/monotone/field.ts'
import { Moves } from '../../../../src-main/models/regression/monotone/moves.ts'
import { Order } from '../../../../src-main/models/regression/monotone/order.ts'
import { DRAFT, Points } from '../../../../src-main/models/regression/monotone/points.ts'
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

test.each([0, 5])('fields keep the value of every site through all kinds of move (falling axes %i)', (falling) => {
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
  const moves = new Moves(points, target, { rule, intensity: () => 1.5, finestMark: 0.1, finestPlace: 0.1 }, rng)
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

import { expect, test } from 'vitest'
import { InputError } from '../../../src-main/contract/errors.ts'
import type { Result } from '../../../src-main/contract/result.ts'
import { mapRings, rectangleRing } from '../../../src-main/geometry/rings.ts'
import { patternSummaries } from '../../../src-main/models/patterns/pattern-summaries/model.ts'
import { seededRng } from '../../../src-main/numerics/rng.ts'
import { expectBelow, expectBetween } from '../../support/checks.ts'
import { columnsOf, fitHere } from '../../support/fit.ts'
import { pointsOf, UNIT_SQUARE } from '../../support/patterns.ts'
import { holedWindow } from '../../support/windows.ts'
import { readReference, REFERENCE_CURVES, worstRelativeError } from './reference-patterns.ts'

const QUICK = { simulations: 19, resolution: 16 }

function valuesAt(result: Result, id: string, at: number[]) {
  const { x, mean } = columnsOf(result, id)
  return at.map((r) => mean[x.indexOf(r)])
}

function scattered(count: number) {
  const rng = seededRng(1)
  return Array.from({ length: count }, () => [rng(), rng()])
}

test.each(Object.entries(REFERENCE_CURVES))('K, L, g and G equal the reference values: %s', async (name, rows) => {
  const data = await readReference(name)
  const column = (index: number) => rows.map((row) => row[index])
  const at = column(0)
  const isotropic = await fitHere(patternSummaries, data, { ...QUICK, at })
  const translation = await fitHere(patternSummaries, data, {
    ...QUICK,
    at,
    simulations: 99,
    correction: 'translation',
  })
  const found = [
    valuesAt(isotropic, 'K', at),
    valuesAt(translation, 'K', at),
    valuesAt(isotropic, 'pair-correlation', at),
    valuesAt(isotropic, 'nearest-neighbour-border', at),
    valuesAt(isotropic, 'nearest-neighbour', at),
  ]
  const errors = found.map((values, i) => worstRelativeError(values, column(i + 1)))
  expectBelow('Worst relative error of K, g and G against direct sums', Math.max(...errors), 1e-5)
  const L = valuesAt(isotropic, 'L', at).map((value, i) => value + at[i])
  expect(
    worstRelativeError(
      L,
      column(1).map((K) => Math.sqrt(K / Math.PI)),
    ),
  ).toBeLessThan(1e-5)
})

test.each([
  ['redwood', 0, 0.01, 'are clustered at'],
  ['cells', 0, 0.01, 'more evenly spaced'],
  ['japanesepines', 0.3, 1, 'no clear clustering'],
])('the envelope test gives the known verdict on %s', async (name, above, atMost, words) => {
  const { estimates, findings } = await fitHere(patternSummaries, await readReference(name), {
    ...QUICK,
    simulations: 299,
  })
  expect(estimates.p.mean).toBeGreaterThan(above)
  expectBetween('p', estimates.p.mean, above, atMost)
  expect(findings[0]).toContain(words)
})

test('the options of the map choose its bandwidth and its correction', async () => {
  const data = await readReference('redwood')
  const fit = (options: object) => fitHere(patternSummaries, data, { simulations: 0, resolution: 50, ...options })
  expect((await fit({})).estimates.bandwidth.mean).toBeCloseTo(0.04607, 4)
  const { bandwidth, bandwidthY } = (await fit({ bandwidthRule: 'scott' })).estimates
  expect(worstRelativeError([bandwidth.mean, bandwidthY.mean], [0.1362, 0.13786])).toBeLessThan(1e-4)
  for (const [mapCorrection, expected] of [
    ['uniform', 121.138],
    ['diggle', 76.9963],
  ] as const) {
    const { x, y, intensity } = columnsOf(await fit({ bandwidth: 0.1, mapCorrection }), 'intensity')
    expect(intensity[x.findIndex((at, i) => Math.hypot(at - 0.95, y[i] + 0.05) < 1e-9)]).toBeCloseTo(expected, 3)
  }
})

test.each(['isotropic', 'translation'])(
  'other units and a far origin change nothing, with rounded places: %s',
  async (correction) => {
    const points = scattered(70).map((point) => point.map((value) => Math.round(50 * value) / 50))
    const moved = (point: number[]) => point.map((value) => 100 * value + 5e6) as [number, number]
    const options = { ...QUICK, correction }
    const near = await fitHere(patternSummaries, pointsOf(points, holedWindow()), { ...options, at: [0.04, 0.1] })
    const far = await fitHere(
      patternSummaries,
      pointsOf(
        points.map(moved),
        mapRings(holedWindow(), (ring) => ring.map(moved)),
      ),
      {
        ...options,
        at: [4, 10],
      },
    )
    for (const [id, scale] of [
      ['K', 1e4],
      ['pair-correlation', 1],
      ['nearest-neighbour', 1],
      ['nearest-neighbour-border', 1],
    ] as const) {
      const expected = valuesAt(near, id, [0.04, 0.1]).map((value) => scale * value)
      expect(worstRelativeError(valuesAt(far, id, [4, 10]), expected), id).toBeLessThan(1e-6)
    }
    expect(far.estimates.bandwidth.mean / near.estimates.bandwidth.mean).toBeCloseTo(100, 1)
  },
)

test.each([
  ['three events', scattered(3), UNIT_SQUARE],
  ['one place', scattered(9).map(() => [0.5, 0.5]), UNIT_SQUARE],
  ['a line along the boundary', scattered(20).map(([x]) => [x, 0]), holedWindow()],
  ['the corners', rectangleRing([0, 0, 1, 1]), UNIT_SQUARE],
  ['a thin strip', scattered(12).map(([x, y]) => [x, y / 1e4]), [[rectangleRing([0, 0, 1, 1e-4])]]],
])('awkward patterns get a finite answer: %s', async (_, points, polygons) => {
  for (const options of [
    {},
    { correction: 'translation', bandwidthRule: 'scott', mapCorrection: 'diggle', maxDistance: 1 },
  ]) {
    const result = await fitHere(patternSummaries, pointsOf(points, polygons), { ...QUICK, ...options })
    expect(columnsOf(result, 'intensity').intensity.every(Number.isFinite)).toBe(true)
    expect(columnsOf(result, 'K').mean).toHaveLength(513)
  }
})

test('repeated places count at distance 0 and are reported', async () => {
  const result = await fitHere(
    patternSummaries,
    pointsOf([
      [0.5, 0.5],
      [0.5, 0.5],
      [0.1, 0.9],
    ]),
    QUICK,
  )
  expect(valuesAt(result, 'K', [0])).toEqual([2 / 6])
  expect(result.notices.map(({ text }) => text).join()).toContain('2 events share a place')
})

test('many events get a shorter range and fewer simulations, with a notice, and endless work is refused', () => {
  const data = pointsOf(scattered(30_000))
  const prepare = (options: object) => patternSummaries.prepare(data, patternSummaries.options.parse(options))
  expect(prepare({}).notices[0].text).toMatch(/curves stop at .* 99 simulations instead of 999/)
  expect(() => prepare({ maxDistance: 1, simulations: 999 })).toThrow('would take too long')
})

test.each([
  [{ maxDistance: 50 }, 'The largest distance, 50 units, is too long'],
  [{ at: [2] }, 'A distance to include'],
  [{ bandwidth: 1e-12 }, 'too short'],
  [{ simulations: 19, level: 0.99 }, 'at least 99 simulations'],
])('refuses %j', async (options, message) => {
  const fit = fitHere(patternSummaries, pointsOf(scattered(10)), options)
  await expect(fit).rejects.toThrow(InputError)
  await expect(fit).rejects.toThrow(message)
})

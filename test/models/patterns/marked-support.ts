import { expect } from 'vitest'
import type { Dataset } from '../../../src-main/contract/dataset.ts'
import { settled } from '../../../src-main/contract/preview.ts'
import type { MultiPolygon } from '../../../src-main/contract/reading.ts'
import { rectangleRing } from '../../../src-main/geometry/rings.ts'
import { Importer } from '../../../src-main/import/importer.ts'
import type { Example } from '../../../src-main/models/model.ts'
import { here } from '../../bench/measure.ts'
import { expectNear } from '../../support/checks.ts'
import { pointsOf, readPoints, UNIT_SQUARE } from '../../support/patterns.ts'

/** The unit square with a hole, and an island beside it. */
export const HOLED: MultiPolygon = [
  [rectangleRing([0, 0, 1, 1]), rectangleRing([0.4, 0.4, 0.6, 0.7]).toReversed()],
  [rectangleRing([1.1, 0, 1.4, 0.5])],
]

/** The covariance that the reference values for the longleaf pines use. */
export const LONGLEAF_COVARIANCE = {
  ...{ covariance: 'given', fieldVariance: 200, fieldRange: 15 },
  ...{ discVariance: 80, discRadius: 10, nuggetVariance: 30 },
}

export function readExample({ file, window, reading }: Example): Promise<Dataset> {
  return readPoints(here(`../../resources/examples/${file}`), here(`../../resources/examples/${window}`), reading)
}

export type Marked = Record<'x' | 'y' | 'mark', ArrayLike<number>>

export function markedData({ x, y, mark }: Marked, polygons = UNIT_SQUARE): Dataset {
  return pointsOf(
    Array.from(x, (at, i) => [at, y[i], mark[i]]),
    polygons,
  )
}

/** With x and y as longitude and latitude, read as the product reads them. */
export async function onGlobe({ x, y, mark }: Marked, bounds: [number, number, number, number]): Promise<Dataset> {
  const text = ['lon,lat,mark', ...Array.from(x, (at, i) => [at, y[i], mark[i]].join())].join('\n')
  const importer = new Importer([{ name: 'events.csv', bytes: Buffer.from(text) }])
  const window = { kind: 'rectangle', bounds } as const
  return settled(await importer.read({ as: 'points', crs: 'EPSG:4326', columns: { mark: ['mark'] }, window })).dataset
}

/** The same pattern 100 times as large and far from the origin, with marks 2.54 times as large. */
export function inOtherUnits({ x, y, mark }: Marked, polygons: MultiPolygon): Dataset {
  const move = (at: number) => 5e6 + 100 * at
  return markedData(
    { x: Array.from(x, move), y: Array.from(y, move), mark: Array.from(mark, (value) => 2.54 * value) },
    polygons.map((rings) => rings.map((ring) => ring.map(([u, v]) => [move(u), move(v)]))),
  )
}

/** With `what`, the entry that is furthest out, as a share of its value, goes in the table of checks. */
export function expectWithin(found: ArrayLike<number>, expected: ArrayLike<number>, share: number, what?: string) {
  expect(found).toHaveLength(expected.length)
  const scaleOf = (i: number) => Math.abs(expected[i]) || 1
  const errors = Array.from(found, (value, i) => Math.abs(value - expected[i]) / scaleOf(i))
  if (what) {
    const furthest = errors.reduce((worst, error, i) => (error <= errors[worst] ? worst : i), 0)
    const label = errors.length > 1 ? `${what} (worst of ${errors.length})` : what
    expectNear(label, found[furthest], expected[furthest], share * scaleOf(furthest))
  }
  const first = errors.findIndex((error) => !(error <= share))
  expect(first, `found ${found[first]}, expected ${expected[first]}`).toBe(-1)
}

import clipping from 'polygon-clipping'
import { expect, test } from 'vitest'
import { AreaInCells } from '../../src-main/geometry/clip.ts'
import { areaOf, mapRings, type Ring } from '../../src-main/geometry/rings.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { holedWindow } from '../support/windows.ts'

const around = (count: number, x: number, y: number, radius: (k: number) => number): Ring =>
  Array.from({ length: count + 1 }, (_, i) => {
    const angle = 0.3 + (2 * Math.PI * (i % count)) / count
    return [x + radius(i % count) * Math.cos(angle), y + radius(i % count) * Math.sin(angle)]
  })

test.each([
  ['a hole and an island', holedWindow()],
  ['many corners', holedWindow(40)],
  ['a star', [[around(200, 0.5, 0.5, (k) => (k % 2 ? 0.3 : 0.6))]]],
])('the area in a convex cell matches general clipping, also far from the origin: %s', (_, polygons) => {
  const rng = seededRng(1)
  const shifted = (ring: Ring): Ring => ring.map(([x, y]) => [100 * x + 5e6, 100 * y + 5e6])
  const [near, far] = [polygons, mapRings(polygons, shifted)].map((each) => new AreaInCells({ polygons: each }))
  for (let trial = 0; trial < 30; trial++) {
    const [corners, radius] = [3 + (trial % 5), 1.5 * rng() ** 2]
    const cell = around(corners, 1.5 * rng(), rng(), () => radius)
    const expected = areaOf(clipping.intersection(polygons, [cell]))
    expect(near.areaIn(Float64Array.from(cell.flat()), corners)).toBeCloseTo(expected, 11)
    expect(far.areaIn(Float64Array.from(shifted(cell).flat()), corners) / 1e4).toBeCloseTo(expected, 9)
  }
})

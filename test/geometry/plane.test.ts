import * as fc from 'fast-check'
import proj4 from 'proj4'
import { expect, test } from 'vitest'
import { equalAreaPlane, gridPlane, projectionOf } from '../../src-main/contract/projection/plane.ts'
import { transformPosition, wrapLongitude } from '../../src-main/contract/projection/transform.ts'

const hundredths = (most: number) => fc.integer({ min: -100 * most, max: 100 * most }).map((value) => value / 100)
const planes = {
  'equal-area': equalAreaPlane,
  grid: (lon0: number, lat0: number) =>
    gridPlane({ lon0, lat0, scale: 0.9996, falseEasting: 500_000, falseNorthing: -100_000 }),
}

test.each(Object.entries(planes))(
  'the %s plane is what proj4 makes of its definition, and inverts',
  async (_, planeAt) => {
    await fc.assert(
      fc.property(hundredths(180), hundredths(79), hundredths(10), hundredths(10), (lon0, lat0, east, north) => {
        const plane = planeAt(lon0, lat0)
        const { fromLonLat, toLonLat } = projectionOf(plane)
        const [lon, lat] = [wrapLongitude(lon0 + east), lat0 + north]
        const [x, y] = transformPosition(fromLonLat, [lon, lat])
        expect([x, y]).toEqual(proj4(plane.projection, [lon, lat]).map((metres) => expect.closeTo(metres, 3)))
        const back = transformPosition(toLonLat, [x, y])
        expect([wrapLongitude(back[0], lon), back[1]]).toEqual([expect.closeTo(lon, 8), expect.closeTo(lat, 8)])
      }),
      { seed: 1, numRuns: 500 },
    )
  },
)

test('the antipode has a place, and a plane off the globe has no projection', () => {
  const { fromLonLat } = projectionOf(equalAreaPlane(10, 0))
  expect(Math.hypot(...transformPosition(fromLonLat, [-170, 0])) / (2 * 6_371_000)).toBeCloseTo(1, 2)
  expect(projectionOf({ unit: 'units' })).toBeUndefined()
})

import polygonClipping from 'polygon-clipping'
import { expect, test } from 'vitest'
import type { MultiPolygon } from '../../../src-main/contract/reading.ts'
import { areaOf, rectangleRing } from '../../../src-main/geometry/rings.ts'
import { readAttachment } from '../../../src-main/import/attachment.ts'
import { Importer } from '../../../src-main/import/importer.ts'
import { datasetWithoutFile } from '../../../src-main/import/without-file.ts'
import { withGeography } from '../../../src-main/jobs/geography.ts'
import { eventsBlock, patternOf } from '../../../src-main/models/patterns/pattern.ts'
import { placeInPlane } from '../../../src-main/models/patterns/places.ts'
import { rasterOf } from '../../../src-main/models/patterns/raster.ts'
import { blockAsData } from '../../../src-main/service/block-as-data.ts'
import { importerOf, pointsOf, readPoints } from '../../support/patterns.ts'
import { fixturePath } from '../../support/shared-data.ts'

// prettier-ignore
const HOLED: MultiPolygon = [[[[0, 0], [10, 1], [6, 4], [9, 8], [1, 7], [0, 0]], [[2, 2], [2, 5], [4.5, 3], [2, 2]]]]
const textFile = (text: string) => new Importer([{ name: 'a.csv', bytes: Buffer.from(text) }])
const readInUtm = () =>
  readPoints(fixturePath('inputs/p02-duplicates.csv'), fixturePath('inputs/s09-regions-holes.zip'), {
    crs: 'EPSG:32631',
  })

test('a pattern leaves out what is outside, in a hole or unusable, and refuses too few', () => {
  // prettier-ignore
  const data = pointsOf([[1, 1], [3, 3], [20, 1], [5, 5], [6, 6]], HOLED)
  const unless = { test: (record: number) => record === 3, because: 'with no mark' }
  const { rows, notices } = patternOf(data, { atLeast: 2, unless })
  expect([[...rows], notices]).toEqual([
    [1, 5],
    [{ level: 'warning', text: 'Left out 1 event with no mark.', rows: [4] }],
  ])
  expect(() => patternOf(data, { atLeast: 4 })).toThrow('at least 4 events in the study window, and has 3. Widen')
})

test('the area of every raster cell in the window is that found by a clipping library', () => {
  const { window } = patternOf(pointsOf([], HOLED), { atLeast: 0 })
  const { grid, x, y, area } = rasterOf(window, 10)
  area.forEach((found, cell) => {
    const box = rectangleRing([
      x[cell] - grid.dx / 2,
      y[cell] - grid.dy / 2,
      x[cell] + grid.dx / 2,
      y[cell] + grid.dy / 2,
    ])
    expect(found).toBeCloseTo(areaOf(polygonClipping.intersection(HOLED, [box])), 10)
  })
  expect(area.reduce((a, b) => a + b)).toBeCloseTo(window.area, 10)
})

test('maps of data on the globe gain longitude and latitude, and a kept draw is read back in place', async () => {
  const data = await readInUtm()
  const pattern = patternOf(data, { atLeast: 1 })
  const placed = withGeography([{ ...eventsBlock(pattern), keepAs: 'points' }], data)
  const { lon, lat } = placed.blocks[0].columns as Record<string, number[]>
  expect([lon[0], lat[0]]).toEqual([expect.closeTo(3.001439, 5), expect.closeTo(51.452081, 5)])
  expect(placeInPlane(pattern.plane, [lon[0], lat[0]])).toEqual([
    expect.closeTo(pattern.x[0], 1),
    expect.closeTo(pattern.y[0], 1),
  ])

  const { source, reading } = await blockAsData(placed as any, 'events')
  const kept = patternOf((await new Importer(source.files).read(reading)).dataset!, { atLeast: 1 })
  expect([kept.x.length, kept.window.area / pattern.window.area]).toEqual([7, expect.closeTo(1, 2)])
})

test('attachments arrive in the plane of the data, whichever system they come in', async () => {
  const { plane, places } = await readInUtm()
  const host = { title: 'Grid', plane, crs: 'EPSG:32631' }
  for (const text of [
    'lon,lat,size\n3.001439,51.452081,7\n3.2,51.5,8',
    'x,y,size\n500100,5700100,7\n520000,5710000,8',
  ]) {
    const { dataset } = await readAttachment(textFile(text), { as: 'points' }, host)
    expect(Math.hypot(dataset.places!.x[0] - places!.x[0], dataset.places!.y[0] - places!.y[0])).toBeLessThan(0.2)
    expect(dataset.variables.covariates).toMatchObject([{ name: 'size', values: Float64Array.of(7, 8) }])
  }
  const { dataset } = await readAttachment(
    importerOf(fixturePath('inputs/s09-regions-holes.zip')),
    { as: 'regions' },
    host,
  )
  expect(dataset.regions!.shapes[0].area / 0.96e6).toBeCloseTo(1, 2)
  await expect(
    readAttachment(textFile('x,y\n500100,5700100'), { as: 'points' }, { title: 'Grid', plane }),
  ).rejects.toThrow(/^Grid: Its coordinate system is not known/)
})

test('GeoJSON attached to a planar plot stays planar', async () => {
  const host = { title: 'Regions', plane: { unit: 'units' as const } }
  const { dataset, notices } = await readAttachment(
    importerOf(fixturePath('inputs/s12-regions.geojson')),
    { as: 'regions' },
    host,
  )
  expect(dataset.regions!.shapes[0].area).toBeCloseTo(0.0096, 9)
  expect(notices[0].text).toMatch(/^Regions: .*crosses itself/)
})

test('a simulation with no file has the unit square, or its window on the globe', () => {
  expect(datasetWithoutFile({}).window!.area).toBe(1)
  // One degree by one at the equator covers 12,308 square kilometres.
  const { window } = datasetWithoutFile({ crs: 'EPSG:4326', window: { kind: 'rectangle', bounds: [0, 0, 1, 1] } })
  expect(window!.area / 12_308e6).toBeCloseTo(1, 3)
  expect(() => datasetWithoutFile({ window: { kind: 'hull' } })).toThrow('no points')
})

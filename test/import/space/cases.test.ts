/** The made-up input cases and the published files. Expected positions were computed with GDAL 3.6.2. */
import { describe, expect, test } from 'vitest'
import { lacksShared, sharedPath } from '../../support/shared-data.ts'
import { expectAt, filesAt, input, read, windowOf } from './reading.ts'

describe('points', () => {
  test('p01: swapped axes are turned back, with the cause named', async () => {
    const { records, notice } = await read(input('p01-swapped-axes.csv'))
    expect(records).toHaveLength(4)
    expect(records[0]).toMatchObject({ x: -122.3321, y: 47.6062, lon: -122.3321, lat: 47.6062 })
    expect(notice(/swapped.*latitudes beyond 90/)).toMatchObject({ level: 'warning', setting: 'swapAxes' })
  })

  test('p02: repeats, and points in a hole or outside, are reported and kept', async () => {
    const window = await windowOf(input('s09-regions-holes.zip'))
    const { records, dataset, notice } = await read(input('p02-duplicates.csv'), { crs: 'EPSG:32631', window })
    expectAt(records[0], 3.001439, 51.452081)
    expect(records.map(({ inside }) => Number(inside))).toEqual([1, 1, 1, 0, 1, 1, 1, 1, 0])
    expect(dataset.window!.area / 1e6).toBeCloseTo(0.96 + 1.25 + 0.25 + 0.16, 4)
    expect(notice(/6 distinct places.*rows 1, 2 and 3/)?.rows).toEqual([1, 2, 3, 6, 7])
    expect(notice(/same record/)?.rows).toEqual([6, 7])
    expect(notice(/Outside the study window/)?.rows).toEqual([4, 9])
  })

  test('p02: a window on the globe asks for the system of the points, and offers the right one first', async () => {
    const window = await windowOf(input('s09-regions-holes.zip'))
    const { preview } = await read(input('p02-duplicates.csv'), { window })
    expect(preview.questions.map(({ setting }) => setting)).toEqual(['crs'])
    expect(preview.questions[0].choices.slice(0, 2).map(({ answer }) => answer.crs)).toContain('EPSG:32631')
  })

  test.each([{}, { location: ['the_geom'] }, { location: ['Location'] }, { x: ['lon_dms'], y: ['lat_dms'] }])(
    'p03: the same places from %j',
    async (columns) => {
      const { records, notice } = await read(input('p03-location-text.csv'), { columns })
      expect(records).toHaveLength(3)
      expectAt(records[0], -87.6275, 41.8825, 0.001)
      expectAt(records[1], -87.65, 41.9, 0.001)
      expectAt(records[2], -87.605, 41.795, 0.001)
      expect(notice(/no location/)?.rows).toEqual([4])
    },
  )

  test('p04: plain x and y stay in the plane until a system is chosen', async () => {
    const { records, dataset, notice } = await read(input('p04-plot-metres.txt'))
    expect(records).toHaveLength(5)
    expect(records[0]).toMatchObject({ x: 1.25, y: 8.5 })
    expect(records[0].lon).toBeUndefined()
    expect(dataset.plane).toEqual({ unit: 'units' })
    expect(notice(/plain x and y.*not placed on the globe.*EPSG:4326/)?.setting).toBe('crs')
    expectAt((await read(input('p04-plot-metres.txt'), { crs: 'EPSG:4326' })).records[0], 1.25, 8.5)
  })

  test('p05: a null geometry is set aside for points, and counts for times', async () => {
    const points = await read(input('p05-epoch-times.geojson'), { zone: 'UTC' })
    expect(points.records.map(({ row }) => row)).toEqual([1, 3, 4])
    expectAt(points.records[0], -77.0312, 38.9051)
    const intervals = await read(input('p05-epoch-times.geojson'), { as: 'intervals', zone: 'UTC' })
    expect(intervals.preview.facts).toMatchObject({ used: 4, located: 3 })
    expect(intervals.notice(/no location/)?.rows).toEqual([2])
  })

  test.each([
    ['p06-legacy-crs.geojson', -3.19615, 55.949619, 'EPSG:27700'],
    ['s02-mac-folder.zip', -0.127479, 51.507754, 'EPSG:27700'],
    ['s03-UPPER.ZIP', -87.626164, 41.877853, 'EPSG:3857'],
  ])('%s is placed without a warning', async (name, lon, lat, code) => {
    const { records, preview, warnings } = await read(input(name))
    expect(records).toHaveLength(3)
    expectAt(records[0], lon, lat, 3)
    expect(preview.crs?.code).toBe(code)
    expect(warnings).toEqual([])
  })
})

describe('shapefiles', () => {
  test.each([
    ['s01-state-plane-feet', 1200 / 3937],
    ['s03-UPPER.ZIP', 1 / 1.343],
  ])('%s: models get metres on the ground', async (name, metresPerUnit) => {
    const {
      records: [a, b],
      dataset,
    } = await read(input(name))
    const { x, y } = dataset.places!
    expect(Math.hypot(x[1] - x[0], y[1] - y[0]) / Math.hypot(b.x! - a.x!, b.y! - a.y!) / metresPerUnit).toBeCloseTo(
      1,
      2,
    )
  })

  test('s01: US survey feet', async () => {
    const { records, preview } = await read(input('s01-state-plane-feet'))
    expectAt(records[0], -73.985023, 40.746508)
    expect(preview.crs?.code).toBe('EPSG:2263')
  })

  test.each([
    ['s04-no-prj.zip', /Choose the coordinate system/],
    ['s05-wrong-prj.zip', /\.prj file.*does not fit the values/],
  ])('%s stays planar until its system is chosen', async (name, message) => {
    const planar = await read(input(name))
    expect(planar.preview).toMatchObject({ facts: { used: 3, onGlobe: false }, questions: [] })
    expect(planar.notice(message)?.setting).toBe('crs')
    expect(planar.notice(/\.prj/)).toBeDefined()
    expectAt((await read(input(name), { crs: 'EPSG:32618' })).records[0], -74.00671, 40.712347)
  })

  test('s06: a layer of one point is placed, and has no window', async () => {
    const { preview, dataset, notice } = await read(input('s06-code-pages.zip'), { layer: 'cpg_1250' })
    expect(preview.facts).toMatchObject({ used: 1, onGlobe: true })
    expect(dataset.window).toBeUndefined()
    expect(notice(/one place or on one line/)).toBeDefined()
  })

  test('s07: heights and measures are ignored, and multipoints are split', async () => {
    for (const layer of ['pointz', 'pointm']) {
      const { records } = await read(input('s07-z-m-multipoint.zip'), { layer })
      expect(records).toMatchObject([
        { lon: 24.94, lat: 60.17 },
        { lon: 24.96, lat: 60.18 },
      ])
    }
    const { records, notice } = await read(input('s07-z-m-multipoint.zip'), { layer: 'multipoint' })
    expect(records.map(({ row }) => row)).toEqual([1, 1, 1, 2])
    expect(notice(/were split/)?.rows).toEqual([1])
  })

  test('s08: a null shape has no location', async () => {
    const { records, notice } = await read(input('s08-null-and-deleted.zip'))
    expect(records.map(({ cells }) => Object.values(cells)[0])).toEqual(['1', '4', '5'])
    expectAt(records[1], 4.91, 52.35)
    expect(notice(/no location/)?.rows).toEqual([2])
  })

  test.each([
    ['rd_new', 4.899995, 52.370002],
    ['gauss_krueger3', 8.680004, 50.109996],
    ['swiss_lv95', 8.539996, 47.370002],
    ['lambert93', 2.350004, 48.860003],
    ['ntf_paris_grads', 2.350004, 48.859998],
    ['belge72', 4.349994, 50.850002],
    ['krovak', 14.419996, 50.080001],
    ['irish_grid', -6.26, 53.349999],
    ['ed50_utm30', -3.699997, 40.419996],
    ['nztm', 174.780002, -41.290003],
    ['mga55', 144.960002, -37.810002],
    ['arizona_intl_feet', -112.07, 33.449999],
    ['with_vertcs', -73.989999, 40.730002],
    ['wkt2', 24.939992, 60.170002],
    ['arcinfo_keywords', -122.330005, 47.609998],
  ])('s10: %s', async (layer, lon, lat) => {
    const { records, preview } = await read(input('s10-prj-variants.zip'), { layer })
    expectAt(records[0], lon, lat, 15)
    expect(preview.notices.filter(({ setting }) => setting === 'crs')).toEqual([])
  })

  test.each([
    ['only_shp', 5],
    ['cut_short', 3],
  ])('s11: %s', async (stem, count) => {
    const { records } = await read(input('s11-incomplete', stem))
    expect(records).toHaveLength(count)
    expectAt(records[0], 10.74, 59.91)
  })
})

describe('regions', () => {
  test('s09: areas as the grid gives them, and neighbours by either rule', async () => {
    const byPoint = await read(input('s09-regions-holes.zip'), { as: 'regions' })
    expect(byPoint.records.map(({ id }) => id)).toEqual(['01', '02', '03', '04'])
    expect(byPoint.records.map(({ areaKm2 }) => areaKm2)).toEqual(
      [0.96, 1.25, 0.25, 0.16].map((area) => expect.closeTo(area, 9)),
    )
    expect(byPoint.records.map(({ neighbours }) => neighbours)).toEqual([['02'], ['01', '03'], ['02'], []])
    expect(byPoint.notice(/no neighbour: 04\./)?.rows).toEqual([4])
    expect(byPoint.notice(/any point, which is the default/)?.setting).toBe('contiguity')

    const byEdge = await read(input('s09-regions-holes.zip'), { as: 'regions', contiguity: 'edge' })
    expect(byEdge.records.map(({ neighbours }) => neighbours)).toEqual([['02'], ['01'], [], []])
    expect(byEdge.notice(/no neighbour: 03 and 04/)).toBeDefined()
  })

  test('s12: winding and an open ring are mended, and a bow tie is set aside', async () => {
    const { records, notice } = await read(input('s12-regions.geojson'), { as: 'regions' })
    expect(records).toMatchObject([
      { id: 'A', neighbours: ['B'] },
      { id: 'B', neighbours: ['A'] },
    ])
    // A tenth of a degree at 50.05 N is 7.1621 km by 11.1230 km.
    expect(records[1].areaKm2).toBeCloseTo(7.1621 * 11.123, 2)
    expect(records[0].areaKm2! / records[1].areaKm2!).toBeCloseTo(0.96, 4)
    expect(notice(/C crosses itself near \(10.35, 50.05\)/)?.rows).toEqual([3])
    expect(notice(/region B.*not closed/)?.rows).toEqual([2])
  })
})

describe('the places of intervals', () => {
  test.each([
    ['t01-utc-export.csv', undefined, -77.021672, 38.904909, 'LONGITUDE'],
    ['t01-utc-export.csv', 'EPSG:26985', -77.021672, 38.904909, 'X'],
    ['t02-split-date-time.csv', 'EPSG:2263', -73.985023, 40.746508, 'X_COORD_CD'],
    ['t05-day-first-grid.csv', 'EPSG:27700', -1.54418, 53.800266, 'Easting'],
    ['t10-semicolon-1252.csv', 'EPSG:25832', 6.956234, 50.939808, 'Ostwert'],
  ])('%s in %s', async (name, crs, lon, lat, xColumn) => {
    const { records, dataset } = await read(input(name), { as: 'intervals', zone: 'UTC', crs })
    expectAt(records[0], lon, lat, 2)
    expect(dataset.roles.x).toEqual([xColumn])
    expect(dataset.window).toBeUndefined()
  })

  test.each(['t02-split-date-time.csv', 't05-day-first-grid.csv', 't10-semicolon-1252.csv'])(
    '%s needs a system, without being held up',
    async (name) => {
      const { preview, notice } = await read(input(name), { as: 'intervals' })
      expect(preview).toMatchObject({ questions: [], facts: { onGlobe: false } })
      expect(notice(/Choose the coordinate system/)?.setting).toBe('crs')
    },
  )

  test('t09: 0,0 is no location, and the row still counts', async () => {
    const { preview, notice } = await read(input('t09-hhmm-zero-zero.csv'), { as: 'intervals' })
    expect(preview.facts).toMatchObject({ used: 6, located: 4 })
    expect(notice(/0,0/)?.rows).toEqual([3, 5])
  })

  test('t11: decimal commas', async () => {
    const { records, warnings } = await read(input('t11-utf16-tabs.txt'), { as: 'intervals' })
    expectAt(records[0], 19.456, 51.7592)
    expect(warnings).toEqual([])
  })
})

test.each([
  ['p01-swapped-axes.csv', 'points'],
  ['p03-location-text.csv', 'points'],
  ['p04-plot-metres.txt', 'points'],
  ['s05-wrong-prj.zip', 'points'],
  ['s09-regions-holes.zip', 'regions'],
] as const)('%s reads the same when given back what was decided', async (name, as) => {
  const first = await read(input(name), { as })
  const again = await read(input(name), first.preview.reading)
  expect({ ...again.dataset, notices: again.warnings }).toEqual({ ...first.dataset, notices: first.warnings })
})

describe.skipIf(lacksShared('published'))('published files', () => {
  test('Mesa crimes', async () => {
    const { records, preview, notice } = await read(filesAt(sharedPath('published/mesa-crimes'), 'crimes'))
    expect(records).toHaveLength(287)
    expectAt(records[0], -111.825191, 33.40727)
    expect(preview.crs?.code).toBe('ESRI:102649')
    expect(notice(/194 distinct places, with 28 at the busiest/)).toBeDefined()
  })

  test.each([
    ['point', 245],
    ['edge', 231],
  ] as const)('North Carolina by %s has the %i pairs that spdep finds', async (contiguity, pairs) => {
    const { dataset, warnings } = await read(filesAt(sharedPath('published/nc-counties'), 'nc'), {
      as: 'regions',
      contiguity,
    })
    expect(dataset.regions!.ids).toHaveLength(100)
    expect(dataset.regions!.neighbours.flat()).toHaveLength(2 * pairs)
    expect(warnings).toEqual([])
  })

  test.each([
    ['2025', 1298, 27],
    ['2019', 1831, 18],
  ])('Washington in %s lies at the same places by either pair of columns', async (year, places, most) => {
    const files = filesAt(sharedPath(`published/dc-crime-30-days-${year}.csv`))
    const columns = { start: [], end: [], time: [] }
    const [degrees, metres] = [await read(files, { columns }), await read(files, { columns, crs: 'EPSG:26985' })]
    expect(degrees.notice(/distinct places/)?.text).toContain(
      `${places.toLocaleString('en')} distinct places, with ${most} at`,
    )
    expect(metres.preview.crs?.code).toBe('EPSG:26985')
    expectAt(metres.records[0], degrees.records[0].lon!, degrees.records[0].lat!, 2)
  })
})

describe.skipIf(lacksShared('clusters'))('reference patterns lie wholly in their windows', () => {
  const patterns = ['bei', 'cells', 'chorley', 'finpines', 'japan-quakes', 'longleaf', 'redwood', 'redwood-region2']
  test.each(
    patterns.flatMap((name) => [
      [name, 'geojson'],
      [name, 'wkt'],
    ]),
  )('%s, %s', async (name, format) => {
    const window = await windowOf(filesAt(sharedPath(`clusters/${name}.window.${format}`)))
    const { records, preview } = await read(filesAt(sharedPath(`clusters/${name}.csv`)), { window })
    expect(preview.facts).toMatchObject({ used: preview.facts.rows, onGlobe: name === 'japan-quakes' })
    expect(records.filter(({ inside }) => !inside)).toEqual([])
  })

  test('Gordon Square, from a table of vertices, has the area that spatstat gives', async () => {
    const window = await windowOf(filesAt(sharedPath('patterns/gordon-square-window.csv')))
    const { records, dataset } = await read(filesAt(sharedPath('patterns/gordon-square.csv')), { window })
    expect(records.filter(({ inside }) => inside)).toHaveLength(99)
    expect(dataset.window!.area).toBeCloseTo(2163.77, 1)
  })
})

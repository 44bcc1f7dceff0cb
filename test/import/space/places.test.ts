import { describe, expect, test } from 'vitest'
import { systemOfCode } from '../../../src-main/import/space/crs/system.ts'
import { interpolated } from '../../../src-main/import/space/interpolation.ts'
import { transformPosition } from '../../../src-main/contract/projection/transform.ts'
import { seededRng } from '../../../src-main/numerics/rng.ts'
import { csv, expectAt, read, textFile } from './reading.ts'

const LEEDS = ['-1.54,53.80', '-1.55,53.81', '-1.52,53.79', '-1.56,53.78']
const LEEDS_GRID = ['430120,433870', '429480,435010', '431000,432000']

describe('guessing the columns', () => {
  test.each([
    ['decimalLongitude', 'decimalLatitude'],
    ['lng', 'lat'],
    ['Long', 'Lat'],
    ['LONGITUD', 'LATITUD'],
    ['GPS_LON', 'GPS_LAT'],
    ['Längengrad', 'Breitengrad'],
    ['Longitude (°E)', 'Latitude (°N)'],
    ['lon_dd', 'lat_dd'],
    ['location-long', 'location-lat'],
    ['POINT_X', 'POINT_Y'],
    ['xcoord', 'ycoord'],
    ['X Coordinate', 'Y Coordinate'],
    ['coords.x1', 'coords.x2'],
    ['UTM_E', 'UTM_N'],
    ['UTME', 'UTMN'],
    ['oseast1m', 'osnrth1m'],
    ['Location_Easting_OSGR', 'Location_Northing_OSGR'],
    ['Rechtswert', 'Hochwert'],
    ['gx', 'gy'],
    ['x (m)', 'y (m)'],
  ])('%s and %s, in either order', async (x, y) => {
    const { dataset } = await read(csv(`n,${y},${x}`, '1,53.8,-1.5', '2,53.9,-1.4', '3,53.7,-1.7'))
    expect(dataset.roles).toMatchObject({ x: [x], y: [y] })
  })

  test.each(['max,may', 'long_stay,late', 'x_ray,y_linked', 'index,indey'])('%s are no coordinates', async (header) => {
    expect((await read(csv(header, ...LEEDS))).problem?.message).toMatch(/No locations were found/)
  })

  test('one chosen column gets its partner, and an empty list stops the guess', async () => {
    const file = csv('lon,lat,x,y', ...LEEDS_GRID.map((grid, i) => `${LEEDS[i]},${grid}`))
    expect((await read(file, { columns: { x: ['x'] } })).dataset.roles.y).toEqual(['y'])
    expect((await read(file, { columns: { x: [], y: [] } })).problem?.setting).toBe('columns')
  })
})

describe('bad coordinates', () => {
  test('impossible and unreadable ones are set aside, and far-off ones kept, each with its rows', async () => {
    const { records, notice } = await read(csv('lon,lat', ...LEEDS, '-1.5,538.1', 'unknown,53.8', '53.8,-1.5', '-1.5,'))
    expect(records.map(({ row }) => row)).toEqual([1, 2, 3, 4, 7])
    expect(notice(/impossible/)?.rows).toEqual([5])
    expect(notice(/could not be read.*unknown/)?.rows).toEqual([6])
    expect(notice(/very far from the rest/)?.rows).toEqual([7])
    expect(notice(/have no location/)?.rows).toEqual([6, 8])
  })

  test.each([
    ['lon,lat', LEEDS, '0,0'],
    ['lon,lat', LEEDS, '-1,-1'],
    ['lon,lat', LEEDS, '-1.5,0'],
    ['x,y', LEEDS_GRID, '0,0'],
    ['x,y', LEEDS_GRID, '-9999,-9999'],
  ])('under %s, a placeholder is no location (%#)', async (header, rows, placeholder) => {
    const { records, notice } = await read(csv(header, ...rows, placeholder))
    expect(records).toHaveLength(rows.length)
    expect(notice(/placeholder/)?.rows).toEqual([rows.length + 1])
  })

  test('the corner of a plot and the Greenwich meridian are real places', async () => {
    expect((await read(csv('x,y', '0,0', '0,7', '5,5', '6,4', '9,1'))).records).toHaveLength(5)
    expect((await read(csv('lon,lat', '0,51.48', '0.01,51.49', '0.011,51.49'))).records).toHaveLength(3)
    expect((await read(csv('lon,lat', '0,51.48', '0.1,51.49', '0.1001,51.49'))).records).toHaveLength(3)
  })

  test('swapped eastings and northings are found from the area of the system', async () => {
    const { records, notice } = await read(csv('x,y', '5645120.25,356410.5', '5645300,356000'), { crs: 'EPSG:25832' })
    expectAt(records[0], 6.956234, 50.939808)
    expect(notice(/look swapped/)).toBeDefined()
  })

  test('a swap that leaves every value in range is pointed out, and can be made', async () => {
    const file = csv('lon,lat', '38.9,-77.03', '38.91,-77.01')
    expect((await read(file)).notice(/Antarctic/)?.setting).toBe('swapAxes')
    expectAt((await read(file, { swapAxes: true })).records[0], -77.03, 38.9)
  })

  test('when no row can be read, the message quotes a cell', async () => {
    expect((await read(csv('lon,lat', '1.54x,53.8', '1.55x,53.9'))).problem?.message).toMatch(
      /No row has a usable location.*"1.54x"/,
    )
    expect((await read(csv('lon,lat', '0,0', '0,0'))).problem?.message).toMatch(/No row has a usable location.*0,0/)
  })

  test('values outweigh names when the columns are chosen crosswise', async () => {
    const columns = { x: ['lat'], y: ['lon'] }
    expectAt((await read(csv('lat,lon', '-122.3,47.6'), { columns })).records[0], -122.3, 47.6)
    expectAt((await read(csv('lat,lon', '53.8,-1.5'), { columns })).records[0], -1.5, 53.8)
  })

  test('the "no data" number of a GIS is no location', async () => {
    expect((await read(csv('x,y', ...LEEDS_GRID, '-3.4e38,-3.4e38'))).notice(/no location/)?.rows).toEqual([4])
  })

  test('a chosen system that cannot be right is refused', async () => {
    for (const crs of ['EPSG:4326', 'EPSG:31467', 'EPSG:99999', 'nonsense']) {
      expect((await read(csv('x,y', ...LEEDS_GRID), { crs })).problem?.setting, crs).toBe('crs')
    }
  })

  test('degrees are never taken for metres', async () => {
    const { records, notice } = await read(csv('x,y', ...LEEDS), { crs: 'EPSG:27700' })
    expectAt(records[0], -1.54, 53.8)
    expect(notice(/does not fit the values/)?.level).toBe('warning')
  })

  test('metres under the heading of degrees, or in GeoJSON, stay in the plane with a warning', async () => {
    const features = LEEDS_GRID.map(
      (xy) => `{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[${xy}]}}`,
    )
    for (const file of [
      csv('lon,lat', ...LEEDS_GRID),
      textFile('a.geojson', `{"type":"FeatureCollection","features":[${features}]}`),
    ]) {
      const { preview, notice } = await read(file)
      expect(preview.facts).toMatchObject({ used: 3, onGlobe: false })
      expect(notice(/cannot be degrees/)?.level).toBe('warning')
    }
  })
})

describe('degrees in parts', () => {
  test.each([
    ['lat,lon', '"-21,875","-57,625"'],
    ['lat,NS,lon,EW', '21.875,S,57.625,W'],
    ['Lat (S),Longitude (W)', '21.875,57.625'],
    ['lat_deg,lat_min,lon_deg,lon_min', '-21,52.5,-57,37.5'],
    ['LatD,LatM,LatS,LatHem,LonD,LonM,LonS,LonHem', '21,52,30,S,57,37,30,W'],
    ['lat,lat_min,lon,lon_min', '-21.875,-22,-57.625,-58'],
  ])('%s', async (header, row) => {
    expectAt((await read(csv(header, row))).records[0], -57.625, -21.875)
  })

  test('several UTM zones in one file get a warning', async () => {
    const { notice } = await read(csv('zone,easting,northing', '31U,700000,5700000', '32U,300000,5700000'))
    expect(notice(/zones 31 and 32/)?.level).toBe('warning')
  })
})

describe('locations as text', () => {
  test.each([
    ['"(41.88, -87.62)"', '"(0.0, 0.0)"', 1],
    ['POINT (-87.62 41.88)', 'POINT (0 0)', 1],
    ['"(41.88, -87.62)"', '"(-33.9, 151.2)"', 2],
    ['POINT (-87.62 41.88)', 'POINT (151.2 -33.9)', 2],
  ])('%s is still in Chicago beside %s', async (first, second, located) => {
    const { records } = await read(csv('id,Location', `1,${first}`, `2,${second}`))
    expect(records).toHaveLength(located)
    expectAt(records[0], -87.62, 41.88)
  })

  test.each([
    ['Location', '"12 MAIN ST\nCHICAGO, IL\n(41.8825, -87.6275)"'],
    ['coordinates', '"[-87.6275, 41.8825]"'],
    ['lon_lat', '-87.6275 41.8825'],
    ['geo_point_2d', '"41.8825,-87.6275"'],
    ['where', `"41°52'57""N 87°37'39""W"`],
    ['position', '87.6275W 41.8825N'],
    ['shape', 'SRID=4326;POINT Z (-87.6275 41.8825 180)'],
    ['geom', 'SRID=3857;POINT(-9754648.68 5143394.43)'],
  ])('%s: %s', async (name, cell) => {
    expectAt((await read(csv(`id,${name}`, `1,${cell}`, `2,${cell}`))).records[0], -87.6275, 41.8825, 2)
  })

  test('hemisphere letters outweigh the names of the columns', async () => {
    expectAt((await read(csv('x,y', '33.87 S,51.21 W', '33.88 S,51.2 W'))).records[0], -51.21, -33.87)
  })

  test('a column that mixes systems is refused', async () => {
    const { problem } = await read(csv('id,geom', '1,SRID=4326;POINT(1 50)', '2,SRID=27700;POINT(430120 433870)'))
    expect(problem?.message).toMatch(/mixes/)
  })
})

describe('the plane', () => {
  // Geodesic distances on WGS84: 0.02 degrees of the equator, and of a meridian over the pole.
  test.each([
    ['the antimeridian', '179.99,0.5', '-179.99,0.5', 2226.3],
    ['longitudes to 360', '179.99,0.5', '180.01,0.5', 2226.3],
    ['the pole', '10,89.99', '-170,89.99', 2233.9],
  ])('distances are true across %s', async (_, a, b, metres) => {
    const { x, y } = (await read(csv('lon,lat', a, b))).dataset.places!
    expect(Math.hypot(x[1] - x[0], y[1] - y[0])).toBeCloseTo(metres, 0)
  })

  test('a continent gets a warning, and a region does not', async () => {
    expect(
      (await read(csv('lon,lat', '-124,48', '-70,44', '-81,25', '-117,33'))).notice(/too far for a flat map/),
    ).toBeDefined()
    expect((await read(csv('lon,lat', '-5,50', '1.5,52', '-3,58', '-6,55'))).warnings).toEqual([])
  })

  test.each([
    ['EPSG:27700', [100_000, 0, 600_000, 1_000_000]],
    ['EPSG:3832', [3_300_000, -2_000_000, 3_400_000, -1_900_000]],
  ] as const)('interpolation in %s is true to two millimetres, on the antimeridian too', (code, bounds) => {
    const exact = systemOfCode(code).toLonLatNear([bounds[0], bounds[1]])
    let conversions = 0
    const fast = interpolated((x, y, out) => (conversions++, exact(x, y, out)), [...bounds], 4_000_000)
    const rng = seededRng(1)
    const points = Array.from({ length: 300 }, (): [number, number] => [
      bounds[0] + rng() * (bounds[2] - bounds[0]),
      bounds[1] + rng() * (bounds[3] - bounds[1]),
    ])
    for (const point of points) {
      const [lon, lat] = transformPosition(fast, point)
      expectAt({ lon, lat }, ...transformPosition(exact, point), 0.002)
    }
    conversions = 0
    for (const point of points) transformPosition(fast, point)
    expect(conversions).toBeLessThan(10)
  })
})

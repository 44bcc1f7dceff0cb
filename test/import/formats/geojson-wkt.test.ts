import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { jsonItems } from '../../../src-main/import/formats/json-items.ts'
import { readTable } from '../../../src-main/import/formats/read-table.ts'
import { parseWkt } from '../../../src-main/import/formats/wkt.ts'
import { inputFiles, pointsOf, read, rowsOf, said, SEEDED, shapesOf } from './support.ts'

const coordinate = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0)
const some = <Item>(item: fc.Arbitrary<Item>) => fc.array(item, { minLength: 1, maxLength: 3 })
const multiPolygon = some(some(some(fc.tuple(coordinate, coordinate))))
const POINT = { type: 'Point', coordinates: [1, 2] }
const feature = (geometry: unknown, properties = {}) => ({ type: 'Feature', properties, geometry })
const collection = (features: unknown[], more = {}) => JSON.stringify({ type: 'FeatureCollection', features, ...more })

describe('GeoJSON', () => {
  test('p05: a null geometry, a height, a property on one feature', async () => {
    const table = await readTable(inputFiles('p05-epoch-times.geojson'), {})
    expect(pointsOf(table)).toEqual([
      [0, -77.0312, 38.9051],
      [2, -77.0105, 38.8922],
      [3, -76.9951, 38.921],
    ])
    expect(rowsOf(table).slice(2)).toEqual([
      ['3', '1715112900000', '', ''],
      ['4', '1715295600000', '1715335200000', 'late entry'],
    ])
    expect(table.crs).toEqual({ code: 'EPSG:4326' })
  })

  test.each([
    ['urn:ogc:def:crs:EPSG::27700', 'EPSG:27700'],
    ['urn:ogc:def:crs:EPSG:6.3:26986', 'EPSG:26986'],
    ['http://www.opengis.net/def/crs/EPSG/0/2056', 'EPSG:2056'],
    ['epsg:3857', 'EPSG:3857'],
    ['urn:ogc:def:crs:OGC:1.3:CRS84', 'EPSG:4326'],
    ['site grid', undefined],
  ])('the system %s', async (name, code) => {
    const table = await read(collection([feature(POINT)], { crs: { type: 'name', properties: { name } } }))
    expect([table.crs, table.notices.length]).toEqual(code ? [{ code }, 0] : [undefined, 1])
  })

  test.each([
    [JSON.stringify(POINT), 1],
    [JSON.stringify(feature(POINT)), 1],
    [JSON.stringify([feature(POINT), feature(POINT)]), 2],
    [`\x1e${JSON.stringify(feature(POINT))}\n`.repeat(3), 3],
    [collection([feature({ type: 'GeometryCollection', geometries: [POINT, POINT] })]), 2],
  ])('%j', async (text, count) => {
    expect(pointsOf(await read(text)).map(([, x, y]) => [x, y])).toEqual(Array(count).fill([1, 2]))
  })

  test('properties of every kind', async () => {
    const properties = '{"__proto__": true, "big": 12345678901234567891, "list": [1], "nan": NaN, "word": "NaN"}'
    const table = await read(`{"type": "Feature", "id": "a", "properties": ${properties}, "geometry": null}`)
    expect(table.names).toEqual(['__proto__', 'big', 'list', 'nan', 'word', 'id'])
    expect(rowsOf(table)).toEqual([['true', '12345678901234567891', '[1]', '', 'NaN', 'a']])
  })

  test('shapes that are left out are named', async () => {
    const line = { type: 'LineString', coordinates: [] }
    const others = [line, { type: 'Point', coordinates: [1] }, { type: 'Polygon', coordinates: [[[0, 0]]] }]
    const table = await read(collection([POINT, POINT, ...others].map((geometry) => feature(geometry))))
    expect(table.notices.map(({ rows }) => rows)).toEqual([[3], [4], [5]])
    await expect(read(collection([feature(line)]))).rejects.toThrow(/holds lines/)
    expect(said(await read(collection([feature(POINT)], { exceededTransferLimit: true })))).toMatch(/rows are missing/)
  })

  test('other and broken JSON is refused', async () => {
    await expect(read('{"type": "Topology"}')).rejects.toThrow(/TopoJSON/)
    await expect(read('{"features": [{"attributes": {}, "geometry": {"x": 1}}]}')).rejects.toThrow(/Esri JSON/)
    await expect(read(collection([feature(POINT)]).slice(0, -2))).rejects.toThrow(/ends early/)
    await expect(read('{"features": [{"type": Feature}]}')).rejects.toThrow(/in feature 1/)
  })

  test('features are those of JSON.parse, wherever the text is cut into pieces', async () => {
    const agrees = fc.property(
      fc.array(fc.jsonValue({ maxDepth: 3 })),
      fc.jsonValue({ maxDepth: 2 }),
      fc.integer({ min: 1, max: 30 }),
      (features, other, size) => {
        const text = JSON.stringify({ other, features, after: [other] }, null, size % 3)
        const items = [...jsonItems(text.match(new RegExp(`[^]{1,${size}}`, 'g'))!)]
        const whole = JSON.parse(text, (_, value) => value)
        expect(JSON.stringify(items.map(({ value }) => value)).replace(/"(-?\d{16,})"/g, '$1')).toBe(
          JSON.stringify([...whole.features, { ...whole, features: [] }]),
        )
      },
    )
    await fc.assert(agrees, SEEDED)
  })

  test('polygons come back', async () => {
    const comesBack = fc.asyncProperty(some(multiPolygon), async (shapes) => {
      const features = shapes.map((coordinates) => feature({ type: 'MultiPolygon', coordinates }))
      expect(shapesOf(await read(collection(features)))).toEqual(shapes)
    })
    await fc.assert(comesBack, { ...SEEDED, numRuns: 100 })
  })
})

describe('WKT', () => {
  test.each([
    ['POINT (1 2)', [[1, 2]]],
    [' point z(1e1 -.5 3) ', [[10, -0.5]]],
    ['POINTZM (1 2 3 NaN)', [[1, 2]]],
    ['POINT EMPTY', []],
    [
      'MULTIPOINT (1 2, 3 4)',
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ['MULTIPOINT M ((1 2 0), EMPTY)', [[1, 2]]],
  ])('%s', (text, points) => expect(parseWkt(text)).toEqual({ type: 'points', points }))

  test.each([
    '',
    'POINT',
    'POINT (1)',
    'POINT (1,5 2,5)',
    'POINT (1 2, 3 4)',
    'POINT (1 2) x',
    'POINT (1e999 2)',
    'POLYGON (1 2)',
    'LINESTRING (1 2, 3 4)',
  ])('%j is not read', (text) => expect(parseWkt(text)).toBeUndefined())

  test('polygons come back, from a cell and from a file of several lines', async () => {
    const bracketed = (list: unknown[]): string =>
      typeof list[0] === 'number'
        ? list.join(' ')
        : `(${list.map((member) => bracketed(member as unknown[])).join(',\n')})`
    const comesBack = fc.asyncProperty(multiPolygon, async (polygons) => {
      const text = `SRID=27700;MULTIPOLYGON ${bracketed(polygons)}`
      expect(parseWkt(text)).toEqual({ type: 'polygons', polygons, srid: 27700 })
      const table = await read(`${text}\n\n${text}\n`)
      expect([table.format, table.crs, shapesOf(table)]).toEqual(['wkt', { code: 'EPSG:27700' }, [polygons, polygons]])
    })
    await fc.assert(comesBack, { ...SEEDED, numRuns: 100 })
  })

  test('a file that is cut short is refused, and geometries with further cells are a table', async () => {
    await expect(read('POINT (1 2)\nPOINT (3 4')).rejects.toThrow(/line 2/)
    expect(rowsOf(await read('POINT (1 2),a\nPOINT (3 4),b\n'))[1]).toEqual(['POINT (3 4)', 'b'])
  })
})

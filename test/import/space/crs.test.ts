/** The positions and texts beside this file were computed with GDAL 3.6.2. */
import { readFileSync } from 'node:fs'
import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../../src-main/contract/errors.ts'
import { transformPosition } from '../../../src-main/contract/projection/transform.ts'
import { entryOfNumber } from '../../../src-main/import/space/crs/catalogue.ts'
import { type CoordinateSystem, systemOfCode, systemOfPrj } from '../../../src-main/import/space/crs/system.ts'
import { searchCrs } from '../../../src-main/import/space/index.ts'
import { expectAt } from './reading.ts'

function rowsOf(name: string, separator: string): string[][] {
  return readFileSync(new URL(name, import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(separator))
}

const POSITIONS = new Map(rowsOf('gdal-positions.csv', ',').map(([code, ...numbers]) => [code, numbers.map(Number)]))
const DIALECTS = rowsOf('gdal-dialects.tsv', '\t')

function expectAsGdal(system: CoordinateSystem, code: string): void {
  const [lon, lat, x, y] = POSITIONS.get(code)!
  const found = transformPosition(system.toLonLatNear([x, y]), [x, y])
  // The published shifts of Indian 1975 disagree by some 190 m, and the analyst is told so.
  const isRough = code === 'EPSG:24047'
  expect(system.caution !== undefined).toBe(isRough)
  expectAt({ lon: found[0], lat: found[1] }, lon, lat, isRough ? 300 : 15)
}

test.each([...POSITIONS.keys()])('%s agrees with GDAL', (code) => expectAsGdal(systemOfCode(code), code))

test.each(DIALECTS)('%s in the dialects of the OGC, with and without its codes', (code, wkt) => {
  expectAsGdal(systemOfPrj(wkt), code)
  expectAsGdal(systemOfPrj(wkt.replace(/,(AUTHORITY|ID)\[[^\]]*\]/g, '')), code)
})

test('a compound system is read as its horizontal part', () => {
  const [code, wkt] = DIALECTS.find(([code]) => code === 'EPSG:27700')!
  expectAsGdal(
    systemOfPrj(`COMPD_CS["Grid and height",${wkt},VERT_CS["ODN",VERT_DATUM["Newlyn",2005],UNIT["metre",1]]]`),
    code,
  )
})

test('ArcInfo keywords give State Plane in feet, and refuse what they do not cover', () => {
  expectAsGdal(
    systemOfPrj('Projection STATEPLANE\r\nFipszone 3104\r\nDatum NAD83\r\nZunits NO\r\nUnits FEET\r\n'),
    'EPSG:2263',
  )
  expect(() => systemOfPrj('Projection ALBERS\nDatum NAD83\nUnits METERS')).toThrow(/ArcInfo/)
})

test('a datum in no table gets a caution, and an edited .prj loses its code', () => {
  const { wkt } = entryOfNumber(27700)!
  expect(systemOfPrj(wkt).caution).toBeUndefined()
  expect(systemOfPrj(wkt.replace('D_OSGB_1936', 'D_Home_Made')).caution).toMatch(/D_Home_Made.*hundreds of metres/)
  expect(systemOfPrj(wkt.replace('400000.0', '0.0')).info).toEqual({ name: 'British National Grid' })
})

test.each([
  '27700',
  'epsg 27700',
  'urn:ogc:def:crs:EPSG::27700',
  'urn:ogc:def:crs:EPSG:6.6:27700',
  'http://www.opengis.net/def/crs/EPSG/0/27700',
])('%s is a code', (code) => {
  expect(systemOfCode(code).info.code).toBe('EPSG:27700')
})

test('a mangled .prj is read or refused, and never crashes', async () => {
  const texts = [...DIALECTS.map(([, wkt]) => wkt), entryOfNumber(2056)!.wkt]
  const scrap = fc.constantFrom('', '[', ']', '"', ',', '-', '0', '9e999', 'X[', '\0')
  await fc.assert(
    fc.property(fc.constantFrom(...texts), fc.nat(), fc.nat(30), scrap, (text, place, cut, insert) => {
      const at = place % text.length
      try {
        const toLonLat = systemOfPrj(text.slice(0, at) + insert + text.slice(at + cut)).toLonLatNear([1000, 1000])
        expect(Math.abs(transformPosition(toLonLat, [1000, 1000])[1]) > 90).toBe(false)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
      }
    }),
    { seed: 1, numRuns: 300 },
  )
  expect(() => systemOfPrj('A['.repeat(100_000))).toThrow(InputError)
})

describe('search', () => {
  test.each([
    ['27700', 27700],
    ['british grid', 27700],
    ['OSGB', 27700],
    ['wgs84', 4326],
    ['web mercator', 3857],
    ['utm 31n', 32631],
    ['NAD83 UTM 18N', 26918],
    ['long island feet', 2263],
    ['netherlands', 28992],
    ['lambert 93', 2154],
    ['2770', 2770],
    ['switzerl', 2056],
    ['latitude longitude', 4326],
  ])('"%s" finds %i first', (query, number) => {
    expect(searchCrs(query)[0].code).toBe(`EPSG:${number}`)
  })

  test('nothing typed gives the common systems, and nonsense gives none', () => {
    expect(searchCrs(' ')[0]).toEqual({ code: 'EPSG:4326', name: 'WGS 1984', area: 'World' })
    expect(searchCrs('qqq .*')).toEqual([])
  })
})

test('a shift of zeros on an old datum is no shift, and datums whose shifts disagree get a caution', () => {
  const withZeros = (wkt: string) => wkt.replace(/(SPHEROID\[[^\]]*\])/, '$1,TOWGS84[0,0,0,0,0,0,0]')
  const { wkt } = entryOfNumber(27700)!
  expectAsGdal(systemOfPrj(withZeros(wkt)), 'EPSG:27700')
  expect(systemOfPrj(withZeros(wkt).replace('D_OSGB_1936', 'D_Home_Made')).caution).toMatch(/^No shift/)
  for (const code of ['4307', '4270', '4248', '3906']) expect(systemOfCode(code).caution).toMatch(/^No precise shift/)
})

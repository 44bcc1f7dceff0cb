import { readFileSync } from 'node:fs'
import { fromArrayBuffer } from 'geotiff'
import Papa from 'papaparse'
import { describe, expect, test } from 'vitest'
import { channelsOf, COLOUR_NAMES } from '../../src-figures/palette.ts'
import { equalAreaPlane, gridPlane } from '../../src-main/contract/projection/plane.ts'
import { drawsCsv } from '../../src-main/export/csv.ts'
import { PAPER } from '../../src-main/export/figure/paper.ts'
import { fileNameOf, pathGiver } from '../../src-main/export/file-names.ts'
import { signedArea } from '../../src-main/geometry/rings.ts'
import { blockOf, square, surfaceOf } from '../renderer/samples.ts'
import { AWKWARD, exported, textOf } from './support.ts'

/** In UTM zone 18 N, 75° W 40° N lies at 500,000 m east and 4,427,757.22 m north. */
const UTM_18 = gridPlane({ lon0: -75, lat0: 0, scale: 0.9996, falseEasting: 500_000, falseNorthing: 0 })
const [EAST, NORTH] = [500_000, 4_427_757.22]
const geojson = async (figure: object) => JSON.parse(textOf(await exported(figure, 'geojson')))

describe('CSV', () => {
  const rowsOf = (file) => Papa.parse(textOf(file).trimEnd()).data

  test('keeps every digit, negative numbers and gaps, with no mark before plain ASCII', async () => {
    const block = blockOf('table', { a: [0.1 + 0.2, -1e-300, null], b: ['-3.5', 'x, "y"\nz', '+2'] })
    const file = await exported({ block }, 'csv')
    expect(textOf(file)).toBe('a,b\r\n0.30000000000000004,-3.5\r\n-1e-300,"x, ""y""\nz"\r\n,+2\r\n')
    expect(file.warnings).toEqual([])
  })

  test('disarms formulas in names and values, says so, and leaves other text as it is', async () => {
    const formulas = ['=1+1', '+A1', '-A1', '@SUM(A1)', ' =1', '＝1', '-2+3']
    const plain = [AWKWARD.markup, AWKWARD.scripts, 'a-b']
    const file = await exported(
      { block: blockOf('table', { '=name': [...formulas, 'a;=1', '\t=1', ...plain] }) },
      'csv',
    )
    expect(rowsOf(file).flat()).toEqual(["'=name", ...formulas.map((text) => `'${text}`), "a;'=1", "\t'=1", ...plain])
    expect([textOf(file)[0], file.warnings]).toEqual(['\ufeff', [expect.stringContaining('10 cells')]])
  })

  test('numbers draws by chain, also across the pieces of a long file', () => {
    const rows = rowsOf(drawsCsv({ chains: 2, quantities: [['b[1]', new Float64Array(120_000).map((_, i) => -i)]] }))
    expect([rows.length, rows[0], rows[60_000], rows[60_001]]).toEqual([
      120_001,
      ['.chain', '.iteration', '.draw', 'b[1]'],
      ['1', '60000', '60000', '-59999'],
      ['2', '1', '60001', '-60000'],
    ])
  })
})

describe('GeoTIFF', () => {
  const grid = { x0: EAST, y0: NORTH, dx: 10, dy: 20, across: 3, up: 2 }
  const block = surfaceOf(grid, {
    east: (x) => x - EAST,
    north: (x, y) => (x < EAST + 10 ? null : y > NORTH + 20 ? 2 : 1),
  })
  const imageOf = async ({ bytes }) => (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage()

  test('has a band for each layer, north at the top, and the projection of its plane', async () => {
    const image = await imageOf(await exported({ block, geography: { plane: UTM_18 } }, 'geotiff'))
    expect(image.getBoundingBox()).toEqual([EAST, NORTH, EAST + 30, NORTH + 40])
    expect((await image.readRasters()).map((band) => [...band].join())).toEqual(['5,15,25,5,15,25', 'NaN,2,2,NaN,1,1'])
    expect(image.getGeoKeys()).toMatchObject({
      GeographicTypeGeoKey: 4326,
      ProjCoordTransGeoKey: 1,
      ProjNatOriginLongGeoKey: -75,
      ProjFalseEastingGeoKey: 500_000,
      ProjScaleAtNatOriginGeoKey: 0.9996,
    })
  })

  test('off the globe claims no place on it, and can hold one layer', async () => {
    const file = await exported({ block, layer: 'north', geography: { plane: { unit: 'units' } } }, 'geotiff')
    const image = await imageOf(file)
    expect([image.getGeoKeys(), (await image.readRasters())[0][1], image.getSamplesPerPixel()]).toEqual([null, 2, 1])
    expect(file.warnings).toEqual([expect.stringContaining('not placed on the globe')])
    await expect(exported({ block, layer: 'up' }, 'geotiff')).rejects.toThrow('Choose from: east, north.')
  })
})

describe('GeoJSON', () => {
  test('puts points at their longitude and latitude, and keeps a row that has no place', async () => {
    const block = blockOf('points', { x: [EAST, null], y: [NORTH, null], [AWKWARD.formula]: [AWKWARD.markup, 2] })
    const { features, crs } = await geojson({ block, geography: { plane: UTM_18 } })
    expect([crs, ...features.map(({ geometry }) => geometry)]).toEqual([
      undefined,
      { type: 'Point', coordinates: [-75, 40] },
      null,
    ])
    expect(features[0].properties[AWKWARD.formula]).toBe(AWKWARD.markup)
  })

  test('winds regions by the right-hand rule, and keeps one whole across the antimeridian', async () => {
    const block = blockOf(
      'regions',
      { name: ['Reef'] },
      { shapes: [[[square(-2e4, 2e4).toReversed(), square(0, 1e3)]]] },
    )
    const { features } = await geojson({ block, geography: { plane: equalAreaPlane(180, 0) } })
    const [outer, hole] = features[0].geometry.coordinates[0]
    // A degree is 111.32 km along the equator and 110.57 km across it.
    expect(signedArea(outer)).toBeCloseTo((40 / 111.32) * (40 / 110.57), 4)
    expect(signedArea(hole)).toBeLessThan(0)
  })

  test('has contours at round levels, cut at the window, and off the globe says that it is', async () => {
    const block = surfaceOf({ x0: 0, y0: 0, dx: 1, dy: 1, across: 10, up: 10 }, { east: (x) => x })
    const { features, crs } = await geojson({
      block,
      geography: { plane: { unit: 'units' }, window: [[square(3, 7.2)]] },
    })
    expect(crs.properties.name).toMatch(/^LOCAL_CS/)
    expect(features.map(({ properties }) => properties.level)).toEqual([4, 6])
    const [line] = features[0].geometry.coordinates
    expect(new Set(line.map(([x]) => x))).toEqual(new Set([4]))
    expect([line[0][1], line.at(-1)[1]].sort()).toEqual([expect.closeTo(3, 5), expect.closeTo(7.2, 5)])
  })

  test('is refused for what is no map', async () => {
    await expect(exported({ block: blockOf('table', { a: [1] }) }, 'geojson')).rejects.toThrow('Choose from: csv.')
  })
})

test('file names keep the letters of any script and nothing that a disk would act on', () => {
  const titles = [AWKWARD.path, AWKWARD.scripts, 'nul', '..', '-a\0b\u202egnp.exe']
  expect(titles.map(fileNameOf)).toEqual(['up-CON', 'Ελλάδα-Москва-東京-مرحبا', 'nul_', 'export', 'a-b-gnp-exe'])
  expect(Buffer.byteLength(fileNameOf('𠀀'.repeat(300)))).toBeLessThan(240)
  const give = pathGiver()
  expect([give('K', 'csv'), give('k', 'csv'), give('k', 'svg')]).toEqual(['K.csv', 'k-2.csv', 'k.svg'])
})

test('exported figures have the colours of the light theme', () => {
  const theme = readFileSync(new URL('../../src-renderer/theme.css', import.meta.url), 'utf8')
  for (const name of COLOUR_NAMES) {
    const [, hex] = new RegExp(`--${name}: light-dark\\(#(\\w+)`).exec(theme)!
    expect(channelsOf(PAPER[name]), name).toEqual([...Buffer.from(hex, 'hex')])
  }
})

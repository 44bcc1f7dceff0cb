import { unzipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import type { WindowChoice } from '../../../src-main/contract/reading.ts'
import { signedArea } from '../../../src-main/geometry/rings.ts'
import { Window } from '../../../src-main/geometry/window.ts'
import { csv, input, read, textFile, windowOf } from './reading.ts'

const PLOT = csv('x,y', '1,1', '9,1', '5,5', '1,9', '10,5', '21,1')
const wkt = (...lines: string[]) => windowOf(textFile('window.wkt', ...lines))
const rectangle = (...bounds: [number, number, number, number]): WindowChoice => ({ kind: 'rectangle', bounds })
const insideOf = ({ records }: { records: { inside?: boolean }[] }) =>
  records.map(({ inside }) => Number(inside)).join('')

/** The area between two parallels over some degrees of longitude, from the authalic latitudes of WGS84. */
function zoneArea(south: number, north: number, degrees: number): number {
  const e = 0.0818191908426
  const q = (lat: number, s = Math.sin((lat * Math.PI) / 180)) =>
    (1 - e * e) * (s / (1 - (e * s) ** 2) + Math.atanh(e * s) / e)
  return (6378137 ** 2 * (q(north) - q(south)) * degrees * Math.PI) / 360
}

describe('windows round the points', () => {
  test.each([
    [undefined, 'assumed', 160],
    [{ kind: 'rectangle' }, 'rectangle', 160],
    [{ kind: 'hull' }, 'hull', 80],
  ] as const)('%j', async (window, origin, area) => {
    const { dataset, notice } = await read(PLOT, { window })
    expect(dataset.window).toMatchObject({ origin, area })
    expect(notice(/No study window was chosen/) !== undefined).toBe(origin === 'assumed')
  })

  test.each(['x,y', 'lon,lat'])('points on a line of %s have none', async (header) => {
    const line = csv(header, '10.1,50', '10.2,50', '10.3,50')
    expect((await read(line)).dataset.window).toBeUndefined()
    expect((await read(line, { window: { kind: 'hull' } })).problem).toMatchObject({
      setting: 'window',
      message: expect.stringMatching(/one line/),
    })
  })
})

describe('windows from files', () => {
  test('features are united, rings closed and wound, and the boundary is inside', async () => {
    const window = await wkt(
      'POLYGON ((0 0, 0 10, 6 10, 6 0))',
      'POLYGON ((6 0, 10 0, 10 10, 6 10, 6 0))',
      'POLYGON ((20 0, 22 0, 22 2, 20 2, 20 0))',
    )
    const result = await read(PLOT, { window })
    const { polygons, area } = result.dataset.window!
    expect(area).toBe(104)
    expect(polygons.map((rings) => rings.map(signedArea))).toEqual([[100], [4]])
    expect(insideOf(result)).toBe('111111')
    expect(result.notice(/not closed/)).toBeDefined()
  })

  test.each([
    [
      'marked holes',
      ['ring,hole,x,y', '1,0,0,0', '1,0,10,0', '1,0,10,10', '1,0,0,10', '2,1,4,4', '2,1,6,4', '2,1,6,6', '2,1,4,6'],
    ],
    [
      'closed rings and vertex numbers',
      ['id,x,y', '1,0,0', '2,10,0', '3,10,10', '4,0,10', '5,0,0', '6,4,4', '7,6,4', '8,6,6', '9,4,6'],
    ],
    ['rows of NA between rings', ['x,y', '4,4', '6,4', '6,6', '4,6', 'NA,NA', '0,0', '10,0', '10,10', '0,10']],
  ])('a table of vertices with %s', async (_, lines) => {
    const result = await read(PLOT, { window: await windowOf(csv(...lines)) })
    expect(result.dataset.window!.area).toBe(96)
    expect(insideOf(result)).toBe('110110')
  })

  test.each([
    ['POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))', /crosses itself near \(5, 5\)/],
    ['POLYGON ((0 0, 5 5, 10 10, 10 0, 5 5, 0 10, 0 0))', /crosses itself near \(5, 5\)/],
    ['POLYGON ((0 0, 1 1, 2 2, 0 0))', /encloses no area/],
    ['POINT (1 1)', /holds no polygon/],
  ])('%s is refused', async (text, message) => {
    await expect(wkt(text)).rejects.toThrow(message)
  })

  test('a file that is cut short is refused, and a whole .shp without its other files is taken', async () => {
    const files = Object.entries(unzipSync(input('s09-regions-holes.zip')[0].bytes))
    const [name, bytes] = files.find(([name]) => name.endsWith('.shp'))!
    const { dataset } = await read(input('p02-duplicates.csv'), { window: await windowOf([{ name, bytes }]) })
    expect(dataset.window!.area).toBe(2_620_000)
    await expect(windowOf([{ name, bytes: bytes.slice(0, -20) }])).rejects.toThrow(/might lack a part/)
  })

  test('a window that holds no point, or has its bounds backwards, is refused', async () => {
    expect((await read(PLOT, { window: rectangle(50, 50, 60, 60) })).problem?.message).toMatch(
      /none of the points.*\(50, 50\).*\(21, 9\)/,
    )
    expect((await read(PLOT, { window: rectangle(0, 10, 10, 0) })).problem?.message).toMatch(/xmin, ymin, xmax, ymax/)
  })
})

describe('windows on the globe', () => {
  test('a rectangle of degrees follows its parallels, and keeps the points on them for models too', async () => {
    const file = csv('lon,lat', '131.3,45', '137.77,27', '128,33.3', '145,45', '136,44.999', '136,45.001', '136,26.999')
    const result = await read(file, { window: rectangle(128, 27, 145, 45) })
    const { window, places } = result.dataset
    expect(insideOf(result)).toBe('1111100')
    expect(Array.from(places!.x, (x, i) => Number(new Window(window!).contains(x, places!.y[i]))).join('')).toBe(
      '1111100',
    )
    expect(window!.area / zoneArea(27, 45, 17)).toBeCloseTo(1, 5)
  })

  test('a rectangle in the feet of the file', async () => {
    const file = csv('x,y', '988400,211250', '990000,212000', '990001,212000')
    const result = await read(file, { crs: 'EPSG:2263', window: rectangle(980_000, 210_000, 990_000, 220_000) })
    expect(insideOf(result)).toBe('110')
    expect(result.dataset.window!.area / 3048 ** 2).toBeCloseTo(1, 4)
  })

  test('a window across the antimeridian is one piece, however it is written', async () => {
    const file = csv('lon,lat', '179.5,-17', '-179.5,-16.5', '178,-17')
    for (const window of [
      rectangle(179, -18, -179, -16),
      await wkt('POLYGON ((179 -18, -179 -18, -179 -16, 179 -16, 179 -18))'),
      await wkt(
        'MULTIPOLYGON (((179 -18, 180 -18, 180 -16, 179 -16, 179 -18)), ((-180 -18, -179 -18, -179 -16, -180 -16, -180 -18)))',
      ),
    ]) {
      const result = await read(file, { window })
      expect(insideOf(result)).toBe('110')
      expect(result.dataset.window!.polygons).toHaveLength(1)
      expect(result.dataset.window!.area / zoneArea(-18, -16, 2)).toBeCloseTo(1, 5)
    }
  })

  test('a polar cap has no seam', async () => {
    const file = csv('lon,lat', '0,90', '120,87', '-120,88', '10,84')
    for (const window of [rectangle(-180, 85, 180, 90), await wkt('POLYGON ((0 85, 120 85, -120 85, 0 85))')]) {
      const result = await read(file, { window })
      const { window: cap, places } = result.dataset
      expect(insideOf(result)).toBe('1110')
      expect(cap!.area / zoneArea(85, 90, 360)).toBeCloseTo(1, 4)
      expect(new Window(cap!).distanceToBoundary(places!.x[0], places!.y[0]) / 558_455).toBeCloseTo(1, 2)
    }
  })

  test.each([90, 60])('the whole globe to latitude %i is refused', async (lat) => {
    const { problem } = await read(csv('lon,lat', '20,10', '40,30', '30,-5'), {
      window: rectangle(-180, -lat, 180, lat),
    })
    expect(problem?.message).toMatch(/far side of the globe/)
  })

  test('degrees of no named system fit projected points, but metres do not fit degrees', async () => {
    const degrees = await wkt('POLYGON ((-1.55 53.79, -1.54 53.79, -1.54 53.81, -1.55 53.81, -1.55 53.79))')
    expect(
      insideOf(await read(csv('x,y', '430120,433870', '420000,433870'), { crs: 'EPSG:27700', window: degrees })),
    ).toBe('10')
    const { problem } = await read(csv('lon,lat', '-1.54,53.8'), {
      window: rectangle(430_000, 433_000, 431_000, 434_000),
    })
    expect(problem?.message).toMatch(/not in degrees/)
  })
})

describe('regions from a column of text', () => {
  const square = (x: number) => `"POLYGON ((${x} 0, ${x + 1} 0, ${x + 1} 1, ${x} 1, ${x} 0))"`

  test('repeated and missing identifiers are told apart, and rows without a polygon set aside', async () => {
    const file = csv('ward,geom', `a,${square(0)}`, `a,${square(1)}`, `,${square(2)}`, 'c,', 'd,"POLYGON ((0 0, 1"')
    const { records, notice } = await read(file, { as: 'regions', columns: { id: ['ward'] } })
    expect(records.map(({ id, area }) => [id, area])).toEqual([
      ['a (row 1)', 1],
      ['a (row 2)', 1],
      ['row 3', 1],
    ])
    expect(notice(/repeats a/)?.rows).toEqual([1, 2])
    expect(notice(/c has no outline and d has text that is not/)?.rows).toEqual([4, 5])
  })
})

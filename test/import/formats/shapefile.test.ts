import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { readTable } from '../../../src-main/import/formats/read-table.ts'
import {
  dbfFile,
  inputFiles,
  pointRecord,
  pointsOf,
  polygonRecord,
  read,
  rowsOf,
  said,
  SEEDED,
  shapesOf,
  shpFile,
  zip,
} from './support.ts'

const square = (x: number, y: number, side: number) => [
  [x, y],
  [x, y + side],
  [x + side, y + side],
  [x + side, y],
  [x, y],
]

describe('the input cases', () => {
  test('s01: loose files, with a null date and a null number', async () => {
    const table = await readTable(inputFiles('s01-state-plane-feet', 'events'), {})
    const loss = rowsOf(table).map((cells) => cells[table.names.indexOf('LOSS')])
    expect([loss.slice(1), pointsOf(table)[0], said(table)]).toEqual([['', '0'], [0, 988400, 211250], ''])
    expect(rowsOf(table)[0]).toContain('2023-02-14')
    expect(rowsOf(table)[2].join()).not.toMatch(/1899|0000-/)
    expect(table.crs).toEqual({ prj: expect.stringMatching(/^PROJCS/) })
  })

  test.each(['s02-mac-folder.zip', 's03-UPPER.ZIP'])('%s is one layer', async (name) => {
    const table = await readTable(inputFiles(name), {})
    expect([table.layers.length, pointsOf(table).length, said(table), 'prj' in table.crs!]).toEqual([1, 3, '', true])
  })

  test.each([
    ['cpg_1250', 'Łąka Żółta'],
    ['cpg_ansi_1251', 'Северный парк'],
    ['cpg_88591', 'Praça São João'],
    ['ldid_866', 'Южный мост'],
    ['bare_1252', 'Café Süd'],
    ['bare_utf8', 'Côte Rôtie'],
  ])('s06: %s', async (layer, text) => {
    const table = await readTable(inputFiles('s06-code-pages.zip'), { layer })
    expect([table.cell(0, 0), table.notices.length]).toEqual([text, layer === 'bare_1252' ? 1 : 0])
  })

  test('s07: layers, heights, measures and multipoints', async () => {
    const files = inputFiles('s07-z-m-multipoint.zip')
    const [{ choices }] = (await readTable(files, {})).questions
    const [z, m, multi] = await Promise.all(choices.map(({ answer }) => readTable(files, answer)))
    for (const table of [z, m])
      expect(pointsOf(table)).toEqual([
        [0, 24.94, 60.17],
        [1, 24.96, 60.18],
      ])
    expect(pointsOf(multi).map(([row]) => multi.cell(0, row))).toEqual(['1', '1', '1', '2'])
    await expect(readTable(files, { layer: 'other' })).rejects.toMatchObject({ setting: 'layer' })
  })

  test('s08: null and deleted records', async () => {
    const table = await readTable(inputFiles('s08-null-and-deleted.zip'), {})
    expect(rowsOf(table).flat()).toEqual(['1', '2', '4', '5'])
    expect(pointsOf(table).map(([row]) => row)).toEqual([0, 2, 3])
    expect(pointsOf(table)[1]).toEqual([2, 4.91, 52.35])
  })

  test('s09: a hole and two parts', async () => {
    const shapes = shapesOf(await readTable(inputFiles('s09-regions-holes.zip'), {}))
    expect(shapes.map((parts) => parts!.map((rings) => rings.length))).toEqual([[2], [1, 1], [1], [1]])
  })

  test.each([
    ['only_shp', 5, /no \.dbf file and no \.prj/],
    ['cut_short', 3, /ends early: only 3 of 5/],
    ['row_mismatch', 5, /5 shapes but .* 4 rows/],
  ])('s11: %s', async (name, count, message) => {
    const table = await readTable(inputFiles('s11-incomplete', name), {})
    expect([pointsOf(table).length, pointsOf(table)[0], rowsOf(table).length]).toEqual([count, [0, 10.74, 59.91], 5])
    expect(said(table)).toMatch(message)
  })
})

test('lines are refused, but do not hide the other layers', async () => {
  const lines = shpFile(3, [])
  await expect(read(lines, {}, 'roads.shp')).rejects.toThrow(/holds lines/)
  const table = await read(zip({ 'roads.shp': lines, 'sites.shp': shpFile(1, [pointRecord([1, 2])]) }))
  expect(table).toMatchObject({ rowCount: 1, layers: ['roads', 'sites'], questions: [{ setting: 'layer' }] })
})

test('the index is followed where editing has moved records', async () => {
  const shp = shpFile(
    1,
    [
      [9, 9],
      [3, 4],
      [1, 2],
    ].map(pointRecord),
  )
  const shx = Buffer.concat([shp.subarray(0, 100), Buffer.from(Int32Array.of(78, 10, 64, 10).buffer).swap32()])
  shx.writeInt32BE(shx.length / 2, 24)
  expect(pointsOf(await read(zip({ 'a.shp': shp, 'a.shx': shx })))).toEqual([
    [0, 1, 2],
    [1, 3, 4],
  ])
})

test('fields of a .dbf are written plainly', async () => {
  const fields: Parameters<typeof dbfFile>[0] = [
    ['n', 'N', 9],
    ['d', 'D', 8],
    ['l', 'L', 1],
    ['memo', 'M', 10],
  ]
  const table = await read(
    dbfFile(fields, [
      ['  100.000', '20230214', 'T', ''],
      ['*********', '00000000', '?', ''],
      ['-0,50', '', 'n', ''],
    ]),
    {},
    'a.dbf',
  )
  expect(rowsOf(table)).toEqual([
    ['100', '2023-02-14', 'TRUE'],
    ['', '', ''],
    ['-0.5', '', 'FALSE'],
  ])
  expect(said(table)).toMatch(/no \.shp[^]*"memo"/)
})

test('points and attributes come back', async () => {
  const coordinate = fc.double({ min: -1e7, max: 1e7, noNaN: true })
  const rows = fc.array(
    fc.tuple(coordinate, coordinate, fc.integer(), fc.string({ unit: fc.constantFrom(...'a é東*') })),
    { minLength: 1 },
  )
  const comesBack = fc.asyncProperty(rows, async (data) => {
    const shp = shpFile(
      1,
      data.map(([x, y]) => pointRecord([x, y])),
    )
    const dbf = dbfFile(
      [
        ['n', 'N', 12],
        ['text', 'C', 40],
      ],
      data.map(([, , n, text]) => [String(n), text]),
    )
    const table = await readTable(
      [
        { name: 'a.DBF', bytes: dbf },
        { name: 'a.shp', bytes: shp },
      ],
      {},
    )
    expect(pointsOf(table)).toEqual(data.map(([x, y], row) => [row, x, y]))
    expect(rowsOf(table)).toEqual(data.map(([, , n, text]) => [String(n), text.trim()]))
  })
  await fc.assert(comesBack, SEEDED)
})

test('rings find their parts in any order and winding', async () => {
  const touchingHole = [
    [0, 0],
    [1, 0.5],
    [0.5, 1],
    [0, 0],
  ]
  const bay = [
    [20, 0],
    [20, 9],
    [29, 9],
    [29, 8],
    [21, 8],
    [21, 0],
    [20, 0],
  ]
  // Land with two lakes, an island in one with a pond, and an islet within the box of a bay but outside it.
  const parts = [
    [square(0, 0, 10), square(2, 2, 6), touchingHole],
    [square(3, 3, 4), square(4, 4, 1)],
    [bay],
    [square(24, 2, 1)],
  ]
  const rings = parts.flat()
  const key = (ring: number[][]) => [...new Set(ring.map(String))].sort().join(' ')
  const outline = (shape: number[][][][]) =>
    shape.map(([outer, ...holes]) => [key(outer), ...holes.map(key).sort()].join(' - ')).sort()
  const shuffled = fc.shuffledSubarray(rings, { minLength: rings.length })
  const isGrouped = fc.asyncProperty(shuffled, fc.subarray(rings), async (order, reversed) => {
    const record = polygonRecord(order.map((ring) => (reversed.includes(ring) ? ring.toReversed() : ring)))
    expect(outline(shapesOf(await read(shpFile(5, [record])))[0]!)).toEqual(outline(parts))
  })
  await fc.assert(isGrouped, { ...SEEDED, numRuns: 100 })
})

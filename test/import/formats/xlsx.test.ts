import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { readTable } from '../../../src-main/import/formats/read-table.ts'
import { inputFiles, read, rowsOf, said, SEEDED, workbookParts, zip, type SheetCell } from './support.ts'

const workbook = (...args: Parameters<typeof workbookParts>) => zip(workbookParts(...args))
const DATA = [
  ['x', 'y'],
  [1, 2],
  [3, 4],
]

test('t16: second sheet, names in row 3, typed and untyped cells', async () => {
  const table = await readTable(inputFiles('t16-workbook.xlsx'), {})
  expect(table).toMatchObject({
    format: 'xlsx',
    sheets: ['Notes', 'Incidents'],
    decided: { sheet: 'Incidents', headerRow: 3 },
  })
  expect(rowsOf(table)[0]).toEqual([
    '0041',
    '2023-03-10 18:30:00',
    '2023-03-11',
    '07:00:00',
    '53.4794',
    '-2.2453',
    '120',
  ])
  expect(rowsOf(table).map((cells) => cells[6])).toEqual(['120', '45.5', '', '300'])
  expect([table.cell(1, 1), table.cell(3, 2)]).toEqual(['2023-03-12 02:30:00', '00:00:00'])
  expect([table.isTypedNumber!(4, 0), table.isTypedNumber!(4, 2)]).toEqual([true, false])
  expect(said(table)).toMatch(/"Incidents" was read[^]*G6/)
})

test('t17: the 1904 date system', async () => {
  const table = await readTable(inputFiles('t17-1904-dates.xlsx'), {})
  expect([table.rowCount, table.cell(1, 0), said(table)]).toEqual([3, '2021-08-06 19:00:00', ''])
})

test.each<[SheetCell, string]>([
  [[45078, 'dd/mm/yyyy'], '2023-06-01'],
  [[45078.75, 'dd/mm/yyyy'], '2023-06-01 18:00:00'],
  [[45078, '[$-409]m/d/yy\\ h:mm\\ AM/PM;@'], '2023-06-01 00:00:00'],
  [[45078.9999999, 'yyyy-mm-dd hh:mm:ss.000'], '2023-06-02 00:00:00'],
  [[45078.75, 'h:mm'], '2023-06-01 18:00:00'],
  [[45078, 'mmm'], '2023-06-01'],
  [[59, 'd-mmm'], '1900-02-28'],
  [[61, 'd-mmm'], '1900-03-01'],
  [[0.708333333, 'h:mm AM/PM'], '17:00:00'],
  [[1, 'hh:mm'], '24:00:00'],
  [[1.5, '[h]:mm'], '36:00:00'],
  [[12.5, '0.0 "days"'], '12.5'],
  [[12.5, '[Red][>5]0.0\\m'], '12.5'],
  [[12.5, '0.00E+00'], '12.5'],
  [[12.5, 'General" h"'], '12.5'],
  [[41, '0000'], '0041'],
  [{ xml: 't="b"><v>1</v>' }, 'TRUE'],
  [{ xml: 't="str"><f>A1&amp;"x"</f><v>a&lt;b_x000A_c</v>' }, 'a<b\nc'],
  [{ xml: 't="d"><v>2023-06-01T18:00:00Z</v>' }, '2023-06-01 18:00:00'],
  [{ xml: 't="inlineStr"><is><r><t>東</t></r><r><t><![CDATA[京]]></t></r><rPh><t>トウ</t></rPh></is>' }, '東京'],
])('the cell %j is %s', async (cell, text) => {
  expect((await read(workbook({ a: [...DATA, [5, cell]] }))).cell(1, 2)).toBe(text)
})

test('formulas without values, hidden rows and merged cells are reported', async () => {
  const parts = workbookParts({ a: [...DATA, [5, { xml: '><f>1+1</f><v/>' }]] })
  parts['xl/s0.xml'] = parts['xl/s0.xml']
    .replace('<row r="3"', '$& hidden="1"')
    .replace('</sheetData>', '$&<mergeCells><mergeCell ref="A2:A3"/></mergeCells>')
  expect(said(await read(zip(parts)))).toMatch(/without their values.*B4[^]*hidden.*\(3\)[^]*A2:A3/)
})

test('like sheets raise a question; notes and hidden sheets do not', async () => {
  const twins = workbook({ north: DATA, south: [...DATA, [5, 6]] })
  expect((await read(twins)).questions[0].choices.map(({ answer }) => answer)).toEqual([
    { sheet: 'north' },
    { sheet: 'south' },
  ])
  expect(await read(twins, { sheet: 'South' })).toMatchObject({ rowCount: 3, questions: [] })
  await expect(read(twins, { sheet: 'west' })).rejects.toMatchObject({ setting: 'sheet' })
  const sheets = {
    empty: [],
    'Read me': [
      ['Made in', 2023],
      ['Rows', 2],
    ],
    old: DATA,
    data: DATA,
  }
  expect(await read(workbook(sheets, { hidden: 'old' }))).toMatchObject({ decided: { sheet: 'data' }, questions: [] })
})

test('a table that starts at B3 and ends in totals', async () => {
  const table = await read(workbook({ a: [['Report'], [], ...[...DATA, ['Total', 6]].map((cells) => ['', ...cells])] }))
  expect([table.names, ...rowsOf(table)]).toEqual(DATA.map((cells) => cells.map(String)))
  expect(said(table)).toMatch(/sheet row 1 above[^]*sheet row 6 as totals/)
})

test('numbers, texts and times come back in both date systems', async () => {
  const second = fc.integer({ min: -2_000_000_000, max: 4_000_000_000 })
  const rows = fc.array(
    fc.tuple(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.string({ unit: 'grapheme' }), second),
    { minLength: 1 },
  )
  const comesBack = fc.asyncProperty(rows, fc.boolean(), async (data, is1904) => {
    const serial = (seconds: number): SheetCell => [seconds / 86_400 + (is1904 ? 24_107 : 25_569), 'yyyy-mm-dd hh:mm']
    const cells = data.map(([number, text, seconds]) => [number, text, serial(seconds)])
    const table = await read(workbook({ a: [['n', 'text', 'when'], ...cells] }, { is1904 }))
    const stamp = (seconds: number) => new Date(1000 * seconds).toISOString().slice(0, 19).replace('T', ' ')
    expect(rowsOf(table)).toEqual(data.map(([number, text, seconds]) => [String(number), text.trim(), stamp(seconds)]))
  })
  await fc.assert(comesBack, { ...SEEDED, numRuns: 100 })
})

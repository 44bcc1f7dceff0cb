import { gzipSync } from 'node:zlib'
import * as fc from 'fast-check'
import { unzipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../../src-main/contract/errors.ts'
import type { SourceFile } from '../../../src-main/contract/reading.ts'
import { readTable } from '../../../src-main/import/formats/read-table.ts'
import { MAX_COLUMNS, MAX_ROW_LENGTH, MAX_SOURCE_BYTES, MAX_ZIP_ENTRIES } from '../../../src-main/import/limits.ts'
import { inputFiles, read, rowsOf, SEEDED, workbookParts, zip } from './support.ts'

const CSV = 'x,y\n1,2\n'
const latin1 = (text: string) => Buffer.from(text, 'latin1')
const refusal = async (table: Promise<unknown>) => {
  const error = await table.then(
    () => undefined,
    (error) => error,
  )
  expect(error).toBeInstanceOf(InputError)
  return error.message
}

/** Changes a field of the first entry in a zip's directory. */
function withDirectoryField(archive: Buffer, offset: number, value: number) {
  archive.writeUInt32LE(value, archive.indexOf('PK\x01\x02') + offset)
  return archive
}

describe('archives', () => {
  test.each([
    ['zip', zip({ 'README.txt': 'Hello', 'a/data.csv': CSV, '__MACOSX/a/._data.csv': '\0' })],
    ['gzip', gzipSync(CSV)],
    ['joined gzip', Buffer.concat([gzipSync('x,y\n'), gzipSync('1,2\n')])],
    [
      'zipped workbook',
      zip({
        'a.xlsx': zip(
          workbookParts({
            a: [
              ['x', 'y'],
              [1, 2],
            ],
          }),
        ),
      }),
    ],
    ['zipped GeoJSON', zip({ 'a.json': '{"type": "Feature", "properties": {"x": 1, "y": 2}}' })],
  ])('%s, whatever its name', async (_, bytes) => {
    const table = await read(bytes, {}, 'data.xls')
    expect([table.names, rowsOf(table), table.questions]).toEqual([['x', 'y'], [['1', '2']], []])
  })

  test('files of one name in two folders are two layers', async () => {
    const archive = zip({ '2022/a.csv': CSV, '2023/a.csv': `${CSV}3,4\n` })
    expect((await read(archive)).layers).toEqual(['2022/a.csv', '2023/a.csv'])
    expect((await read(archive, { layer: '2023/a.csv' })).rowCount).toBe(2)
  })
})

test.each([
  [latin1('\xd0\xcf\x11\xe0\xa1\xb1'), /\.xls.*save it as \.xlsx/],
  [Buffer.concat([latin1('\xd0\xcf\x11\xe0'), Buffer.from('EncryptedPackage', 'utf16le')]), /password/],
  [zip({ 'META-INF/manifest.xml': '', 'content.xml': '' }), /\.ods/],
  [latin1(`${'SQLite format 3'.padEnd(68, '\0')}GPKG`), /GeoPackage.*shapefile or GeoJSON/],
  [latin1('<?xml version="1.0"?>\n<kml>'), /KML/],
  [latin1('<html><table>'), /web page/],
  [latin1('%PDF-1.7'), /PDF/],
  [latin1('\x89PNG\r\n'), /image/],
  [Buffer.from(Array.from({ length: 999 }, (_, at) => (at * 37) % 256)), /not text/],
  [latin1(' \n'), /empty/],
  [zip({}), /None of the files/],
  [withDirectoryField(zip({ 'a.csv': CSV }), 8, 1), /password/],
  [withDirectoryField(zip({ 'a.csv': CSV }), 16, 1), /damaged/],
  [zip({ 'a.zip': zip({ 'b.zip': zip({ 'c.zip': zip({ 'd.csv': CSV }) }) }) }), /within archives/],
])('refusal %#: %2$s', async (bytes, message) => {
  expect(await refusal(read(bytes))).toMatch(message)
})

describe('limits', () => {
  test('size, before a byte is read', async () => {
    expect(await refusal(read(new Uint8Array(MAX_SOURCE_BYTES + 1)))).toMatch(/1,200 MB/)
  })

  test('columns', async () => {
    const row = (count: number) => `${Array(count).fill('1').join()}\n`
    expect((await read(row(MAX_COLUMNS))).names).toHaveLength(MAX_COLUMNS)
    expect(await refusal(read(row(MAX_COLUMNS + 1)))).toMatch(/5,000 columns/)
    const parts = workbookParts({ a: [[1]] })
    expect(await refusal(read(zip({ ...parts, 'xl/s0.xml': parts['xl/s0.xml'].replace('A1', 'XFD1') })))).toMatch(
      /columns/,
    )
  })

  test('the length of a row', async () => {
    expect((await read(`x,y\n1,"${'a, b '.repeat(100_000)}c"\n2,d\n`)).cell(1, 0)).toHaveLength(500_001)
    expect(await refusal(read(`x,y\n1,${'a'.repeat(MAX_ROW_LENGTH)}`))).toMatch(/characters in one row/)
  })

  test('nesting', async () => {
    expect(await refusal(read('{"a":'.repeat(100_000)))).toMatch(/nesting/)
  })

  test('entries', async () => {
    const archive = zip({ 'a.csv': CSV })
    archive.writeUInt16LE(MAX_ZIP_ENTRIES + 1, archive.length - 12)
    expect(await refusal(read(archive))).toMatch(/10,000 files/)
  })

  test('expansion, whether the size is declared truly or not', async () => {
    const member = gzipSync(Buffer.alloc(2 ** 22, '1'))
    expect(await refusal(read(Buffer.concat(Array(10).fill(member))))).toMatch(/unpacks to more/)
    for (const files of [{ 'a.csv': CSV.repeat(1000) }, workbookParts({ a: [[1]] })]) {
      expect(await refusal(read(withDirectoryField(zip(files), 24, 4e9)))).toMatch(/unpacks to more/)
      expect(await refusal(read(withDirectoryField(zip(files), 24, 10)))).toMatch(/damaged/)
    }
  })
})

describe('mangled files give a table or an InputError', () => {
  const unzipped = (name: string) =>
    Object.entries(unzipSync(inputFiles(name)[0].bytes)).map(([name, bytes]) => ({ name, bytes }))
  const asGiven = (files: SourceFile[]) => files
  const rezipped = (files: SourceFile[]) => [
    { name: 'a', bytes: zip(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]))) },
  ]
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 255, ...latin1('"\n,[{<>/9(')))
  const edit = fc.record({
    file: fc.nat(),
    at: fc.nat(),
    removed: fc.constantFrom(0, 1, 1, 1, 4, 1e9),
    added: fc.array(byte, { maxLength: 4 }),
    keepsLength: fc.boolean(),
  })

  test.each<[string, SourceFile[], typeof asGiven]>([
    ['text', inputFiles('t15-untidy-report.csv'), asGiven],
    ['UTF-16', inputFiles('t11-utf16-tabs.txt'), asGiven],
    ['aligned text', inputFiles('p04-plot-metres.txt'), asGiven],
    ['GeoJSON', inputFiles('s12-regions.geojson'), asGiven],
    ['WKT', [{ name: 'a', bytes: latin1('SRID=4326;MULTIPOLYGON (((0 0, 1 0, 1 1)))\nPOINT Z (1 2 3)\n') }], asGiven],
    ['zip', inputFiles('s08-null-and-deleted.zip'), asGiven],
    ['gzip', [{ name: 'a', bytes: gzipSync(CSV) }], asGiven],
    ['points', inputFiles('s01-state-plane-feet', 'events'), asGiven],
    ['polygons', unzipped('s09-regions-holes.zip'), asGiven],
    ['the parts of a workbook', unzipped('t16-workbook.xlsx'), rezipped],
  ])('%s', async (_, originals, pack) => {
    const survives = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
      const files = originals.map((file) => ({ ...file }))
      for (const { file, at, removed, added, keepsLength } of edits) {
        const target = files[file % files.length]
        const start = at % (target.bytes.length + 1)
        const end = start + (keepsLength ? added.length : removed)
        target.bytes = Buffer.concat([target.bytes.subarray(0, start), Buffer.from(added), target.bytes.subarray(end)])
      }
      const table = await readTable(pack(files), {}).catch((error) => void expect(error).toBeInstanceOf(InputError))
      if (!table) return
      expect(new Set(table.names.filter(Boolean)).size).toBe(table.names.length)
      expect(
        rowsOf(table)
          .flat()
          .filter((cell) => cell !== cell.trim()),
      ).toEqual([])
    })
    await fc.assert(survives, SEEDED)
  })
})

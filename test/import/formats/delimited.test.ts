import * as fc from 'fast-check'
import iconv from 'iconv-lite'
import Papa from 'papaparse'
import { describe, expect, test } from 'vitest'
import { readTable } from '../../../src-main/import/formats/read-table.ts'
import { split } from '../../../src-main/import/formats/split.ts'
import { inputFiles, read, rowsOf, said, SEEDED } from './support.ts'

/** Names and rows on one line: "a|b / 1|2". */
async function sketch(text: string, reading = {}) {
  const table = await read(text, reading)
  return [table.names, ...rowsOf(table)].map((cells) => cells.join('|')).join(' / ')
}

describe('the input cases', () => {
  test('t10: separator line, Windows-1252', async () => {
    const table = await readTable(inputFiles('t10-semicolon-1252.csv'), {})
    expect([table.rowCount, table.names.length, table.names[6]]).toEqual([4, 7, 'Schaden (€)'])
    expect(table.cell(1, 0)).toBe('Mühlenweg')
    expect(table.notices[0]).toMatchObject({ setting: 'encoding' })
  })

  test('t11: UTF-16 with tabs', async () => {
    const table = await readTable(inputFiles('t11-utf16-tabs.txt'), {})
    expect([table.rowCount, table.cell(0, 0), table.cell(3, 0), said(table)]).toEqual([3, 'Łąkowa', '51,7592', ''])
  })

  test('t15: untidy report', async () => {
    const table = await readTable(inputFiles('t15-untidy-report.csv'), {})
    expect(table.decided.headerRow).toBe(4)
    expect(table.names).toEqual(['id', 'start', 'end', 'note', 'note (2)'])
    const notes = ['rear door, forced', 'two lines:\nwindow and shed', '24" screen taken', '', 'said "about ten"']
    expect(rowsOf(table).map((cells) => cells[3])).toEqual(notes)
    expect(said(table)).toMatch(/lines 1 and 2 above[^]*line 13 as totals/)
  })

  test('p04: aligned with spaces', async () => {
    const table = await readTable(inputFiles('p04-plot-metres.txt'), {})
    expect([table.rowCount, table.names, rowsOf(table)[2]]).toEqual([5, ['x', 'y', 'diam'], ['7.60', '6.10', 'NA']])
  })
})

describe('layouts', () => {
  const XY = 'x|y / 1|2 / 3|4'
  const ABC = 'id|x|y / a|1|2 / b|3|4'
  // Text, its reading, and what must be said of it; null where nothing may be said.
  const cases: [string, string, string, RegExp | null][] = [
    ['CR line ends and Ctrl-Z', 'x,y\r1,2\r3,4\r\x1a', XY, null],
    ['blank rows', '\nx,y\n1,2\n\n  \n,\n3,4\n,\n', XY, null],
    ['empty outer columns', ',,\n,x,y,\n,1,2,\n,3,4,\n', XY, null],
    ['a separator after rows only', 'x,y\n1,2,\n3,4,\n', XY, null],
    ['spaces around quotes', 'x, "y"\n1, "2" \n3, 4\n', XY, null],
    ['pipes', 'x|y\n1|2\n3|4', XY, null],
    ['a Markdown table', '| x | y |\n|---|--:|\n| 1 | 2 |\n| 3 | 4 |\n', XY, /line 2/],
    ['a database printout', ' x | y \n---+---\n 1 | 2\n 3 | 4\n(2 rows)\n', XY, /line 5/],
    ['a code fence', '```csv\nx,y\n1,2\n3,4\n```\n', XY, /line 1[^]*line 5/],
    ['padded titles', 'Report,,\n,,\nid,x,y\na,1,2\nb,3,4\n', ABC, /line 1 above/],
    ['a padded title over two columns', 'Report,\nx,y\n1,2\n3,4\n', XY, /line 1 above/],
    ['a title with commas', 'Thefts, Leeds, West, 2023\nid;x;y\na;1;2\nb;3;4\n', ABC, /line 1 above/],
    ['a title as wide as the table', 'Thefts, Leeds\n\nx,y\n1,2\n3,4\n', XY, /line 1 above/],
    ['details of the export', 'Source:,Police\nYear:,2023\nRows:,2\nx,y\n1,2\n3,4\n', XY, /lines 1, 2 and 3/],
    [
      'details without colons',
      'Site,North\nYear,2023\nPlot,7\n\nid,x\na,1\nb,3\n',
      'id|x / a|1 / b|3',
      /lines 1, 2 and 3/,
    ],
    ['comments', '# From: a, b\n# On: 1, 2\nx,y\n1,2\n# checked\n3,4\n', XY, /lines 1 and 2[^]*line 5/],
    ['names in a comment', '# plot 7\n# x y\n1 2\n3 4\n', XY, /line 1 above/],
    ['a column named #', '#,y\n#1,2\n#3,4\n', '#|y / #1|2 / #3|4', null],
    ['data that start with #', 'tag,y\n#a,2\n#N/A,4\n', 'tag|y / #a|2 / #N/A|4', null],
    ['groups above the names', 'Details,Values,\nid,x,y\na,1,2\nb,3,4\n', ABC, /line 1 above/],
    [
      'groups over repeated names',
      'id,Start,,End,\n,date,time,date,time\n1,2,3,4,5\n6,7,8,9,0\n',
      'id|Start date|Start time|End date|End time / 1|2|3|4|5 / 6|7|8|9|0',
      /lines 1 and 2/,
    ],
    ['units', 'id,x,y\n,(m),-\na,1,2\nb,3,4\n', ABC, /line 2 as units/],
    ['totals', 'id,x,y\na,1,2\nb,3,4\nTotal,4,6\n\nSource: police\n', ABC, /line 6 as notes[^]*line 4 as totals/],
    ['subtotals', 'x,y\n1,2\nSubtotal,2\n3,4\nGrand Total,6\n', XY, /lines 3 and 5/],
    ['subtotals among labels', 'id,x,y\na,1,2\nWest Total,1,2\nb,3,4\nGrand total,4,6\n', ABC, /lines 3 and 5/],
    ['labels that resemble totals', 'id,x\nSomme,1\nSUM159,2\n', 'id|x / Somme|1 / SUM159|2', null],
    ['doubled line ends', 'id,x\r\r\na,lost\r\r\nb,1\r\r\nc,2\r\r\n', 'id|x / a|lost / b|1 / c|2', /row 1/],
    ['separators and quotes inside quotes', 'a,x\n"\n;""",0\n;,0\n', 'a|x / ;"|0 / ;|0', null],
    [
      'another separator in every row',
      'Report\na,x\n;a,0\n";\n;""",0\n;,0\n',
      'a|x / ;a|0 / ;\n;"|0 / ;|0',
      /line 1 above/,
    ],
    ['Total as a value', 'op,t\nTotal,1\nPartial,2\nTotal,3\n', 'op|t / Total|1 / Partial|2 / Total|3', /kept/],
    ['a last row with only its label', 'id,x,y\na,1,2\nAnn Lee,,\n', 'id|x|y / a|1|2 / Ann Lee||', null],
    ['a last row that is not known', 'x,y\n1,2\n3,4\nnot known,\n', 'x|y / 1|2 / 3|4 / not known|', null],
    ['words in the first row', 'x,y\nunknown,unknown\n1,2\n3,4\n', 'x|y / unknown|unknown / 1|2 / 3|4', null],
    ['missing values in the first row', 'x,y\n(null),(null)\n1,2\n', 'x|y / (null)|(null) / 1|2', null],
    ['repeated names', 'x,y\n1,2\n\ufeffx,y\n3,4\n', XY, /line 3 as a repeat/],
    ['years as names', 'area,2019,2020\na,1,2\nb,3,4\n', 'area|2019|2020 / a|1|2 / b|3|4', null],
    ['one year as a name', 'area,2019\na,1\nb,3\n', 'area|2019 / a|1 / b|3', null],
    [
      'numbers among the names',
      'id,x,y,0,1,2,3\n1,1,1,1,1,1,1\n2,2,2,2,2,2,2\n',
      'id|x|y|0|1|2|3 / 1|1|1|1|1|1|1 / 2|2|2|2|2|2|2',
      null,
    ],
    ['only words', 'name,kind\nAnn,a\nBo,b\n', 'name|kind / Ann|a / Bo|b', null],
    ['only names', 'x,y\n', 'x|y', null],
    ['no names', '1,2\n3,4\n', 'Column 1|Column 2 / 1|2 / 3|4', /No column names/],
    ['no names, spaces', '1.5 2\n3 4\n', 'Column 1|Column 2 / 1.5|2 / 3|4', /No column names/],
    [
      'no names, words later',
      'a,1,2\nb,3,4\nc,lost,gone\nd,5,6\n',
      'Column 1|Column 2|Column 3 / a|1|2 / b|3|4 / c|lost|gone / d|5|6',
      /No column/,
    ],
    ['no names, decimal commas', '1,5;2,5\n3,5;4\n', 'Column 1|Column 2 / 1,5|2,5 / 3,5|4', /No column names/],
    ['R row labels', '"x" "y"\n"1" 1 "a b"\n"2" 3 "c"\n', 'Column 1|x|y / 1|1|a b / 2|3|c', /row label/],
    ['R row labels, one column', '"x"\n"1" 5\n"2" 3\n', 'Column 1|x / 1|5 / 2|3', /row label/],
    ['R write.csv, one column', '"","x"\n"1",5\n"2",3\n', 'Column 1|x / 1|5 / 2|3', null],
    ['leading zeros kept for Excel', 'id,y\n="0041",2\n"=""007""",4\n', 'id|y / 0041|2 / 007|4', null],
    ['short rows', 'id,x,y\na,1\nb,3,4\n', 'id|x|y / a|1| / b|3|4', /fewer cells.*row 1/],
    ['long rows', 'x,y\n1,2\n3,4,5\n6,7\n', 'x|y|Column 3 / 1|2| / 3|4|5 / 6|7|', /more cells.*row 2/],
    [
      'a long row with a separator after it',
      'id,note,end\n1,a,\n2,b,c,\n3,d,5\n',
      'id|note|end / 1|a| / 2|b|c / 3|d|5',
      /more cells.*row 2/,
    ],
    ['an unclosed quote', 'x,n\n1,"a\n2,b\n3,"c"\n', 'x|n / 1|"a / 2|b / 3|c', /line 2 opens a cell but/],
    [
      'a quote closed rows later',
      'x,n\n1,"a\n2,b\n3,24"\n4,d\n',
      'x|n / 1|a\n2,b\n3,24 / 4|d',
      /line 2 .*look like rows/,
    ],
    ['quotes not doubled', 'x,n\n1,"a "b" c, d"\n2,"big" one\n', 'x|n / 1|a "b" c, d / 2|"big" one', /line 3/],
    ['one column', 'weight\n1.5\n2\n', 'weight / 1.5 / 2', null],
    ['one column, decimal commas', 'weight\n1,5\n2,25\n3,5\n', 'weight / 1,5 / 2,25 / 3,5', null],
    ['one column, decimal commas, a long name', 'body weight\n1,5\nNA\n3\n', 'body weight / 1,5 / NA / 3', null],
    [
      'one column of times',
      'start time\n2023-01-01 18:00\n2023-01-02 19:00\n',
      'start time / 2023-01-01 18:00 / 2023-01-02 19:00',
      null,
    ],
    ['one column of places', 'place\n(41.8, -87.6)\n(41.9, -87.7)\n', 'place / (41.8, -87.6) / (41.9, -87.7)', null],
    ['one column of addresses', 'address\n12 High St\n14 Low Rd\n', 'address / 12 High St / 14 Low Rd', null],
    ['one column of spelled dates', 'date\nMarch 1, 2023\nMay 2, 2023\n', 'date / March 1, 2023 / May 2, 2023', null],
    ['one column of marked times', 'weeks\n4\n7 +\n15.5 +\n', 'weeks / 4 / 7 + / 15.5 +', null],
    ['spaces with decimal commas', 'x y\n1,5 2,5\n3,5 4,5\n', 'x|y / 1,5|2,5 / 3,5|4,5', null],
    ['aligned, with a title', 'Plot 7 in May\n\nid   x   y\na    1   2\nb    3   4\n', ABC, /line 1 above/],
    ['aligned, with an empty cell', 'id   x   y\na        2\nb    3   4\n', 'id|x|y / a||2 / b|3|4', null],
    [
      'aligned, with spaces in cells',
      'id  start             tree kind\n1   2023-01-01 18:00  red oak\n2   2023-01-02 19:00  ash\n',
      'id|start|tree kind / 1|2023-01-01 18:00|red oak / 2|2023-01-02 19:00|ash',
      null,
    ],
    [
      'aligned, with as many words as names',
      'start time        x\n2023-01-01 18:00  1\n2023-01-02 19:00  2\n',
      'start time|x / 2023-01-01 18:00|1 / 2023-01-02 19:00|2',
      null,
    ],
    ['tabs with commas in names and cells', 'x, m\ty, m\n1,5\t2,5\n3,5\t4,5\n', 'x, m|y, m / 1,5|2,5 / 3,5|4,5', null],
    ['commas with semicolons in cells', 'id,tags\n1,a;b\n2,c;d\n', 'id|tags / 1|a;b / 2|c;d', null],
    [
      'ragged semicolons, decimal commas',
      'x;y;note\n1,5;2\n3,5;4;a\n5,5;6\n',
      'x|y|note / 1,5|2| / 3,5|4|a / 5,5|6|',
      /fewer/,
    ],
  ]
  test.each(cases)('%s', async (_, text, expected, message) => {
    expect(await sketch(text)).toBe(expected)
    const table = await read(text)
    expect(said(table)).toMatch(message ?? /^$/)
    expect(await sketch(text, table.decided)).toBe(expected)
  })

  test('a long preamble of comments', async () => {
    expect(await sketch(`${'# a remark, and more\n'.repeat(500)}x,y\n1,2\n3,4\n`)).toBe(XY)
  })

  test('decimal commas that are also the separator raise a question', async () => {
    expect((await read('x,y\n1,5,2,5\n3,5,4,5\n')).questions).toMatchObject([{ setting: 'headerRow' }])
  })

  test('joined tables with their columns in different orders are refused', async () => {
    await expect(read('x,y\n1,2\ny,x\n4,3\n')).rejects.toThrow(/line 3 in another order/)
  })

  test('the analyst can set the header and the separator', async () => {
    expect(await sketch('a,b\nx,y\n1,2\n3,4\n', { headerRow: 2 })).toBe(XY)
    expect(await sketch('x,y\n1,2\n', { headerRow: 0 })).toBe('Column 1|Column 2 / x|y / 1|2')
    expect(await sketch('x:y\n1:2\n3:4', { delimiter: ':' })).toBe(XY)
    await expect(read('x,y\n1,2\n', { headerRow: 9 })).rejects.toMatchObject({ setting: 'headerRow' })
    await expect(read('x,y\n1,2\n', { delimiter: '::' })).rejects.toMatchObject({ setting: 'delimiter' })
  })

  test('names stay unique and are only text', async () => {
    expect((await read('a,a,a (2),__proto__,\n1,2,3,4,5\n')).names).toEqual([
      'a',
      'a (3)',
      'a (2)',
      '__proto__',
      'Column 5',
    ])
  })
})

describe('encodings', () => {
  // Long enough to be decoded in two pieces.
  const words = 'Łąka 東京 😀'.repeat(70)
  const text = `name,x\r${`${words},1\r`.repeat(1000)}`
  const marked = ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'].flatMap((name) =>
    [true, false].map((addBOM) => [name, addBOM] as const),
  )
  test.each(marked)('%s, with a mark: %s', async (encoding, addBOM) => {
    const table = await read(iconv.encode(text, encoding as 'utf8', { addBOM }))
    expect([table.names, table.rowCount, table.decided.encoding, said(table)]).toEqual([
      ['name', 'x'],
      1000,
      encoding,
      '',
    ])
    expect(new Set(rowsOf(table).flat())).toEqual(new Set([words, '1']))
  })

  test('a chosen encoding, even one whose letters contain the separator', async () => {
    const bytes = iconv.encode('name|x\nポスト|1\n', 'shift_jis')
    expect(rowsOf(await read(bytes, { encoding: 'shift_jis' }))).toEqual([['ポスト', '1']])
    await expect(read(bytes, { encoding: 'base64' })).rejects.toMatchObject({ setting: 'encoding' })
  })

  test('one stray byte does not garble the rest of UTF-8', async () => {
    const table = await read(Buffer.concat([Buffer.from('name,x\nŁąka,1\nZo'), Buffer.of(0xeb), Buffer.from(',2\n')]))
    expect([table.cell(0, 0), table.cell(0, 1), table.notices[0].setting]).toEqual(['Łąka', 'Zoë', 'encoding'])
  })

  test('shared memory is read, left as it was, and progress rises to 1', async () => {
    const original = Buffer.from(`x,y\n${'1.5,2.5\n'.repeat(300_000)}`)
    const bytes = new Uint8Array(new SharedArrayBuffer(original.length + 3), 3)
    bytes.set(original)
    const fractions: number[] = []
    const table = await readTable([{ name: 'a', bytes }], {}, (fraction) => fractions.push(fraction))
    expect([table.rowCount, table.cell(1, 299_999), original.equals(bytes)]).toEqual([300_000, '2.5', true])
    expect(fractions).toEqual([0, expect.closeTo(0.5, 1), 1])
  })
})

describe('properties', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;\t|"\n\ré東'), maxLength: 6 })
  const delimiter = fc.constantFrom(',', ';', '\t', '|')
  const newline = fc.constantFrom('\n', '\r\n', '\r')
  const tidy = (text: string) => text.trim().replace(/\r\n?/g, '\n')
  const recordsOf = (grid: ReturnType<typeof split>) =>
    Array.from({ length: grid.count }, (_, record) =>
      Array.from({ length: grid.width(record) }, (_, at) => grid.cell(record, at)),
    )
  const inPieces = (text: string, size: number) => text.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? []

  test('the splitter agrees with papaparse, wherever the text is cut into pieces', async () => {
    const rows = fc.array(fc.array(cell, { minLength: 2, maxLength: 5 }), { minLength: 1 })
    const agrees = fc.property(
      rows,
      delimiter,
      newline,
      fc.boolean(),
      fc.integer({ min: 1, max: 40 }),
      (data, delimiter, newline, quotes, size) => {
        const text = Papa.unparse(data, { delimiter, newline, quotes })
        const expected = Papa.parse<string[]>(text, { delimiter, newline }).data.map((cells) => cells.map(tidy))
        expect(recordsOf(split(inPieces(text, size), { delimiter }))).toEqual(expected)
      },
    )
    await fc.assert(agrees, SEEDED)
  })

  test('malformed text splits the same way whatever its pieces', async () => {
    const text = fc.array(cell, { maxLength: 20, size: 'max' }).map((cells) => cells.join(''))
    const isSame = fc.property(
      text,
      fc.constantFrom(',', ' ', ''),
      fc.integer({ min: 1, max: 9 }),
      (text, delimiter, size) => {
        const [whole, cut] = [
          split([text], { delimiter }),
          split(inPieces(text, size), { delimiter }, Buffer.from(text)),
        ]
        const linesOf = (grid: typeof whole) => [
          Array.from({ length: grid.count }, (_, at) => grid.line(at)),
          grid.unclosedQuotes,
        ]
        expect([recordsOf(cut), linesOf(cut)]).toEqual([recordsOf(whole), linesOf(whole)])
      },
    )
    await fc.assert(isSame, SEEDED)
  })

  test('a table comes back whole, with nothing told of how it was written', async () => {
    const decimal = fc.tuple(fc.integer(), fc.constantFrom('', '.5', ',25')).map((parts) => parts.join(''))
    const rows = fc.array(fc.tuple(cell, decimal, cell, decimal), { minLength: 1 })
    const title = fc.constantFrom([], [['Report']], [['Thefts, 2023', '', '', ''], []], [['# one'], ['# two']])
    const comesBack = fc.asyncProperty(rows, delimiter, newline, title, async (data, delimiter, newline, above) => {
      const table = await read(Papa.unparse([...above, ['name', 'x', 'note', 'y'], ...data], { delimiter, newline }))
      expect(table.names).toEqual(['name', 'x', 'note', 'y'])
      expect(rowsOf(table)).toEqual(data.map((cells) => cells.map(tidy)))
    })
    await fc.assert(comesBack, SEEDED)
  })
})

test('ASCII stretches of a long file are read from the right bytes after accents, a byte-order mark and a hint', async () => {
  const rows = Array.from({ length: 300_000 }, (_, i) => [String(i), i % 150_000 < 10 ? `caf\u00e9 ${i}` : `n${i}`])
  const text = `\ufeffsep=;\r\nid;name\r\n${rows.map((row) => row.join(';')).join('\r\n')}`
  const table = await readTable([{ name: 'long.csv', bytes: Buffer.from(text) }], {})
  expect(table.rowCount).toBe(rows.length)
  expect(rows.findIndex((row, i) => row.some((cell, column) => table.cell(column, i) !== cell))).toBe(-1)
})

import { execFileSync } from 'node:child_process'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import type { Progress } from '../../src-main/contract/analysis.ts'
import { InputError } from '../../src-main/contract/errors.ts'
import { DATASET_KINDS, readingSchema } from '../../src-main/contract/reading.ts'
import { Importer } from '../../src-main/import/importer.ts'
import { fixturePath } from '../support/shared-data.ts'
import { fileAt, readText, textFile } from './support.ts'

const INCIDENTS =
  'start,offence,ward|2023-01-01 10:00,Theft,1|never,Arson,1|2023-01-03 10:00,Theft,2|2023-01-04 10:00,THEFT,2'
const incidents = () => new Importer(textFile(...INCIDENTS.split('|')))

test('rows are chosen by any of the values in every column listed', async () => {
  const where = [
    { column: 'offence', values: ['Theft', 'THEFT'] },
    { column: 'ward', values: ['2'] },
  ]
  const { all, notice, warnings } = await readText(INCIDENTS, { where })
  expect([all('row'), notice(/2 of 4 rows/).setting, warnings]).toEqual([[3, 4], 'where', []])
})

test('another spelling of a chosen value is pointed out', async () => {
  const { all, notice } = await readText(INCIDENTS, { where: [{ column: 'offence', values: ['Theft'] }] })
  expect([all('row'), notice(/also holds "THEFT"/).level]).toEqual([[1, 3], 'warning'])
})

test('a value that no row has is a problem that lists those present', async () => {
  const { problem } = await readText(INCIDENTS, { where: [{ column: 'offence', values: ['arson'] }] })
  expect(problem).toEqual({
    message: expect.stringMatching(/Did you mean "Arson".*"Theft", "Arson" and "THEFT"/),
    setting: 'where',
  })
})

test('a page of the table holds unusable rows too', async () => {
  expect(await incidents().tableRows({}, [2, 3, 99])).toEqual({
    columns: ['start', 'offence', 'ward'],
    rows: [
      { row: 2, cells: ['never', 'Arson', '1'], records: [] },
      {
        row: 3,
        cells: ['2023-01-03 10:00', 'Theft', '2'],
        records: [{ row: 3, start: '2023-01-03T10:00:00', end: '2023-01-03T10:00:00', hours: 0 }],
      },
    ],
  })
})

test("a column's values come commonest first", async () => {
  const { distinct, values } = await incidents().columnValues({}, 'offence')
  expect([distinct, values[0]]).toEqual([3, { value: 'Theft', count: 2 }])
})

test('the table is read once, and each reading gives its own dataset', async () => {
  const importer = incidents()
  const stages: string[] = []
  const onProgress = ({ stage }: Progress) => stages.push(stage)
  const first = await importer.read({}, onProgress)
  expect([...new Set(stages.splice(0))]).toEqual(['Reading the file', 'Reading the times', 'Reading the places'])
  expect((await importer.read({})).dataset).toBe(first.dataset)
  expect((await importer.read({ zone: 'Asia/Tokyo', to: '2023-01-01' }, onProgress)).preview.facts.used).toBe(1)
  expect(stages).not.toContain('Reading the file')
  expect((await importer.read({})).dataset).toEqual(first.dataset)
})

test('only a file that gives no table is refused outright', async () => {
  await expect(new Importer(textFile('')).read({})).rejects.toThrow(InputError)
  expect((await readText('start,end')).problem?.message).toMatch(/no rows/)
})

test('categories are in a fixed order, and any text is safe as a name or a level', async () => {
  const { dataset, records, notice } = await readText('__proto__,b|10,x|9,__proto__|NA,X', {
    columns: { group: ['__proto__'], covariates: ['b'] },
  })
  expect(dataset.variables).toEqual({
    group: [{ name: '__proto__', type: 'category', levels: ['9', '10'], codes: Int32Array.of(1, 0, -1) }],
    covariates: [{ name: 'b', type: 'category', levels: ['__proto__', 'X', 'x'], codes: Int32Array.of(2, 0, 1) }],
  })
  expect(Object.entries(records[0].cells)).toEqual([
    ['__proto__', '10'],
    ['b', 'x'],
  ])
  expect([notice(/is missing/).rows, notice(/differ only in case/).level]).toEqual([[3], 'warning'])
})

test("the computer's zone and language change nothing", async () => {
  const paths = [
    't03-am-pm.csv',
    't04-clock-change.csv',
    't08-serial-dates.csv',
    't10-semicolon-1252.csv',
    't16-workbook.xlsx',
    'p05-epoch-times.geojson',
    'v06-dates.csv',
  ].map((name) => fixturePath(`inputs/${name}`))
  const script = `
    import { readFileSync } from 'node:fs'
    import { Importer } from '${new URL('../../src-main/import/importer.ts', import.meta.url)}'
    for (const name of ${JSON.stringify(paths)}) for (const reading of [{}, { zone: 'America/New_York' }]) {
      const importer = new Importer([{ name, bytes: readFileSync(name) }])
      console.log(JSON.stringify([await importer.read(reading), [...(await importer.records(reading))]]))
    }`
  const run = (TZ: string, LANG: string) =>
    execFileSync(process.execPath, ['--input-type=module', '-e', script], {
      env: { TZ, LANG, LC_ALL: LANG },
      encoding: 'utf8',
    })
  const inUtc = run('UTC', 'C')
  expect(inUtc).toContain('2023-03-12T02:30:00')
  expect(run('America/Los_Angeles', 'tr_TR.UTF-8')).toBe(inUtc)
  expect(run('Pacific/Chatham', 'ar_EG.UTF-8')).toBe(inUtc)
})

function arraysIn(value: unknown): ArrayBufferView[] {
  if (ArrayBuffer.isView(value)) return [value]
  return value && typeof value === 'object' ? Object.values(value).flatMap(arraysIn) : []
}

test('a mangled file gives a sound dataset or a message, as any kind', async () => {
  const names = [
    't01-utc-export',
    't02-split-date-time',
    't08-serial-dates',
    't09-hhmm-zero-zero',
    't12-clock-only',
    't13-bce-years',
    'v04-plus-times',
    'v06-dates',
    'v07-interval-censored',
    'v08-entry-and-causes',
  ]
  const texts = names.map((name) => Buffer.from(fileAt(fixturePath(`inputs/${name}.csv`))[0].bytes).toString())
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(6),
    fc.constantFrom('', ',', '\n', '-', '9', '0', ':', '+', 'NA', '1e300', '99999999999999', 'Z'),
  )
  const readings = fc.record(
    {
      as: fc.constantFrom(...DATASET_KINDS),
      zone: fc.constant('Europe/London'),
      reversed: fc.constantFrom('swap' as const, 'start' as const),
      timeNumbers: fc.constantFrom(...readingSchema.shape.timeNumbers.unwrap().options),
      keepFarDates: fc.boolean(),
    },
    { requiredKeys: [] },
  )
  const property = fc.asyncProperty(
    fc.constantFrom(...texts),
    fc.array(edit, { maxLength: 6 }),
    readings,
    async (whole, edits, reading) => {
      const text = edits.reduce(
        (so, [at, cut, put]) => so.slice(0, at % so.length) + put + so.slice((at % so.length) + cut),
        whole,
      )
      const importer = new Importer(textFile(text))
      const { preview, dataset } = await importer.read(reading)
      expect(readingSchema.safeParse(preview.reading).success).toBe(true)
      expect(JSON.stringify([preview.notices, preview.questions, preview.problem])).not.toMatch(/undefined|NaN/)
      if (!dataset) return void expect(preview.problem?.message).toBeTruthy()

      const { kind, rowNumbers, times, survival } = dataset
      for (const array of arraysIn(dataset)) expect(array.byteLength).toBe(array.buffer.byteLength)
      expect([...(await importer.records(reading))]).toHaveLength(rowNumbers.length)
      if (kind === 'intervals')
        expect(times!.startInstant.every((start, i) => start <= times!.endInstant[i])).toBe(true)
      if (survival) expect(survival.left.every((left, i) => left >= 0 && left <= survival.right[i])).toBe(true)
      // Nothing is dropped silently.
      const accounted = new Set([...rowNumbers, ...preview.notices.flatMap(({ rows }) => rows ?? [])])
      expect(accounted.size).toBe(dataset.rows)
    },
  )
  await fc.assert(property, { seed: 1, numRuns: 600 })
})

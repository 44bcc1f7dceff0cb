/** The cases t01 to t17. Positions are from GDAL, and zone conversions from Python's zoneinfo. */
import { expect, test } from 'vitest'
import { readCase } from './support.ts'

const zone = 'America/New_York'

function expectWithin15m(record: { lon?: number; lat?: number }, lon: number, lat: number) {
  const metres = 111_200 * Math.hypot((record.lon! - lon) * Math.cos((lat * Math.PI) / 180), record.lat! - lat)
  expect(metres).toBeLessThan(15)
}

test('t01: UTC stamps need a zone, and bad rows are set aside', async () => {
  const { questions } = await readCase('t01-utc-export.csv')
  expect(questions).toMatchObject([{ setting: 'zone', text: expect.stringMatching(/UTC.*zone.*ignore the offset/) }])

  const { facts, roles, records, all, notice, ...rest } = await readCase('t01-utc-export.csv', { zone })
  expect(rest.questions).toEqual([])
  expect(facts).toMatchObject({ kind: 'intervals', rows: 7, used: 5 })
  expect(roles).toMatchObject({ start: 'START_DATE', end: 'END_DATE' })
  expect(records[0]).toMatchObject({ start: '2024-07-01T21:30:00', end: '2024-07-02T07:00:00' })
  expect(records[1]).toMatchObject({ start: '2024-01-15T22:00:00', end: '2024-01-16T07:15:00' })
  expect(all('row')).toEqual([1, 2, 3, 6, 7])
  expect(all('hours')).toEqual([9.5, 9.25, 0, 0, 336])
  expect(records[0].cells.CCN).toBe('09900001')
  expect(facts.columns).toContainEqual({ name: 'CCN', type: 'text' })
  expect(notice(/no end/).rows).toEqual([3])
  expect(notice(/before the start/)).toMatchObject({ rows: [4], setting: 'reversed' })
  expect(notice(/1024.07.09/)).toMatchObject({ rows: [5], setting: 'keepFarDates' })
  expectWithin15m(records[0], -77.021672, 38.904909)

  const grid = await readCase('t01-utc-export.csv', { zone, crs: 'EPSG:26985', columns: { x: ['X'], y: ['Y'] } })
  expectWithin15m(grid.records[0], -77.021672, 38.904909)
})

test('t02: four date and time columns, 24:00 and feet with thousands marks', async () => {
  const { facts, records, all, notice } = await readCase('t02-split-date-time.csv')
  expect(facts).toMatchObject({ used: 6, located: 5, onGlobe: false })
  expect(all('hours')).toEqual([9.25, 5, 6, 0, 4, 39])
  expect([records[1].end, records[2].start]).toEqual(['2023-03-01T00:00:00', '2023-01-01T00:00:00'])
  expect(records[0].x).toBe(988_400)
  expect(notice(/coordinate system/).setting).toBe('crs')
  expect([/no end in/, /next day/, /no end time/, /no location/].map((text) => notice(text).rows)).toEqual([
    [4],
    [5],
    [6],
    [6],
  ])
  expectWithin15m((await readCase('t02-split-date-time.csv', { crs: 'EPSG:2263' })).records[0], -73.985023, 40.746508)
})

test('t03: AM and PM, and two-digit years', async () => {
  const { records, all, warnings, questions } = await readCase('t03-am-pm.csv')
  expect(all('hours')).toEqual([12, 0.5, 1.25, 11.5, 3])
  expect(records[0].start).toBe('2023-04-13T00:05:00')
  expect([...warnings, ...questions]).toEqual([])
})

test('t04: the clocks change', async () => {
  const zoned = await readCase('t04-clock-change.csv', { zone })
  expect(zoned.all('hours')).toEqual([8, 1.5, 10, 1 / 3, 3.5])
  expect(zoned.records[1].start).toBe('2023-03-12T03:30:00')
  expect(zoned.notice(/does not exist/).rows).toEqual([2])
  expect(zoned.notice(/occurs twice/).rows).toEqual([4, 5])

  const plain = await readCase('t04-clock-change.csv')
  expect(plain.all('hours')).toEqual([9, 2.5, 9, 2.5])
  expect(plain.notice(/before the start/).rows).toEqual([4])
})

test('t05: only the last date proves day first', async () => {
  const { records, questions, notice } = await readCase('t05-day-first-grid.csv')
  expect(questions).toEqual([])
  expect(records).toHaveLength(5)
  expect(records[0]).toMatchObject({ start: '2022-04-03T18:00:00', hours: 13.5 })
  expect(notice(/coordinate system/).setting).toBe('crs')
  expectWithin15m((await readCase('t05-day-first-grid.csv', { crs: 'EPSG:27700' })).records[0], -1.54418, 53.800266)
})

test('t06: nothing decides the order, so it is asked', async () => {
  const { questions, reading } = await readCase('t06-day-month-ambiguous.csv')
  expect(questions).toMatchObject([{ setting: 'dateOrder', text: expect.stringMatching(/row 1 is 3 April.*4 March/) }])
  expect(reading.dateOrder).toBeUndefined()
  const answered = await Promise.all(
    questions[0].choices.map(({ answer }) => readCase('t06-day-month-ambiguous.csv', answer)),
  )
  expect(answered.map(({ records }) => records[0].start)).toEqual(['2022-04-03T08:00:00', '2022-03-04T08:00:00'])
  for (const { all, questions } of answered) expect([all('hours'), questions]).toEqual([[9, 2.5, 3, 5], []])
})

test('t07: impossible dates are set aside and quoted', async () => {
  const { all, notice, questions } = await readCase('t07-impossible-dates.csv')
  expect([all('row'), all('hours'), questions]).toEqual([[1, 2, 6, 8], [9, 12, 2.5, 3], []])
  expect(notice(/3 \("02.23.2023.*4 \("30.02.2023.*5 .*25:10.*7 \("unknown/).rows).toEqual([3, 4, 5, 7])
})

test('t08: serial dates round to the second, and can be undone', async () => {
  const { records, notice } = await readCase('t08-serial-dates.csv')
  expect(records).toMatchObject([
    { start: '2023-06-01T18:00:00', end: '2023-06-02T07:30:00' },
    { start: '2023-06-03T08:00:00', end: '2023-06-03T17:00:00', hours: 9 },
    { start: '2023-06-06T00:00:00' },
    { end: '2023-06-15T01:00:00' },
  ])
  expect(notice(/spreadsheet dates/).setting).toBe('timeNumbers')
  const plain = await readCase('t08-serial-dates.csv', { timeNumbers: 'plain' })
  expect(plain.records[0]).toMatchObject({ start: 45078, end: 45079.3125 })
})

test('t09: a dummy midnight, HHMM and 0,0', async () => {
  const { facts, all, notice } = await readCase('t09-hhmm-zero-zero.csv')
  expect(all('start').map((start) => String(start).slice(11, 16))).toEqual([
    '00:05',
    '00:45',
    '09:30',
    '12:00',
    '23:59',
    '01:00',
  ])
  expect(all('end')).toEqual(all('start'))
  expect(facts).toMatchObject({ kind: 'intervals', used: 6, located: 4 })
  expect(notice(/0,0/).rows).toEqual([3, 5])
})

test('t10: semicolons, Windows-1252 and decimal commas', async () => {
  const { facts, records, notice } = await readCase('t10-semicolon-1252.csv')
  expect([facts.used, facts.columns.length, facts.columns[6].name]).toEqual([4, 7, 'Schaden (€)'])
  expect(records[0]).toMatchObject({ cells: { Straße: 'Mühlenweg' }, start: '2022-10-02T17:30:00', hours: 14.5 })
  expect(notice(/coordinate system/).setting).toBe('crs')

  const marked = await readCase('t10-semicolon-1252.csv', {
    as: 'points',
    crs: 'EPSG:25832',
    columns: { mark: ['Schaden (€)'] },
  })
  expect(marked.dataset.variables.mark).toMatchObject([{ values: Float64Array.of(1250.5, 300, 12_000, 85.9) }])
  expectWithin15m(marked.records[0], 6.956234, 50.939808)
})

test('t11: UTF-16 with tabs and decimal commas', async () => {
  const { records, warnings, questions } = await readCase('t11-utf16-tabs.txt')
  expect(records).toHaveLength(3)
  expect(records[0]).toMatchObject({ cells: { miejsce: 'Łąkowa' }, hours: 10, x: 19.456, y: 51.7592 })
  expect([...warnings, ...questions]).toEqual([])
})

test('t12: times of day without dates', async () => {
  const { facts, records, all, notice } = await readCase('t12-clock-only.csv')
  expect(facts.timeScale).toBe('clock')
  expect(all('hours')).toEqual([8.5, 8.75, 0.5, 6, 0])
  expect(records[0]).toMatchObject({ start: '22:00:00', end: '06:30:00' })
  expect(notice(/pass midnight/).rows).toEqual([1, 3])
})

test('t13: years BCE and CE, with no year zero', async () => {
  const { facts, all, notice } = await readCase('t13-bce-years.csv')
  expect(facts).toMatchObject({ timeScale: 'year', rows: 7, used: 5 })
  expect([all('start'), all('end')]).toEqual([
    [-149, -26, 70, -299, 0],
    [-49, 14, 120, -200, 1],
  ])
  expect(notice(/no latest year/).rows).toEqual([6])
  expect(notice(/before the start/).rows).toEqual([7])
})

test('t14: years BP', async () => {
  const { all, notice, warnings } = await readCase('t14-cal-bp.csv')
  expect([all('start'), all('end')]).toEqual([
    [-3250, -1500, -150, -2050],
    [-2850, -1150, 100, -2050],
  ])
  expect([notice(/read as years BP/).setting, warnings]).toEqual(['timeNumbers', []])
})

test('t15: a report with titles and totals', async () => {
  const { reading, records, all, notice } = await readCase('t15-untidy-report.csv')
  expect([reading.headerRow, all('hours')]).toEqual([4, [13, 2, 10, 1, 4]])
  expect(Object.values(records[2].cells).slice(3)).toEqual(['24" screen taken', 'night shift'])
  expect([notice(/Incident listing/).text, notice(/Total: 5/).text]).toEqual([
    expect.stringMatching(/^Skipped/),
    expect.stringMatching(/^Skipped/),
  ])
})

test('t16: a workbook with typed cells and text', async () => {
  const { reading, facts, records, all, notice } = await readCase('t16-workbook.xlsx')
  expect(reading.sheet).toBe('Incidents')
  expect(all('start')).toEqual([
    '2023-03-10T18:30:00',
    '2023-03-12T02:30:00',
    '2023-04-02T21:00:00',
    '2023-04-20T08:20:00',
  ])
  expect(all('hours')).toEqual([12.5, 5.75, 3, 0])
  expect([Object.values(records[0].cells)[0], records[2].lat]).toEqual(['0041', 53.4902])
  expect([notice(/sheet "Incidents"/).setting, notice(/no end/).rows]).toEqual(['sheet', [4]])

  const marked = await readCase('t16-workbook.xlsx', { as: 'points', columns: { mark: [facts.columns[6].name] } })
  expect(marked.dataset.variables.mark).toMatchObject([{ values: Float64Array.of(120, 45.5, NaN, 300) }])
})

test('t17: the 1904 date system', async () => {
  const { records, all, warnings } = await readCase('t17-1904-dates.xlsx')
  expect([records[0].start, all('hours'), warnings]).toEqual(['2021-08-06T19:00:00', [12, 8.5, 2], []])
})

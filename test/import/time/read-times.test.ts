import { describe, expect, test } from 'vitest'
import { HOUR, toLocalIso } from '../../../src-main/contract/wall-clock.ts'
import { readText } from '../support.ts'

const intervalsOf = async (text: string, reading = {}) => {
  const { records, questions, problem } = await readText(text, reading)
  expect([questions, problem]).toEqual([[], undefined])
  return records.map(({ start, end }) => `${start} ${end}`.replace(/:00\b(?!:)/g, ''))
}

test.each([
  [
    'epoch seconds',
    'start,end|1714788000,1714822200',
    { zone: 'Europe/Berlin' },
    ['2024-05-04T04:00 2024-05-04T13:30'],
  ],
  ['compact dates cover whole days', 'StartDate,EndDate|20230101,20230105', {}, ['2023-01-01T00:00 2023-01-06T00:00']],
  ['months cover whole months', 'from,to|Dec 2022,2023-02', {}, ['2022-12-01T00:00 2023-03-01T00:00']],
  [
    'midnights marked Z are dates',
    'date|2023-01-14T00:00:00Z|2023-01-15T00:00:00Z',
    { zone: 'America/Chicago' },
    ['2023-01-14T00:00 2023-01-15T00:00', '2023-01-15T00:00 2023-01-16T00:00'],
  ],
  [
    'a local midnight in UTC, beside its hour',
    'occ_date,occ_hour|2014/01/01 23:00:00+00,13',
    { zone: 'Europe/Paris' },
    ['2014-01-02T13:00 2014-01-02T13:00'],
  ],
  ['a serial date among text dates', 'start,end|14/02/2023 10:00,44971.5', {}, ['2023-02-14T10:00 2023-02-14T12:00']],
  [
    'serial dates from 1904',
    'start,end|42952.75,42953',
    { timeNumbers: 'serial1904' },
    ['2021-08-06T18:00 2021-08-07T00:00'],
  ],
  ['one date for both times', 'date,start,end|2023-01-01,2200,600', {}, ['2023-01-01T22:00 2023-01-02T06:00']],
  [
    'minutes after a point',
    'date,time|2023-01-01,18.30|2023-01-01,7.05',
    {},
    ['2023-01-01T18:30 2023-01-01T18:30', '2023-01-01T07:05 2023-01-01T07:05'],
  ],
  [
    'decimal hours',
    'date,time|2023-01-01,18.5|2023-01-01,7.75',
    {},
    ['2023-01-01T18:30 2023-01-01T18:30', '2023-01-01T07:45 2023-01-01T07:45'],
  ],
  ['HHMMSS', 'date,time|2023-01-01,093000', {}, ['2023-01-01T09:30 2023-01-01T09:30']],
  [
    "a spreadsheet's day zero",
    'date,time|2023-01-01,1899-12-30 09:30',
    { columns: { startTime: ['time'] } },
    ['2023-01-01T09:30 2023-01-01T09:30'],
  ],
  ['HHMM with no dates', 'start,end|2200,0600|0930,1015', {}, ['22:00 06:00', '09:30 10:15']],
  ['plain numbers', 'start,end|0.45,0.85|0.51,', {}, ['0.45 0.85', '0.51 0.51']],
  ['a year 0 makes negative years astronomical', 'earliest,latest|-1,0', {}, ['-1 0']],
  ['a name that says BCE', 'start_BC,end_BC|300,201', {}, ['-299 -200']],
  [
    'another column settles the order',
    'start,reported|03/04/2022 10:00,04/13/2022',
    {},
    ['2022-03-04T10:00 2022-03-04T10:00'],
  ],
  [
    'an order that changes nothing is not asked',
    'start,end|03/03/2022 10:00,04/04/2022 10:00',
    {},
    ['2022-03-03T10:00 2022-04-04T10:00'],
  ],
  [
    'local offsets stand as written',
    'start,end|2023-03-12T01:00-05:00,2023-03-12T04:00-04:00',
    {},
    ['2023-03-12T01:00 2023-03-12T04:00'],
  ],
  [
    'an ignored offset',
    'start,end|2023-07-01T10:00Z,2023-07-01T12:00Z',
    { ignoreOffset: true, zone: 'Asia/Tokyo' },
    ['2023-07-01T10:00 2023-07-01T12:00'],
  ],
])('%s', async (_, text, reading, expected) => {
  expect(await intervalsOf(text, reading)).toEqual(expected)
})

test('durations are elapsed time when offsets differ', async () => {
  expect((await readText('start,end|2023-03-12T01:00-05:00,2023-03-12T04:00-04:00')).all('hours')).toEqual([2])
})

test.each([
  ['year first or day first', 'start|23-02-14 10:00|23-02-20 10:00', 'dateOrder'],
  ['as many dates one way as the other', 'start|14/02/2023 10:00|02/15/2023 10:00|03/04/2023 10:00', 'dateOrder'],
  ['numbers that count down', 'start,end|5200,4800|3450,3100', 'timeNumbers'],
  ['UTC among other offsets', 'start|2023-07-01T10:00Z|2023-07-01T10:00-05:00', 'zone'],
])('%s is asked, and every answer settles it', async (_, text, setting) => {
  const { questions } = await readText(text)
  expect(questions).toMatchObject([{ setting }])
  for (const { answer } of questions[0].choices) expect((await readText(text, answer)).questions).toEqual([])
})

test('the order is decided from all rows, even one that a sample misses and that is not chosen', async () => {
  const rows = Array.from({ length: 2000 }, (_, i) => (i === 1001 ? '04/13/2022 10:00,b' : '03/04/2022 10:00,a'))
  const { records, questions } = await readText(['start,kind', ...rows].join('|'), {
    where: [{ column: 'kind', values: ['a'] }],
  })
  expect([records[0].start, questions]).toEqual(['2022-03-04T10:00:00', []])
})

test('a reversed row can be swapped, or reduced to its start', async () => {
  const text = 'start,end|2023-01-02 10:00,2023-01-01 08:00'
  expect((await readText(text)).problem).toMatchObject({ setting: 'reversed' })
  expect(await intervalsOf(text, { reversed: 'swap' })).toEqual(['2023-01-01T08:00 2023-01-02T10:00'])
  expect(await intervalsOf(text, { reversed: 'start' })).toEqual(['2023-01-02T10:00 2023-01-02T10:00'])
  expect(await intervalsOf('start,end|2023-01-02,2023-01-01', { reversed: 'swap' })).toEqual([
    '2023-01-01T00:00 2023-01-03T00:00',
  ])
})

describe('far-off dates', () => {
  const days = (year: number, count: number) => Array.from({ length: count }, (_, i) => `${year}-01-${10 + i} 10:00`)
  const setAside = async (...starts: string[]) =>
    (await readText(['start', ...starts].join('|'))).warnings.flatMap(({ rows }) => rows)

  test('slips and placeholders are set aside', async () => {
    expect(await setAside(...days(2025, 9), '2205-01-01 10:00', '1900-01-01 00:00', '1970-01-01 00:00')).toEqual([
      10, 11, 12,
    ])
  })
  test('an old case, a long tail and a second period are kept', async () => {
    expect(await setAside(...days(2025, 9), '2020-01-01 10:00')).toEqual([])
    expect(await setAside(...days(2025, 9), '1995-01-01 10:00', '1960-01-01 10:00')).toEqual([])
    expect(await setAside(...days(2025, 9), ...days(1950, 4))).toEqual([])
  })
  test('years are never far off', async () => {
    expect((await readText('earliest,latest|1800,1810|1801,1811|1802,1812|9000 BC,8000 BC')).facts.used).toBe(4)
  })
})

describe('a range of rows', () => {
  const text = 'start,end|2023-01-01 10:00,2022-01-01 10:00|2023-01-02 00:00,|2023-01-03 23:59,|2023-01-04 00:00,'

  test('includes both ends, keeps the numbering, and says nothing of the rest', async () => {
    const { all, notice, warnings } = await readText(text, { from: '2023-01-02', to: '2023-01-03' })
    expect([all('row'), notice(/no end/).rows, warnings]).toEqual([[2, 3], [2, 3], []])
    expect(notice(/2 of 4 rows/).setting).toBe('from')
  })
  test('is by the local clock', async () => {
    const { all } = await readText('start|2023-01-02T03:00Z|2023-01-02T06:00Z', {
      zone: 'America/New_York',
      from: '2023-01-02',
    })
    expect(all('row')).toEqual([2])
  })
  test.each([
    [{ from: '02/01/2023' }, /must be a date such as/],
    [{ from: '2024-01-01' }, /No row starts/],
    [{ from: '2023-01-03', to: '2023-01-02' }, /ends before it starts/],
    [{ from: '2023-01-02', as: 'table' as const }, /no column says when/],
  ])('%j is a problem', async (reading, message) => {
    expect((await readText(text, reading)).problem).toEqual({
      message: expect.stringMatching(message),
      setting: 'from',
    })
  })
})

test('a point without a time is kept, and UTC is only a notice', async () => {
  const { facts, all, notice, questions } = await readText('timestamp,x,y|2023-01-01T10:00Z,1,2|soon,3,5|,4,4')
  expect([facts.kind, all('time'), questions]).toEqual(['points', ['2023-01-01T10:00:00', undefined, undefined], []])
  expect([notice(/marked as UTC/).setting, notice(/"soon"/).rows]).toEqual(['zone', [2]])
})

test('a false Z shows in the hour of the lull', async () => {
  const localTimes = Array.from({ length: 480 }, (_, i) => Date.UTC(2023, 0, 1) + i * HOUR).filter(
    (_, i) => i % 24 < 3 || i % 24 > 5,
  )
  const warningsAt = async (shift: number) => {
    const text = ['start', ...localTimes.map((time) => `${toLocalIso(time + shift * HOUR)}Z`)].join('|')
    return (await readText(text, { zone: 'America/New_York' })).warnings
  }
  expect(await warningsAt(0)).toMatchObject([{ setting: 'ignoreOffset' }])
  expect(await warningsAt(5)).toEqual([])
})

test('an unknown zone is a problem that suggests one', async () => {
  const { problem } = await readText('start|2023-01-01 10:00', { zone: 'New York' })
  expect(problem).toEqual({ message: expect.stringContaining('America/New_York'), setting: 'zone' })
})

test.each([
  ['AM and PM in a column of their own', 'date,time,half|2023-01-01,9:30,PM|2023-01-02,8:00,AM', /AM and PM in "half"/],
  ['a 12-hour clock with no AM or PM', `start${'|2023-01-01 01:15|2023-01-01 12:45'.repeat(15)}`, /lost its AM and PM/],
  ['dates that a spreadsheet half converted', 'start|2023-03-04 10:00|14/04/2023 10:00', /swapped their day and month/],
  ['epochs that a spreadsheet rounded', 'start|1.71479E+12|1.715E+12', /rounded the numbers/],
])('%s earn a warning', async (_, text, message) => {
  expect((await readText(text, { ignoreOffset: true })).notice(message).level).toBe('warning')
})

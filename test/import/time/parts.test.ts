import { expect, test } from 'vitest'
import { readText } from '../support.ts'

const YMD = { startYear: 'year', startMonth: 'month', startDay: 'day' }

test('a year, month, day, hour and minute are guessed, reported and joined', async () => {
  const read = await readText(
    'TYPE,YEAR,MONTH,DAY,HOUR,MINUTE|Theft,2023,4,3,18,5|Theft,2024,2,29,0,0|Theft,2023,12,1,7,',
  )
  expect(read.facts.kind).toBe('intervals')
  expect(read.roles).toEqual({
    startYear: 'YEAR',
    startMonth: 'MONTH',
    startDay: 'DAY',
    startTime: 'HOUR',
    startMinute: 'MINUTE',
  })
  expect(read.all('start')).toEqual(['2023-04-03T18:05:00', '2024-02-29T00:00:00', '2023-12-01T07:00:00'])
  read.notice(/"YEAR", "MONTH" and "DAY" were read together/)
  expect(read.notice(/no minute in "MINUTE"/).rows).toEqual([3])
  expect(read.warnings).toEqual([])
})

test.each([
  ['day,month,year|3,4,2023|5,4,2023', '2023-04-03T00:00:00'],
  ['iyear,imonth,iday|2023,4,3|2023,4,5', '2023-04-03T00:00:00'],
  ['Jahr;Monat;Tag;Uhrzeit|2023;März;3;18:30|2023;Mai;5;07:00', '2023-03-03T18:30:00'],
  ['yr,mo,dy,hr|2023.0,4.0,3.0,18|2023.0,4.0,5.0,7', '2023-04-03T18:00:00'],
  [
    'OCC_YEAR,OCC_MONTH,OCC_DAY,OCC_DOY,OCC_HOUR,REPORT_DATE|2023,April,3,93,18,2023-05-20|2023,May,5,125,7,2023-05-21',
    '2023-04-03T18:00:00',
  ],
  ['Year,Month,DayOfWeek,DayofMonth|2023,4,1,3|2023,4,3,5', '2023-04-03T00:00:00'],
  ['date,hour,minute|2023-04-03,18,5|2023-04-05,7,0', '2023-04-03T18:05:00'],
])('%s', async (text, start) => {
  const read = await readText(text)
  expect(read.questions).toEqual([])
  expect(read.all('start')[0]).toBe(start)
})

test('a start and an end in parts make an interval, in the zone chosen', async () => {
  const names = ['start', 'end'].flatMap((side) =>
    ['year', 'month', 'day', 'hour', 'min'].map((part) => `${side}_${part}`),
  )
  const read = await readText(`${names}|2023,3,11,22,30,2023,3,12,7,0|2023,3,1,8,0,2023,3,1,9,15`, {
    zone: 'America/New_York',
  })
  expect(read.all('end')).toEqual(['2023-03-12T07:00:00', '2023-03-01T09:15:00'])
  expect(read.all('hours')).toEqual([7.5, 1.25])
})

test('a whole date is preferred to its parts, and a weekday or a count of days is no day', async () => {
  expect((await readText('eventDate,year,month,day|2023-04-03,2023,4,3')).roles).toEqual({ start: 'eventDate' })
  expect((await readText('year,month,day_of_week,n|2023,4,3,1')).facts.kind).toBe('table')
  expect((await readText('year,month,day,n|2023,4,93,1|2023,5,125,1')).facts.kind).toBe('table')
})

test('dates that do not exist are set aside with their parts quoted, and one with no day covers its month', async () => {
  const good = Array.from({ length: 12 }, (_, i) => `2023,1,${i + 1}`).join('|')
  const read = await readText(`year,month,day|2023,2,30|2023,Smarch,1|2023,,1|,,|2023,4,|${good}`, {
    columns: { startYear: ['year'] },
  })
  expect(read.roles).toEqual(YMD)
  expect(read.notice(/is not a date/).text).toMatch(
    /1 \("2023-02-30"\), 2 \("2023-Smarch\?-01"\) and 3 \("2023-\?-01"\)/,
  )
  expect(read.records[0]).toMatchObject({ start: '2023-04-01T00:00:00', end: '2023-05-01T00:00:00' })
  read.notice(/1 row with no day in "day"/)
})

test('any columns can be given the roles, and two-digit years are warned of', async () => {
  const columns = { startYear: ['c'], startMonth: ['b'], startDay: ['a'], startTime: ['d'], startMinute: ['e'] }
  const read = await readText('a,b,c,d,e|3,4,23,18,5|5,4,99,7,0', { columns, keepFarDates: true })
  expect(read.all('start')).toEqual(['2023-04-03T18:05:00', '1999-04-05T07:00:00'])
  expect(read.notice(/Two-digit years in "c"/).level).toBe('warning')
})

test('points get their times, unless the parts are given no role', async () => {
  const text = 'x,y,year,month,day|1,2,2023,4,3|2,5,2023,4,5|4,1,2023,4,6'
  expect((await readText(text)).all('time')[1]).toBe('2023-04-05T00:00:00')
  expect((await readText(text, { columns: { startYear: [] } })).dataset.times).toBeUndefined()
})

test('two split dates that could each be the start are asked about, and the answer is read', async () => {
  const text = 'a_year,a_month,a_day,b_year,b_month,b_day|2023,4,3,2023,4,9'
  const [{ choices }] = (await readText(text)).questions
  expect((await readText(text, choices.at(-1)!.answer)).all('start')).toEqual(['2023-04-09T00:00:00'])
})

test.each([
  [{ startYear: ['a'] }, /cannot be made of "a".*earliest month/],
  [{ start: ['when'], startMinute: ['b'] }, /need hours/],
  [{ start: ['when'], startYear: ['a'], startMonth: ['b'] }, /both set as the earliest time/],
])('%j is refused with its cause', async (columns, message) => {
  expect((await readText('a,b,when|2023,4,2023-04-01', { as: 'intervals', columns })).problem?.message).toMatch(message)
})

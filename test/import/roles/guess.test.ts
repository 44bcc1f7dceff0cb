import { expect, test } from 'vitest'
import { readText } from '../support.ts'

const [DATE, CLOCK] = ['2023-01-14', '10:15']
const STAMP = `${DATE} ${CLOCK}`

test.each([
  ['STARTDATETIME,ENDDATETIME,ReportDate', [STAMP, STAMP, STAMP], { start: 'STARTDATETIME', end: 'ENDDATETIME' }],
  [
    'reported,last_occurrence,first_occurrence',
    [STAMP, STAMP, STAMP],
    { start: 'first_occurrence', end: 'last_occurrence' },
  ],
  ['Date de fin,Date de début', [STAMP, STAMP], { start: 'Date de début', end: 'Date de fin' }],
  [
    'begindatum,begintijd,einddatum,eindtijd',
    [DATE, CLOCK, DATE, CLOCK],
    { startDate: 'begindatum', startTime: 'begintijd', endDate: 'einddatum', endTime: 'eindtijd' },
  ],
  [
    'Date1,Time1,Date2,Time2',
    [DATE, CLOCK, DATE, CLOCK],
    { startDate: 'Date1', startTime: 'Time1', endDate: 'Date2', endTime: 'Time2' },
  ],
  [
    'Date Rptd,Time Rptd,DATE OCC,TIME OCC',
    [DATE, '930', DATE, '1015'],
    { startDate: 'DATE OCC', startTime: 'TIME OCC' },
  ],
  ['date,final_review_date,response_time', [DATE, DATE, CLOCK], { start: 'date' }],
  ['occurred,hour,year', [STAMP, '10', '2023'], { start: 'occurred' }],
  ['earliest,latest,date_recorded', ['1850', '1900', DATE], { start: 'earliest', end: 'latest' }],
])('intervals: %s', async (header, cells, expected) => {
  const { facts, roles, questions, notice } = await readText(`${header}|${cells}`)
  expect([facts.kind, roles, questions]).toEqual(['intervals', expected, []])
  for (const name of Object.values(expected)) expect(notice(/^Guessed/).text).toContain(`"${name}"`)
})

test.each([
  ['futime,fustat,age|4,1,50|5,0,60', { time: 'futime', event: 'fustat' }],
  [
    'DFS_MONTHS,DFS_STATUS,OS_MONTHS,OS_STATUS|3,1,4,1:DECEASED|5,0,5,0:LIVING',
    { time: 'OS_MONTHS', event: 'OS_STATUS' },
  ],
  ['days,years,status,died|400,1.1,2,1|800,2.2,1,0|900,2.5,0,0', { time: 'days', event: 'died' }],
  ['tstart,tstop,event|0,4,1|1,5,0', { entry: 'tstart', time: 'tstop', event: 'event' }],
  [
    'diagnosis,death,last_contact|43480,43891,|43889,,44256',
    { origin: 'diagnosis', eventDate: 'death', lastSeen: 'last_contact' },
  ],
  ['Zeit;Ereignis|4,5;ja|5;nein', { time: 'Zeit', event: 'Ereignis' }],
  [`start_date,end_date,status|${DATE},${DATE},dead`, { origin: 'start_date', lastSeen: 'end_date', event: 'status' }],
  [`dx_date,death_date,treatment_days,relapse|${DATE},${DATE},5,1`, { origin: 'dx_date', eventDate: 'death_date' }],
])('survival: %s', async (text, expected) => {
  const { facts, roles, questions } = await readText(text)
  expect([facts.kind, roles, questions]).toEqual(['survival', expected, []])
})

test.each([
  ['x,y,date|1,2,2023-01-14|3,5,2023-01-15', 'points'],
  ['dose,length|1,2|3,5', 'table'],
  ['code,shape|z,unmapped|a,"POLYGON ((0 0, 1 0, 1 1, 0 0))"', 'regions'],
])('%s is a dataset of the kind %s', async (text, kind) => {
  expect((await readText(text)).dataset.kind).toBe(kind)
})

test.each([`a,b|${STAMP},${STAMP}`, 'time1,time2,status|1,4,1|1,5,0', 'time,relapse,progression|4,1,0|5,0,1'])(
  'equally likely columns are asked about: %s',
  async (text) => {
    const { questions } = await readText(text)
    expect(questions).toMatchObject([{ setting: 'columns' }])
    for (const { answer } of questions[0].choices) {
      const answered = await readText(text, answer)
      expect(answered.questions).toEqual([])
      expect(answered.facts.roles).toMatchObject(answer.columns!)
    }
  },
)

test('a column of times that found no role is named in a warning', async () => {
  const { notice } = await readText(`start,back_home|${STAMP},${STAMP}`)
  expect(notice(/taken as exact.*"back_home"/).level).toBe('warning')
})

test('an empty role is not guessed, and a given one is not reported as a guess', async () => {
  const { roles, notices } = await readText(`start,end|${STAMP},${STAMP}`, { columns: { start: ['start'], end: [] } })
  expect([roles, notices.filter(({ text }) => text.startsWith('Guessed'))]).toEqual([{ start: 'start' }, []])
})

test.each([
  [{ columns: { start: ['Begn'] } }, /no column "Begn". Did you mean "begin"\? The columns are begin and size/],
  [{ columns: { start: ['begin', 'size'] } }, /takes one column/],
  [{ as: 'intervals', columns: { start: [] } }, /No column was found for when/],
  [{ as: 'survival' }, /No column was found for the follow-up time/],
  [{ as: 'survival', columns: { time: ['begin'] } }, /holds dates/],
] as [object, RegExp][])('%j is a problem', async (reading, message) => {
  const { problem, dataset, facts } = await readText(`begin,size|${STAMP},3`, reading)
  expect([problem, dataset]).toEqual([{ message: expect.stringMatching(message), setting: 'columns' }, undefined])
  expect(facts.columns).toEqual([
    { name: 'begin', type: 'date-time' },
    { name: 'size', type: 'number' },
  ])
})

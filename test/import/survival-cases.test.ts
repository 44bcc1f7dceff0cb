/** The cases v01 to v08. S(t) is Kaplan-Meier from R's survival package. */
import { expect, test } from 'vitest'
import type { Dataset } from '../../src-main/contract/dataset.ts'
import { readCase } from './support.ts'

function summary({ survival }: Dataset, at: number) {
  const { left, right, entry } = survival!
  const rows = Array.from(left, (time, i) => ({ time, isEvent: time === right[i], entry: entry?.[i] }))
  const events = rows.filter(({ isEvent }) => isEvent)
  let surviving = 1
  for (const t of new Set(events.map(({ time }) => time).filter((time) => time <= at))) {
    const atRisk = rows.filter(({ time, entry = -1 }) => entry < t && t <= time)
    surviving *= 1 - events.filter(({ time }) => time === t).length / atRisk.length
  }
  const total = rows.reduce((sum, { time, entry = 0 }) => sum + time - entry, 0)
  return { used: rows.length, events: events.length, total, surviving: Number(surviving.toFixed(6)) }
}

test('v01: status 1 and 2', async () => {
  const { dataset, notice } = await readCase('v01-status-1-2.csv', { columns: { covariates: ['age'] } })
  expect(summary(dataset, 100)).toEqual({ used: 7, events: 4, total: 986, surviving: 0.685714 })
  expect(notice(/"2" \(4 rows\) was taken as the event.*4 events/).setting).toBe('event')
  expect(notice(/"age" is missing/).rows).toEqual([3])
  expect(summary((await readCase('v01-status-1-2.csv', { event: ['1'] })).dataset, 100).surviving).toBe(0.666667)
})

test('v02: status in words', async () => {
  const { dataset, notice } = await readCase('v02-words.csv')
  expect(summary(dataset, 12)).toMatchObject({ used: 6, events: 3, surviving: 0.625 })
  expect(dataset.survival!.unit).toBe('months')
  expect(notice(/"Dead".*"Deceased".*the event.*"alive".*"Lost to follow-up".*censored/).level).toBe('info')
  expect(notice(/no status/).rows).toEqual([7])
})

test('v03: a censoring flag, and stacked endpoints', async () => {
  const { facts, notice } = await readCase('v03-censor-flag.csv')
  expect(facts.used).toBe(10)
  expect(notice(/"0" \(5 rows\) was taken as the event/).setting).toBe('event')
  expect(notice(/5 subjects.*"PARAMCD"/)).toMatchObject({ level: 'warning', setting: 'where' })
  for (const [endpoint, events, surviving] of [
    ['OS', 2, 0.533333],
    ['PFS', 3, 0.4],
  ] as const) {
    const { dataset, warnings } = await readCase('v03-censor-flag.csv', {
      where: [{ column: 'PARAMCD', values: [endpoint] }],
    })
    expect(summary(dataset, 300)).toMatchObject({ used: 5, events, surviving })
    expect(warnings).toEqual([])
  }
})

test('v04: times marked with + or >', async () => {
  const { dataset, notice } = await readCase('v04-plus-times.csv')
  expect(summary(dataset, 12)).toEqual({ used: 8, events: 4, total: 101.5, surviving: 0.583333 })
  expect(notice(/read as censoring/).text).toContain('4 exact events')
})

test('v05: zero, negative and missing times', async () => {
  const { dataset, notice } = await readCase('v05-zero-negative.csv')
  expect(summary(dataset, 5)).toEqual({ used: 6, events: 4, total: 37, surviving: 0.416667 })
  expect(
    [/negative/, /is missing/, /zero.*at risk/, /-999 may mean "missing"/].map((text) => notice(text).rows),
  ).toEqual([[3], [6], [1, 2], [7]])

  const told = await readCase('v05-zero-negative.csv', { missing: ['-999'], columns: { covariates: ['dose'] } })
  expect(told.dataset.variables.covariates).toMatchObject([{ values: Float64Array.of(10, 20, NaN, 20, NaN, 20) }])
  expect(told.notice(/"dose" is missing/).rows).toEqual([4, 7])
})

test('v06: follow-up from dates', async () => {
  const { dataset, all, notice } = await readCase('v06-dates.csv')
  expect([all('row'), all('time'), all('event')]).toEqual([
    [1, 2, 3, 5],
    [411, 367, 0, 533],
    [1, 0, 1, 1],
  ])
  expect(dataset.survival!.unit).toBe('days')
  expect([/is before "diagnosis_date"/, /no end date/, /time of zero/].map((text) => notice(text).rows)).toEqual([
    [4],
    [6],
    [3],
  ])
})

test('v07: interval censoring', async () => {
  const { dataset, all, notice } = await readCase('v07-interval-censored.csv')
  expect([...dataset.survival!.left]).toEqual([4, 0, 0, 12, 10, 8, 7])
  expect([...dataset.survival!.right]).toEqual([9, 6, 5, Infinity, Infinity, Infinity, 7])
  expect(all('right')).toEqual([9, 6, 5, null, null, null, 7])
  expect([notice(/"right" is before "left"/).rows, notice(/no bounds/).rows]).toEqual([[8], [9]])
})

test('v08: delayed entry and three status values', async () => {
  const { questions } = await readCase('v08-entry-and-causes.csv')
  expect(questions).toMatchObject([{ setting: 'event', text: expect.stringContaining('"0", "1" and "2"') }])

  const { dataset, notice, ...rest } = await readCase('v08-entry-and-causes.csv', questions[0].choices[0].answer)
  expect(rest.questions).toEqual([])
  expect(summary(dataset, 80)).toEqual({ used: 5, events: 3, total: 54, surviving: 0.444444 })
  expect(dataset.survival!.statuses).toEqual([
    { value: '0', count: 2, isEvent: false },
    { value: '1', count: 2, isEvent: true },
    { value: '2', count: 1, isEvent: true },
  ])
  expect([notice(/no time at risk/).rows, notice(/is before entry/).rows]).toEqual([[5], [7]])
  expect((await readCase('v08-entry-and-causes.csv', { event: ['2'] })).all('event')).toEqual([0, 0, 1, 0, 0])
})

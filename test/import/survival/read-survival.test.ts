import { expect, test } from 'vitest'
import { readText } from '../support.ts'

const statusFile = (name: string, values: string[]) =>
  [`time,"${name}"`, ...values.map((value) => `5,${value}`)].join('|')

test.each([
  ['status', ['1.0', '0'], [1, 0]],
  ['event', ['TRUE', 'false'], [1, 0]],
  ['event', ['Y', 'N'], [1, 0]],
  ['censored', ['yes', 'no'], [0, 1]],
  ['censored', ['Dead', 'Alive'], [1, 0]],
  ['not_censored', ['1', '0'], [1, 0]],
  ['alive', ['1', '0'], [0, 1]],
  ['event_free', ['1', '0'], [0, 1]],
  ['status', ['event', 'no event', 'not censored'], [1, 0, 1]],
  ['statut', ['Décédé', 'Vivant'], [1, 0]],
  ['status (0=dead, 1=alive)', ['1', '0'], [0, 1]],
  ['censor (0=censored, 1=event)', ['1', '0'], [1, 0]],
  ['status (1=censored)', ['1', '0'], [0, 1]],
])('%s with %j', async (name, values, events) => {
  const { all, questions } = await readText(statusFile(name, values))
  expect([all('event'), questions]).toEqual([events, []])
})

test.each([
  ['cens', ['1', '0']],
  ['died', ['1', '2']],
  ['status', ['2', '2']],
  ['status', ['1', '-1']],
  ['status', ['dead', 'alive', 'transplant']],
  ['status', ['died of disease', 'died of other causes']],
  ['status', ['alive with relapse', 'dead']],
])('%s with %j is asked', async (name, values) => {
  const { questions } = await readText(statusFile(name, values), { as: 'survival' })
  expect(questions).toMatchObject([{ setting: 'event' }])
})

test('an event value that no row has lists those present', async () => {
  const { problem } = await readText(statusFile('status', ['1', '0']), { event: ['dead'] })
  expect(problem).toEqual({ message: expect.stringContaining('"0" and "1"'), setting: 'event' })
})

test('the coding is decided from all rows, not only those chosen', async () => {
  const { all } = await readText('time,status,arm|5,1,a|6,1,a|7,2,b', { where: [{ column: 'arm', values: ['a'] }] })
  expect(all('event')).toEqual([0, 0])
})

test('with no status every row is an event, with a warning', async () => {
  const { all, notice } = await readText('hours|5|6', { as: 'survival' })
  expect([all('event'), notice(/no status column/).level]).toEqual([[1, 1], 'warning'])
})

test('marks on times: decimal commas, left censoring, and a status that disagrees', async () => {
  const { dataset, notice } = await readText('time;status|7,5+;0|<3;1|4+;1|ten;1|2;1|6;0')
  expect([[...dataset.survival!.left], [...dataset.survival!.right]]).toEqual([
    [7.5, 0, 2, 6],
    [Infinity, 3, 2, Infinity],
  ])
  expect([notice(/disagrees/).rows, notice(/"ten"/).rows]).toEqual([[3], [4]])
})

test('entry and bounds can be dates', async () => {
  const columns = { origin: ['born'], entry: ['joined'], left: ['well'], right: ['ill'] }
  const { records } = await readText('born,joined,well,ill|2020-01-01,2020-01-11,2020-02-01,2020-03-01', { columns })
  expect(records).toMatchObject([{ entry: 10, left: 31, right: 60 }])
})

test('an unreadable or far-off date of death is not taken for survival', async () => {
  const deaths = ['2021-01-01', '2021-02-01', '2021-03-01', '2201-01-01', 'spring']
  const { all, notice } = await readText(
    ['diagnosis,death,last_seen', ...deaths.map((date) => `2020-01-01,${date},2020-06-01`)].join('|'),
  )
  expect([all('row'), notice(/mistyped/).rows, notice(/"spring"/).rows]).toEqual([[1, 2, 3], [4], [5]])
})

test('9999-12-31 is no date of death, however common', async () => {
  const deaths = ['2021-01-01', '2021-02-01', '2021-03-01', ...Array(4).fill('9999-12-31')]
  const text = ['diagnosis,death,last_seen', ...deaths.map((date) => `2020-01-01,${date},2020-06-01`)].join('|')
  expect((await readText(text)).notice(/add it to the missing values/).rows).toEqual([4, 5, 6, 7])
  expect((await readText(text, { missing: ['9999-12-31'] })).all('event')).toEqual([1, 1, 1, 0, 0, 0, 0])
})

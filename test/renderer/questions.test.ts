import { expect, test } from 'vitest'
import type { ModelInfo } from '../../src-main/contract/analysis.ts'
import type { DatasetFacts } from '../../src-main/contract/preview.ts'
import { offerAskedBy, offersFor, openRoles, unusedName } from '../../src-renderer/forms/questions.ts'

const model = (id: string, data: string, questions: object[], roles: object[] = []) =>
  ({ id, data, questions, roles, options: { properties: { cycle: { default: 'day' } } } }) as unknown as ModelInfo

const MODELS = [
  model('clusters', 'points', [{ text: 'where' }]),
  model(
    'spread',
    'points',
    [{ text: 'where and when' }],
    [
      { role: 'time', required: true },
      { role: 'mark', required: false },
    ],
  ),
  model('rhythm', 'intervals', [
    { text: 'hour', needsTimeOfDay: true, options: { cycle: 'day' } },
    { text: 'trend', timeScales: ['date-time', 'year'], options: { cycle: 'none' } },
  ]),
  model('hazard', 'survival', [{ text: 'how long' }]),
]

const offers = (facts: Partial<DatasetFacts>) => offersFor(MODELS, { located: 0, ...facts } as DatasetFacts)
const applying = (facts: Partial<DatasetFacts>) =>
  offers(facts).flatMap(({ question, lacks }) => (lacks ? [] : question.text))

test('intervals with locations answer questions of place too, after their own', () => {
  expect(applying({ kind: 'intervals', timeScale: 'date-time' })).toEqual(['hour', 'trend'])
  expect(applying({ kind: 'intervals', timeScale: 'date-time', located: 3 })).toEqual([
    'hour',
    'trend',
    'where',
    'where and when',
  ])
})

test('points answer questions of time only when they have times', () => {
  expect(applying({ kind: 'points', located: 3 })).toEqual(['where'])
  expect(applying({ kind: 'points', located: 3, timeScale: 'year' })).toEqual(['where', 'where and when', 'trend'])
})

test('a question that does not apply says what it lacks', () => {
  expect(offers({ kind: 'intervals', timeScale: 'date-time', wholeDays: true })[0].lacks).toBe(
    'Needs times of day; these are dates alone.',
  )
  expect(offers({ kind: 'intervals', timeScale: 'clock' })[1].lacks).toBe(
    'Needs dates or years; these are times of day.',
  )
  expect(offers({ kind: 'survival' })[1].lacks).toBe('Needs the location of each event.')
})

test('options lead back to the question that they ask', () => {
  const all = offers({ kind: 'intervals', timeScale: 'date-time' })
  const asked = [{ cycle: 'none' }, {}, { cycle: 'week' }].map(
    (options) => offerAskedBy(all, 'rhythm', options)?.question.text,
  )
  expect(asked).toEqual(['trend', 'hour', undefined])
})

test('an analysis picks only the roles that do not make the dataset', () => {
  expect(openRoles(MODELS[1], undefined).map(({ role }) => role)).toEqual(['mark'])
})

test('analyses of one dataset get different names', () => {
  expect([unusedName('A', ['B']), unusedName('A', ['A', 'A (2)'])]).toEqual(['A', 'A (3)'])
})

import { expect, test } from 'vitest'
import { describeModel } from '../../src-main/models/options.ts'
import { findModel, MODELS } from '../../src-main/models/registry.ts'
import { guessedColumns, leadingOffers, offersFor, openRoles } from '../../src-renderer/forms/questions.ts'
import { byTopic, COMMON, FIRST_EXAMPLES, TOPICS } from '../../src-renderer/forms/topics.ts'

const models = MODELS.map(describeModel)
const factsOf = (facts: object, ...texts: string[]): any => ({
  located: 0,
  roles: {},
  columns: texts.map((name) => ({ name, type: 'text' })),
  ...facts,
})
const leading = (facts: any) =>
  leadingOffers(
    offersFor(models, facts).filter(({ lacks }) => !lacks),
    facts,
  )

test('every model and question that is named exists, and one that is not named is still offered', () => {
  for (const id of [...Object.values(TOPICS).flat(), ...FIRST_EXAMPLES]) expect(findModel(id).id).toBe(id)
  for (const { model, question = 0 } of Object.values(COMMON).flat())
    expect(findModel(model).questions).toHaveProperty([question])
  expect(byTopic(['stranger', 'aoristic'], String)).toEqual([
    ['When events happen', ['aoristic']],
    ['Other questions', ['stranger']],
  ])
})

test.each([
  [factsOf({ kind: 'intervals', timeScale: 'date-time', located: 9 }), 'What time of day do these happen?'],
  [factsOf({ kind: 'intervals', timeScale: 'year', located: 9 }), 'How has the rate changed over time?'],
  [factsOf({ kind: 'points', located: 9 }), 'Where are events dense, and how sure can we be?'],
  [factsOf({ kind: 'survival' }, 'Treatment', 'Sex'), 'Is one group better off?'],
  [factsOf({ kind: 'survival' }, 'Surname'), 'How does the risk change with time?'],
  [
    factsOf({ kind: 'survival', bracketed: true }),
    'What is survival when events are known only to lie between visits?',
  ],
  [factsOf({ kind: 'table' }), 'How is a measurement distributed in each group?'],
])('the first of a few questions suits the data: %#', (facts, first) => {
  expect(leading(facts)[0].question.text).toBe(first)
  expect(leading(facts).length).toBeLessThanOrEqual(4)
})

test('an optional group is filled in only from a name that suggests it, and never against the analyst', () => {
  const roles = openRoles(describeModel(findModel('survival-summaries')), undefined)
  const guessed = (name: string, chosen = {}) => guessedColumns(roles, factsOf({ kind: 'survival' }, name), chosen)
  expect([guessed('arm'), guessed('Surname'), guessed('arm', { group: [] })]).toEqual([{ group: ['arm'] }, {}, {}])
})

test('an example is named for the question that its options ask', () => {
  expect(describeModel(findModel('perfect-simulation')).example.question).toMatch(/types avoided each other/)
})

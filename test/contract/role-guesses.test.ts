import { expect, test } from 'vitest'
import { guessColumns, rolesAskedFor } from '../../src-main/contract/role-guesses.ts'
import { findModel } from '../../src-main/models/registry.ts'

function guess(wanted: string[], numbers: string[], texts: string[] = [], roles = {}) {
  const columns = [
    ...numbers.map((name) => ({ name, type: 'number' })),
    ...texts.map((name) => ({ name, type: 'text' })),
  ]
  return guessColumns(wanted.map((role) => ({ role, required: true })) as any, { columns, roles } as any)
}

test('a name outranks a type, and frees the other columns for the other roles', () => {
  expect(guess(['group'], ['trt', 'age'], ['sex'])).toEqual({ group: ['trt'] })
  expect(guess(['response', 'group'], ['Study arm', 'weight'])).toEqual({ response: ['weight'], group: ['Study arm'] })
  expect(guess(['response', 'group'], ['length', 'dose_mg'], ['supplement'])).toEqual({
    response: ['length'],
    group: ['supplement'],
  })
  expect(guess(['progressionTime', 'progression'], ['recurrence', 'recurrenceDays'])).toEqual({
    progressionTime: ['recurrenceDays'],
    progression: ['recurrence'],
  })
})

test('nothing is guessed in doubt, when declined, or from a word inside another name', () => {
  expect(guess(['response', 'group'], ['length', 'width'], ['site', 'sex'])).toEqual({})
  expect(guess(['group'], [], ['arm'], { group: [] })).toEqual({})
  expect(guess(['group'], ['arm length', 'days on treatment'])).toEqual({})
})

test('a question needs its own roles, and the columns chosen say which is asked when the options do not', () => {
  const needed = (options: any, chosen: any) =>
    rolesAskedFor(findModel('full-range-mixture'), options, chosen).flatMap(({ role, required }) =>
      required ? role : [],
    )
  expect(needed({}, {})).toEqual(['response', 'group'])
  expect(needed({ task: 'clusters' }, { response: ['y'] })).toEqual(['covariates'])
  expect(needed({}, { covariates: ['a', 'b'], group: ['g'] })).toEqual(['covariates'])
  expect(needed({}, { covariates: ['a', 'b'], group: ['g'], response: ['y'] })).toEqual(['response', 'group'])
})

import { expect, test } from 'vitest'
import { guessRequiredRoles } from '../../src-main/service/required-roles.ts'

function guess(numbers: string[], given = {}, required = true) {
  const columns = [
    ...['x', 'y', ...numbers].map((name) => ({ name, type: 'number' })),
    { name: 'species', type: 'text' },
  ]
  return guessRequiredRoles([{ role: 'mark', required }], { roles: { x: ['x'], y: ['y'] }, columns } as any, given)
}

test('the only column that fits, or the one named after the role, is taken and reported', () => {
  expect(guess(['dbh'])).toMatchObject({
    columns: { mark: ['dbh'] },
    notices: [{ text: expect.stringContaining('"dbh"') }],
  })
  expect(guess(['dbh', 'Mark']).columns).toEqual({ mark: ['Mark'] })
})

test('a choice between columns is asked for, and an optional or refused role is never guessed', () => {
  expect(() => guess(['dbh', 'height'])).toThrow('Choose from "dbh", "height" and "species"')
  expect(() => guess(['dbh'], { mark: [] })).toThrow('needs a column')
  expect(guess(['dbh'], {}, false).columns).toEqual({})
})

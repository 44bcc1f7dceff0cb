/** The importer guesses only what makes a dataset. A variable that a model cannot do without is guessed here. */
import type { RoleInfo } from '../contract/analysis.ts'
import { InputError } from '../contract/errors.ts'
import type { Notice } from '../contract/notice.ts'
import type { DatasetFacts } from '../contract/preview.ts'
import { ROLE_TITLES, type RoleColumns } from '../contract/reading.ts'
import { canBeGuessed, guessColumns, unusedColumns } from '../contract/role-guesses.ts'
import { listOfNames, MOST_CHOICES } from '../contract/wording.ts'

/** Reports each guess, and asks for a column where there is doubt. */
export function guessRequiredRoles(
  wanted: RoleInfo[],
  facts: DatasetFacts,
  given: RoleColumns = {},
): { columns: RoleColumns; notices: Notice[] } {
  const roles = { ...given, ...facts.roles }
  const columns = guessColumns(wanted, { ...facts, roles })
  const lacking = wanted.filter(({ role, required }) => required && canBeGuessed(role) && !facts.roles[role]?.length)
  const notices = lacking.map(({ role, title = ROLE_TITLES[role] }): Notice => {
    const what = `${title.toLowerCase()} (${role})`
    const names = columns[role]
    if (names) return { level: 'info', text: `Guessed ${listOfNames(names)} as the ${what}.`, setting: 'columns' }
    const unused = unusedColumns(facts).map(({ name }) => name)
    const remedy =
      unused.length > 0 ? `Choose from ${listOfNames(unused, MOST_CHOICES)}.` : 'The file has no column left for it.'
    throw new InputError(`This analysis needs a column for the ${what}. ${remedy}`, 'columns')
  })
  return { columns, notices }
}

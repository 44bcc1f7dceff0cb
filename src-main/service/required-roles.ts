/** The importer guesses only what makes a dataset. A variable that a model cannot do without is guessed here. */
import type { ModelInfo } from '../contract/analysis.ts'
import { InputError } from '../contract/errors.ts'
import type { Notice } from '../contract/notice.ts'
import type { ColumnInfo, DatasetFacts } from '../contract/preview.ts'
import { type Role, ROLE_TITLES, type RoleColumns } from '../contract/reading.ts'
import { listOf } from '../contract/wording.ts'

/** The type of column that each variable is usually read from. With null, only a column's name can tell. */
const USUAL_TYPES: Partial<Record<Role, ColumnInfo['type'] | null>> = {
  mark: 'number',
  response: 'number',
  type: 'text',
  group: 'text',
  covariates: null,
  progressionTime: null,
  progression: null,
}

/** Takes the unused column named after the role, or else the only one of the usual type; otherwise asks. */
export function guessRequiredRoles(
  wanted: ModelInfo['roles'],
  facts: DatasetFacts,
  given: RoleColumns = {},
): { columns: RoleColumns; notices: Notice[] } {
  const columns: RoleColumns = {}
  const notices: Notice[] = []
  for (const { role, required } of wanted) {
    if (!required || !(role in USUAL_TYPES) || facts.roles[role]?.length) continue
    const taken = Object.values({ ...facts.roles, ...columns }).flat()
    const unused = facts.columns.filter(({ name, type }) => type !== 'empty' && !taken.includes(name))
    const named = unused.filter(({ name }) => name.toLowerCase().replace(/[ _.-]/g, '') === role.toLowerCase())
    const candidates = named.length > 0 ? named : unused.filter(({ type }) => type === USUAL_TYPES[role])
    const title = `${ROLE_TITLES[role].toLowerCase()} (${role})`
    if (candidates.length !== 1 || given[role]) {
      const others = unused.map(({ name }) => `"${name}"`)
      const remedy = others.length > 0 ? `Choose from ${listOf(others, 20)}.` : 'The file has no column left for it.'
      throw new InputError(`This analysis needs a column for the ${title}. ${remedy}`, 'columns')
    }
    columns[role] = [candidates[0].name]
    notices.push({ level: 'info', text: `Guessed "${candidates[0].name}" as the ${title}.`, setting: 'columns' })
  }
  return { columns, notices }
}

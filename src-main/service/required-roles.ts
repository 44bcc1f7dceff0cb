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

function plain(name: string): string {
  return name.toLowerCase().replace(/[ _.-]/g, '')
}

/** Takes the unused column named after the role, or else the only one of the usual type; otherwise asks. */
export function guessRequiredRoles(
  wanted: ModelInfo['roles'],
  facts: DatasetFacts,
  given: RoleColumns = {},
): { columns: RoleColumns; notices: Notice[] } {
  const columns: RoleColumns = {}
  const notices: Notice[] = []
  // What is left is known only when the other roles have their columns.
  const inTurn = wanted.toSorted((a, b) => Number(!!a.takesRest) - Number(!!b.takesRest))
  for (const { role, required, takesRest, title: ownTitle } of inTurn) {
    if (!required || !(role in USUAL_TYPES) || facts.roles[role]?.length) continue
    const taken = Object.values({ ...facts.roles, ...columns }).flat()
    const unused = facts.columns.filter(({ name, type }) => type !== 'empty' && !taken.includes(name))
    const named = unused.filter(({ name }) => [role, ownTitle ?? role].map(plain).includes(plain(name)))
    const rest = unused.filter(({ type }) => takesRest === 'all' || type === 'number')
    const usual = named.length > 0 ? named : unused.filter(({ type }) => type === USUAL_TYPES[role])
    const candidates = (takesRest ? rest : usual).map(({ name }) => name)
    const title = `${(ownTitle ?? ROLE_TITLES[role]).toLowerCase()} (${role})`
    const quoted = (names: string[], most?: number): string =>
      listOf(
        names.map((name) => `"${name}"`),
        most,
      )
    if (candidates.length === 0 || (candidates.length > 1 && !takesRest) || given[role]) {
      const others = quoted(
        unused.map(({ name }) => name),
        20,
      )
      const remedy = unused.length > 0 ? `Choose from ${others}.` : 'The file has no column left for it.'
      throw new InputError(`This analysis needs a column for the ${title}. ${remedy}`, 'columns')
    }
    columns[role] = candidates
    notices.push({ level: 'info', text: `Guessed ${quoted(candidates)} as the ${title}.`, setting: 'columns' })
  }
  return { columns, notices }
}

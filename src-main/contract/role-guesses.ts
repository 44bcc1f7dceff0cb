/** The columns that a question needs, and which of a dataset's they are likely to be. Every host guesses alike. */
import type { ModelInfo, ModelQuestion, RoleInfo } from './analysis.ts'
import type { ColumnInfo, DatasetFacts } from './preview.ts'
import type { Role, RoleColumns } from './reading.ts'

type Table = Pick<DatasetFacts, 'columns' | 'roles'>

interface Signs {
  /** What it is usually read from. Without this, only a column's name can tell. */
  type?: ColumnInfo['type']
  /** Matches the words of a name that suggests the role. */
  words?: RegExp
  /** Matches the words of a name that rules it out. */
  not?: RegExp
}

const PROGRESSION = /\b(progression|recurrence|relapse)\b/
const DURATION = /\b(time|days|weeks|months|years)\b/
const DESIGN = /\b(dose|year|block|plot|batch|replicate|rep|sample|site)\b/

/** The variables that can be guessed. The importer guesses the roles that make a dataset. */
const SIGNS: Partial<Record<Role, Signs>> = {
  mark: { type: 'number', words: /\b(size|dbh|diameter|height|magnitude|mag)\b/ },
  response: { type: 'number', words: /\b(response|outcome|yield)\b/, not: DESIGN },
  type: { type: 'text', words: /\bspecies\b/ },
  group: { type: 'text', words: /^((treatment|study|trial) )?(group|arm|treatment|treat|trt|rx)$/ },
  covariates: {},
  progressionTime: { words: new RegExp(`(?=.*${PROGRESSION.source}).*${DURATION.source}`) },
  progression: { words: PROGRESSION, not: DURATION },
}

/** `Recurrence_days` and `recurrenceDays` both give "recurrence days". */
function wordsOf(name: string): string {
  const words = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').match(/\p{L}+|\d+/gu) ?? []
  return words.join(' ').toLowerCase()
}

export function canBeGuessed(role: Role): boolean {
  return role in SIGNS
}

export function unusedColumns({ columns, roles }: Table): ColumnInfo[] {
  const taken = new Set(Object.values(roles).flat())
  return columns.filter(({ name, type }) => type !== 'empty' && !taken.has(name))
}

function sole(columns: ColumnInfo[]): string[] | undefined {
  return columns.length === 1 ? [columns[0].name] : undefined
}

/** The one unused column that is named after the role, or else the one whose name suggests it. */
export function columnByName({ role, title = role }: RoleInfo, table: Table): string[] | undefined {
  const { type, words, not } = SIGNS[role] ?? {}
  const unused = unusedColumns(table)
  const plain = (name: string): string => wordsOf(name).replaceAll(' ', '')
  const suggests = (column: ColumnInfo): boolean =>
    (type !== 'number' || column.type === type) &&
    !!words?.test(wordsOf(column.name)) &&
    !not?.test(wordsOf(column.name))
  return (
    sole(unused.filter(({ name }) => [role, title].map(plain).includes(plain(name)))) ?? sole(unused.filter(suggests))
  )
}

function columnByType({ role }: RoleInfo, table: Table): string[] | undefined {
  const { type, not } = SIGNS[role] ?? {}
  const fitting = unusedColumns(table).filter((column) => column.type === type)
  return sole(fitting) ?? sole(fitting.filter(({ name }) => !not?.test(wordsOf(name))))
}

function columnsLeft({ takesRest }: RoleInfo, table: Table): string[] | undefined {
  const rest = unusedColumns(table).filter(({ type }) => takesRest === 'all' || type === 'number')
  return rest.length > 0 ? rest.map(({ name }) => name) : undefined
}

/** Columns for the required roles that have none, where there is no doubt. An empty list in `roles` declines a guess. */
export function guessColumns(wanted: RoleInfo[], { columns, roles }: Table): RoleColumns {
  const guessed: RoleColumns = {}
  const open = wanted.filter(({ role, required }) => required && canBeGuessed(role) && !roles[role])
  // A name says more than a type, and what is left is known only when the other roles have their columns.
  for (const guess of [columnByName, columnByType, columnsLeft]) {
    for (const info of open.filter(({ takesRest }) => Boolean(takesRest) === (guess === columnsLeft))) {
      const names = guessed[info.role] ?? guess(info, { columns, roles: { ...roles, ...guessed } })
      if (names) guessed[info.role] = names
    }
  }
  return guessed
}

export function rolesOfQuestion({ roles }: Pick<ModelInfo, 'roles'>, question?: ModelQuestion): RoleInfo[] {
  const own = question?.roles
  return own ? roles.filter(({ role }) => own.includes(role)).map((info) => ({ ...info, required: true })) : roles
}

/** The roles of the question that these options ask. Where they leave that open, the columns chosen decide. */
export function rolesAskedFor(
  model: Pick<ModelInfo, 'roles' | 'questions'>,
  given: Record<string, unknown>,
  chosen: RoleColumns,
): RoleInfo[] {
  const shareFilled = ({ roles = [] }: ModelQuestion): number =>
    roles.filter((role) => chosen[role]?.length).length / Math.max(1, roles.length)
  const [question] = model.questions
    .filter(({ options = {} }) => Object.entries(options).every(([name, value]) => (given[name] ?? value) === value))
    .sort((a, b) => shareFilled(b) - shareFilled(a))
  return rolesOfQuestion(model, question)
}

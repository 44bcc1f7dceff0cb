/** Columns that models use as they are. Missing values are reported, and their rows kept: each model decides. */
import type { Dataset, Variable } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import type { Notice } from '../contract/notice.ts'
import type { Role, RoleColumns } from '../contract/reading.ts'
import { listOf } from '../contract/wording.ts'
import type { Columns } from './columns.ts'
import { type Log, quote } from './log.ts'
import { fold } from './names.ts'
import { isNumberText } from './number-text.ts'
import { gather, rowsWhere } from './rows.ts'

const VARIABLE_TYPES: Partial<Record<Role, Variable['type'] | 'either'>> = {
  mark: 'number',
  secondMark: 'number',
  progressionTime: 'number',
  progression: 'category',
  type: 'category',
  group: 'category',
  response: 'either',
  covariates: 'either',
}
const PLACEHOLDER = /^(?:-9{2,}|9{3,}|-?8{3,})(?:[.,]0+)?$/

/** Numbers by size, then words by their letters: the same order on every computer. */
export function compareLevels(a: string, b: string): number {
  const [x, y] = [a, b].map((text) => (text === '' ? NaN : Number(text)))
  if (Number.isNaN(x) !== Number.isNaN(y)) return Number.isNaN(x) ? 1 : -1
  const order = (p: string, q: string): number => (p < q ? -1 : p > q ? 1 : 0)
  return x - y || order(a.toLowerCase(), b.toLowerCase()) || order(a, b)
}

/** Points out a value such as -999 that lies far beyond all the others. */
export function hintAtPlaceholders(
  columns: Columns,
  name: string,
  rows: Int32Array,
  level: Notice['level'],
  log: Log,
): void {
  const { values } = columns.numbers(name)
  for (const sign of [-1, 1]) {
    let [extreme, next] = [-Infinity, -Infinity]
    for (const row of rows) {
      const size = sign * values[row]
      if (size > extreme) [extreme, next] = [size, extreme]
      else if (size < extreme && size > next) next = size
    }
    if (!PLACEHOLDER.test(String(sign * extreme)) || extreme < 0 || next === -Infinity || next > extreme / 2) continue
    log.rows(
      rowsWhere(rows, (row) => values[row] === sign * extreme),
      {
        level,
        text: (count) =>
          `${sign * extreme} may mean "missing" in ${quote(name)}, where it was read as a number in ${count}`,
        advice: 'If so, add it to the missing values.',
        setting: 'missing',
      },
    )
  }
}

/** For columns that an analysis may take up later. Only those whose sample shows a placeholder are read whole. */
export function hintAtUnusedPlaceholders(columns: Columns, roles: RoleColumns, rows: Int32Array, log: Log): void {
  const used = Object.values(roles).flat()
  for (const name of columns.table.names) {
    const isSuspect = !used.includes(name) && columns.sample(name).some((text) => PLACEHOLDER.test(text))
    if (isSuspect && columns.info(name).type === 'number') hintAtPlaceholders(columns, name, rows, 'info', log)
  }
}

function readNumbers(columns: Columns, name: string, rows: Int32Array, log: Log): Variable {
  const numbers = columns.numbers(name)
  log.add(numbers)
  const unreadable = new Set(numbers.unreadable)
  log.rows(
    rowsWhere(rows, (row) => unreadable.has(row)),
    {
      level: 'warning',
      text: (count) => `${quote(name)} is not a number, and was taken as missing, in ${count}`,
      cell: (row) => columns.table.cell(columns.indexOf(name), row),
    },
  )
  hintAtPlaceholders(columns, name, rows, 'warning', log)
  return { name, type: 'number', values: gather(numbers.values, rows) }
}

function readCategories(columns: Columns, name: string, rows: Int32Array, log: Log): Variable {
  const index = columns.indexOf(name)
  const found = new Map<string, number>()
  const codes = rows.map((row) => {
    const text = columns.table.cell(index, row)
    if (columns.isMissing(text)) return -1
    if (!found.has(text)) found.set(text, found.size)
    return found.get(text) ?? -1
  })
  const levels = [...found.keys()].sort(compareLevels)
  const positions = new Int32Array(levels.length)
  levels.forEach((level, position) => (positions[found.get(level) ?? 0] = position))

  const alike = [...Map.groupBy(levels, fold).values()].find((spellings) => spellings.length > 1)
  if (alike)
    log.warn(
      `${quote(name)} has values that differ only in case or accents, such as ${listOf(alike.map(quote))}. They were kept apart.`,
    )
  return { name, type: 'category', levels, codes: codes.map((code) => (code < 0 ? -1 : positions[code])) }
}

function readVariable(columns: Columns, name: string, role: Role, rows: Int32Array, log: Log): Variable {
  const wanted = VARIABLE_TYPES[role]
  const { type } = columns.info(name)
  const sample = columns.sample(name)
  if (wanted === 'number' && sample.length > 0 && !sample.some(isNumberText)) {
    const need =
      role === 'progressionTime'
        ? 'the time of progression must be a number, counted like the follow-up time.'
        : 'a mark must be a number. Choose it as the type instead.'
    throw new InputError(`${quote(name)} holds text such as ${quote(sample[0])}, and ${need}`, 'columns')
  }
  const isNumber = wanted === 'number' || (wanted === 'either' && type === 'number')
  if (!isNumber && wanted === 'either' && sample.some(isNumberText)) {
    log.warn(`${quote(name)} was read as categories, as it holds codes or text as well as numbers.`, 'missing')
  }
  const variable = (isNumber ? readNumbers : readCategories)(columns, name, rows, log)
  const index = columns.indexOf(name)
  log.rows(
    rowsWhere(rows, (row) => columns.isMissing(columns.table.cell(index, row))),
    {
      level: 'info',
      text: (count) => `${quote(name)} is missing in ${count}`,
    },
  )
  return variable
}

export function readVariables(columns: Columns, roles: RoleColumns, rows: Int32Array, log: Log): Dataset['variables'] {
  const variables: Dataset['variables'] = {}
  for (const role of Object.keys(VARIABLE_TYPES) as Role[]) {
    const names = roles[role]
    if (names) variables[role] = names.map((name) => readVariable(columns, name, role, rows, log))
  }
  return variables
}

/** Columns that models use as they are. Missing values are reported, and their rows kept: each model decides. */
import type { Dataset, Variable } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import { compareLevels } from '../contract/levels.ts'
import type { Notice } from '../contract/notice.ts'
import { type Role, ROLE_TITLES, type RoleColumns } from '../contract/reading.ts'
import { countOf, listOf } from '../contract/wording.ts'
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
  secondGroup: 'category',
  cluster: 'category',
  heldOut: 'category',
  trials: 'number',
  exposure: 'number',
  response: 'either',
  covariates: 'either',
  adjusters: 'either',
  smoothAdjusters: 'number',
}
const MARK_NEED = 'a mark must be a number. Choose it as the type instead.'
const NUMBER_NEEDS: Partial<Record<Role, string>> = {
  mark: MARK_NEED,
  secondMark: MARK_NEED,
  progressionTime: 'the time of progression must be a number, counted like the follow-up time.',
}
/** Beyond this many columns in one role, such as a genome's markers, their missing cells share one notice. */
const MAX_COLUMNS_NOTICED = 12
const PLACEHOLDER = /^(?:-9{2,}|9{3,}|-?8{3,})(?:[.,]0+)?$/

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
    const need = NUMBER_NEEDS[role] ?? `the ${ROLE_TITLES[role].toLowerCase()} must be given as numbers.`
    throw new InputError(`${quote(name)} holds text such as ${quote(sample[0])}, and ${need}`, 'columns')
  }
  const isNumber = wanted === 'number' || (wanted === 'either' && type === 'number')
  if (!isNumber && wanted === 'either' && sample.some(isNumberText)) {
    log.warn(`${quote(name)} was read as categories, as it holds codes or text as well as numbers.`, 'missing')
  }
  return (isNumber ? readNumbers : readCategories)(columns, name, rows, log)
}

function noteMissing(columns: Columns, names: string[], rows: Int32Array, log: Log): void {
  const isMany = names.length > MAX_COLUMNS_NOTICED
  for (const together of isMany ? [names] : names.map((name) => [name])) {
    const indices = together.map((name) => columns.indexOf(name))
    const subject = isMany ? `At least one of ${countOf(names.length, 'column')}` : quote(together[0])
    log.rows(
      rowsWhere(rows, (row) => indices.some((index) => columns.isMissing(columns.table.cell(index, row)))),
      { level: 'info', text: (count) => `${subject} is missing in ${count}` },
    )
  }
}

export function readVariables(columns: Columns, roles: RoleColumns, rows: Int32Array, log: Log): Dataset['variables'] {
  const variables: Dataset['variables'] = {}
  for (const role of Object.keys(VARIABLE_TYPES) as Role[]) {
    const names = roles[role]
    if (!names) continue
    variables[role] = names.map((name) => readVariable(columns, name, role, rows, log))
    noteMissing(columns, names, rows, log)
  }
  return variables
}

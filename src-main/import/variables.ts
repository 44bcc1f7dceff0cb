/** Columns that models use as they are. Missing values are reported, and their rows kept: each model decides. */
import type { Dataset, Variable } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import { compareLevels } from '../contract/levels.ts'
import { MAX_NOTICE_ROWS, type Notice } from '../contract/notice.ts'
import { type Role, ROLE_TITLES, type RoleColumns, VARIABLE_ROLES, VARIABLE_TYPES } from '../contract/reading.ts'
import { countOf, listOf } from '../contract/wording.ts'
import type { Columns } from './columns.ts'
import { Log, quote } from './log.ts'
import { fold } from './names.ts'
import { isNumberText } from './number-text.ts'
import { gather, rowsWhere } from './rows.ts'

const MARK_NEED = 'a mark must be a number. Choose it as the type instead.'
const NUMBER_NEEDS: Partial<Record<Role, string>> = {
  mark: MARK_NEED,
  secondMark: MARK_NEED,
  progressionTime: 'the time of progression must be a number, counted like the follow-up time.',
}
/** Beyond this many columns in one role, such as a genome's markers, each kind of remark is made once for them all. */
const MAX_COLUMNS_NOTICED = 12
const COLUMNS_NAMED = 3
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

/** Has each column remarked on. Of many columns, the first with something to say speaks for the others. */
function remarkOnEach(names: string[], log: Log, remark: (name: string, log: Log) => void): void {
  const reports = names.map((name) => {
    const own = new Log()
    remark(name, own)
    return { name, own }
  })
  const noticed = reports.filter(({ own }) => own.notices.length > 0)
  if (names.length <= MAX_COLUMNS_NOTICED || noticed.length < 2) return reports.forEach(({ own }) => log.add(own))
  for (const { own } of reports) log.add({ ...own, notices: [] })
  const [first] = noticed[0].own.notices
  const others = noticed.slice(1).map(({ name }) => quote(name))
  const text = `${first.text} The like was found in ${countOf(others.length, 'more column')}: ${listOf(others, COLUMNS_NAMED)}.`
  const rows = new Set(noticed.flatMap(({ own }) => own.notices.flatMap((notice) => notice.rows ?? [])))
  log.notices.push({
    ...first,
    text,
    ...(first.rows && { rows: [...rows].sort((a, b) => a - b).slice(0, MAX_NOTICE_ROWS) }),
  })
}

/** For columns that an analysis may take up later. Only those whose sample shows a placeholder are read whole. */
export function hintAtUnusedPlaceholders(columns: Columns, roles: RoleColumns, rows: Int32Array, log: Log): void {
  const used = Object.values(roles).flat()
  const suspects = columns.table.names.filter(
    (name) =>
      !used.includes(name) &&
      columns.sample(name).some((text) => PLACEHOLDER.test(text)) &&
      columns.info(name).type === 'number',
  )
  remarkOnEach(suspects, log, (name, own) => hintAtPlaceholders(columns, name, rows, 'info', own))
}

function readCategories(columns: Columns, name: string, rows: Int32Array): Variable {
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
  return { name, type: 'category', levels, codes: codes.map((code) => (code < 0 ? -1 : positions[code])) }
}

interface Context {
  columns: Columns
  rows: Int32Array
  /** A few codes among numbers, such as the X among chromosomes, make the column categories and are not lost. */
  keepsCodes: boolean
}

function holdsCodes(columns: Columns, name: string): boolean {
  const index = columns.indexOf(name)
  return columns.numbers(name).unreadable.some((row) => /\p{L}/u.test(columns.table.cell(index, row)))
}

function readVariable({ columns, rows, keepsCodes }: Context, name: string, role: Role): Variable {
  const wanted = VARIABLE_TYPES[role]
  const sample = columns.sample(name)
  if (wanted === 'number' && sample.length > 0 && !sample.some(isNumberText)) {
    const need = NUMBER_NEEDS[role] ?? `the ${ROLE_TITLES[role].toLowerCase()} must be given as numbers.`
    throw new InputError(`${quote(name)} holds text such as ${quote(sample[0])}, and ${need}`, 'columns')
  }
  const isNumber =
    wanted === 'either'
      ? columns.info(name).type === 'number' && !(keepsCodes && holdsCodes(columns, name))
      : wanted === 'number'
  return isNumber
    ? { name, type: 'number', values: gather(columns.numbers(name).values, rows) }
    : readCategories(columns, name, rows)
}

function noteUnreadable({ columns, rows }: Context, name: string, log: Log): void {
  const unreadable = new Set(columns.numbers(name).unreadable)
  if (unreadable.size === 0) return
  log.rows(
    rowsWhere(rows, (row) => unreadable.has(row)),
    {
      level: 'warning',
      text: (count) => `${quote(name)} is not a number, and was taken as missing, in ${count}`,
      cell: (row) => columns.table.cell(columns.indexOf(name), row),
    },
  )
}

function noteMixed({ columns, keepsCodes }: Context, name: string, log: Log): void {
  if (!columns.sample(name).some(isNumberText)) return
  const text = `${quote(name)} was read as categories, as it holds codes or text as well as numbers.`
  if (keepsCodes) log.info(text, 'missing')
  else log.warn(text, 'missing')
}

function noteSpellings(name: string, levels: string[], log: Log): void {
  const alike = [...Map.groupBy(levels, fold).values()].find((spellings) => spellings.length > 1)
  if (!alike) return
  log.warn(
    `${quote(name)} has values that differ only in case or accents, such as ${listOf(alike.map(quote))}. They were kept apart.`,
  )
}

function noteMissing({ columns, rows }: Context, names: string[], log: Log): void {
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

function noteOddities(context: Context, role: Role, variables: Variable[], log: Log): void {
  const { columns, rows } = context
  const names = variables.map(({ name }) => name)
  const levels = new Map(variables.flatMap((each) => (each.type === 'category' ? [[each.name, each.levels]] : [])))
  const onNumbers = (remark: (name: string, log: Log) => void): void =>
    remarkOnEach(names, log, (name, own) => levels.has(name) || remark(name, own))
  onNumbers((name, own) => own.add(columns.numbers(name)))
  onNumbers((name, own) => noteUnreadable(context, name, own))
  onNumbers((name, own) => hintAtPlaceholders(columns, name, rows, 'warning', own))
  if (VARIABLE_TYPES[role] === 'either')
    remarkOnEach(names, log, (name, own) => levels.has(name) && noteMixed(context, name, own))
  remarkOnEach(names, log, (name, own) => noteSpellings(name, levels.get(name) ?? [], own))
  noteMissing(context, names, log)
}

export function readVariables(context: Context, roles: RoleColumns, log: Log): Dataset['variables'] {
  const variables: Dataset['variables'] = {}
  for (const role of VARIABLE_ROLES) {
    const read = roles[role]?.map((name) => readVariable(context, name, role))
    if (!read) continue
    variables[role] = read
    noteOddities(context, role, read, log)
  }
  return variables
}

/** Choosing rows by their numbers, and by the values in their columns. */
import { InputError } from '../contract/errors.ts'
import { compareLevels } from '../contract/levels.ts'
import type { ColumnValues } from '../contract/preview.ts'
import type { Reading } from '../contract/reading.ts'
import { readRowList } from '../contract/row-list.ts'
import { countOf, formatCount, listOf } from '../contract/wording.ts'
import type { Columns } from './columns.ts'
import { type Log, quote } from './log.ts'
import { allRows, keepRows } from './rows.ts'
import { statusKey } from './survival/status-coding.ts'

const MOST_VALUES = 500
const VALUES_NAMED = 20

function countValues(columns: Columns, name: string): Map<string, number> {
  const index = columns.indexOf(name, 'where')
  const counts = new Map<string, number>()
  for (let row = 0; row < columns.table.rowCount; row++) {
    const text = columns.table.cell(index, row)
    counts.set(text, (counts.get(text) ?? 0) + 1)
  }
  return counts
}

function commonest(counts: Map<string, number>): ColumnValues {
  const values = Array.from(counts, ([value, count]) => ({ value, count }))
    .sort((a, b) => b.count - a.count)
    .slice(0, MOST_VALUES)
  return { distinct: counts.size, values: values.sort((a, b) => b.count - a.count || compareLevels(a.value, b.value)) }
}

export function columnValues(columns: Columns, name: string): ColumnValues {
  const { distinct, values } = commonest(countValues(columns, name))
  return {
    distinct,
    values: values.map((each) => (columns.isMissing(each.value) ? { ...each, isMissing: true } : each)),
  }
}

function checkValues(columns: Columns, name: string, values: string[], log: Log): void {
  const counts = countValues(columns, name)
  const keys = new Set(values.map(statusKey))
  const alike = [...counts.keys()].filter((value) => keys.has(statusKey(value)) && !values.includes(value))
  const absent = values.find((value) => !counts.has(value))
  if (absent !== undefined) {
    const meant = alike.find((value) => statusKey(value) === statusKey(absent))
    const named = commonest(counts)
      .values.slice(0, VALUES_NAMED)
      .map(({ value }) => quote(value))
    const more = counts.size > named.length ? [`${formatCount(counts.size - named.length)} more`] : []
    const present = `Its values are ${listOf([...named, ...more], VALUES_NAMED + 1)}.`
    throw new InputError(
      `No row has ${quote(absent)} in ${quote(name)}.${meant ? ` Did you mean ${quote(meant)}?` : ''} ${present}`,
      'where',
    )
  }
  if (alike.length > 0) {
    log.warn(
      `${quote(name)} also holds ${listOf(alike.map(quote))}, which was not chosen. Add it if it means the same.`,
      'where',
    )
  }
}

/** The table rows, from 0, that hold one of the chosen values in every column listed. */
function rowsWithValues(columns: Columns, { where = [] }: Reading, log: Log): Int32Array {
  const { table } = columns
  let rows = allRows(table.rowCount)
  const conditions: string[] = []
  for (const [name, choices] of Map.groupBy(where, ({ column }) => column)) {
    const values = choices.flatMap((choice) => choice.values.map((value) => value.trim()))
    if (values.length === 0) throw new InputError(`No value of ${quote(name)} is chosen. Choose at least one.`, 'where')
    checkValues(columns, name, values, log)
    const index = columns.indexOf(name)
    const wanted = new Set(values)
    rows = keepRows(rows, (row) => wanted.has(table.cell(index, row)))
    conditions.push(`${quote(name)} is ${values.length > 1 ? 'one of ' : ''}${listOf(values.map(quote))}`)
  }
  if (conditions.length === 0) return rows
  const condition = conditions.join(' and ')
  if (rows.length === 0) throw new InputError(`There is no row where ${condition}. Loosen the choice.`, 'where')
  log.info(`Kept the ${formatCount(rows.length)} of ${countOf(table.rowCount, 'row')} where ${condition}.`, 'where')
  return rows
}

/** The table rows, from 0, that the reading keeps by their values and by their numbers. */
export function chooseRows(columns: Columns, reading: Reading, log: Log): Int32Array {
  const candidates = rowsWithValues(columns, reading, log)
  if (reading.rows === undefined) return candidates
  const { rowCount } = columns.table
  const { isListed, greatest } = readRowList(reading.rows, rowCount)
  if (greatest > rowCount) {
    const cause = `The selection names row ${formatCount(greatest)}, but the table has ${countOf(rowCount, 'row')}.`
    throw new InputError(`${cause} Read the file as it was when the rows were selected, or select again.`, 'rows')
  }
  const rows = keepRows(candidates, (row) => isListed[row + 1] === 1)
  if (rows.length === 0) throw new InputError('No selected row has the values chosen. Loosen the choice.', 'where')
  log.info(`Kept a selection of ${formatCount(rows.length)} of ${countOf(candidates.length, 'row')}.`, 'rows')
  return rows
}

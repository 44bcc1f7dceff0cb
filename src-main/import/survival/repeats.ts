/** Subjects on more than one row, as when a trial's endpoints are stacked in one file. */
import { countOf, listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { type Log, quote } from '../log.ts'
import { rowsWhere } from '../rows.ts'

const MOST_ENDPOINTS = 30
const ENDPOINT_NAME = /paramcd|param|endpoint|etype|outcome/i

/** The values of a column, if it has few and none of them comes twice for one subject. */
function endpointsIn(columns: Columns, name: string, rows: Int32Array, idOf: (row: number) => string): string[] {
  const index = columns.indexOf(name)
  const subjects = new Map<string, Set<string>>()
  for (const row of rows) {
    const value = columns.table.cell(index, row)
    const seen = subjects.get(value) ?? new Set()
    if (seen.has(idOf(row)) || subjects.size > MOST_ENDPOINTS) return []
    subjects.set(value, seen.add(idOf(row)))
  }
  return [...subjects.keys()]
}

export function warnOfRepeats(columns: Columns, idName: string, taken: string[], allRows: Int32Array, log: Log): void {
  const index = columns.indexOf(idName)
  const idOf = (row: number): string => columns.table.cell(index, row)
  const rows = allRows.filter((row) => !columns.isMissing(idOf(row)))
  const subjects = new Set<string>()
  const repeats = rowsWhere(rows, (row) => subjects.size === subjects.add(idOf(row)).size)
  if (repeats.length === 0) return

  const free = columns.table.names.filter((name) => !taken.includes(name))
  const stacking = [...free.filter((name) => ENDPOINT_NAME.test(name)), ...free]
    .map((name) => ({ name, values: endpointsIn(columns, name, rows, idOf) }))
    .find(({ values }) => values.length > 1 && values.length <= subjects.size)
  log.rows(repeats, {
    level: 'warning',
    text: () =>
      `Subjects repeat in ${quote(idName)}, which has ${countOf(subjects.size, 'subject')} in ${countOf(rows.length, 'row')}`,
    advice: stacking
      ? `Each has one row for each value of ${quote(stacking.name)} (${listOf(stacking.values.map(quote))}): choose the rows of one value, or they are counted as separate subjects.`
      : 'Each row is counted as a separate subject.',
    setting: 'where',
  })
}

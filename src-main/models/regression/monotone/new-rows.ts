/** A further table of rows to predict for. */
import type { AttachmentInfo } from '../../../contract/analysis.ts'
import type { Dataset, Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, listOf, listOfRows } from '../../../contract/wording.ts'
import { isMissing } from '../../complete-rows.ts'
import type { ProfileValues } from '../../profiles.ts'

const MAX_NEW_ROWS = 20_000

export const NEW_ROWS: AttachmentInfo = {
  name: 'newRows',
  title: 'Rows to predict for',
  description: 'A table whose columns have the same names as those of the data. It needs no response.',
  kind: 'table',
}

/** A column that a prediction needs: numbers, unless it has `levels` or `isName` allows any text. */
export interface Needed {
  name: string
  levels?: string[]
  isName?: boolean
}

export interface NewRows {
  /** Counted from 1 in their own file. */
  rows: number[]
  values: ProfileValues[]
  notices: Notice[]
}

export function cellOf(variable: Variable, record: number): number | string {
  return variable.type === 'number' ? variable.values[record] : variable.levels[variable.codes[record]]
}

/** Names that differ only as "07" does from 7 have the same key. */
export function keyOf(name: number | string): string {
  return String(name).trim() !== '' && Number.isFinite(Number(name)) ? String(Number(name)) : String(name)
}

function readerOf(variable: Variable, { name, levels, isName }: Needed): (record: number) => number | string {
  const known = new Map(levels?.map((level) => [keyOf(level), level]))
  return (record) => {
    const cell = cellOf(variable, record)
    if (isName) return String(cell)
    const value = levels ? known.get(keyOf(cell)) : Number(cell)
    if (value !== undefined && !Number.isNaN(value)) return value
    const allowed = levels ? `one of ${listOf(levels.map((level) => `"${level}"`))}` : 'a number'
    throw new InputError(`${NEW_ROWS.title}: "${name}" holds "${cell}", and must be ${allowed}. Correct that file.`)
  }
}

/** `optional` columns are read where the file has them. */
export function newRowsOf(data: Dataset, needed: Needed[], optional: Needed[] = []): NewRows {
  const table = data.attached?.[NEW_ROWS.name]
  if (!table) return { rows: [], values: [], notices: [] }
  if (table.rowNumbers.length > MAX_NEW_ROWS) {
    throw new InputError(`${NEW_ROWS.title}: at most ${formatCount(MAX_NEW_ROWS)} rows can be taken. Split the file.`)
  }
  const columns = [...needed, ...optional].flatMap((column) => {
    const variable = table.variables.covariates?.find(({ name }) => name === column.name)
    if (variable) return { variable, read: readerOf(variable, column), isNeeded: needed.includes(column) }
    if (!needed.includes(column)) return []
    throw new InputError(`${NEW_ROWS.title}: there is no column "${column.name}". Add it, under that name.`)
  })
  const isComplete = (record: number): boolean =>
    !columns.some(({ variable, isNeeded }) => isNeeded && isMissing(variable, record))
  const records = [...table.rowNumbers.keys()].filter(isComplete)
  const lacking = [...table.rowNumbers.filter((_, record) => !isComplete(record))]
  const text = `${NEW_ROWS.title}: left out ${countOf(lacking.length, 'row')} with a missing value (${listOfRows(lacking)} of that file).`
  return {
    rows: records.map((record) => table.rowNumbers[record]),
    values: records.map((record) =>
      Object.fromEntries(
        columns
          .filter(({ variable }) => !isMissing(variable, record))
          .map(({ variable, read }) => [variable.name, read(record)]),
      ),
    ),
    notices: lacking.length === 0 ? [] : [{ level: 'warning', text }],
  }
}

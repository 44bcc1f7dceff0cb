/** The records of a table that have every value that a model needs. */
import type { Dataset, Variable } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import { type Notice, rowNotices } from '../contract/notice.ts'
import { type Role, ROLE_TITLES } from '../contract/reading.ts'
import { countOf, listOfNames } from '../contract/wording.ts'

export interface CompleteRows {
  /** Positions in the dataset. */
  records: Int32Array
  /** Their data rows, counted from 1. */
  rows: Int32Array
  notices: Notice[]
}

export function isMissing(variable: Variable, record: number): boolean {
  return variable.type === 'number' ? !Number.isFinite(variable.values[record]) : variable.codes[record] < 0
}

/** The variables that some of these records lack, as a list in words. */
export function namesOfGappy(variables: Variable[], records: Int32Array): string {
  const gappy = variables.filter((variable) => records.some((record) => isMissing(variable, record)))
  return listOfNames(gappy.map(({ name }) => name))
}

/** The column of a role that a model cannot do without. `title` is what the model calls it. */
export function requiredVariable(data: Dataset, role: Role, title: string = ROLE_TITLES[role]): Variable {
  const [variable] = data.variables[role] ?? []
  if (variable) return variable
  throw new InputError(`This analysis needs a column for the ${title.toLowerCase()} (${role}). Choose one.`, 'columns')
}

export function numbersOf(variable: Variable): Float64Array {
  if (variable.type === 'number') return variable.values
  const word = variable.levels.find((level) => !Number.isFinite(Number(level))) ?? variable.levels[0]
  const found = word === undefined ? 'is empty' : `holds text such as "${word}"`
  throw new InputError(
    `"${variable.name}" ${found}, and this analysis needs numbers there. Choose another column, or add that text to the missing values.`,
    'columns',
  )
}

/** The others are left out with a notice. One column in two roles is refused. */
export function completeRows(data: Dataset, variables: Variable[]): CompleteRows {
  const twice = variables.find(({ name }, i) => variables.findIndex((other) => other.name === name) < i)
  if (twice) throw new InputError(`"${twice.name}" is chosen for two roles. Keep it in one.`, 'columns')
  const all = data.rowNumbers.map((_, record) => record)
  const isComplete = (record: number): boolean => !variables.some((variable) => isMissing(variable, record))
  const records = all.filter(isComplete)
  const gappy = namesOfGappy(variables, all)
  if (records.length === 0) {
    throw new InputError(`Every row lacks a value among ${gappy}. Choose other columns.`, 'columns')
  }
  const lacking = [...data.rowNumbers.filter((_, record) => !isComplete(record))]
  const text = `Left out ${countOf(lacking.length, 'row')} with a missing value among ${gappy}.`
  return {
    records,
    rows: records.map((record) => data.rowNumbers[record]),
    notices: rowNotices(lacking, { level: 'warning', text }),
  }
}

/** Several columns with blanks, as the engine takes them: the groups are the patterns of blanks. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { type Notice, rowNotices } from '../../../contract/notice.ts'
import { countOf, listOfNames } from '../../../contract/wording.ts'
import { extent } from '../../../numerics/statistics.ts'
import { categoriesOf } from '../../categories.ts'
import { isMissing, numbersOf } from '../../complete-rows.ts'
import { type Scale, standardised } from '../partition/density-problem.ts'
import { type Rows, sizesOf } from '../partition/rows.ts'
import { checkRowCount } from '../partition/sampler.ts'

/** Groups or columns. Each pair has a correlation to learn. */
export const MAX_DIMENSIONS = 12
const FEW_VALUES = 5

export interface Columns {
  /** Data rows, counted from 1. */
  rows: Int32Array
  names: string[]
  /** By column, with NaN for a blank. */
  values: Float64Array[]
  /** Classes to compare the clusters with: for each row a code, or -1. */
  classes?: { name: string; codes: Int32Array }
  notices: Notice[]
}

export function observed(values: Float64Array): Float64Array {
  return values.filter(Number.isFinite)
}

function checkVaries(name: string, values: Float64Array): void {
  const [least, greatest] = extent(values)
  if (greatest - least > 1e-12 * Math.abs(greatest)) return
  const fault = values.length === 0 ? 'is blank in every row' : `is ${least} wherever it is not blank`
  throw new InputError(`"${name}" ${fault}, so it cannot tell clusters apart. Leave it out.`, 'columns')
}

function classesOf(data: Dataset, records: Int32Array): Columns['classes'] {
  const [variable] = data.variables.group ?? []
  if (!variable) return undefined
  const known = records.filter((record) => !isMissing(variable, record))
  if (known.length < 2) {
    throw new InputError(
      `"${variable.name}" is blank in nearly every row, so the clusters cannot be compared with it. Clear the group.`,
      'columns',
    )
  }
  const { codes } = categoriesOf(variable, known)
  let next = 0
  return { name: variable.name, codes: records.map((record) => (isMissing(variable, record) ? -1 : codes[next++])) }
}

export function columnsOf(data: Dataset): Columns {
  const variables = data.variables.covariates ?? []
  if (variables.length < 2 || variables.length > MAX_DIMENSIONS) {
    throw new InputError(
      `Clustering takes from 2 to ${MAX_DIMENSIONS} columns of numbers (covariates), and has ${variables.length}. Choose the columns to cluster.`,
      'columns',
    )
  }
  const all = data.rowNumbers.map((_, record) => record)
  const isBlank = (record: number): boolean => variables.every((variable) => isMissing(variable, record))
  const records = all.filter((record) => !isBlank(record))
  checkRowCount(records.length)
  const names = variables.map(({ name }) => name)
  const values = variables.map(numbersOf).map((column) => Float64Array.from(records, (record) => column[record]))
  const seen = values.map(observed)
  names.forEach((name, d) => checkVaries(name, seen[d]))

  const blank = [...data.rowNumbers.filter((_, record) => isBlank(record))]
  const notices = rowNotices(blank, {
    level: 'warning',
    text: `Left out ${countOf(blank.length, 'row')} with no value in any of the columns to cluster.`,
  })
  const coarse = names.filter((_, d) => new Set(seen[d]).size <= Math.min(FEW_VALUES, seen[d].length / FEW_VALUES))
  if (coarse.length > 0) {
    const text = `There are ${FEW_VALUES} or fewer different values in ${listOfNames(coarse)}, and the clusters may do no more than follow them. Leave out such columns, or fix the grain.`
    notices.push({ level: 'warning', text, setting: 'columns' })
  }
  return {
    rows: records.map((record) => data.rowNumbers[record]),
    names,
    values,
    classes: classesOf(data, records),
    notices,
  }
}

export function rowsOfColumns({ values }: Columns, scales: Scale[]): Rows {
  const columns = values.map((column, d) => standardised(column, scales[d]))
  const patterns = new Map<string, number>()
  const start = [0]
  const dimension: number[] = []
  const value: number[] = []
  const group = Int32Array.from(columns[0], (_, row) => {
    const seen = [...columns.keys()].filter((d) => Number.isFinite(columns[d][row]))
    dimension.push(...seen)
    value.push(...seen.map((d) => columns[d][row]))
    start.push(value.length)
    const pattern = patterns.get(String(seen)) ?? patterns.size
    patterns.set(String(seen), pattern)
    return pattern
  })
  return {
    ...{ group, groupSizes: sizesOf(group), dimensions: columns.length },
    ...{ start: Int32Array.from(start), dimension: Int32Array.from(dimension), value: Float64Array.from(value) },
  }
}

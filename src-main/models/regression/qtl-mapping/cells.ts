/** The cells of a cross or a map as text, whether their column was read as numbers or as categories. */
import type { Variable } from '../../../contract/dataset.ts'
import { isMissing } from '../../complete-rows.ts'

/** Nothing for a missing cell, which geneticists also write as "-". */
export function textAt(variable: Variable, record: number): string | undefined {
  if (isMissing(variable, record)) return undefined
  if (variable.type === 'number') return String(variable.values[record])
  const text = variable.levels[variable.codes[record]]
  return text === '-' ? undefined : text
}

/** NaN for a cell that is no number. */
export function numberAt(variable: Variable, record: number): number {
  return Number(textAt(variable, record)?.replace(',', '.'))
}

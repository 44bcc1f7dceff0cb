/** One number for each row, in groups: what every model of group densities starts from. */
import type { Dataset, Variable } from '../../contract/dataset.ts'
import { type Categories, categoriesOf } from '../categories.ts'
import { type CompleteRows, completeRows, numbersOf, requiredVariable } from '../complete-rows.ts'
import { type NamedValues, type Transform, transformed, transformOptionFor } from '../transform.ts'

export const transformOption = transformOptionFor('response')

/** The values are after the transform. */
export interface GroupedValues extends CompleteRows, NamedValues {
  groups: Categories
}

/** Rows that lack the response, the group or one of `alsoNeeded` are left out with a notice. */
export function groupedValuesOf(data: Dataset, transform: Transform, alsoNeeded: Variable[] = []): GroupedValues {
  const [response, group] = [requiredVariable(data, 'response'), requiredVariable(data, 'group')]
  const recorded = numbersOf(response)
  const complete = completeRows(data, [response, group, ...alsoNeeded])
  const values = Float64Array.from(complete.records, (record) => recorded[record])
  const scaled = transformed({ name: response.name, values }, transform, 'response', complete.rows)
  return { ...complete, ...scaled, groups: categoriesOf(group, complete.records) }
}

/** One number for each row, in groups: what every model of group densities starts from. */
import { z } from 'zod'
import type { Dataset, Variable } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import { listOfRows } from '../../contract/wording.ts'
import { extent } from '../../numerics/statistics.ts'
import { type Categories, categoriesOf } from '../categories.ts'
import { type CompleteRows, completeRows, numbersOf, requiredVariable } from '../complete-rows.ts'

export const transformOption = z
  .enum(['none', 'log'])
  .default('none')
  .meta({
    title: 'Scale of the response',
    description: 'Take logarithms when the largest values are many times the typical one.',
    labels: { none: 'As recorded', log: 'Natural logarithm' },
  })

export interface GroupedValues extends CompleteRows {
  /** For labels: the column's name, or "log" and that name. */
  name: string
  /** After the transform. */
  values: Float64Array
  groups: Categories
}

/** Rows that lack the response, the group or one of `alsoNeeded` are left out with a notice. */
export function groupedValuesOf(
  data: Dataset,
  transform: z.output<typeof transformOption>,
  alsoNeeded: Variable[] = [],
): GroupedValues {
  const [response, group] = [requiredVariable(data, 'response'), requiredVariable(data, 'group')]
  const recorded = numbersOf(response)
  const complete = completeRows(data, [response, group, ...alsoNeeded])
  const values = Float64Array.from(complete.records, (record) => recorded[record])
  const [least, greatest] = extent(values)
  if (greatest - least <= 1e-12 * Math.abs(greatest)) {
    throw new InputError(
      `Every row used has the same "${response.name}", ${least}, so there is no distribution to estimate. Choose another response.`,
      'columns',
    )
  }
  const groups = categoriesOf(group, complete.records)
  if (transform === 'none') return { ...complete, name: response.name, values, groups }
  if (least > 0) return { ...complete, name: `log ${response.name}`, values: values.map(Math.log), groups }
  throw new InputError(
    `"${response.name}" is 0 or less in ${listOfRows([...complete.rows.filter((_, i) => values[i] <= 0)])}, so it has no logarithm. ` +
      'Leave those rows out, or use the response as recorded.',
  )
}

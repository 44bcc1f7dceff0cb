/** The choice between a column as recorded and its logarithm. */
import { z } from 'zod'
import { InputError } from '../contract/errors.ts'
import { listOfRows } from '../contract/wording.ts'
import { extent } from '../numerics/statistics.ts'

const transforms = z.enum(['none', 'log'])
export type Transform = z.output<typeof transforms>

/** What a family of models calls the column. */
type Role = 'mark' | 'response'

export function transformOptionFor(role: Role): z.ZodDefault<typeof transforms> {
  return transforms.default('none').meta({
    title: `Scale of the ${role}`,
    description: 'Take logarithms when the largest values are many times the typical one.',
    labels: { none: 'As recorded', log: 'Natural logarithm' },
  })
}

export interface NamedValues {
  /** For labels: the column's name, or after a log transform "log" and that name. */
  name: string
  values: Float64Array
}

const WHEN_ALIKE = {
  mark: { subject: 'event', loss: 'nothing to explain' },
  response: { subject: 'row used', loss: 'no distribution to estimate' },
}

/** `rows` gives each value's data row. Values that are all alike, or that have no logarithm, are refused. */
export function transformed(
  { name, values }: NamedValues,
  transform: Transform,
  role: Role,
  rows: Int32Array,
): NamedValues {
  const [least, greatest] = extent(values)
  if (greatest - least <= 1e-12 * Math.abs(greatest)) {
    const { subject, loss } = WHEN_ALIKE[role]
    throw new InputError(
      `Every ${subject} has the same "${name}", ${least}, so there is ${loss}. Choose another ${role}.`,
      'columns',
    )
  }
  if (transform === 'none') return { name, values }
  if (least > 0) return { name: `log ${name}`, values: values.map(Math.log) }
  throw new InputError(
    `"${name}" is 0 or less in ${listOfRows([...rows.filter((_, i) => values[i] <= 0)])}, so it has no logarithm. ` +
      `Leave those rows out, or use the ${role} as recorded.`,
  )
}

import { untrack } from 'svelte'
import { compareLevels } from '../../src-main/contract/levels.ts'
import { call } from '../service/client.svelte.ts'
import type { FormData } from './form-data.ts'

/**
 * The values of a column, in their natural order. The source is given apart from the entry, since project events bring
 * equal copies of the entry, which must not ask for the values again.
 */
export async function categoriesOf(data: FormData, source: string, column: string): Promise<string[]> {
  const reading = untrack(() => data.entry?.reading) ?? {}
  const { values } = await call('columnValues', { source, reading, column })
  const kept = reading.where?.find((filter) => filter.column === column)?.values
  return values
    .filter(({ value, isMissing }) => !isMissing && (kept?.includes(value) ?? true))
    .map(({ value }) => value)
    .sort(compareLevels)
}

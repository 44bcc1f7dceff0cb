/** What a control deep in the form may need to know of the data: to show them on a map, or to list their columns. */
import { getContext, setContext } from 'svelte'
import type { DatasetEntry } from '../../src-main/contract/api.ts'
import type { Role } from '../../src-main/contract/reading.ts'

export interface FormData {
  /** Absent for a simulation with no data. */
  readonly entry?: DatasetEntry
  /** The columns that the analysis gives this role. */
  columnsOf(role: Role): string[]
}

const KEY = Symbol('form data')

export function provideFormData(data: FormData): void {
  setContext(KEY, data)
}

export function formData(): FormData {
  return getContext<FormData | undefined>(KEY) ?? { columnsOf: () => [] }
}

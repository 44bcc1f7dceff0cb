import type { Dataset, Variable } from '../../src-main/contract/dataset.ts'
import { compareLevels } from '../../src-main/contract/levels.ts'
import type { Role } from '../../src-main/contract/reading.ts'

type Cells = readonly (number | string | null)[]
const CATEGORY_ROLES: Role[] = ['group', 'secondGroup', 'cluster', 'heldOut']

function variableOf(name: string, cells: Cells, isCategory: boolean): Variable {
  if (!isCategory && cells.every((cell) => typeof cell !== 'string')) {
    return { name, type: 'number', values: Float64Array.from(cells, (cell) => Number(cell ?? NaN)) }
  }
  const levels = [...new Set(cells.flatMap((cell) => (cell === null ? [] : String(cell))))].sort(compareLevels)
  const codes = Int32Array.from(cells, (cell) => (cell === null ? -1 : levels.indexOf(String(cell))))
  return { name, type: 'category', levels, codes }
}

/** A plain table, as in `{ response: [1, 2], covariates: { dose: [0, null] } }`. A null is missing. */
export function tableOf(given: Partial<Record<Role, Cells | Record<string, Cells>>>): Dataset {
  const data: Dataset = { kind: 'table', rows: 0, rowNumbers: new Int32Array(), roles: {}, notices: [], variables: {} }
  for (const role of Object.keys(given) as Role[]) {
    const columns = Object.entries(
      (Array.isArray(given[role]) ? { [role]: given[role] } : given[role]) as Record<string, Cells>,
    )
    data.roles[role] = columns.map(([name]) => name)
    data.variables[role] = columns.map(([name, cells]) => variableOf(name, cells, CATEGORY_ROLES.includes(role)))
    data.rows = columns[0][1].length
  }
  return { ...data, rowNumbers: Int32Array.from({ length: data.rows }, (_, i) => i + 1) }
}

/** Polygons as the file has them: its geometry, or a column of well-known text. */
import type { MultiPolygon, RoleColumns } from '../../contract/reading.ts'
import type { Columns } from '../columns.ts'
import { geometryProvenance, type Provenance } from './source.ts'
import { WktColumn } from './wkt-cell.ts'

export interface PolygonSource extends Provenance {
  /** One for each row asked for: empty where it has none, and undefined where its text is no polygon. */
  shapes: (MultiPolygon | undefined)[]
}

/** Undefined when the file has no polygons. */
export function readPolygonSource(columns: Columns, roles: RoleColumns, rows: Int32Array): PolygonSource | undefined {
  const { table } = columns
  const name = roles.location?.[0]
  if (name === undefined) {
    const { geometry } = table
    if (geometry?.type !== 'polygons') return undefined
    return { ...geometryProvenance(table), shapes: Array.from(rows, (row) => geometry.shapes[row] ?? []) }
  }
  const column = columns.indexOf(name)
  const wkt = new WktColumn(name)
  const shapes = Array.from(rows, (row) => {
    const text = table.cell(column, row)
    if (columns.isMissing(text)) return []
    const shape = wkt.read(text)
    return shape?.type === 'polygons' ? shape.polygons : undefined
  })
  return { shapes, label: `the coordinates in "${name}"`, declared: wkt.declared, degrees: 'usual' }
}

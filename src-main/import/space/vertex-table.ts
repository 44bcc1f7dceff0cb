/** An outline given as a table with a row for each vertex. */
import { InputError } from '../../contract/errors.ts'
import type { MultiPolygon, RoleColumns } from '../../contract/reading.ts'
import { areaOf, isFlat, type Ring } from '../../geometry/rings.ts'
import { Window } from '../../geometry/window.ts'
import type { Columns } from '../columns.ts'
import { wordsOf } from '../names.ts'
import type { PolygonSource } from './polygon-source.ts'
import { readPointSource } from './source.ts'

const RING_NAME =
  /^(ring|part|piece|poly|polygon|group|subgroup|loop|shape|feature|island|id|pid|sid|l)( ?(id|no|number|index|\d))?$/
const HOLE_NAME = /^(is )?hole$/
const YES = /^(1|true|t|yes|y)$/i

interface Loop {
  ring: Ring
  isHole?: boolean
}

/** A ring ends at a row without coordinates, on returning to its start, or where a column such as `ring` changes. */
export function readVertexTable(columns: Columns, roles: RoleColumns, rows: Int32Array): PolygonSource | undefined {
  const { table } = columns
  const source = roles.x || roles.y || roles.location ? readPointSource(columns, roles, rows) : undefined
  if (!source) return undefined
  const [question] = source.questions
  if (question) throw new InputError(question.text, question.setting)
  const [unreadable] = source.unreadable
  if (unreadable !== undefined)
    throw new InputError(
      `Row ${unreadable + 1} of the study window has coordinates that are not numbers. Correct it in the file.`,
      'window',
    )

  const columnsNamed = (pattern: RegExp): number[] =>
    table.names.flatMap((name, column) => (pattern.test(wordsOf(name).join(' ')) ? [column] : []))
  const changesAt = (column: number, i: number): boolean =>
    table.cell(column, source.rows[i]) !== table.cell(column, source.rows[i - 1])
  const holes = columnsNamed(HOLE_NAME)
  // A column that changes from the first vertex to the second numbers the vertices, not the rings.
  const dividers = [...columnsNamed(RING_NAME).filter((column) => rows.length > 1 && !changesAt(column, 1)), ...holes]

  const loops: Loop[] = []
  let open: Ring | undefined
  source.rows.forEach((row, i) => {
    const [x, y] = [source.x[i], source.y[i]]
    if (Number.isNaN(x) !== Number.isNaN(y))
      throw new InputError(`Row ${row + 1} of the study window lacks a coordinate. Correct it in the file.`, 'window')
    if (Number.isNaN(x) || (open && dividers.some((column) => changesAt(column, i)))) open = undefined
    if (Number.isNaN(x)) return
    if (!open)
      loops.push({ ring: (open = []), isHole: holes.length > 0 ? YES.test(table.cell(holes[0], row)) : undefined })
    open.push([x, y])
    if (open.length > 3 && x === open[0][0] && y === open[0][1]) open = undefined
  })
  return { ...source, shapes: [nested(loops)] }
}

/** Gives each hole to the smallest outer ring round it. Unless the file says, a ring inside an odd number is a hole. */
function nested(loops: Loop[]): MultiPolygon {
  // Lists of vertices are open by convention, so closing them is no repair.
  const rings = loops.map(({ ring }) => [...ring, ring[0]])
  const windows = rings.map((ring) => (isFlat(ring) ? undefined : new Window({ polygons: [[ring]] })))
  const around = rings.map((ring, i) =>
    rings.filter((_, j) => j !== i && ring.every(([x, y]) => windows[j]?.contains(x, y))),
  )
  const isHole = loops.map((loop, i) => loop.isHole ?? around[i].length % 2 === 1)
  const parts = rings
    .filter((_, i) => !isHole[i])
    .map((outer) => [outer])
    .sort((a, b) => areaOf([a]) - areaOf([b]))
  rings.forEach((ring, i) => {
    if (!isHole[i]) return
    const part = parts.find(([outer]) => around[i].includes(outer))
    if (!part)
      throw new InputError(
        `Ring ${i + 1} of the study window is marked as a hole, but lies in no other ring.`,
        'window',
      )
    part.push(ring)
  })
  return parts
}

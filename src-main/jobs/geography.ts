/** Places a result's maps on the globe, so that models can work in the plane alone. */
import type { Dataset } from '../contract/dataset.ts'
import type { Block, Cell, Result } from '../contract/result.ts'
import { projectionOf } from '../contract/projection/plane.ts'
import { type Transform, transformPoints } from '../contract/projection/transform.ts'

const MAP_KINDS: readonly Block['kind'][] = ['points', 'segments', 'surface', 'regions']
/** A ten-millionth of a degree is about a centimetre. */
const DEGREE_DIGITS = 7

function lonLatColumns({ columns }: Block, toLonLat: Transform, suffix: '' | 'End'): Record<string, Cell[]> {
  const [x, y] = [columns[`x${suffix}`], columns[`y${suffix}`]]
  if (!x || !y || columns[`lon${suffix}`]) return {}
  const numbers = (cells: Cell[]): Float64Array => Float64Array.from(cells, (cell) => Number(cell ?? NaN))
  const cells = (degrees: Float64Array): Cell[] =>
    Array.from(degrees, (value) => (Number.isNaN(value) ? null : Number(value.toFixed(DEGREE_DIGITS))))
  const placed = transformPoints(toLonLat, { x: numbers(x), y: numbers(y) })
  return { [`lon${suffix}`]: cells(placed.x), [`lat${suffix}`]: cells(placed.y) }
}

/** Data with no locations of their own take the plane of an attachment, such as a file of regions. */
export function withGeography(blocks: Block[], data: Dataset): Pick<Result, 'blocks' | 'geography'> {
  const plane = data.plane ?? Object.values(data.attached ?? {}).find((other) => other.plane)?.plane
  if (!plane || !blocks.some(({ kind }) => MAP_KINDS.includes(kind))) return { blocks }
  const toLonLat = projectionOf(plane)?.toLonLat
  const placed = (block: Block): Block => {
    if (!toLonLat || !MAP_KINDS.includes(block.kind)) return block
    const added = { ...lonLatColumns(block, toLonLat, ''), ...lonLatColumns(block, toLonLat, 'End') }
    return { ...block, columns: { ...block.columns, ...added } }
  }
  return { blocks: blocks.map(placed), geography: { plane, ...(data.window && { window: data.window.polygons }) } }
}

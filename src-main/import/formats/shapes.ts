/** Gathers the geometry of a layer, row by row. */
import { InputError } from '../../contract/errors.ts'
import { rowNotices, type Notice } from '../../contract/notice.ts'
import type { MultiPolygon } from '../../contract/reading.ts'
import { countOf, listOfRows } from '../../contract/wording.ts'
import { checkLimit, MAX_CORNERS, MAX_POINTS } from '../limits.ts'
import type { Geometry } from '../table.ts'
import { Growing } from './growing.ts'
import type { Shape } from './wkt.ts'

export function linesRefusal(): InputError {
  return new InputError(
    'The layer holds lines, and only points and polygons can be analysed. In your GIS, turn the lines into points, ' +
      'or into polygons if they outline areas.',
  )
}

function leftWithout(rows: number[], holding: string): Notice[] {
  const text = `${countOf(rows.length, 'row')} held ${holding} (${listOfRows(rows)}). Those shapes were left out.`
  return rowNotices(rows, { level: 'warning', text })
}

/** Rows count from 0 and come in order. */
export class ShapeCollector {
  private readonly pointRows = new Growing(Int32Array)
  private readonly x = new Growing(Float64Array)
  private readonly y = new Growing(Float64Array)
  private readonly polygons = new Map<number, MultiPolygon>()
  private readonly lineRows = new Set<number>()
  private readonly damagedRows = new Set<number>()
  private corners = 0

  addPoint(row: number, x: number, y: number): void {
    checkLimit(this.x.length + 1, MAX_POINTS, 'points')
    this.pointRows.push(row)
    this.x.push(x)
    this.y.push(y)
  }

  /** To be called before so many corners are put in memory, where the format allows. */
  countCorners(count: number): void {
    this.corners += count
    checkLimit(this.corners, MAX_CORNERS, 'polygon corners', 'Simplify the boundaries in your GIS.')
  }

  addPolygons(row: number, polygons: MultiPolygon): void {
    if (polygons.length === 0) return
    const earlier = this.polygons.get(row)
    if (earlier) for (const polygon of polygons) earlier.push(polygon)
    else this.polygons.set(row, polygons)
  }

  add(row: number, shape: Shape): void {
    if (shape.type === 'points') for (const [x, y] of shape.points) this.addPoint(row, x, y)
    else {
      for (const ring of shape.polygons.flat()) this.countCorners(ring.length)
      this.addPolygons(row, shape.polygons)
    }
  }

  addLine(row: number): void {
    this.lineRows.add(row + 1)
  }

  addDamaged(row: number): void {
    this.damagedRows.add(row + 1)
  }

  /** A layer has one kind of geometry: of points and polygons, the one that more rows have. */
  finish(rowCount: number): { geometry?: Geometry; notices: Notice[] } {
    const rows = this.pointRows.view()
    const { polygons } = this
    if (rows.length === 0 && polygons.size === 0 && this.lineRows.size > 0) throw linesRefusal()
    const notices = [
      ...leftWithout([...this.lineRows], 'lines, which cannot be analysed'),
      ...leftWithout([...this.damagedRows], 'shapes that could not be read'),
    ]
    if (rows.length === 0 && polygons.size === 0) return { notices }
    const rowsWithPoints = polygons.size === 0 ? rows : rows.filter((row, at) => row !== rows[at - 1])
    if (rowsWithPoints.length > polygons.size) {
      const others = Array.from(polygons.keys(), (row) => row + 1)
      notices.push(...leftWithout(others, 'polygons in a layer of points'))
      return { geometry: { type: 'points', rows, x: this.x.view(), y: this.y.view() }, notices }
    }
    const others = Array.from(rowsWithPoints, (row) => row + 1)
    notices.push(...leftWithout(others, 'points in a layer of polygons'))
    const shapes = Array.from({ length: rowCount }, (_, row) => polygons.get(row) ?? null)
    return { geometry: { type: 'polygons', shapes }, notices }
  }
}

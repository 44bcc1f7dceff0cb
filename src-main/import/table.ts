/** What every format is read into: cells as text, and geometry where the format has it. Rows count from 0 here. */
import type { Notice } from '../contract/notice.ts'
import type { Preview } from '../contract/preview.ts'
import type { MultiPolygon, Question, Reading } from '../contract/reading.ts'

/** Geometry in the file's own coordinates. */
export type Geometry =
  /** A row may hold no point, or several (a MultiPoint). `rows` is ascending and gives each point's row. */
  | { type: 'points'; rows: Int32Array; x: Float64Array; y: Float64Array }
  /** One entry per row. Rings are as the file has them: perhaps open, wound either way, or crossing. */
  | { type: 'polygons'; shapes: (MultiPolygon | null)[] }

/** What a file says about its coordinates: the text of a .prj, or a code such as EPSG:27700. */
export type DeclaredCrs = { prj: string } | { code: string }

/** What a step of the reading has to say. */
export interface Report {
  /** The settings that it decided from the data. */
  decided: Reading
  notices: Notice[]
  questions: Question[]
}

export interface Table extends Report {
  format: Preview['format']
  /** Unique and not empty. */
  names: string[]
  rowCount: number
  /**
   * Trimmed text; empty for a cell that is not there. A typed cell (spreadsheet, DBF, JSON) is written plainly:
   * a number with a decimal point, a date as 2023-03-10, a time as 18:30:00, or both with a space between.
   */
  cell(column: number, row: number): string
  /** Whether the cell was a number in the file itself, so that its decimal mark is known. */
  isTypedNumber?(column: number, row: number): boolean
  geometry?: Geometry
  crs?: DeclaredCrs
  sheets: string[]
  layers: string[]
}

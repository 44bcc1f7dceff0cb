/** Blocks and draws as CSV (RFC 4180), with every number in full, and no text that a spreadsheet would run. */
import Papa from 'papaparse'
import type { Exported } from '../contract/calls/export.ts'
import type { Block, Cell } from '../contract/result.ts'
import { countOf } from '../contract/wording.ts'
import { utf8 } from './markup.ts'

const PLAIN_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i
/** Where the decimal mark is a comma, a spreadsheet starts a new cell at a semicolon, whatever the quotes. */
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g
/** One string cannot hold the longest files. */
const CELLS_PER_PIECE = 200_000
const BYTE_ORDER_MARK = utf8('\ufeff')

function csvOf(names: string[], length: number, rowAt: (index: number) => Cell[]): Exported {
  let marked = 0
  const inert = (cell: Cell): Cell => {
    if (typeof cell !== 'string' || PLAIN_NUMBER.test(cell)) return cell
    const text = cell.replace(FORMULA_START, "$1'")
    if (text !== cell) marked++
    return text
  }
  const linesOf = (rows: Cell[][]): Uint8Array => utf8(`${Papa.unparse(rows.map((row) => row.map(inert)))}\r\n`)
  const pieces = [linesOf([names])]
  const step = Math.ceil(CELLS_PER_PIECE / Math.max(1, names.length))
  for (let first = 0; first < length; first += step) {
    pieces.push(linesOf(Array.from({ length: Math.min(step, length - first) }, (_, i) => rowAt(first + i))))
  }
  const warning = `An apostrophe was put in ${countOf(marked, 'cell')} of text that a spreadsheet could run as a formula.`
  return { bytes: Buffer.concat(pieces), warnings: marked > 0 ? [warning] : [] }
}

/** Excel reads UTF-8 only after a byte order mark, which some other programs trip over, so plain ASCII has none. */
export function blockCsv({ columns }: Block): Exported {
  const lists = Object.values(columns)
  const csv = csvOf(Object.keys(columns), lists[0]?.length ?? 0, (row) => lists.map((cells) => cells[row] ?? null))
  return csv.bytes.some((byte) => byte > 127) ? { ...csv, bytes: Buffer.concat([BYTE_ORDER_MARK, csv.bytes]) } : csv
}

export interface StoredDraws {
  chains: number
  /** Each quantity's draws, chain after chain. */
  quantities: [name: string, values: Float64Array][]
}

/** The layout of a `draws_df` in R's posterior package. */
export function drawsCsv({ chains, quantities }: StoredDraws): Exported {
  const total = quantities[0][1].length
  const perChain = total / chains
  return csvOf(['.chain', '.iteration', '.draw', ...quantities.map(([name]) => name)], total, (draw) => [
    Math.floor(draw / perChain) + 1,
    (draw % perChain) + 1,
    draw + 1,
    ...quantities.map(([, values]) => values[draw]),
  ])
}

/** Searches a file's bytes for what a full project knows about single records. It uses none of the sharing code. */
import { readFileSync } from 'node:fs'
import { type Block, isRowLevel } from '../../src-main/contract/result.ts'
import { inProject, query } from '../support/projects.ts'

/** Significant digits enough that no other number meets it by chance. */
const isTelling = (text: string) => text.replace(/^[-0.]+|\D/g, '').replace(/0+$/, '').length >= 7

const TOKEN = /\d{4}-\d\d-\d\dT[\d:]+|-?\d+(?:\.\d+)?(?:e-?\d+)?/g

function tellingCells({ id, columns }: Block): string[] {
  // A regression's fitted value is the height of its curve, which is shared. The row's own value is the observed one.
  const own = id === 'fitted' && columns.observed ? [columns.observed] : Object.values(columns)
  const cells = own.flatMap((column) => column.map(String))
  return cells.filter((cell) => (cell.includes('T') ? /T(?!00:00:00)\d/.test(cell) : isTelling(cell)))
}

export interface Disclosure {
  /** Lines of the source files, their keys, and pieces of their bytes. */
  source: string[]
  /** Long numbers in the source files, and in row-level blocks. */
  values: string[]
  /** The quantities of which some draws are there, as doubles or as a run of text. */
  draws: string[]
}

export function disclosedIn(path: string, full: string): Disclosure {
  const bytes = readFileSync(path)
  // A long value is cut at the ends of pages, so it is also searched for as SQLite puts it together again.
  const stored = ['datasets', 'analyses'].flatMap((table) =>
    query(path, `SELECT * FROM ${table}`).flatMap(Object.values),
  )
  const text = [bytes.toString('latin1'), ...stored].join('\n')
  const tokens = new Set(text.match(TOKEN))

  const parts = query(full, 'SELECT source, bytes FROM source_parts')
  const lines = parts.flatMap((part) => part.bytes.toString('latin1').split(/\r?\n/).slice(1) as string[])
  const long = lines.filter((line) => line.length >= 12)
  const sample = long.filter((_, index) => index % Math.ceil(long.length / 500) === 0)
  const results = inProject(full, (project) => project.analyses().map(({ id }) => project.result(id)))
  const values = [
    ...lines.flatMap((line) => line.match(TOKEN) ?? []).filter(isTelling),
    ...results.flatMap(({ blocks }) => blocks.filter(isRowLevel).flatMap(tellingCells)),
  ]

  const draws = query(full, 'SELECT name, numbers FROM draws').filter(({ numbers }) => {
    const doubles = new Float64Array(new Uint8Array(numbers).buffer)
    const at = doubles.findIndex((value, i) => isTelling(String(value)) && value !== doubles[i + 1])
    if (at < 0 || at + 3 > doubles.length) return false
    return (
      bytes.includes(numbers.subarray(8 * at, 8 * at + 16)) || text.includes(doubles.subarray(at, at + 3).join(','))
    )
  })
  return {
    source: [...parts.map(({ source }) => source), ...sample].filter((piece) => text.includes(piece)),
    values: [...new Set(values)].filter((value) => tokens.has(value)),
    draws: draws.map(({ name }) => name),
  }
}

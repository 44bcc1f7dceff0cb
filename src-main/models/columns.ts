/** A block's tidy columns, from rows. */
import type { Block, Cell } from '../contract/result.ts'

export type Row = Record<string, Cell | undefined>

/** A number that is not finite becomes null, and a column with no value at all is left out. */
export function columnsFrom(rows: Row[]): Block['columns'] {
  const names = new Set<string>()
  for (const row of rows) for (const name in row) if (row[name] !== undefined) names.add(name)
  const cell = (value: Row[string]): Cell =>
    typeof value === 'number' && !Number.isFinite(value) ? null : (value ?? null)
  return Object.fromEntries([...names].map((name) => [name, rows.map((row) => cell(row[name]))]))
}

/** The rows that the table can be limited to, as ascending row numbers. */

export type RowSet = 'all' | 'used' | 'unused'

/** `usedRows` has a row once for each record made from it. */
export function rowsOf(set: Exclude<RowSet, 'all'>, usedRows: Int32Array, rows: number): Int32Array {
  const isUsed = new Uint8Array(rows + 1)
  for (const row of usedRows) isUsed[row] = 1
  const wanted = Number(set === 'used')
  return new Int32Array(rows).map((_, i) => i + 1).filter((row) => isUsed[row] === wanted)
}

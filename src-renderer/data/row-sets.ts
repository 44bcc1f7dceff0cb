/** The rows that the table can be limited to. */

export type RowSet = 'all' | 'used' | 'unused'

interface Arrangement {
  /** 1 at the number of each row that may be shown. */
  among?: Uint8Array
  /** The number of every row. Without it they ascend. */
  order?: Int32Array
}

/** The numbers of the rows in the set. `usedRows` has a row once for each record made from it. */
export function rowsOf(
  set: RowSet,
  usedRows: Int32Array,
  rows: number,
  { among, order }: Arrangement = {},
): Int32Array {
  const isIn = new Uint8Array(rows + 1).fill(Number(set !== 'used'))
  if (set !== 'all') for (let i = 0; i < usedRows.length; i++) isIn[usedRows[i]] = Number(set === 'used')
  const listed = new Int32Array(rows)
  let count = 0
  for (let i = 0; i < rows; i++) {
    const row = order ? order[i] : i + 1
    if (isIn[row] && (!among || among[row])) listed[count++] = row
  }
  return listed.subarray(0, count)
}

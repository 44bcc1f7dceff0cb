/** Lists of table rows, counted from 0, and the values that go with them. */

export function allRows(count: number): Int32Array {
  const rows = new Int32Array(count)
  for (let row = 0; row < count; row++) rows[row] = row
  return rows
}

/** The same list, if all are kept. A typed array's own `filter` builds a list of boxed values first. */
export function keepRows(rows: Int32Array, isKept: (row: number) => boolean): Int32Array {
  let count = 0
  while (count < rows.length && isKept(rows[count])) count++
  if (count === rows.length) return rows
  const kept = rows.slice()
  for (let i = count + 1; i < rows.length; i++) if (isKept(rows[i])) kept[count++] = rows[i]
  return kept.slice(0, count)
}

/** One value per entry of `rows`, from one value per table row. */
export function gather(values: Float64Array, rows: Int32Array): Float64Array {
  const gathered = new Float64Array(rows.length)
  for (let i = 0; i < rows.length; i++) gathered[i] = values[rows[i]]
  return gathered
}

/** The distinct rows, of an ascending list, that pass the test. */
export function rowsWhere(rows: Int32Array, isMatch: (row: number) => boolean): number[] {
  const matches: number[] = []
  for (let i = 0; i < rows.length; i++) if (rows[i] !== rows[i - 1] && isMatch(rows[i])) matches.push(rows[i])
  return matches
}

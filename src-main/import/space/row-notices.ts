import { type Notice, rowNotices } from '../../contract/notice.ts'
import { countOf, listOfRows } from '../../contract/wording.ts'

/** A notice about table rows (from 0, ascending, perhaps repeated). `say` is given "2 rows (rows 3 and 5)". */
export function noticeOfRows(
  tableRows: readonly number[],
  notice: Omit<Notice, 'rows' | 'text'>,
  say: (rows: string, isOne: boolean) => string,
): Notice[] {
  const rows = tableRows.filter((row, i) => row !== tableRows[i - 1]).map((row) => row + 1)
  if (rows.length === 0) return []
  const isOne = rows.length === 1
  return rowNotices(rows, { ...notice, text: say(`${countOf(rows.length, 'row')} (${listOfRows(rows)})`, isOne) })
}

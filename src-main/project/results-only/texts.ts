/** Which of a result's sentences tell of single records. */
import type { Notice } from '../../contract/notice.ts'

/** "row 12", "rows 3 and 4", or a quantity named "time[row 12]" or "row[12]". */
export function namesRow(...texts: (string | undefined)[]): boolean {
  return texts.some((text) => /\brows?[ []\d/i.test(text ?? ''))
}

/**
 * Notices about the reading quote cells, ranges and selections in too many ways to tell apart, so none of them stays.
 * Another may quote only the `names` that the copy holds anyway.
 */
export function isSafeNotice({ text, rows, setting }: Notice, names: ReadonlySet<string>): boolean {
  if (rows !== undefined || setting !== undefined || namesRow(text)) return false
  return !text.replace(/"([^"]*)"/g, (quoted, name: string) => (names.has(name) ? '' : quoted)).includes('"')
}

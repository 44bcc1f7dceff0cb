/** What a cell or a line looks like: just enough to tell names, data and remarks apart. */

const MISSING = /^(?:|na|n\/a|#n\/a|nan|null|\(null\)|\.|[-+]?inf|#[a-z/0]+[!?])$/i
const STARTS_WITH_DIGIT = /^[^\p{L}\d#]{0,3}\d/u
const SPELLED_VALUE = /^(?:srid=\d|(?:multi)?(?:point|polygon) ?[zm]* ?\(|\p{L}{3,9}\.? \d\d?,? \d{4})/iu
const UNIT_WORDS =
  '[kcmµ]?m[2²]?|[kmµ]?g|m?l|ft|ha|s|h|min|d|y|yrs?|(?:second|minute|hour|day|week|month|year|metre|meter|degree)s?|' +
  'feet|deg|°[cfne]?|%|[$€£]|usd|eur|gbp|utc|mmhg|units?|count|-|(?:yy|dd|mm|hh)[-ymdhs/.: ]+'
const UNIT = new RegExp(String.raw`^(?:\([^)]*\)|\[[^\]]*\]|(?:${UNIT_WORDS})(?:/\p{L}{1,4}[2²]?)?)$`, 'iu')
const TOTAL_WORDS =
  'totals?|totaal|totale|totalt|total général|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|razem|' +
  'celkem|yhteensä|итого|всего|合計|合计|总计|합계'
const TOTAL = new RegExp(
  String.raw`^(?:grand |sub-? ?)?(?:${TOTAL_WORDS})(?: (?:rows|records|count|incidents|cases))?(?:\s*[:=(].*|\s+\d.*)?$`,
  'iu',
)
const REMARK =
  /^(?:[*©]|(?:sources?|notes?|quelle|fuente)\b|(?:generated|exported|printed|created|downloaded|page) |end of |\(?\d+ (?:rows?|records?)\b)/i

/** A number, date, time or place, as opposed to a name. */
export function isValue(cell: string): boolean {
  const start = cell.slice(0, 60)
  if (SPELLED_VALUE.test(start)) return true
  if (!STARTS_WITH_DIGIT.test(start) || /^\d+(?:st|nd|rd|th)\b\D*$|_/i.test(start)) return false
  return 2 * start.replace(/\D/g, '').length >= start.replace(/\P{L}/gu, '').length
}

export function isMissing(cell: string): boolean {
  return MISSING.test(cell)
}

/** Text that could name a column. */
export function isWord(cell: string): boolean {
  return !isMissing(cell) && !isValue(cell)
}

export function isUnit(cell: string): boolean {
  return UNIT.test(cell) && isWord(cell)
}

export function isTotalLabel(cell: string): boolean {
  return TOTAL.test(cell) || isSubtotalLabel(cell)
}

/** As a spreadsheet writes them. "Total" alone may also be data. */
export function isSubtotalLabel(cell: string): boolean {
  return cell.endsWith(' Total') || (cell.length <= 11 && /^(?:grand |sub-? ?)total$/i.test(cell))
}

/** How a note under a table starts. */
export function isRemark(cell: string): boolean {
  return REMARK.test(cell)
}

/** Starts a comment or a code fence. A spreadsheet's error, such as #N/A, does not. */
export function isCommentStart(cell: string): boolean {
  return /^(?:#|\/\/|```)/.test(cell) && !isMissing(cell)
}

/** A line drawn with dashes, as under the names in a database's printout or a Markdown table. */
export function isRule(cells: readonly string[]): boolean {
  return cells.some((cell) => /---|===/.test(cell)) && cells.every((cell) => /^[-=+:| ]*$/.test(cell))
}

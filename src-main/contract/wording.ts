/** Numbers and lists in sentences. Never the computer's locale: the same result reads the same everywhere. */

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',')
}

/** "1 row", "1,025 rows". */
export function countOf(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`
}

/** Rounded to significant digits, but never past the decimal point: 1234.5 gives "1,235". */
export function formatNumber(value: number, digits: number = 3): string {
  const size = Math.abs(value)
  if (!Number.isFinite(value)) return String(value)
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(digits - 1)
  return size >= 10 ** digits ? formatCount(Math.round(value)) : String(Number(value.toPrecision(digits)))
}

export function formatPercent(share: number, decimals: number = 0): string {
  return `${(100 * share).toFixed(decimals)}%`
}

/** A probability estimated from draws, which can never show certainty. */
export function formatProbability(probability: number): string {
  if (probability > 0.99) return 'over 99%'
  return probability < 0.01 ? 'under 1%' : formatPercent(probability)
}

/** "a, b and c", or "a, b, c and 7 more". */
export function listOf(items: readonly (string | number)[], most: number = 6): string {
  const parts = items.length > most ? [...items.slice(0, most), `${formatCount(items.length - most)} more`] : [...items]
  return parts.length < 2 ? parts.join('') : `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}`
}

/** A message that asks for a choice lists up to this many. */
export const MOST_CHOICES = 20

/** As `listOf`, with each name in quotation marks. */
export function listOfNames(names: readonly string[], most?: number): string {
  return listOf(
    names.map((name) => `"${name}"`),
    most,
  )
}

/** "row 3", "rows 4, 5 and 9". */
export function listOfRows(rows: readonly number[]): string {
  return `${rows.length === 1 ? 'row' : 'rows'} ${listOf(rows)}`
}

/** "95%" or "99.5%", for the level of an interval. */
export function formatLevel(level: number): string {
  return `${formatNumber(100 * level)}%`
}

/** Numbers as people write them, and what each one says about the decimal mark. */

export type DecimalMark = '.' | ','

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`))
const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|EUR|USD|GBP|CHF|kr\.?|zł|Kč)`
const DRESSED = new RegExp(String.raw`^([+-]?)\s*(?:${CURRENCY}\s*)?([+-]?)(.*?)(?:\s?(?:${CURRENCY}|%))?$`, 'u')
/** Longer text is no number, and is not worth a pattern's time. */
const LONGEST = 80

function digitsPattern(mark: DecimalMark): RegExp {
  const groupMark = String.raw`[${mark === '.' ? ',' : '.'}\s'’_]`
  // Groups of three, or the Indian 12,34,567.
  const grouped = String.raw`[1-9]\d{0,2}(${groupMark})\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}`
  return new RegExp(String.raw`^(${grouped}|\d*)(?:[${mark}](\d*))?([eE][+-]?\d+)?$`)
}
const DIGITS = { '.': digitsPattern('.'), ',': digitsPattern(',') }

/** Up to 15 digits with a sign and a mark, which is nearly every number. Both operands of the division are exact. */
function parsePlain(text: string, markCode: number): number {
  const isNegative = text.charCodeAt(0) === 45
  let mantissa = 0
  let digits = 0
  let beforeMark = -1
  for (let i = isNegative ? 1 : 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code >= 48 && code <= 57) {
      mantissa = mantissa * 10 + code - 48
      digits++
    } else if (code === markCode && beforeMark < 0) beforeMark = digits
    else return NaN
  }
  if (digits === 0 || digits > 15) return NaN
  const size = beforeMark < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - beforeMark]
  return isNegative ? 0 - size : size
}

/** Undoes East Asian wide digits, typeset minus signs, and the (12) and 12- that accounts write for -12. */
function inPlainCharacters(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/^\((.+)\)$|^(.+)-$/, '-$1$2')
}

/** NaN for anything that is not a finite number written with this decimal mark. */
export function parseNumber(text: string, mark: DecimalMark): number {
  const plain = parsePlain(text, mark.charCodeAt(0))
  if (!Number.isNaN(plain) || text.length > LONGEST) return plain
  const dressed = DRESSED.exec(inPlainCharacters(text))
  if (!dressed || (dressed[1] && dressed[2])) return NaN
  const parts = DIGITS[mark].exec(dressed[3])
  if (!parts || !(parts[1] || parts[3])) return NaN
  const size = Number(`${parts[1].replace(/\D/g, '')}.${parts[3] ?? ''}${parts[4] ?? ''}`)
  if (!Number.isFinite(size)) return NaN
  return dressed[1] === '-' || dressed[2] === '-' ? 0 - size : size
}

export function isNumberText(text: string): boolean {
  return !Number.isNaN(parseNumber(text, '.')) || !Number.isNaN(parseNumber(text, ','))
}

/** Counts the cells that can be read with one decimal mark only, and keeps one that reads differently with each. */
export class DecimalEvidence {
  points = 0
  commas = 0
  /** Such as 1.234 or 1,234. */
  ambiguous?: string
  /** A whole number of four or more digits has no thousands mark, so the column does not use them. */
  hasUngrouped = false

  /** Returns the value with a decimal point. */
  add(text: string): number {
    const plain = parsePlain(text, 46)
    if (!Number.isNaN(plain)) {
      if (text.charCodeAt(text.length - 4) === 46 && Math.abs(plain) >= 1 && Math.abs(plain) < 1000) {
        this.ambiguous ??= text
      } else if (text.includes('.')) this.points++
      else if (Math.abs(plain) >= 1000) this.hasUngrouped = true
      return plain
    }
    const withPoint = parseNumber(text, '.')
    const withComma = parseNumber(text, ',')
    if (Number.isNaN(withPoint)) this.commas += Number.isNaN(withComma) ? 0 : 1
    else if (Number.isNaN(withComma)) this.points++
    else if (withPoint !== withComma) this.ambiguous ??= text
    return withPoint
  }

  /** The mark that most of the telling cells use. */
  get mark(): DecimalMark | undefined {
    if (this.points + this.commas > 0) return this.commas > this.points ? ',' : '.'
    if (this.ambiguous && this.hasUngrouped) return this.ambiguous.includes(',') ? ',' : '.'
    return undefined
  }
}

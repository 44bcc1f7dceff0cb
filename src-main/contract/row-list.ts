/**
 * A set of data rows as short text, such as `1-40,52,97:rQ4`. Items are a row, a range with both ends included, or a
 * first row and a bitmap in base64url, six rows to a letter and the lowest bit first. A million scattered rows take
 * under 170 kB. The text can be cut at any comma.
 */
import { z } from 'zod'

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'
const BITS = 6
/** Each stretch of this many rows is written whichever way is shorter. */
const STRETCH = 1000 * BITS
/** Ranges up to this length are kept even where a bitmap is shorter, since people can read them. */
const READABLE = 60
const ITEM = /^([1-9]\d{0,9})(?:-([1-9]\d{0,9})|:([\w-]+))?$/

function isItem(item: string): boolean {
  const [, first, last = first] = ITEM.exec(item) ?? []
  return Number(first) <= Number(last)
}

export const rowListSchema = z
  .string()
  .refine((text) => text.split(',').every(isItem), 'Give row numbers from 1 and ranges, such as 1-40,52')

/** The runs that start in one stretch and where the last of them ends, unless they take more than `most` letters. */
function rangesFrom(isListed: Uint8Array, first: number, most: number): { text: string; end: number } | undefined {
  let text = ''
  let row = first
  for (; row < first + STRETCH; row++) {
    if (!isListed[row]) continue
    const start = row
    while (isListed[row + 1]) row++
    text += `${text && ','}${start}${row > start ? `-${row}` : ''}`
    if (text.length > most) return undefined
  }
  return { text, end: row }
}

/** `isListed` holds 1 at the number of each row in the set. Its first entry is not used. */
export function writeRowList(isListed: Uint8Array): string {
  const items: string[] = []
  for (let first = isListed.indexOf(1, 1); first > 0;) {
    const last = isListed.lastIndexOf(1, first + STRETCH - 1)
    const letters = Math.ceil((last - first + 1) / BITS)
    const ranges = rangesFrom(isListed, first, Math.max(READABLE, letters))
    const letterAt = (_: unknown, letter: number): string => {
      let bits = 0
      for (let bit = 0; bit < BITS; bit++) bits |= isListed[first + letter * BITS + bit] << bit
      return LETTERS[bits]
    }
    items.push(ranges?.text ?? `${first}:${Array.from({ length: letters }, letterAt).join('')}`)
    first = isListed.indexOf(1, ranges?.end ?? first + STRETCH)
  }
  return items.join(',')
}

/** The set as `writeRowList` takes it, for a table of `rows` rows, and the greatest row named, which may lie beyond. */
export function readRowList(text: string, rows: number): { isListed: Uint8Array; greatest: number } {
  const isListed = new Uint8Array(rows + 1)
  let greatest = 0
  for (const item of text.split(',')) {
    const [, first, last = first, bitmap] = ITEM.exec(item) ?? []
    if (bitmap === undefined) {
      isListed.fill(1, Number(first), Number(last) + 1)
      greatest = Math.max(greatest, Number(last))
      continue
    }
    for (let letter = 0, start = Number(first); letter < bitmap.length; letter++, start += BITS) {
      for (let bits = LETTERS.indexOf(bitmap[letter]), row = start; bits > 0; bits >>= 1, row++) {
        if ((bits & 1) === 0) continue
        isListed[row] = 1
        greatest = Math.max(greatest, row)
      }
    }
  }
  return { isListed, greatest }
}

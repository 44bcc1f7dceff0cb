/** Sorting by a key without comparing, which is several times quicker for a million rows. */
import { allRows } from '../rows.ts'

const DIGITS = 1 << 16

/** The bits of each key, changed so that they order as unsigned whole numbers do. NaN becomes the greatest. */
function orderedBits(keys: Float64Array, sign: number): Uint16Array {
  // Adding 0 makes -0 equal to 0.
  const words = new Int32Array(keys.map((key) => sign * key + 0).buffer)
  for (let i = 0; i < keys.length; i++) {
    const isNegative = words[2 * i + 1] >> 31
    const isMissing = Number.isNaN(keys[i]) ? -1 : 0
    words[2 * i] = (words[2 * i] ^ isNegative) | isMissing
    words[2 * i + 1] = (words[2 * i + 1] ^ (isNegative | (1 << 31))) | isMissing
  }
  return new Uint16Array(words.buffer)
}

/** The positions of the keys in order. Ties keep theirs, and NaN comes last either way. Little-endian. */
export function radixOrder(keys: Float64Array, descending: boolean): Int32Array {
  const digits = orderedBits(keys, descending ? -1 : 1)
  const starts = new Int32Array(DIGITS + 1)
  let order = allRows(keys.length)
  let next: Int32Array = new Int32Array(keys.length)
  for (let place = 0; place < 4; place++) {
    starts.fill(0)
    for (let i = 0; i < keys.length; i++) starts[digits[4 * i + place] + 1]++
    if (starts.includes(keys.length)) continue
    for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1]
    for (let i = 0; i < keys.length; i++) next[starts[digits[4 * order[i] + place]]++] = order[i]
    ;[order, next] = [next, order]
  }
  return order
}

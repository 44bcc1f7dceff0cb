/** Records gathered into the dots that show them: one for each place and style. */
import type { Bounds, View } from './frame.ts'

export interface Dots {
  length: number
  u: Float64Array
  v: Float64Array
  style: Uint8Array
  count: Int32Array
  /** Each dot's records are a chain: `first[dot]`, then `next[record]` until -1. */
  first: Int32Array
  next: Int32Array
}

/** Records with no location are left out. A hash table in typed arrays, since a Map is too slow for a million. */
export function dotsOf(u: Float64Array, v: Float64Array, styles: Uint8Array): Dots {
  const size = u.length
  const [uBits, vBits] = [u, v].map((values) => new Int32Array(values.buffer, values.byteOffset, 2 * size))
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * size + 1))).fill(-1)
  const [count, first, next] = [new Int32Array(size), new Int32Array(size).fill(-1), new Int32Array(size)]
  let length = 0
  for (let i = size - 1; i >= 0; i--) {
    if (Number.isNaN(u[i] + v[i])) continue
    let hash = Math.imul(uBits[2 * i] ^ Math.imul(uBits[2 * i + 1], 0x85ebca6b), 0x9e3779b1)
    hash = Math.imul(hash ^ (hash >>> 15) ^ vBits[2 * i] ^ Math.imul(vBits[2 * i + 1], 0xc2b2ae35), 0x9e3779b1)
    let slot = (hash ^ (hash >>> 15)) & (slots.length - 1)
    for (; slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
      const other = first[slots[slot]]
      if (u[other] === u[i] && v[other] === v[i] && styles[other] === styles[i]) break
    }
    if (slots[slot] < 0) slots[slot] = length++
    const dot = slots[slot]
    next[i] = first[dot]
    first[dot] = i
    count[dot]++
  }
  return {
    length,
    u: new Float64Array(length).map((_, dot) => u[first[dot]]),
    v: new Float64Array(length).map((_, dot) => v[first[dot]]),
    style: new Uint8Array(length).map((_, dot) => styles[first[dot]]),
    count,
    first,
    next,
  }
}

export function recordsOf({ first, next }: Dots, dots: number[]): number[] {
  const records: number[] = []
  for (const dot of dots) for (let record = first[dot]; record >= 0; record = next[record]) records.push(record)
  return records.sort((a, b) => a - b)
}

/** Area grows with the number of records, up to a size that still leaves the neighbours in sight. */
export function radiusOf(count: number, base: number): number {
  return base * Math.min(3.5, Math.sqrt(count))
}

export function dotsWithin({ length, u, v }: Dots, { left, top, right, bottom }: Bounds): number[] {
  const found: number[] = []
  for (let dot = 0; dot < length; dot++)
    if (u[dot] >= left && u[dot] <= right && v[dot] >= top && v[dot] <= bottom) found.push(dot)
  return found
}

const REACH = 6

/** Every dot at the place nearest to a pixel, if one is within reach. */
export function dotsAt(dots: Dots, { scale, left, top }: View, x: number, y: number, base: number): number[] {
  const { length, u, v, count } = dots
  let nearest = -1
  let least = Infinity
  for (let dot = 0; dot < length; dot++) {
    const squared = (u[dot] * scale - left - x) ** 2 + (v[dot] * scale - top - y) ** 2
    if (squared >= least || squared > Math.max(REACH, radiusOf(count[dot], base)) ** 2) continue
    nearest = dot
    least = squared
  }
  return nearest < 0
    ? []
    : dotsWithin(dots, { left: u[nearest], right: u[nearest], top: v[nearest], bottom: v[nearest] })
}

/** Points that share a place, and rows that are the same in every column. */
import type { Notice } from '../../contract/notice.ts'
import { countOf, formatCount, listOfRows } from '../../contract/wording.ts'
import type { Coordinates } from '../../contract/projection/transform.ts'
import { Growing } from '../formats/growing.ts'
import { gather } from '../rows.ts'
import type { Table } from '../table.ts'
import { noticeOfRows } from './row-notices.ts'

interface Groups {
  /** For each entry, the first that equals it. */
  first: Int32Array
  /** For each first entry, the size of its group; 0 for an entry that holds NaN. */
  size: Int32Array
}

const scratch = new Float64Array(2)
const scratchWords = new Int32Array(scratch.buffer)

function hashOfPair(a: number, b: number): number {
  // Adding 0 turns -0 into 0.
  scratch[0] = a + 0
  scratch[1] = b + 0
  let hash = 0
  for (let word = 0; word < 4; word++) {
    hash = Math.imul(hash ^ scratchWords[word], 0x9e3779b1)
    hash ^= hash >>> 15
  }
  return Math.imul(hash, 0x85ebca6b)
}

/**
 * The positions of the points that share a bit of a table with another point, as all repeats do. That table is small
 * enough to stay in the processor's cache, and leaves few points for the hash table, which does not.
 */
function possibleRepeats({ x, y }: Coordinates): Int32Array {
  const bits = Math.min(30, Math.ceil(Math.log2(8 * x.length + 32)))
  const [once, twice] = [0, 1].map(() => new Int32Array(2 ** (bits - 5)))
  const bitOf = (i: number): number => hashOfPair(x[i], y[i]) >>> (32 - bits)
  for (let i = 0; i < x.length; i++) {
    const bit = bitOf(i)
    twice[bit >>> 5] |= once[bit >>> 5] & (1 << bit)
    once[bit >>> 5] |= 1 << bit
  }
  const found = new Growing(Int32Array)
  for (let i = 0; i < x.length; i++) {
    const bit = bitOf(i)
    if (twice[bit >>> 5] & (1 << bit)) found.push(i)
  }
  return found.view()
}

/** Groups equal pairs of numbers in a hash table with open addressing. */
function groupPairs(a: Float64Array, b: Float64Array): Groups {
  const bits = Math.ceil(Math.log2(2 * a.length + 2))
  const slots = new Int32Array(2 ** bits).fill(-1)
  const first = new Int32Array(a.length)
  const size = new Int32Array(a.length)
  for (let i = 0; i < a.length; i++) {
    first[i] = i
    if (Number.isNaN(a[i])) continue
    let slot = hashOfPair(a[i], b[i]) >>> (32 - bits)
    while (slots[slot] >= 0 && (a[slots[slot]] !== a[i] || b[slots[slot]] !== b[i]))
      slot = (slot + 1) & (slots.length - 1)
    if (slots[slot] < 0) slots[slot] = i
    first[i] = slots[slot]
    size[first[i]]++
  }
  return { first, size }
}

/** 53 bits, so that two texts at one place are never taken for the same in practice. */
function hashOfText(text: string): number {
  let low = 0x811c9dc5
  let high = text.length
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193)
    high = Math.imul(high ^ (high >>> 13) ^ text.charCodeAt(i), 0x5bd1e995)
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0)
}

/** Splits the groups column by column. An identifier parts them all at once, so that the other cells are never read. */
function identicalRows(table: Table, columns: number[], rows: Int32Array, places: Groups): number[] {
  let members = rows
  let { first, size } = places
  const isRepeated = (_: number, i: number): boolean => size[first[i]] > 1
  for (const column of columns) {
    const groups = new Float64Array(first.filter(isRepeated))
    members = members.filter(isRepeated)
    const hashes = new Float64Array(members).map((row) => hashOfText(table.cell(column, row)))
    ;({ first, size } = groupPairs(groups, hashes))
  }
  // The points of one multipoint may coincide without being a second record.
  const leaders = new Set(first.filter((leader, i) => members[leader] !== members[i]))
  return Array.from(members.filter((_, i) => leaders.has(first[i])))
}

/** `rows` and the groups are of some of the `total` points. Each of the others has a place to itself. */
function sharedPlaceNotices(rows: Int32Array, { first, size }: Groups, total: number): Notice[] {
  const shared: number[] = []
  let busiest = 0
  let distinct = total - rows.length
  for (let i = 0; i < rows.length; i++) {
    if (size[first[i]] > 1) shared.push(rows[i])
    if (size[i] > 0) distinct++
    if (size[i] > size[busiest]) busiest = i
  }
  return noticeOfRows(shared, { level: 'info' }, () => {
    const atBusiest = [...new Set(rows.filter((_, i) => first[i] === busiest))].map((row) => row + 1)
    return `${countOf(shared.length, 'point')} share a place with another: the ${countOf(total, 'point')} lie at ${countOf(distinct, 'distinct place')}, with ${formatCount(size[busiest])} at the busiest (${listOfRows(atBusiest)}). All were kept.`
  })
}

/** `locationColumns` need not be compared. Shared places matter only to a point pattern. */
export function repeatNotices(
  table: Table,
  points: Coordinates & { rows: Int32Array },
  locationColumns: string[],
  isPattern: boolean,
): Notice[] {
  const possible = possibleRepeats(points)
  const rows = possible.map((i) => points.rows[i])
  const places = groupPairs(gather(points.x, possible), gather(points.y, possible))
  const columns = table.names.flatMap((name, column) => (locationColumns.includes(name) ? [] : [column]))
  const identical = columns.length > 0 ? identicalRows(table, columns, rows, places) : []
  return [
    ...(isPattern ? sharedPlaceNotices(rows, places, points.rows.length) : []),
    ...noticeOfRows(
      identical,
      { level: 'warning' },
      (which) =>
        `${which} are each the same record as another row, in every column. All were kept; remove the copies from the file if they are not separate events.`,
    ),
  ]
}

/** A record of what a fit predicts, by which to tell later whether two fits predict the same. */
import type { LooTarget } from '../../../contract/result.ts'
import type { FollowUp, Subjects } from '../follow-up.ts'

/** A bijection of 32-bit words in which every bit affects all others: the finaliser of MurmurHash3. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b)
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
  return (twice ^ (twice >>> 16)) >>> 0
}

/** A number in (0, 1) that looks random, and depends on the row alone. */
export function lotOfRow(row: number): number {
  return (scramble(row) + 0.5) / 2 ** 32
}

/** A sum over the rows, so that neither their order nor their grouping changes it. */
function digestOf(parts: Subjects[], columnsOf: (subjects: Subjects) => ArrayLike<number>[]): number {
  const bits = new DataView(new ArrayBuffer(8))
  let digest = 0
  for (const subjects of parts) {
    const columns = columnsOf(subjects)
    for (let i = 0; i < subjects.rows.length; i++) {
      let word = scramble(subjects.rows[i])
      for (const column of columns) {
        // Adding 0 turns -0 into 0.
        bits.setFloat64(0, column[i] + 0)
        word = scramble(scramble(word ^ bits.getUint32(0)) ^ bits.getUint32(4))
      }
      digest = (digest + word) >>> 0
    }
  }
  return digest
}

export function targetOf({ start, unit }: FollowUp, parts: Subjects[], spreadsTies: boolean): LooTarget {
  const counts = { rows: 0, events: 0, intervals: 0, lateEntries: 0 }
  const exactTimes: number[] = []
  for (const { entry, exit, event, lower = exit } of parts) {
    counts.rows += exit.length
    for (let i = 0; i < exit.length; i++) {
      counts.events += event[i]
      if (entry[i] > start) counts.lateEntries++
      if (event[i] && lower[i] < exit[i]) counts.intervals++
      else if (event[i]) exactTimes.push(exit[i])
    }
  }
  const times = new Float64Array(exactTimes).sort()
  let largestTie = 0
  for (let i = 0, tie = 0; i < times.length; i++) {
    tie = times[i] === times[i - 1] ? tie + 1 : 1
    largestTie = Math.max(largestTie, tie)
  }
  const digests = {
    rows: digestOf(parts, () => []),
    events: digestOf(parts, ({ event }) => [event]),
    entries: digestOf(parts, ({ entry }) => [entry]),
    times: digestOf(parts, ({ exit, lower = exit }) => [lower, exit]),
  }
  return { ...counts, start, ...(unit && { unit }), largestTie, spreadsTies, digests }
}

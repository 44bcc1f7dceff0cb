/** Sets as bytes: 1 for each record that is in, or at the number of each row. Undefined stands for all of them. */

export type Mask = Uint8Array | undefined

export function inAll(...masks: Mask[]): Mask {
  const [first, ...others] = masks.filter((mask) => mask !== undefined)
  if (others.length === 0) return first
  const shared = first.slice()
  for (const mask of others) for (let i = 0; i < shared.length; i++) shared[i] &= mask[i]
  return shared
}

export function atLeast(values: Uint8Array | undefined, least: number): Mask {
  if (!values) return undefined
  const mask = new Uint8Array(values.length)
  for (let i = 0; i < values.length; i++) mask[i] = Number(values[i] >= least)
  return mask
}

export function sizeOf(mask: Uint8Array): number {
  let size = 0
  for (let i = 0; i < mask.length; i++) size += mask[i]
  return size
}

/** An empty list sets no limit. */
export function maskOfRows(listed: readonly number[], rows: number): Mask {
  if (listed.length === 0) return undefined
  const mask = new Uint8Array(rows + 1)
  for (const row of listed) mask[row] = 1
  return mask
}

export function recordsOfRows(byRow: Mask, rowNumbers: Int32Array): Mask {
  if (!byRow) return undefined
  const mask = new Uint8Array(rowNumbers.length)
  for (let i = 0; i < mask.length; i++) mask[i] = byRow[rowNumbers[i]]
  return mask
}

/** A row is in when any record made from it is. */
export function rowsOfRecords(byRecord: Mask, rowNumbers: Int32Array, rows: number): Mask {
  if (!byRecord) return undefined
  const mask = new Uint8Array(rows + 1)
  for (let i = 0; i < byRecord.length; i++) mask[rowNumbers[i]] |= byRecord[i]
  return mask
}

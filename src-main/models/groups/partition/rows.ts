/** What the engine clusters: rows in groups, each with values in some of the dimensions of a cluster's centre. */

/** The rows of one group have values in the same dimensions. */
export interface Rows {
  group: Int32Array
  groupSizes: Int32Array
  dimensions: number
  /** Row i has the entries from `start[i]` up to `start[i + 1]`, in order of dimension. */
  start: Int32Array
  dimension: Int32Array
  value: Float64Array
}

export function sizesOf(codes: ArrayLike<number>): Int32Array {
  const sizes: number[] = []
  for (let i = 0; i < codes.length; i++) sizes[codes[i]] = (sizes[codes[i]] ?? 0) + 1
  return Int32Array.from(sizes)
}

/** One value to a row. The groups of a cluster have one centre between them, or one each. */
export function rowsOfValues(value: Float64Array, group: Int32Array, centres: 'one' | 'each'): Rows {
  const groupSizes = sizesOf(group)
  return {
    group,
    groupSizes,
    dimensions: centres === 'one' ? 1 : groupSizes.length,
    start: Int32Array.from({ length: value.length + 1 }, (_, row) => row),
    dimension: centres === 'one' ? new Int32Array(value.length) : group,
    value,
  }
}

/** For rows of one value each. */
export function dimensionOf({ dimensions }: Rows, group: number): number {
  return dimensions === 1 ? 0 : group
}

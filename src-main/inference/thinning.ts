/** Taking a few of many, without randomness. */

/** At most `most` of the positions below `count`: one from each equal stretch, a share `phase` of the way through it. */
export function spacedIndices(count: number, most: number, phase: number = 0): Int32Array {
  const length = Math.min(Math.floor(most), count)
  return new Int32Array(length).map((_, i) => Math.floor(((i + phase) * count) / length))
}

/** At most `most` of the items, spread evenly through them. */
export function evenlySpaced<Item>(items: ArrayLike<Item>, most: number): Item[] {
  return Array.from(spacedIndices(items.length, most, 0.5), (index) => items[index])
}

/** At most `most` of the items, spread evenly through them. */
export function evenlySpaced<Item>(items: ArrayLike<Item>, most: number): Item[] {
  const length = Math.min(Math.floor(most), items.length)
  return Array.from({ length }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / length)])
}

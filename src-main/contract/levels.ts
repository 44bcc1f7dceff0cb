/** Numbers by size, then words by their letters: the same order on every computer. */
export function compareLevels(a: string, b: string): number {
  const [x, y] = [a, b].map((text) => (text === '' ? NaN : Number(text)))
  if (Number.isNaN(x) !== Number.isNaN(y)) return Number.isNaN(x) ? 1 : -1
  const order = (p: string, q: string): number => (p < q ? -1 : p > q ? 1 : 0)
  return x - y || order(a.toLowerCase(), b.toLowerCase()) || order(a, b)
}

/** The number that a category stands for, with either decimal mark, or NaN. 1,234 could be two numbers, so is none. */
export function numberOfLevel(text: string): number {
  if (text.trim() === '') return NaN
  return Number(/^-?(?:0,\d+|\d+,(?!\d{3}$)\d+)$/.test(text) ? text.replace(',', '.') : text)
}

/** Numbers by size, then words by their letters: the same order on every computer. */
export function compareLevels(a: string, b: string): number {
  const [x, y] = [a, b].map(numberOfLevel)
  if (Number.isNaN(x) !== Number.isNaN(y)) return Number.isNaN(x) ? 1 : -1
  const order = (p: string, q: string): number => (p < q ? -1 : p > q ? 1 : 0)
  return x - y || order(a.toLowerCase(), b.toLowerCase()) || order(a, b)
}

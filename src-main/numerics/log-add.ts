/** log(exp(a) + exp(b)), where either or both may be -Infinity. */
export function logAdd(a: number, b: number): number {
  const larger = a > b ? a : b
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)))
}

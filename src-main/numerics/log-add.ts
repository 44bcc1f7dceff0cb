/** log(exp(a) + exp(b)), where either or both may be -Infinity. */
export function logAdd(a: number, b: number): number {
  const larger = a > b ? a : b
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)))
}

/** log(1 + exp(x)), which neither overflows nor rounds to 0. */
export function logOnePlusExp(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)))
}

/** exp(-x) for the kernels, which are most of the work: a table and a short series are several times as fast as Math.exp. */

const PER_UNIT = 32
/** Beyond this the answer, under 1e-173, is given as 0. */
const LIMIT = 400
const TABLE = Float64Array.from({ length: LIMIT * PER_UNIT }, (_, i) => Math.exp(-(i + 0.5) / PER_UNIT))

/** For x of 0 or more, with a relative error under 1e-11. */
export function decay(x: number): number {
  if (!(x < LIMIT)) return 0
  const i = (x * PER_UNIT) | 0
  const r = (i + 0.5) / PER_UNIT - x
  return TABLE[i] * (1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24)))))
}

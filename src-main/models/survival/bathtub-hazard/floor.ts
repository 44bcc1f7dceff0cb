/** The constant floor, integrated out: w(j) = E[f^j exp(-f exposure)] weighs j events that no atom explains. */
import { logGamma } from '../../../numerics/special.ts'
import { extent } from '../../../numerics/statistics.ts'
import type { Exposure } from './exposure.ts'

/** Rows between fresh exponentials. Their products of counts stay far below overflow. */
const BLOCK = 32

export class Floor {
  /** log w(j), for up to one event more than there is. */
  readonly logWeights: Float64Array
  private readonly shape: number
  private readonly logRate: number

  constructor({ prior: { a0, b }, total, eventTimes }: Exposure) {
    this.shape = a0
    this.logRate = Math.log(b + total)
    const base = a0 * (Math.log(b) - this.logRate) - logGamma(a0)
    this.logWeights = new Float64Array(eventTimes.length + 2).map((_, j) =>
      a0 > 0 ? base + logGamma(a0 + j) - j * this.logRate : Math.log(Number(j === 0)),
    )
  }

  /** For `count` values of j from `first`: the log of the sum over a of exp(logs[a]) w(j + a). */
  sumOver(logs: Float64Array, first: number, count: number): Float64Array {
    const { logWeights, shape } = this
    const sums = new Float64Array(count)
    if (shape === 0) return sums.map((_, i) => logs[0] + logWeights[first + i])
    const terms = new Float64Array(logs.length)
    for (let block = 0; block < count; block += BLOCK) {
      for (let a = 0; a < terms.length; a++) terms[a] = logs[a] + logWeights[first + block + a]
      const [, scale] = extent(terms)
      for (let a = 0; a < terms.length; a++) terms[a] = terms[a] - scale > -400 ? Math.exp(terms[a] - scale) : 0
      for (let i = block; i < Math.min(count, block + BLOCK); i++) {
        const offset = shape + first + i
        let total = 0
        for (let a = 0; a < terms.length; a++) {
          total += terms[a]
          terms[a] *= offset + a
        }
        sums[i] = Math.log(total) + scale - (i - block) * this.logRate
      }
    }
    return sums
  }
}

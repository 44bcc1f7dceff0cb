/** One side of the change point, walked from its outer end inwards. G is b plus the exposure passed so far. */
import type { Rng } from '../../../numerics/rng.ts'
import { countBelow, countUpTo } from '../../../numerics/statistics.ts'
import type { Exposure } from './exposure.ts'

/** Powers are cut off here, short of the subnormal numbers, which are slow. */
const NEGLIGIBLE = 1e-200

/** Over a piece that begins at `time`, G grows from `rate` by the share `growth`. Returning true ends the walk. */
type Visit = (width: number, rate: number, growth: number, time: number) => unknown

/** The mean of (1 + growth u)^-power for u in (0, 1). */
function meanPower(growth: number, power: number): number {
  if (growth === 0) return 1
  const log = Math.log1p(growth)
  return (power === 1 ? log : -Math.expm1((1 - power) * log) / (power - 1)) / growth
}

export class Side {
  readonly exposure: Exposure
  /** 1 on the early side, where inwards is later, and -1 on the late side. */
  readonly inwards: 1 | -1

  constructor(exposure: Exposure, inwards: 1 | -1) {
    this.exposure = exposure
    this.inwards = inwards
  }

  rateAt(time: number): number {
    const { exposure } = this
    const before = exposure.upTo(time)
    return exposure.prior.b + (this.inwards === 1 ? before : Math.max(0, exposure.total - before))
  }

  /** The events strictly outside theta, outermost first. */
  eventsOutside(theta: number): Float64Array {
    const { eventTimes } = this.exposure
    return this.inwards === 1
      ? eventTimes.subarray(0, countBelow(eventTimes, theta))
      : eventTimes.slice(countUpTo(eventTimes, theta)).reverse()
  }

  /** Adds c times the integral of (G(from)/G)^m to sums[m], for every m from 1. */
  addPowers(from: number, to: number, sums: Float64Array): void {
    const first = this.rateAt(from)
    this.walk(from, to, (width, rate, growth) => {
      // With q = 1/(1 + growth), the mean power is (q + ... + q^(m - 1))/(m - 1), in which nothing cancels.
      const ratio = first / rate
      const q = 1 / (1 + growth)
      let scale = this.exposure.prior.c * width * ratio
      sums[1] += scale * meanPower(growth, 1)
      for (let m = 2, series = 0; m < sums.length && scale > NEGLIGIBLE; m++) {
        series = q * (1 + series)
        scale *= ratio
        sums[m] += (scale * series) / (m - 1)
      }
    })
  }

  /** -c times the integral of log(G/b): the log chance that this stretch of M causes no event. */
  logQuiet(from: number, to: number): number {
    const { b, c } = this.exposure.prior
    let total = 0
    this.walk(from, to, (width, rate, growth) => {
      total += width * (Math.log(rate / b) + (1 + growth) * meanPower(growth, 1) - 1)
    })
    return -c * total
  }

  /** From the density proportional to G^-power, whose integral as `addPowers` gives it is `integral`. */
  drawPosition(rng: Rng, from: number, to: number, power: number, integral: number): number {
    const first = this.rateAt(from)
    let left = (rng() * integral) / this.exposure.prior.c
    let position = (from + to) / 2
    this.walk(from, to, (width, rate, growth, time) => {
      if ((left -= width * (first / rate) ** power * meanPower(growth, power)) > 0) return false
      const log = Math.log1p(growth)
      const u = rng()
      const logGrown = power === 1 ? u * log : Math.log1p(u * Math.expm1((1 - power) * log)) / (1 - power)
      position = time + this.inwards * width * (growth === 0 ? u : Math.expm1(logGrown) / growth)
      return true
    })
    return position
  }

  private walk(from: number, to: number, visit: Visit): void {
    const { knots, atRisk } = this.exposure
    const { inwards } = this
    let piece = (inwards === 1 ? countUpTo(knots, from) : countBelow(knots, from)) - 1
    for (let time = from, rate = this.rateAt(from); time !== to; piece += inwards) {
      const next = inwards === 1 ? Math.min(to, knots[piece + 1]) : Math.max(to, knots[piece])
      const width = Math.abs(next - time)
      if (visit(width, rate, (atRisk[piece] * width) / rate, time) === true) return
      rate += atRisk[piece] * width
      time = next
    }
  }
}

/** The early side and the late one. */
export function sidesOf(exposure: Exposure): [Side, Side] {
  return [new Side(exposure, 1), new Side(exposure, -1)]
}

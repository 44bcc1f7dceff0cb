/** The Gibbs cycle of Arjas and Gasbarra (1994, section 3.1). It reads all the data, and adds or drops jumps only at the end. */
import { drawTruncatedExponential, logExponentialMass } from '../../../numerics/gamma-draws.ts'
import { drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { State } from './state.ts'

export class PaperCycle {
  private readonly rng: Rng
  private readonly state: State
  private readonly weights: Float64Array

  constructor(rng: Rng, state: State) {
    this.rng = rng
    this.state = state
    this.weights = new Float64Array(state.steps.tally.times.length)
  }

  run(): void {
    const { rng } = this
    const { steps, levels } = this.state
    levels.updateLevel(rng, steps, 0)
    for (let k = 1; k < steps.jumps; k++) {
      const time = this.drawJump(k - 1, steps.knots[k + 1], steps.logLevels[k], false)
      if (time > steps.knots[k - 1] && time < steps.knots[k + 1]) steps.place(k, time, steps.tally.pieceOf(time))
      levels.updateLevel(rng, steps, k)
    }
    this.regrowEnd()
  }

  /** Redraws the last jump, which may fall beyond the window, and goes on adding jumps until one does. */
  private regrowEnd(): void {
    const { rng } = this
    const { steps, levels } = this.state
    const { tally } = steps
    let next = steps.jumps === 0 ? levels.drawNext(rng, steps.logLevels[0]) : steps.logLevels[steps.jumps]
    if (steps.jumps > 0) steps.merge(steps.jumps - 1, steps.logLevels[steps.jumps - 1])
    for (let k = steps.jumps; ; k++) {
      const time = this.drawJump(k, tally.end, next, true)
      if (!(time > steps.knots[k] && time < tally.end)) return
      steps.split(k, time, tally.pieceOf(time), steps.logLevels[k], next)
      levels.updateLevel(rng, steps, k + 1)
      next = levels.drawNext(rng, steps.logLevels[k + 1])
    }
  }

  /**
   * When level k gives way to `next`, between knot k and `to`. The log density w is linear within each piece of the
   * tally. Where there may be no jump, that has weight w(to) against the density mu w, and gives Infinity.
   */
  private drawJump(k: number, to: number, next: number, mayBeNone: boolean): number {
    const { rng, weights } = this
    const { steps, mu } = this.state
    const { tally, knots, logLevels } = steps
    const { times, events, atRisk } = tally
    const logRatio = logLevels[k] - next
    const excess = Math.exp(logLevels[k]) - Math.exp(next)
    const first = tally.pieceOf(knots[k])
    let count = 0
    for (let piece = first; times[piece] < to; piece++) {
      const from = Math.max(knots[k], times[piece])
      const exposure = tally.exposureUpTo(from, piece) - steps.exposure[k]
      const logHeight = (events[piece] - steps.events[k]) * logRatio - excess * exposure
      const width = Math.min(to, times[piece + 1]) - from
      weights[count++] = logHeight + logExponentialMass(-excess * atRisk[piece], width)
    }
    if (mayBeNone) weights[count++] = steps.eventsIn(k) * logRatio - excess * steps.exposureIn(k) - Math.log(mu)

    let largest = -Infinity
    for (let i = 0; i < count; i++) largest = Math.max(largest, weights[i])
    for (let i = 0; i < count; i++) weights[i] = Math.exp(weights[i] - largest)
    const chosen = drawWeighted(rng, weights, count)
    if (mayBeNone && chosen === count - 1) return Infinity
    const piece = first + chosen
    const from = Math.max(knots[k], times[piece])
    return from + drawTruncatedExponential(rng, excess * atRisk[piece], Math.min(to, times[piece + 1]) - from)
  }
}

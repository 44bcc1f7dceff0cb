/** A Gibbs sampler whose sweep costs O(k), however many events there are. */
import { drawTruncatedGamma } from '../../../numerics/gamma-draws.ts'
import { drawBinomial, drawExponential, drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import { drawAlpha, type Problem, tailSums } from './problem.ts'

export class GibbsChain {
  readonly levels: Float64Array
  alpha: number
  private readonly problem: Problem
  private readonly later: number[]
  private readonly assigned: Float64Array
  private readonly rng: Rng

  constructor(problem: Problem, rng: Rng) {
    const { events, exposure, prior } = problem
    const typicalStep = (2 * (sum(events) + 1)) / sum(exposure) / events.length
    let level = 0
    this.levels = Float64Array.from(events, () => (level += typicalStep * drawExponential(rng)))
    this.alpha = drawAlpha(rng, prior, events.length, level)
    this.problem = problem
    this.later = tailSums(exposure)
    this.assigned = new Float64Array(events.length)
    this.rng = rng
  }

  step(): void {
    const { levels, rng } = this
    this.moveIncrements()
    this.moveLevels()
    this.alpha = drawAlpha(rng, this.problem.prior, levels.length, levels[levels.length - 1])
  }

  /** Assigns each event to an increment, which makes them independent gammas. It shifts runs of near-equal levels. */
  moveIncrements(): void {
    const { levels, assigned, later, rng } = this
    const { events } = this.problem
    for (let i = levels.length - 1, pool = 0; i >= 0; i--) {
      pool += events[i]
      assigned[i] = i === 0 ? pool : drawBinomial(rng, pool, Math.max(0, 1 - levels[i - 1] / levels[i]))
      pool -= assigned[i]
    }
    for (let i = 0, level = 0; i < levels.length; i++)
      levels[i] = level += drawGamma(rng, 1 + assigned[i]) / (this.alpha + later[i])
  }

  /** Each level between its neighbours. Without it, well separated levels mix slowly where events are many. */
  moveLevels(): void {
    const { levels, rng } = this
    const { events, exposure } = this.problem
    const top = levels.length - 1
    for (let i = 0; i <= top; i++) {
      const rate = exposure[i] + (i === top ? this.alpha : 0)
      levels[i] = drawTruncatedGamma(
        rng,
        events[i] + 1,
        rate,
        i === 0 ? 0 : levels[i - 1],
        i === top ? Infinity : levels[i + 1],
      )
    }
  }
}

/**
 * One chain's state: the Dirichlet process, revealed as far as it has been needed, and the hyperparameters.
 * All of it is on the standardised scale.
 */
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { pathsOf, type Step } from './ordering.ts'
import type { Cells, Ready } from './prepare.ts'
import type { Prior } from './prior.ts'

/** Unrevealed weight below this is dropped. It is the only truncation. */
const NEGLIGIBLE = 1e-12
const LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI)

export class Component {
  readonly id: number
  weight = 0
  /** The weight of all that follows it in the list, revealed or not. */
  weightAfter = 0
  /** For each step: 0, or the size of its shift. */
  readonly shifts: Float64Array
  /** In each group. The root's is the paper's b_h0. */
  readonly means: Float64Array
  /** Its members, and their count and sum in each group. */
  size = 0
  readonly counts: Float64Array
  readonly sums: Float64Array

  constructor(id: number, groups: number) {
    this.id = id
    this.shifts = new Float64Array(groups - 1)
    this.means = new Float64Array(groups)
    this.counts = new Float64Array(groups)
    this.sums = new Float64Array(groups)
  }

  empty(): void {
    this.size = 0
    this.counts.fill(0)
    this.sums.fill(0)
  }
}

export class Mixture {
  readonly rng: Rng
  readonly prior: Prior
  readonly steps: Step[]
  readonly paths: Int32Array
  readonly cells: Cells
  readonly rows: number
  readonly components: Component[] = []
  /** Every component ever made, by id. Those not in use are recycled. */
  readonly byId: Component[] = []
  /** The id of each value's component, cell after cell. */
  readonly labels: Int32Array
  unrevealed = 0
  tau = 1
  kappa = 1
  alpha = 1
  /** log pi0 and log(1 - pi0), for each step. */
  readonly logStill: Float64Array
  readonly logShifts: Float64Array
  private readonly spare: Component[] = []

  constructor({ prior, steps, cells, used }: Ready, rng: Rng) {
    this.rng = rng
    this.prior = prior
    this.steps = steps
    this.paths = Int32Array.from(pathsOf(steps))
    this.cells = cells
    this.rows = used
    this.labels = new Int32Array(used)
    const pi0 = prior.pi0.fixed ?? 0.5
    this.logStill = new Float64Array(steps.length).fill(Math.log(pi0))
    this.logShifts = new Float64Array(steps.length).fill(Math.log1p(-pi0))
  }

  /** An empty component that is not yet in the list. */
  take(): Component {
    const component = this.spare.pop() ?? new Component(this.byId.length, this.paths.length)
    this.byId[component.id] = component
    component.empty()
    return component
  }

  release(component: Component): void {
    this.spare.push(component)
  }

  /** Sets the means from the root's mean and the shifts. */
  place(component: Component, root: number): void {
    const { means, shifts } = component
    means[0] = root
    for (let e = 0; e < shifts.length; e++) means[e + 1] = means[this.steps[e].from] + this.steps[e].sign * shifts[e]
  }

  /** Breaks one more stick off the unrevealed weight, for a component drawn from the prior. */
  reveal(): void {
    const { rng, prior } = this
    const component = this.take()
    for (let e = 0; e < this.steps.length; e++) {
      const isStill = Math.log(rng()) < this.logStill[e]
      component.shifts[e] = isStill ? 0 : Math.abs(drawNormal(rng)) / Math.sqrt(this.kappa)
    }
    this.place(component, prior.mu0 + prior.s0 * drawNormal(rng))
    const left = this.unrevealed * rng() ** (1 / this.alpha)
    component.weight = this.unrevealed - left
    component.weightAfter = this.unrevealed = left < NEGLIGIBLE ? 0 : left
    this.components.push(component)
  }

  /** The log density of the base measure, against a unit mass at each shift of 0. */
  logPrior({ means, shifts }: Component): number {
    const { mu0, s0 } = this.prior
    const logHalfNormal = Math.LN2 + 0.5 * Math.log(this.kappa) - LOG_ROOT_TWO_PI
    let total = -0.5 * ((means[0] - mu0) / s0) ** 2 - Math.log(s0) - LOG_ROOT_TWO_PI
    for (let e = 0; e < shifts.length; e++) {
      const shift = shifts[e]
      total += shift === 0 ? this.logStill[e] : this.logShifts[e] + logHalfNormal - 0.5 * this.kappa * shift * shift
    }
    return total
  }
}

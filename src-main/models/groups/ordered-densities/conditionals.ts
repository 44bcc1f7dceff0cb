/** Everything given the labels: the paper's steps 2 to 7, from the occupied components alone. */
import { logOnePlusExp } from '../../../numerics/log-add.ts'
import { drawNormalExcess, logHalfNormalIntegral } from '../../../numerics/normal-tail.ts'
import { drawBeta, drawGamma, drawNormal } from '../../../numerics/random.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Component, Mixture } from './mixture.ts'
import { drawLogOdds } from './prior.ts'

/** The process is revealed until this weight is left, which bounds the error of each recorded distance. */
export const MAX_UNREVEALED = 1e-4

export class Conditionals {
  /** Of the values about their components' means. */
  squaredError = 0
  private readonly mixture: Mixture
  private readonly isCollapsed: boolean
  private readonly sumOfSquares: number
  /** For each step, the occupied components that shift at it. */
  private readonly shifting: Int32Array

  /** When collapsed, a shift is drawn with the root's mean and pi0 integrated out. */
  constructor(mixture: Mixture, isCollapsed: boolean) {
    const { values, counts } = mixture.cells
    this.mixture = mixture
    this.isCollapsed = isCollapsed
    this.sumOfSquares = sum(values.map((value, cell) => counts[cell] * value * value))
    this.shifting = new Int32Array(mixture.steps.length)
  }

  draw(): void {
    const { mixture, shifting } = this
    const { components, prior } = mixture
    shifting.fill(0)
    for (const { shifts } of components) for (let e = 0; e < shifts.length; e++) if (shifts[e] > 0) shifting[e]++
    let shiftSquares = 0
    let squaredError = this.sumOfSquares
    for (const component of components) {
      const { shifts, means, counts, sums } = component
      for (let e = 0; e < shifts.length; e++) {
        this.drawShift(component, e)
        shiftSquares += shifts[e] * shifts[e]
      }
      this.drawRoot(component)
      for (let g = 0; g < means.length; g++) squaredError += means[g] * (counts[g] * means[g] - 2 * sums[g])
    }
    this.squaredError = Math.max(0, squaredError)
    mixture.tau = this.drawPrecision('tau', mixture.rows, this.squaredError)
    mixture.kappa = this.drawPrecision('kappa', sum(shifting), shiftSquares)
    if (prior.pi0.fixed === undefined) this.drawPi0()
    mixture.alpha = prior.alpha.fixed ?? this.drawAlpha()
    this.drawWeights()
  }

  /** The paper's step 7 leaves the half off the sum of squares. */
  drawPrecision(name: 'tau' | 'kappa', count: number, squares: number): number {
    const { fixed, shape, rate } = this.mixture.prior[name]
    return fixed ?? drawGamma(this.mixture.rng, shape + count / 2) / (rate + squares / 2)
  }

  /** The sum of the residuals in the groups whose paths hold all these steps. The paper's step 4(b) sums over every group. */
  residualBeyond({ means, counts, sums }: Component, steps: number): number {
    const { paths } = this.mixture
    let total = 0
    for (let g = 0; g < paths.length; g++) if ((paths[g] & steps) === steps) total += sums[g] - counts[g] * means[g]
    return total
  }

  /** The prior log odds that one component shifts at a step, when `shifting` counts the others. */
  logOddsOfShift(e: number): number {
    const { prior, components, logShifts, logStill } = this.mixture
    if (!this.isCollapsed || prior.pi0.fixed !== undefined) return logShifts[e] - logStill[e]
    return Math.log((prior.pi0.b + this.shifting[e]) / (prior.pi0.a + components.length - 1 - this.shifting[e]))
  }

  /** Without the constraint, the shift's conditional density is proportional to exp(pull b - precision b^2 / 2). */
  private drawShift(component: Component, e: number): void {
    const { mixture } = this
    const { rng, tau, kappa, paths, prior } = mixture
    const { shifts, counts, means, size } = component
    const { sign } = mixture.steps[e]
    let beyond = 0
    for (let g = e + 1; g < paths.length; g++) if (paths[g] & (1 << e)) beyond += counts[g]
    let precision = tau * beyond
    let pull = tau * sign * this.residualBeyond(component, 1 << e)
    if (this.isCollapsed) {
      const rootPrecision = prior.s0 ** -2 + tau * size
      pull -= (tau * sign * beyond * this.pullOnRoot(component)) / rootPrecision
      precision *= (prior.s0 ** -2 + tau * (size - beyond)) / rootPrecision
    }
    // So far the pull was measured at the present shift.
    pull += precision * shifts[e]
    precision += kappa
    const z = pull / Math.sqrt(precision)
    const logBayesFactor = 0.5 * Math.log((2 * kappa) / (Math.PI * precision)) + logHalfNormalIntegral(z)
    if (shifts[e] > 0) this.shifting[e]--
    const isShifted = rng() * (1 + Math.exp(-logBayesFactor - this.logOddsOfShift(e))) < 1
    if (isShifted) this.shifting[e]++
    shifts[e] = isShifted ? drawNormalExcess(rng, -z) / Math.sqrt(precision) : 0
    mixture.place(component, means[0])
  }

  /** The slope of the log posterior in the root's mean. */
  private pullOnRoot(component: Component): number {
    const { prior, tau } = this.mixture
    return (prior.mu0 - component.means[0]) / prior.s0 ** 2 + tau * this.residualBeyond(component, 0)
  }

  private drawRoot(component: Component): void {
    const { prior, tau, rng } = this.mixture
    const precision = prior.s0 ** -2 + tau * component.size
    const change = this.pullOnRoot(component) / precision + drawNormal(rng) / Math.sqrt(precision)
    this.mixture.place(component, component.means[0] + change)
  }

  private drawPi0(): void {
    const { rng, prior, components, logStill, logShifts } = this.mixture
    for (let e = 0; e < logStill.length; e++) {
      const logOdds = drawLogOdds(
        rng,
        prior.pi0.a + components.length - this.shifting[e],
        prior.pi0.b + this.shifting[e],
      )
      logStill[e] = -logOnePlusExp(-logOdds)
      logShifts[e] = -logOnePlusExp(logOdds)
    }
  }

  /** With the weights integrated out (Escobar and West 1995, section 6). */
  private drawAlpha(): number {
    const { rng, prior, components, rows, alpha } = this.mixture
    const rate = prior.alpha.rate - Math.log(drawBeta(rng, alpha + 1, rows))
    const shape = prior.alpha.shape + components.length - 1
    return drawGamma(rng, rng() * (shape + rows * rate) < shape ? shape + 1 : shape) / rate
  }

  /** Dirichlet(sizes, alpha), whose last part is a fresh process from the prior (Pitman 1996). */
  private drawWeights(): void {
    const { mixture } = this
    const { rng, components } = mixture
    const rest = drawGamma(rng, mixture.alpha)
    let total = rest
    for (const component of components) total += component.weight = drawGamma(rng, component.size)
    for (const component of components) component.weight /= total
    mixture.unrevealed = rest / total
    while (mixture.unrevealed > MAX_UNREVEALED) mixture.reveal()
  }
}

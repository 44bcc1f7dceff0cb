/**
 * A Hamiltonian move (Neal 2011) of tau and of the heavy components' weights, centres and positive shifts, all at once.
 * Many mixtures give almost the same density, and it glides along the ridge between them where Gibbs steps only diffuse.
 *
 * The masses are the information that known labels would give. That depends on the weights and on tau, which move, so the
 * masses use noisy copies of those, drawn first, and the density of the copies joins the target.
 */
import { drawNormal } from '../../../numerics/random.ts'
import type { HeavySet } from './heavy-set.ts'
import type { Mixture } from './mixture.ts'

/** The standard deviations of the copies' logarithms. */
const [WEIGHT_NOISE, TAU_NOISE] = [0.5, 0.3]
const TARGET_ACCEPTANCE = 0.7
const MAX_LEAPS = 30
/** A trajectory on which log tau or a weight's coordinate moves further than this has diverged. */
const MAX_TRAVEL = 50
/** Coordinate 0 is log tau. Then each member has these, and one for each step. A coordinate of infinite mass stays put. */
const [WEIGHT, CENTRE, SHIFTS] = [0, 1, 2]

export class Trajectory {
  private readonly set: HeavySet
  private readonly mixture: Mixture
  private readonly width: number
  private readonly leaps: number
  /** For each step, the share of the rows that lie beyond it. */
  private readonly sharesBeyond: Float64Array
  private readonly ratios: Float64Array
  private readonly groupSlopes: Float64Array
  private stepSize = 0.5
  private adaptations = 0
  private size = 0
  /** The members' weight above the least. A member has the least weight, and a share of this that is a softmax. */
  private excess = 0
  private start = new Float64Array(0)
  private position = new Float64Array(0)
  private momentum = new Float64Array(0)
  private slope = new Float64Array(0)
  private inverseMass = new Float64Array(0)
  private logCopies = new Float64Array(0)
  private softmax = new Float64Array(0)

  constructor(set: HeavySet) {
    const { steps, paths, rows } = set.mixture
    this.set = set
    this.mixture = set.mixture
    this.width = SHIFTS + steps.length
    this.leaps = Math.min(MAX_LEAPS, Math.max(2, Math.round(Math.sqrt(rows) / 2)))
    this.sharesBeyond = Float64Array.from(steps, (_, e) =>
      set.shares.reduce((total, share, g) => (paths[g] & (1 << e) ? total + share : total), 0),
    )
    this.ratios = new Float64Array(set.counts.length)
    this.groupSlopes = new Float64Array(paths.length)
  }

  /** It leaves the set's terms out of date, so it is the last move before the set is closed. */
  run(adapting: boolean): void {
    const { rng } = this.mixture
    if (this.set.members.length === 0) return
    this.begin()
    const before = this.logTarget() - this.kineticEnergy()
    const after = this.travel(this.stepSize * (0.5 + rng())) ? this.logTarget() - this.kineticEnergy() : -Infinity
    if (Number.isNaN(after - before)) throw new Error('Trajectory: the change of energy is NaN')
    const acceptance = Math.min(1, Math.exp(after - before))
    if (rng() > acceptance) this.moveTo(this.start)
    if (!adapting) return
    const factor = Math.exp((acceptance - TARGET_ACCEPTANCE) / Math.sqrt(10 + this.adaptations++))
    this.stepSize = Math.min(1, this.stepSize * factor)
  }

  /** In the coordinates of the trajectory, with the copies' density. */
  logTarget(): number {
    const { mixture, set, logCopies } = this
    const { tau, prior, rows } = mixture
    let total = set.logLikelihoodOf(set.density) + 0.5 * (rows * Math.log(tau) - tau * set.lightSquaredError)
    total +=
      prior.tau.shape * Math.log(tau) - prior.tau.rate * tau - 0.5 * ((Math.log(tau) - logCopies[0]) / TAU_NOISE) ** 2
    for (let h = 0; h < set.members.length; h++) {
      const logWeight = Math.log(set.members[h].weight)
      total += mixture.logPrior(set.members[h]) - logWeight // the Poisson-Dirichlet law
      total += Math.log(this.softmax[h]) // the Jacobian
      total -= 0.5 * ((logWeight - logCopies[1 + h]) / WEIGHT_NOISE) ** 2
    }
    return total
  }

  private makeRoom(): void {
    this.size = 1 + this.set.members.length * this.width
    if (this.size <= this.start.length) return
    for (const name of ['start', 'position', 'momentum', 'slope', 'inverseMass', 'logCopies', 'softmax'] as const) {
      this[name] = new Float64Array(2 * this.size)
    }
  }

  /** Reads the position, and draws the copies and the momentum. */
  private begin(): void {
    this.makeRoom()
    const { set, start, inverseMass, logCopies, sharesBeyond } = this
    const { rng, tau, kappa, prior, rows } = this.mixture
    start[0] = Math.log(tau)
    logCopies[0] = start[0] + TAU_NOISE * drawNormal(rng)
    inverseMass[0] = prior.tau.fixed === undefined ? 1 / (rows / 2 + prior.tau.shape + TAU_NOISE ** -2) : 0
    this.excess = 0
    for (let h = 0, at = 1; h < set.members.length; h++, at += this.width) {
      const { weight, shifts } = set.members[h]
      this.excess += weight - set.leastWeight
      logCopies[1 + h] = Math.log(weight) + WEIGHT_NOISE * drawNormal(rng)
      const members = rows * Math.exp(logCopies[1 + h])
      const information = members * Math.exp(logCopies[0]) + prior.s0 ** -2
      start[at + WEIGHT] = Math.log(weight - set.leastWeight)
      inverseMass[at + WEIGHT] = 1 / (members + WEIGHT_NOISE ** -2)
      start[at + CENTRE] = set.centreOf(set.members[h])
      inverseMass[at + CENTRE] = 1 / information
      let shifting = 0 // shifts pull against each other, so each is heavier for the others
      for (let e = 0; e < shifts.length; e++) if (shifts[e] > 0) shifting++
      for (let e = 0; e < shifts.length; e++) {
        const mass = kappa + shifting * information * sharesBeyond[e] * (1 - sharesBeyond[e])
        start[at + SHIFTS + e] = shifts[e]
        inverseMass[at + SHIFTS + e] = shifts[e] > 0 ? 1 / mass : 0
      }
    }
    for (let i = 0; i < this.size; i++)
      this.momentum[i] = inverseMass[i] > 0 ? drawNormal(rng) / Math.sqrt(inverseMass[i]) : 0
    this.position.set(start)
    this.moveTo(start)
  }

  /** Leapfrog steps, with shifts bouncing off 0. False if it diverges. */
  private travel(stepSize: number): boolean {
    const { position, start, momentum, slope, inverseMass, size, width } = this
    for (let leap = 0; ; leap++) {
      this.findSlope()
      const push = leap === 0 || leap === this.leaps ? stepSize / 2 : stepSize
      for (let i = 0; i < size; i++) momentum[i] += push * slope[i]
      if (leap === this.leaps) return true
      for (let i = 0; i < size; i++) {
        position[i] += stepSize * inverseMass[i] * momentum[i]
        const kind = i === 0 ? WEIGHT : (i - 1) % width
        if (kind === WEIGHT && !(Math.abs(position[i] - start[i]) < MAX_TRAVEL)) return false
        if (kind < SHIFTS || position[i] >= 0) continue
        position[i] = -position[i]
        momentum[i] = -momentum[i]
      }
      this.moveTo(position)
      this.set.refresh()
    }
  }

  private kineticEnergy(): number {
    let total = 0
    for (let i = 0; i < this.size; i++) total += 0.5 * this.inverseMass[i] * this.momentum[i] ** 2
    return total
  }

  private moveTo(position: Float64Array): void {
    const { set, mixture, softmax, width } = this
    const { members } = set
    mixture.tau = mixture.prior.tau.fixed ?? Math.exp(position[0])
    let total = 0
    for (let h = 0; h < members.length; h++) total += softmax[h] = Math.exp(position[1 + h * width + WEIGHT])
    for (let h = 0, at = 1; h < members.length; h++, at += width) {
      const { shifts } = members[h]
      softmax[h] /= total
      members[h].weight = set.leastWeight + this.excess * softmax[h]
      for (let e = 0; e < shifts.length; e++) shifts[e] = position[at + SHIFTS + e]
      set.centreAt(members[h], position[at + CENTRE])
    }
  }

  /** The gradient of `logTarget`. */
  private findSlope(): void {
    const { set, slope, ratios, groupSlopes, softmax, logCopies, width } = this
    const { tau, kappa, prior, rows, paths, steps, cells } = this.mixture
    const { values, starts } = cells
    const { members, counts, density } = set
    for (let cell = 0; cell < ratios.length; cell++) ratios[cell] = counts[cell] / density[cell]
    let squaredError = set.lightSquaredError
    let weightSlopes = 0
    for (let h = 0, at = 1; h < members.length; h++, at += width) {
      const { id, weight, means, shifts } = members[h]
      const terms = set.terms[id]
      let expectedSize = 0
      let centreSlope = 0
      for (let g = 0; g < means.length; g++) {
        const mean = means[g]
        let residuals = 0
        for (let cell = starts[g], end = starts[g + 1]; cell < end; cell++) {
          const expected = ratios[cell] * terms[cell]
          const residual = values[cell] - mean
          expectedSize += expected
          residuals += expected * residual
          squaredError += expected * residual * residual
        }
        centreSlope += groupSlopes[g] = tau * residuals
      }
      slope[at + CENTRE] = centreSlope += (prior.mu0 - means[0]) / prior.s0 ** 2
      for (let e = 0; e < shifts.length; e++) {
        let beyond = -this.sharesBeyond[e] * centreSlope
        for (let g = e + 1; g < means.length; g++) if (paths[g] & (1 << e)) beyond += groupSlopes[g]
        slope[at + SHIFTS + e] = steps[e].sign * beyond - kappa * shifts[e]
      }
      const inLogWeight = expectedSize - 1 - (Math.log(weight) - logCopies[1 + h]) / WEIGHT_NOISE ** 2
      weightSlopes += slope[at + WEIGHT] = 1 + (inLogWeight * this.excess * softmax[h]) / weight
    }
    for (let h = 0; h < members.length; h++) slope[1 + h * width + WEIGHT] -= softmax[h] * weightSlopes
    slope[0] =
      rows / 2 +
      prior.tau.shape -
      tau * (squaredError / 2 + prior.tau.rate) -
      (Math.log(tau) - logCopies[0]) / TAU_NOISE ** 2
  }
}

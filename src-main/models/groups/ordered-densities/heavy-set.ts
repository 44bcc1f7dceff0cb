/**
 * The components above a least weight, with the labels of their members summed out. With many values the labels pin
 * overlapping components in place, and a move that need not carry them along can go much further.
 *
 * Given the lighter components and their members, these have the density prod(alpha P0(component) / weight) as a set
 * (the Poisson-Dirichlet law), times the mixture likelihood of the remaining values.
 */
import { MAX_UNREVEALED } from './conditionals.ts'
import { decay } from './decay.ts'
import type { Component, Mixture } from './mixture.ts'

/** The least weight, in rows, and a bound on it for small samples. Any values are right. */
const [LEAST_ROWS, MAX_LEAST_WEIGHT] = [6, 0.04]
/** Keeps a density that has underflowed from being 0. */
const TINY = 1e-150
/** Cells with the same count, if it is below this, share one logarithm. */
const SHARED_COUNTS = 32

export class HeavySet {
  readonly mixture: Mixture
  readonly members: Component[] = []
  readonly leastWeight: number
  /** For each cell, its values that belong to these components. */
  readonly counts: Int32Array
  /** Of the other values about their own components' means. */
  lightSquaredError = 0
  /** By id: weight times kernel, at each cell. */
  readonly terms: Float64Array[] = []
  /** The sum of the members' terms. */
  readonly density: Float64Array
  /** The share of the rows in each group. */
  readonly shares: Float64Array
  private readonly proposed: Float64Array
  private readonly zeros: Float64Array
  private readonly products = new Float64Array(SHARED_COUNTS)
  private logLikelihood = 0

  constructor(mixture: Mixture) {
    const { cells, rows } = mixture
    this.mixture = mixture
    this.leastWeight = Math.max(MAX_UNREVEALED, Math.min(MAX_LEAST_WEIGHT, LEAST_ROWS / rows))
    this.counts = new Int32Array(cells.values.length)
    this.density = new Float64Array(cells.values.length)
    this.proposed = new Float64Array(cells.values.length)
    this.zeros = new Float64Array(cells.values.length)
    this.shares = new Float64Array(mixture.paths.length)
    cells.counts.forEach((count, cell) => (this.shares[cells.groups[cell]] += count / rows))
  }

  /** Takes the heavy components out of the mixture's list. */
  open(): void {
    const { components, cells, labels, byId } = this.mixture
    const { leastWeight, counts } = this
    this.lightSquaredError = 0
    for (let cell = 0, row = 0; cell < counts.length; cell++) {
      counts[cell] = 0
      for (const end = row + cells.counts[cell]; row < end; row++) {
        const { weight, means } = byId[labels[row]]
        if (weight > leastWeight) counts[cell]++
        else this.lightSquaredError += (cells.values[cell] - means[cells.groups[cell]]) ** 2
      }
    }
    let light = 0
    for (const component of components) {
      if (component.weight > leastWeight) this.members.push(component)
      else components[light++] = component
    }
    components.length = light
    this.refresh()
    this.logLikelihood = this.logLikelihoodOf(this.density)
  }

  /** Puts them back. Their labels must be drawn afresh before they are used. */
  close(): void {
    for (const member of this.members) this.mixture.components.push(member)
    this.members.length = 0
  }

  /** Works out the terms and the density anew. */
  refresh(): void {
    for (const member of this.members) this.evaluate(member)
    this.addUp()
  }

  /** A component's mean over all rows. The data fix it far better than the root's mean. */
  centreOf({ means }: Component): number {
    let centre = 0
    for (let g = 0; g < means.length; g++) centre += this.shares[g] * means[g]
    return centre
  }

  /** Sets the means from the shifts and that centre. The Jacobian to the root's mean is 1. */
  centreAt(component: Component, centre: number): void {
    this.mixture.place(component, 0)
    this.mixture.place(component, centre - this.centreOf(component))
  }

  /** Accepts or rejects putting one or two new components in place of one or two. `logRatio` lacks only the likelihood. */
  propose(logRatio: number, old: Component, oldToo: Component | undefined, next: Component, nextToo?: Component): void {
    const { mixture, members } = this
    if (Number.isNaN(logRatio)) throw new Error('HeavySet: the ratio of a move is NaN')
    const isPossible = logRatio > -Infinity && Math.min(next.weight, (nextToo ?? next).weight) > this.leastWeight
    const logLikelihood = isPossible ? this.logLikelihoodAfter(old, oldToo, next, nextToo) : -Infinity
    if (Math.log(mixture.rng()) < logRatio + logLikelihood - this.logLikelihood) {
      this.remove(old)
      if (oldToo) this.remove(oldToo)
      members.push(next)
      if (nextToo) members.push(nextToo)
      this.logLikelihood = logLikelihood
      this.addUp()
    } else {
      mixture.release(next)
      if (nextToo) mixture.release(nextToo)
    }
  }

  /** Without the kernels' normalising constant. */
  logLikelihoodOf(density: Float64Array): number {
    const { counts, products } = this
    let total = 0
    products.fill(1)
    for (let cell = 0; cell < counts.length; cell++) {
      const count = counts[cell]
      if (count >= SHARED_COUNTS) total += count * Math.log(density[cell])
      else if ((products[count] *= density[cell]) < TINY) {
        total += count * Math.log(products[count])
        products[count] = 1
      }
    }
    for (let count = 1; count < SHARED_COUNTS; count++)
      if (products[count] !== 1) total += count * Math.log(products[count])
    return total
  }

  private logLikelihoodAfter(
    old: Component,
    oldToo: Component | undefined,
    next: Component,
    nextToo?: Component,
  ): number {
    const { density, proposed, terms, zeros } = this
    const lost = terms[old.id]
    const lostToo = oldToo ? terms[oldToo.id] : zeros
    const gained = this.evaluate(next)
    const gainedToo = nextToo ? this.evaluate(nextToo) : zeros
    for (let cell = 0; cell < density.length; cell++) {
      proposed[cell] = density[cell] - lost[cell] - lostToo[cell] + gained[cell] + gainedToo[cell]
      if (proposed[cell] > 1e-4 * density[cell]) continue
      // The subtraction has lost too many digits.
      proposed[cell] = TINY + gained[cell] + gainedToo[cell]
      for (const member of this.members)
        if (member !== old && member !== oldToo) proposed[cell] += terms[member.id][cell]
    }
    return this.logLikelihoodOf(proposed)
  }

  private evaluate({ id, weight, means }: Component): Float64Array {
    const { values, starts } = this.mixture.cells
    const terms = (this.terms[id] ??= new Float64Array(values.length))
    const halfTau = 0.5 * this.mixture.tau
    for (let g = 0; g < means.length; g++) {
      const mean = means[g]
      for (let cell = starts[g], end = starts[g + 1]; cell < end; cell++) {
        const residual = values[cell] - mean
        terms[cell] = weight * decay(halfTau * residual * residual)
      }
    }
    return terms
  }

  private addUp(): void {
    const { density } = this
    density.fill(TINY)
    for (const { id } of this.members) {
      const terms = this.terms[id]
      for (let cell = 0; cell < terms.length; cell++) density[cell] += terms[cell]
    }
  }

  private remove(member: Component): void {
    const { members } = this
    members[members.indexOf(member)] = members[members.length - 1]
    members.pop()
    this.mixture.release(member)
  }
}

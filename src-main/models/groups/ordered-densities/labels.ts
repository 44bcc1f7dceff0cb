/**
 * Draws every value's component given the process (the paper's step 1), with no truncation level. The heavier components
 * are weighed one by one. The rest are reached by rejection, since their kernels are at most 1, and revealed on the way.
 */
import { grown } from '../../../numerics/grown.ts'
import { shuffle } from '../../../numerics/random.ts'
import { decay } from './decay.ts'
import type { Component, Mixture } from './mixture.ts'

/** The weight that is left to rejection, in rows. Any value is right. */
const UNLISTED_ROWS = 0.5

export class Labeller {
  private readonly mixture: Mixture
  private cumulative = new Float64Array(64)

  constructor(mixture: Mixture) {
    this.mixture = mixture
  }

  /** Leaves only the occupied components in the list, in a random order. */
  draw(): void {
    const { components, cells, labels, rng } = this.mixture
    const usuallyListed = this.sortByWeight()
    for (let cell = 0, row = 0; cell < cells.values.length; cell++) {
      const value = cells.values[cell]
      const group = cells.groups[cell]
      let listed = usuallyListed
      this.weigh(0, listed, value, group)
      for (const end = row + cells.counts[cell]; row < end;) {
        const { cumulative } = this
        const total = cumulative[listed - 1]
        const bound = total + components[listed - 1].weightAfter
        const position = rng() * bound
        let h = 0
        if (position < total) while (cumulative[h] <= position) h++
        else if (bound === total) h = this.nearest(value, group)
        else {
          h = this.unlistedByWeight(listed)
          if (rng() > this.kernel(components[h], value, group)) {
            this.weigh(listed, h + 1, value, group)
            listed = h + 1
            continue
          }
        }
        const chosen = components[h]
        chosen.size++
        chosen.counts[group]++
        chosen.sums[group] += value
        labels[row++] = chosen.id
      }
    }
    this.dropEmpty()
  }

  private kernel({ means }: Component, value: number, group: number): number {
    const residual = value - means[group]
    return decay(0.5 * this.mixture.tau * residual * residual)
  }

  private weigh(from: number, to: number, value: number, group: number): void {
    if (to > this.cumulative.length) this.cumulative = grown(this.cumulative, to)
    const { components } = this.mixture
    let total = from > 0 ? this.cumulative[from - 1] : 0
    for (let h = from; h < to; h++) {
      this.cumulative[h] = total += components[h].weight * this.kernel(components[h], value, group)
    }
  }

  private unlistedByWeight(listed: number): number {
    const { components, rng } = this.mixture
    const position = rng() * components[listed - 1].weightAfter
    for (let h = listed; ; h++) {
      if (h === components.length) this.mixture.reveal()
      if (components[h].weightAfter <= position) return h
    }
  }

  /** Where every kernel underflows, the nearest component has all the probability. */
  private nearest(value: number, group: number): number {
    const gaps = this.mixture.components.map(({ means }) => Math.abs(value - means[group]))
    return gaps.indexOf(Math.min(...gaps))
  }

  /** Also empties the components. Returns how many to weigh for every value. */
  private sortByWeight(): number {
    const { components, rows, unrevealed } = this.mixture
    for (let i = 1; i < components.length; i++) {
      const component = components[i]
      let h = i
      for (; h > 0 && components[h - 1].weight < component.weight; h--) components[h] = components[h - 1]
      components[h] = component
    }
    let listed = components.length
    for (let h = components.length - 1, after = unrevealed; h >= 0; after += components[h--].weight) {
      components[h].weightAfter = after
      components[h].empty()
      if (after * rows < UNLISTED_ROWS) listed = h + 1
    }
    return listed
  }

  private dropEmpty(): void {
    const { components, rng } = this.mixture
    let kept = 0
    for (const component of components) {
      if (component.size > 0) components[kept++] = component
      else this.mixture.release(component)
    }
    components.length = kept
    // An order that depends on the state would bias the scan that follows.
    shuffle(rng, components)
  }
}

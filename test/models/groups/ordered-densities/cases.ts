import { orderedDensities } from '../../../../src-main/models/groups/ordered-densities/model.ts'
import { sampler } from '../../../../src-main/models/groups/ordered-densities/sampler.ts'
import { parseOptions } from '../../../../src-main/models/options.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, type Statistics } from '../../../support/sampler-kit.ts'
import { tableOf } from '../../../support/tables.ts'

/** Groups 1, 2, ... with these values. */
export function samplesOf(...samples: number[][]) {
  return tableOf({ response: samples.flat(), group: samples.flatMap((sample, g) => sample.map(() => g + 1)) })
}

export function prepared(data: ReturnType<typeof tableOf>, options = {}) {
  return orderedDensities.prepare(data, parseOptions(orderedDensities, options) as any)
}

export interface Case {
  data: ReturnType<typeof tableOf>
  options: Record<string, unknown>
  /** Recorded quantities, `alike[step]` for d <= 0.05, and densities such as `f2(0)`. */
  expected: Statistics
}

const two = samplesOf([-1, 0.2], [0.4, 1.5, 2.1])
const fixed = { standardise: false, tau: 4, kappa: 1, alpha: 1 }

/** From sums over all partitions and all choices of which components shift, with quadrature over the hyperparameters. */
export const EXACT: Record<'A' | 'B' | 'C', Case> = {
  A: {
    data: two,
    options: { ...fixed, pi0: 0.792 },
    expected: {
      'alike[1]': 0.2057,
      'distance[1]': 0.4204,
      components: 2.803,
      'f1(0)': 0.4081,
      'f2(0)': 0.2671,
      'f1(2)': 0.0902,
      'f2(2)': 0.2146,
    },
  },
  B: {
    data: two,
    options: { standardise: false, tauPrior: [2, 0.5] },
    expected: { 'alike[1]': 0.392, 'distance[1]': 0.461, components: 2.54, alpha: 1.27, tau: 2.98 },
  },
  C: {
    data: samplesOf([-0.3, 0.1], [1.4, 0.9], [0.2]),
    options: { ...fixed, pi0: 0.5, shape: 'umbrella', turningPoint: 2 },
    expected: {
      'alike[1]': 0.0557,
      'alike[2]': 0.1387,
      'distance[1]': 0.6908,
      'distance[2]': 0.5393,
      components: 2.063,
      'f3(0)': 0.4226,
    },
  },
}

function densityOf(snapshot: Float64Array, groups: number, group: number, x: number) {
  let total = 0
  for (let at = 1; at < snapshot.length; at += 1 + groups) {
    total += snapshot[at] * Math.exp(-0.5 * ((x - snapshot[at + group]) / snapshot[0]) ** 2)
  }
  return total / (snapshot[0] * Math.sqrt(2 * Math.PI))
}

/** A chain that reports the statistics with these names. */
export function chainOf({ data, options }: Omit<Case, 'expected'>, method: string, names: string[]) {
  const ready = prepared(data, { ...options, method })
  const { quantities, init } = sampler(ready)
  const values = new Float64Array(quantities.length)
  return (rng: Rng) => {
    const kernel = init(rng, 0)
    const readers = names.map((name) => {
      const [, group, x] = /^f(\d)\((.*)\)$/.exec(name) ?? []
      if (group) return () => densityOf(kernel.snapshot!(), ready.samples.length, Number(group), Number(x))
      const index = quantities.findIndex((quantity) => quantity.name === name.replace('alike', 'distance'))
      return name.startsWith('alike') ? () => Number(values[index] <= 0.05) : () => values[index]
    })
    return (adapting: boolean) => {
      kernel.step(adapting)
      kernel.record(values)
      const statistics: Statistics = {}
      names.forEach((name, i) => (statistics[name] = readers[i]()))
      return statistics
    }
  }
}

/** The standard errors must be within 0.015 for probabilities, distances and densities, and 0.04 for the rest. */
export function scoresOf(example: Case, method: string, iterations: number) {
  const names = Object.keys(example.expected)
  const maxError = Object.fromEntries(names.map((name) => [name, /[[(]/.test(name) ? 0.015 : 0.04]))
  return exactAnswer({
    start: chainOf(example, method, names),
    expected: example.expected,
    iterations,
    warmup: 300,
    maxError,
  })
}

/** The means of the three components in the paper's section 5. */
export const PAPER_MEANS = { first: [-2.5, 0, 1.5], shifted: [-2.4, 0.4, 2.2] }

export function simulatedSample(rng: Rng, means: number[], size: number) {
  return Array.from({ length: size }, () => {
    const u = rng()
    return means[u < 0.2 ? 0 : u < 0.9 ? 1 : 2] + drawNormal(rng) / Math.sqrt(3)
  })
}

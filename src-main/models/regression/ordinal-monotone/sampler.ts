/** What the chains record. */
import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import { valueAt, wordsFor } from '../monotone/predictors.ts'
import { OrdinalChain, sharedOf } from './chain.ts'
import type { PreparedOrdinal } from './prepare.ts'
import { edgeOf } from './problem.ts'

/** The places watched, as the coordinates on the even and on the odd axes. */
const WATCHED = [
  [0.25, 0.25],
  [0.5, 0.5],
  [0.75, 0.75],
  [0.25, 0.75],
  [0.75, 0.25],
]
const WATCHED_ON_ONE_AXIS = [[0.25], [0.5], [0.75], [0.1], [0.9]]
/** The middles of this many stretches of each smooth term are watched. */
const WATCHED_BINS = 3

interface Recorded extends Quantity {
  read(chain: OrdinalChain): number
}

function surfaceQuantities({ predictors, grades, problem }: PreparedOrdinal): Recorded[] {
  const patterns = predictors.length > 1 ? WATCHED : WATCHED_ON_ONE_AXIS.slice(0, predictors.length === 1 ? 5 : 1)
  return patterns.flatMap((pattern, index) => {
    const site = predictors.map((_, axis) => pattern[axis % 2])
    const where = predictors.map((p, axis) => `${p.name} ${wordsFor(p, valueAt(p, site[axis]))}`).join(', ')
    return grades.levels.slice(1).map((grade, level) => ({
      name: `atLeast[${level + 2}, ${index + 1}]`,
      label: `Chance of ${grade} or above${where && ` at ${where}`}`,
      read({ points }: OrdinalChain) {
        const edge = edgeOf(problem, points.valueAt(site, level))
        return problem.logitRange ? edge / (1 + edge) : edge
      },
    }))
  })
}

function quantitiesOf(prepared: PreparedOrdinal): Recorded[] {
  const { predictors, terms, smooth, clusters, problem } = prepared
  const all: Recorded[] = [
    { name: 'logLikelihood', label: 'Log-likelihood', read: ({ likelihood }) => likelihood.total() },
    ...surfaceQuantities(prepared),
  ]
  if (predictors.length > 0) all.push({ name: 'points', label: 'Number of steps', read: ({ points }) => points.count })
  predictors.forEach(({ name }, axis) => {
    all.push({ name: `points[${name}]`, label: `Steps along ${name}`, read: ({ points }) => points.countOnAxis(axis) })
    if (problem.directions[axis] !== 'unknown') return
    all.push({
      name: `direction[${name}]`,
      label: `Direction of ${name} (1 rising, 0 unused, -1 falling)`,
      read: ({ points }) => (points.countOnAxis(axis) === 0 ? 0 : 1 - 2 * ((points.falling >> axis) & 1)),
    })
  })
  terms.terms.forEach(({ name, label, scale }, term) => {
    const read = ({ adjusters }: OrdinalChain): number => adjusters.coefficients[term] / scale
    all.push({ name: `beta[${name}]`, label: `Log odds ratio, ${label}`, read })
  })
  smooth.forEach(({ predictor: { name }, starts }, term) => {
    const label = `Variance of the steps of ${name}`
    all.push({ name: `phi[${name}]`, label, read: ({ adjusters }) => adjusters.variances[term] })
    const bins = Array.from({ length: WATCHED_BINS }, (_, i) => Math.floor(((i + 0.5) * starts.length) / WATCHED_BINS))
    for (const bin of new Set(bins)) {
      const read = ({ adjusters }: OrdinalChain): number => adjusters.smoothValue(term, bin)
      all.push({ name: `smooth[${name}, ${bin + 1}]`, label: `Effect of ${name} in bin ${bin + 1}`, read })
    }
  })
  if (clusters) {
    const label = `Variance between the clusters of ${clusters.name}`
    all.push({ name: 'tau2', label, read: (chain) => chain.clusters?.variance ?? 0 })
  }
  return all
}

export function sampler(prepared: PreparedOrdinal): Sampler {
  const recorded = quantitiesOf(prepared)
  const shared = sharedOf(prepared.problem)
  return {
    quantities: recorded.map(({ name, label }) => ({ name, label })),
    warmup: 300,
    draws: 2000,
    maxIterations: 64_000,
    init(rng) {
      const chain = new OrdinalChain(shared, rng)
      return {
        step: (adapting) => chain.step(adapting),
        record: (values) => recorded.forEach((quantity, i) => (values[i] = quantity.read(chain))),
        snapshot: () => chain.pack(),
      }
    },
  }
}

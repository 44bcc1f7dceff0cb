/** What the chains record. Intercepts and curves trade off, so it is their sums that are watched. */
import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { sum } from '../../../numerics/statistics.ts'
import { SpatialChain } from './chain.ts'
import { layoutOf } from './layout.ts'
import type { PreparedSpatial } from './prepare.ts'
import { siteOf } from './problem.ts'
import { type Answer, tuningOf } from './tuning.ts'

const WATCHED_SITES = 10

interface Recorded extends Quantity {
  read(chain: SpatialChain): number
}

/** The predictors of some rows, from low to high. */
function watchedSites({ problem: { rows } }: PreparedSpatial): Float64Array[] {
  const heights = rows.totals.map((_, row) => sum(siteOf(rows, row)))
  const inOrder = [...heights.keys()].sort((a, b) => heights[a] - heights[b])
  const sites = evenlySpaced(inOrder, WATCHED_SITES).map((row) => siteOf(rows, row))
  return [...new Map(sites.map((site) => [site.join(), site])).values()]
}

function quantitiesOf(prepared: PreparedSpatial, borrows: boolean): Recorded[] {
  const { problem, neighbourhood, centre } = prepared
  const { rows, borders, variance, sharesVariance } = problem
  const sites = watchedSites(prepared)
  const all: Recorded[] = [{ name: 'logLikelihood', label: 'Log-likelihood', read: (chain) => chain.logLikelihood }]
  if (borrows) all.push({ name: 'discrepancy', label: 'Difference between neighbours', read: (c) => c.discrepancy() })
  if (problem.base === undefined && borders.length > 0) {
    all.push({ name: 'tau', label: 'Precision between neighbouring intercepts', read: ({ tau }) => tau })
  }
  const noiseOf = (k: number) => (chain: SpatialChain) => Math.sqrt(chain.regions[k].variance)
  if (variance === undefined && sharesVariance) {
    all.push({ name: 'noiseSd', label: 'Standard deviation of the scatter', read: noiseOf(rows.regions[0]) })
  }
  neighbourhood.names.forEach((name, k) => {
    all.push({ name: `points[${name}]`, label: `Steps in ${name}`, read: (chain) => chain.regions[k].points.count })
    if (variance === undefined && !sharesVariance && rows.regions.includes(k)) {
      all.push({ name: `noiseSd[${name}]`, label: `Standard deviation of the scatter in ${name}`, read: noiseOf(k) })
    }
    sites.forEach((site, i) => {
      const read = (chain: SpatialChain): number => centre + chain.levelAt(k, site)
      all.push({ name: `lambda[${name}, ${i + 1}]`, label: `Curve of ${name} at check point ${i + 1}`, read })
    })
  })
  return all
}

export function sampler(prepared: PreparedSpatial, answers: Answer[]): Sampler {
  const tuning = tuningOf(prepared, answers)
  const recorded = quantitiesOf(prepared, tuning.omega > 0)
  const layout = layoutOf(prepared.problem)
  return {
    quantities: recorded.map(({ name, label }) => ({ name, label })),
    warmup: 200,
    draws: 2400,
    maxIterations: 32_000,
    init(rng, warmup) {
      const chain = new SpatialChain(layout, tuning, rng, warmup)
      return {
        step: (adapting) => chain.step(adapting),
        record: (values) => recorded.forEach((quantity, i) => (values[i] = quantity.read(chain))),
        snapshot: () => chain.pack(),
      }
    },
  }
}

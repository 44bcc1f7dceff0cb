import type { Sampler } from '../../../inference/sampler.ts'
import { watchedDensities, watchedGroupCounts } from '../partition/density-problem.ts'
import { isLearned } from '../partition/prior.ts'
import { CLUSTER_COUNT, mixtureSampler, sharedCount, type Watched, watchedPrior } from '../partition/sampler.ts'
import { variancePosition } from './common-variance.ts'
import { pairsOf } from './correlated-centres.ts'
import type { PreparedFullRange } from './prepare.ts'

export const PAIRED_COUNT = sharedCount('hyperTies', 'Clusters paired across groups')

/** "rho" for two groups or columns, and "rho[a, b]" for more. */
export function pairName(name: string, names: string[], [one, two]: [number, number]): string {
  return names.length === 2 ? name : `${name}[${names[one]}, ${names[two]}]`
}

function watchedCorrelations({ names, law }: PreparedFullRange): Watched[] {
  return (isLearned(law.rho) ? pairsOf(names.length) : []).map(([one, two]) => ({
    name: pairName('rho', names, [one, two]),
    label: `Correlation of cluster centres in ${names[one]} and ${names[two]} (rho)`,
    read: ({ likelihood }) => likelihood.parameters[one * names.length + two],
  }))
}

function watchedVariances({ names, settings }: PreparedFullRange): Watched[] {
  return (settings.variance === undefined ? names : []).map((name, d) => ({
    name: `variance[${name}]`,
    label: `Variance of ${name} within a cluster${settings.standardise ? ', as a share of its whole variance' : ''}`,
    read: ({ likelihood }) => likelihood.parameters[variancePosition(names.length, d)],
  }))
}

/** The quantities that are also estimates. */
export function reported(prepared: PreparedFullRange): Watched[] {
  const prior = watchedPrior(prepared.mixture.prior, 'theta')
  const correlations = watchedCorrelations(prepared)
  if (prepared.task === 'densities')
    return [...correlations, PAIRED_COUNT, ...watchedGroupCounts(prepared.data), CLUSTER_COUNT, ...prior]
  const shared = { ...PAIRED_COUNT, label: 'Clusters with several patterns of blanks' }
  return [CLUSTER_COUNT, shared, ...watchedVariances(prepared), ...correlations, ...prior]
}

export function sampler(prepared: PreparedFullRange): Sampler {
  const densities = prepared.task === 'densities' ? watchedDensities(prepared.data, prepared.scale) : []
  return mixtureSampler(prepared.mixture, [...reported(prepared), ...densities])
}

import type { Sampler } from '../../../inference/sampler.ts'
import { watchedDensities, watchedGroupCounts } from '../partition/density-problem.ts'
import { CLUSTER_COUNT, mixtureSampler, sharedCount, type Watched, watchedPrior } from '../partition/sampler.ts'
import { M, TAU } from './likelihood.ts'
import type { PreparedShared } from './prepare.ts'

export const SHARED_COUNT = sharedCount('shared', 'Shared clusters')

/** The quantities that are also estimates. */
export function reported({ data, mixture, settings, scale }: PreparedShared): Watched[] {
  const m: Watched = {
    name: 'm',
    label: 'Centre of the cluster means (m)',
    read: ({ likelihood }) => scale.origin + scale.unit * likelihood.parameters[M],
  }
  const tau: Watched = {
    name: 'tau',
    label: 'Spread of the cluster means (tau)',
    read: ({ likelihood }) => likelihood.parameters[TAU],
  }
  return [
    ...[SHARED_COUNT, ...watchedGroupCounts(data), CLUSTER_COUNT],
    ...watchedPrior(mixture.prior, 'c'),
    ...(settings.mVariance ? [m] : []),
    ...(settings.tauPrior ? [tau] : []),
  ]
}

export function sampler(prepared: PreparedShared): Sampler {
  return mixtureSampler(prepared.mixture, [...reported(prepared), ...watchedDensities(prepared.data, prepared.scale)])
}

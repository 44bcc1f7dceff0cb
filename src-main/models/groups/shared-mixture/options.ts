import { z } from 'zod'
import { levelOption } from '../../model.ts'
import { atOption } from '../density-blocks.ts'
import { transformOption } from '../grouped-values.ts'
import { betaPrior, gammaPrior, massOption, ownShareOption, separationOption } from '../partition/options.ts'

export const DEFAULT_SMOOTHNESS = 0.1
export const [LEAST_SMOOTHNESS, MOST_SMOOTHNESS] = [1e-6, 1e4]

export const sharedMixtureOptions = z.strictObject({
  process: z
    .enum(['dirichlet', 'stable'])
    .default('dirichlet')
    .meta({
      title: 'Sizes of the clusters',
      description: 'The stable process expects a longer tail of small clusters.',
      labels: { dirichlet: 'A few large ones (Dirichlet)', stable: 'Also many small ones (stable)' },
    }),
  smoothness: z
    .number()
    .min(LEAST_SMOOTHNESS)
    .max(MOST_SMOOTHNESS)
    .optional()
    .meta({
      title: 'Smoothness',
      description:
        'Roughly the variance within a cluster, as a share of the variance of all the data. Larger values give fewer, wider clusters.',
      placeholder: String(DEFAULT_SMOOTHNESS),
    }),
  transform: transformOption,
  focus: z
    .enum(['clusters', 'distributions'])
    .default('clusters')
    .meta({
      title: 'Report first',
      labels: { clusters: 'The clusters in common', distributions: "Each group's distribution" },
      advanced: true,
    }),
  z: ownShareOption({ placeholder: 'Estimated' }),
  zPrior: betaPrior.default([1, 1]).meta({ title: 'Beta prior of z', advanced: true, shownWhen: { z: [null] } }),
  c: massOption({
    title: 'Readiness to form clusters (c)',
    placeholder: 'Estimated',
    shownWhen: { process: ['dirichlet'] },
  }),
  cPrior: gammaPrior
    .default([2, 1])
    .meta({ title: 'Gamma prior of c', advanced: true, shownWhen: { process: ['dirichlet'], c: [null] } }),
  sigma: z
    .number()
    .min(0.001)
    .max(0.999)
    .optional()
    .meta({
      title: 'Readiness to form clusters (sigma)',
      description: 'A number between 0 and 1 fixes it. Larger values give more clusters.',
      placeholder: 'Estimated',
      advanced: true,
      shownWhen: { process: ['stable'] },
    }),
  sigmaPrior: betaPrior
    .default([1, 1])
    .meta({ title: 'Beta prior of sigma', advanced: true, shownWhen: { process: ['stable'], sigma: [null] } }),
  m: z.number().optional().meta({
    title: 'Centre of the cluster means (m)',
    description: 'In the units of the response, after any logarithm.',
    placeholder: 'The mean of the data',
    advanced: true,
  }),
  mVariance: z.number().positive().optional().meta({
    title: 'Prior variance of m',
    description:
      'Giving it makes m unknown, with a normal prior about the value above. In squared units of the response.',
    placeholder: 'm is fixed',
    advanced: true,
  }),
  tau: z.number().min(1e-6).max(1e6).default(10).meta({
    title: 'Spread of the cluster means (tau)',
    description: "The variance of a cluster's mean about m, as a multiple of the variance within that cluster.",
    advanced: true,
  }),
  tauPrior: z
    .tuple([
      z.number().min(1).max(1e6).meta({ title: 'Twice the shape (w)' }),
      z.number().min(1e-6).max(1e9).meta({ title: 'Twice the rate (W)' }),
    ])
    .optional()
    .meta({
      title: 'Prior of tau',
      description: 'Giving it makes tau unknown: 1/tau is gamma with shape w/2 and rate W/2.',
      advanced: true,
    }),
  s: z.number().min(0.5).max(1e6).default(2).meta({
    title: 'Shape of the prior of cluster variances (s)',
    description: 'The prior is inverse gamma. Larger values make the clusters more alike in width.',
    advanced: true,
  }),
  S: z.number().positive().optional().meta({
    title: 'Scale of the prior of cluster variances (S)',
    description: 'Another way to set the smoothness, in squared units of the response.',
    placeholder: 'Smoothness times the variance',
    advanced: true,
  }),
  at: atOption,
  separation: separationOption,
  level: levelOption,
})

export type SharedMixtureOptions = z.output<typeof sharedMixtureOptions>

import { z } from 'zod'
import { levelOption } from '../../model.ts'
import { atOption } from '../density-blocks.ts'
import { transformOption } from '../grouped-values.ts'
import { betaPrior, gammaPrior, massOption, ownShareOption, separationOption } from '../partition/options.ts'
import { LEAST_VARIANCE } from './common-variance.ts'

const FOR_DENSITIES = { task: ['densities', null] }
const FOR_LOCATION_SCALE = { ...FOR_DENSITIES, variance: [null] }
const positive = z.number().min(1e-4).max(1e4)

export const fullRangeOptions = z.strictObject({
  task: z
    .enum(['densities', 'clusters'])
    .optional()
    .meta({
      title: 'What to find',
      description: 'Distributions need a response and a group. Clusters need two or more columns to cluster.',
      labels: { densities: "Each group's distribution", clusters: 'Clusters of rows' },
      placeholder: 'From the columns chosen',
      advanced: true,
    }),
  association: z
    .enum(['unknown', 'positive', 'negative', 'fixed'])
    .optional()
    .meta({
      title: 'Association',
      description:
        'When a cluster lies above the prior centre in one group or column, is it above or below in the others?',
      labels: {
        unknown: 'Unknown',
        positive: 'On the same side',
        negative: 'On opposite sides',
        fixed: 'A fixed correlation',
      },
      placeholder: 'Unknown',
    }),
  rho: z
    .number()
    .min(-1)
    .max(1)
    .optional()
    .meta({
      title: 'Correlation (rho)',
      description: 'Between the centres that one cluster has in any two groups or columns.',
      shownWhen: { association: ['fixed'] },
    }),
  centres: z.array(z.number()).min(1).optional().meta({
    title: 'Prior centres',
    description:
      "Where you expected each group or column to lie, such as last month's means, in the data's units after any logarithm. List groups in numerical or alphabetical order, and columns as chosen.",
    placeholder: 'The overall mean',
  }),
  variance: z.number().min(LEAST_VARIANCE).max(1e4).optional().meta({
    title: 'Grain: variance within a cluster',
    description: "A number fixes it, as a share of the data's variance. Larger values give fewer, wider clusters.",
    placeholder: 'Estimated',
  }),
  transform: transformOption.meta({ ...transformOption.meta(), shownWhen: FOR_DENSITIES }),
  jumps: z
    .enum(['additive', 'equal', 'inverse-gaussian'])
    .default('additive')
    .meta({
      title: 'Sizes of the clusters',
      description:
        'Whether a group, or a pattern of blanks, may also have clusters of its own. The inverse Gaussian expects more small clusters.',
      labels: {
        additive: 'Common and own (additive)',
        equal: 'All common (gamma)',
        'inverse-gaussian': 'All common (inverse Gaussian)',
      },
      advanced: true,
    }),
  z: ownShareOption({ placeholder: 'Estimated, or 0.5 for clusters of rows', shownWhen: { jumps: ['additive'] } }),
  zPrior: betaPrior.optional().meta({
    title: 'Beta prior of z',
    description: 'Giving it makes z unknown. For distributions the default is 1 and 1.',
    advanced: true,
    shownWhen: { jumps: ['additive'], z: [null] },
  }),
  theta: massOption({
    title: 'Readiness to form clusters (theta)',
    placeholder: 'Estimated, or 0.1 for clusters of rows',
  }),
  thetaPrior: gammaPrior.optional().meta({
    title: 'Gamma prior of theta',
    description: 'Giving it makes theta unknown. For distributions the default is 2 and 2.',
    advanced: true,
    shownWhen: { theta: [null] },
  }),
  standardise: z.boolean().default(true).meta({
    title: 'Standardise the data',
    description:
      "Otherwise the variances and spreads set here are in the data's own units, and the prior centres are 0.",
    advanced: true,
  }),
  spread: z.number().min(0.01).max(100).default(1).meta({
    title: 'Spread of the cluster centres',
    description: 'Their prior standard deviation, for clusters of rows or with a fixed grain.',
    advanced: true,
  }),
  variancePrior: gammaPrior.default([3, 3]).meta({
    title: 'Gamma prior of the grain',
    advanced: true,
    shownWhen: { task: ['clusters'], variance: [null] },
  }),
  lambda: positive.default(0.25).meta({
    title: 'Weight of the prior centre (lambda)',
    description: "The variance within a cluster over the variance of that cluster's centre.",
    advanced: true,
    shownWhen: FOR_LOCATION_SCALE,
  }),
  a: z.number().min(0.5).max(1e4).default(2).meta({
    title: 'Shape of the prior of cluster variances (a)',
    description: 'The prior is inverse gamma, with mean b/(a - 1).',
    advanced: true,
    shownWhen: FOR_LOCATION_SCALE,
  }),
  b: positive
    .default(0.25)
    .meta({ title: 'Scale of the prior of cluster variances (b)', advanced: true, shownWhen: FOR_LOCATION_SCALE }),
  compare: z.boolean().default(true).meta({
    title: 'Score against simpler models',
    description:
      'Also fits the groups apart, pooled and with shared clusters, to see which predicts left-out rows best.',
    advanced: true,
    shownWhen: FOR_DENSITIES,
  }),
  below: z.number().optional().meta({
    title: 'Threshold for the correlation of shares',
    description:
      "The table of dependence gives the correlation between two groups' shares in clusters centred below this value.",
    placeholder: 'The overall mean',
    advanced: true,
    shownWhen: FOR_DENSITIES,
  }),
  at: atOption.meta({ ...atOption.meta(), shownWhen: FOR_DENSITIES }),
  separation: separationOption,
  level: levelOption,
})

export type FullRangeOptions = z.output<typeof fullRangeOptions>

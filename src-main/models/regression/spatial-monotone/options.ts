import { z } from 'zod'
import { levelOption } from '../../model.ts'
import { gammaPair } from '../../prior-options.ts'
import { profilesOption } from '../../profiles.ts'
import { asList, monotoneOptions, scalingOption } from '../monotone/options.ts'

export const MAX_ETA = 10_000
/** The form shows the first word until another is chosen. */
const direction = z.enum(['trend', 'increasing', 'decreasing'])
const positive = z.number().positive().optional()
const GAUSSIAN = { family: ['gaussian', null] }
const AUTOMATIC = { borrowing: ['auto'], omega: [null] }

export const spatialMonotoneOptions = z.strictObject({
  family: z
    .enum(['gaussian', 'binomial', 'poisson'])
    .optional()
    .meta({
      title: 'The response is',
      labels: {
        gaussian: 'A measurement',
        binomial: 'Yes or no, or a count out of trials',
        poisson: 'A count of events',
      },
      placeholder: 'Told from the columns chosen',
    }),
  directions: z
    .preprocess(asList, z.array(direction))
    .default(['trend'])
    .meta({
      title: 'As each predictor rises, the response',
      labels: { increasing: 'Can only rise', decreasing: 'Can only fall', trend: 'As in the data' },
      input: 'eachColumn',
      of: 'covariates',
    }),
  borrowing: z
    .enum(['auto', 'none'])
    .default('auto')
    .meta({
      title: 'Borrow from neighbours',
      description: 'How strongly the curves of neighbouring regions are drawn together.',
      labels: { auto: 'As much as predicts best', none: 'Not at all' },
    }),
  omega: z
    .number()
    .min(0)
    .optional()
    .meta({
      title: 'Strength of borrowing (omega)',
      description: 'A number here is used as it is, which saves the search.',
      placeholder: 'By cross-validation',
      shownWhen: { borrowing: ['auto'] },
    }),
  p: z.number().min(0.05).max(5).default(1).meta({
    title: 'Which values to share (p)',
    description: '0.5 draws the low parts of the curves together most, 1 all parts equally, and 2 the high parts.',
  }),
  profiles: profilesOption.meta({
    ...profilesOption.meta(),
    title: 'Values to map',
    description: 'Each profile gives a layer of the map. Curves hold the other predictors at the first.',
    placeholder: 'The median of each predictor',
  }),
  search: z
    .enum(['quick', 'thorough'])
    .default('quick')
    .meta({
      title: 'Search for the strength',
      labels: {
        quick: '5 folds, at most 8 strengths',
        thorough: "The paper's: 10 folds 5 times, at most 30 strengths",
      },
      shownWhen: AUTOMATIC,
      advanced: true,
    }),
  foldSweeps: z.int().min(20).max(100_000).default(150).meta({
    title: 'Sweeps for each fold',
    description:
      'A third of them are warm-up, and the fit without borrowing gets a longer one. More make the cross-validation less noisy.',
    shownWhen: AUTOMATIC,
    advanced: true,
  }),
  eta: z.number().min(1.01).max(MAX_ETA).optional().meta({
    title: 'Expected steps in a region, plus one (eta)',
    description: 'More give smoother curves and blunter thresholds, and take longer.',
    placeholder: 'From 2 to 10, by the rows in a region',
    advanced: true,
  }),
  estimateEta: z.boolean().default(false).meta({
    title: 'Estimate eta',
    description: 'From a first fit without borrowing, which starts at the value above.',
    advanced: true,
  }),
  deltaMin: z.number().default(0).meta({
    title: 'Least value of a curve (delta min)',
    description: 'Before the intercept of its region is added. In log odds or log rate for counts.',
    advanced: true,
  }),
  deltaMax: z.number().optional().meta({
    title: 'Greatest value of a curve (delta max)',
    placeholder: '1.2 times the range of the rows',
    advanced: true,
  }),
  intercept: z.number().optional().meta({
    title: 'Fixed intercept (mu)',
    placeholder: 'One for each region, like its neighbours',
    advanced: true,
  }),
  noise: z
    .enum(['each', 'shared'])
    .optional()
    .meta({
      title: 'Scatter about the curves',
      labels: { each: 'Estimated for each region', shared: 'The same in all regions' },
      placeholder: 'For each, if all have 10 rows',
      shownWhen: GAUSSIAN,
      advanced: true,
    }),
  noiseSd: positive.meta({
    title: 'Known standard deviation of the scatter',
    placeholder: 'Estimated',
    shownWhen: GAUSSIAN,
    advanced: true,
  }),
  a: z.number().min(0.001).default(1).meta({
    title: 'Prior shape of the precision of the scatter (a)',
    shownWhen: GAUSSIAN,
    advanced: true,
  }),
  b: positive.meta({
    title: 'Prior rate of that precision (b)',
    placeholder: 'A thousandth of the variance',
    shownWhen: GAUSSIAN,
    advanced: true,
  }),
  tauPrior: gammaPair(z.number().min(0.001), z.number().positive()).optional().meta({
    title: 'Prior of the precision between intercepts (tau)',
    description: 'The shape and rate of a gamma distribution.',
    placeholder: '1, and a hundredth of the variance (0.01 for counts)',
    advanced: true,
  }),
  domain: z
    .enum(['common', 'intersection', 'union'])
    .default('common')
    .meta({
      title: 'Compare neighbours over',
      description: 'It matters when regions cover different ranges of the predictors.',
      labels: {
        common: 'The range of all regions',
        intersection: 'The range that both cover',
        union: 'The range that either covers',
      },
      advanced: true,
    }),
  jumpSize: positive.meta({
    title: 'Least jump that counts as a threshold',
    description: 'In the units of the curves.',
    placeholder: 'A twentieth of the range of a curve',
    advanced: true,
  }),
  jumpTolerance: z.number().min(0.001).max(0.5).default(0.05).meta({
    title: 'Jumps this close are one threshold',
    description: 'As a share of the scale of each predictor.',
    advanced: true,
  }),
  scaling: scalingOption('range'),
  ...monotoneOptions,
  level: levelOption,
})
export type SpatialMonotoneOptions = z.output<typeof spatialMonotoneOptions>

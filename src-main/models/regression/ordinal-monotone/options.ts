import { z } from 'zod'
import { orderOption } from '../../categories.ts'
import { levelOption } from '../../model.ts'
import { inverseGammaPair } from '../../prior-options.ts'
import { profilesOption } from '../../profiles.ts'
import { asList, monotoneOptions, scalingOption } from '../monotone/options.ts'

/** The form shows the first word until another is chosen. */
const direction = z.enum(['unknown', 'increasing', 'decreasing'])
const priorNumber = z.number().min(0.001).max(1000)

export const ordinalMonotoneOptions = z.strictObject({
  order: orderOption('response', {
    title: 'Order of the grades',
    description: 'From lowest to highest.',
    placeholder: 'By size, if they are numbers',
  }),
  directions: z
    .preprocess(asList, z.array(direction))
    .default(['unknown'])
    .meta({
      title: 'As each predictor rises, the grade',
      description: 'Choose a direction only if it is known beforehand. Otherwise the data choose one.',
      labels: { increasing: 'Can only rise', decreasing: 'Can only fall', unknown: 'Not known' },
      input: 'eachColumn',
      of: 'covariates',
    }),
  profiles: profilesOption,
  compare: z.boolean().default(true).meta({
    title: 'Compare with simpler models',
    description: 'Also fits proportional odds and an additive model, and shows how well each fits these rows.',
    advanced: true,
  }),
  link: z
    .enum(['identity', 'logit'])
    .optional()
    .meta({
      title: 'Scale of the steps',
      labels: { identity: 'Probability', logit: 'Log odds' },
      placeholder: 'Log odds if there are adjusters or clusters',
      advanced: true,
    }),
  logitRange: z
    .tuple([z.number().min(-30), z.number().max(30)])
    .default([-5, 5])
    .meta({
      title: 'Range of the log odds (A)',
      description: 'Widen it when some grades are all but certain, or all but impossible.',
      advanced: true,
    }),
  scaling: scalingOption('rank'),
  a: priorNumber.default(0.1).meta({
    title: 'Prior shape of the rate of steps (a)',
    description: 'Each set of predictors expects a/b steps.',
    advanced: true,
  }),
  b: priorNumber.default(0.1).meta({ title: 'Prior rate of the rate of steps (b)', advanced: true }),
  d: z.int().min(0).max(100).default(0).meta({
    title: 'Guard against a dip at the lowest corner (d)',
    description:
      'Above 0, it draws the level there towards the steps next to it. The paper tries the number of grades.',
    advanced: true,
  }),
  adjusterSd: priorNumber.default(10).meta({
    title: 'Prior standard deviation of linear effects',
    description: 'In log odds, for one standard deviation of an adjuster or between two of its categories.',
    advanced: true,
  }),
  variancePrior: inverseGammaPair(priorNumber, priorNumber).default([0.1, 0.1]).meta({
    title: 'Inverse gamma prior of the variances',
    description: 'For the variance between clusters, and between bins of a smooth adjuster.',
    advanced: true,
  }),
  ...monotoneOptions,
  level: levelOption,
})
export type OrdinalMonotoneOptions = z.output<typeof ordinalMonotoneOptions>

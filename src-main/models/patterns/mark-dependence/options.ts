import { z } from 'zod'
import { levelOption } from '../../model.ts'
import { correctionOption } from '../edge-weights.ts'
import { givenCovarianceOptions } from '../mark-covariance.ts'
import { transformOption } from '../marks.ts'

function lengthOption(title: string, description: string, advanced: boolean): z.ZodOptional<z.ZodNumber> {
  const units = 'In metres for data on the globe, else in the units of x and y.'
  return z
    .number()
    .positive()
    .optional()
    .meta({ title, description: `${description} ${units}`, placeholder: 'From the data', advanced })
}

export const dependenceOptions = z.strictObject({
  transform: transformOption,
  radius: lengthOption('Neighbours count within', 'Choose it before looking at the result.', false),
  maxDistance: lengthOption('Largest distance', 'Of the curves.', true),
  halfWidth: lengthOption('Smoothing of the curves', 'The half-width of their kernel.', true),
  correction: correctionOption('translation'),
  at: z
    .array(z.number().min(0))
    .max(100)
    .default([])
    .meta({ title: 'Distances for the curves to include', advanced: true }),
  simulations: z.int().min(19).max(19_999).default(999).meta({ title: 'Shuffles of the marks', advanced: true }),
  level: levelOption.meta({ title: 'Confidence level', description: 'Of the tests and envelopes.', advanced: true }),
  covariance: z
    .enum(['fitted', 'given'])
    .default('fitted')
    .meta({
      title: 'Covariance of the marks',
      description: 'How alike nearby marks are, which the main test allows for.',
      labels: { fitted: 'Fitted: exponential plus disc overlap', given: 'Given' },
      advanced: true,
    }),
  variogramDistance: lengthOption('Largest distance of the variogram', 'The covariance is fitted up to here.', true),
  ...givenCovarianceOptions,
})
export type DependenceOptions = z.output<typeof dependenceOptions>

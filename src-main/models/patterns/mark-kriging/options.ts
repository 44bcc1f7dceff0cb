import { z } from 'zod'
import type { OptionMeta } from '../../../contract/analysis.ts'
import { levelOption } from '../../model.ts'
import { givenCovarianceOptions } from '../mark-covariance.ts'
import { transformOption } from '../marks.ts'
import { placesSchema } from '../places.ts'
import { resolutionOption } from '../raster.ts'
import { FAMILIES, USUAL_BINS } from '../variogram.ts'

export const COVARIANCE_LABELS = {
  exponential: 'Exponential',
  disc: 'Disc overlap',
  additive: 'Exponential plus disc overlap',
  spherical: 'Spherical',
  given: 'Given',
}
export type CovarianceName = keyof typeof COVARIANCE_LABELS

/** A simulated field takes a dense factor of its covariance. */
const MOST_SIMULATED = 3000
const WHEN_SIMULATING = { advanced: true, shownWhen: { simulate: [true] } } satisfies Partial<OptionMeta>

export const krigingOptions = z.strictObject({
  transform: transformOption,
  covariance: z
    .enum(['auto', ...FAMILIES, 'given'])
    .default('auto')
    .meta({
      title: 'Covariance',
      description: 'How the likeness of two marks fades with distance.',
      labels: { auto: 'Whichever predicts best', ...COVARIANCE_LABELS },
    }),
  ...givenCovarianceOptions,
  at: placesSchema.default([]).meta({ title: 'Places to predict at', input: 'places' }),
  nugget: z.boolean().default(true).meta({
    title: 'Fit a nugget',
    description: 'Lets two marks differ even at one place.',
    advanced: true,
  }),
  maxDistance: z.number().positive().optional().meta({
    title: 'Largest distance',
    description: 'Of the variogram. In metres for data on the globe, else in the units of x and y.',
    placeholder: 'From the data',
    advanced: true,
  }),
  bins: z.int().min(3).max(100).default(USUAL_BINS).meta({ title: 'Bins of the variogram', advanced: true }),
  foldRule: z
    .enum(['shuffled', 'rows'])
    .default('shuffled')
    .meta({
      title: 'Folds for cross-validation',
      labels: { shuffled: 'Shuffled', rows: 'Every fifth row' },
      advanced: true,
    }),
  resolution: resolutionOption(64),
  level: levelOption.meta({ title: 'Confidence level', description: 'Of the prediction limits.', advanced: true }),
  simulate: z.boolean().default(false).meta({
    title: 'Also simulate events',
    description: 'Adds random events whose marks mix a smooth field with the number of their neighbours.',
    advanced: true,
  }),
  simulatedEvents: z
    .int()
    .min(1)
    .max(MOST_SIMULATED)
    .default(500)
    .meta({ title: 'Expected events', ...WHEN_SIMULATING }),
  simulatedWeight: z
    .number()
    .min(0)
    .max(1)
    .default(0.4)
    .meta({ title: 'Weight of the field', description: 'The count of neighbours has the rest.', ...WHEN_SIMULATING }),
  simulatedVariance: z
    .number()
    .min(0)
    .default(50)
    .meta({ title: 'Variance of the simulated field', ...WHEN_SIMULATING }),
  simulatedRange: z
    .number()
    .positive()
    .optional()
    .meta({ title: 'Range of the simulated field', placeholder: 'A quarter of the window', ...WHEN_SIMULATING }),
  simulatedRadius: z
    .number()
    .positive()
    .optional()
    .meta({ title: 'Count neighbours within', placeholder: 'A twentieth of the window', ...WHEN_SIMULATING }),
})
export type KrigingOptions = z.output<typeof krigingOptions>

import { z } from 'zod'
import { levelOption } from '../../model.ts'
import { inverseGammaPair, normalPair } from '../../prior-options.ts'
import { transformOption } from '../marks.ts'
import { placesSchema } from '../places.ts'

const FROM_DATA = { advanced: true, placeholder: 'From the data' }
const positive = z.number().min(1e-100).max(1e100)
const number = z.number().min(-1e100).max(1e100)
const lengths = z.array(positive).min(1).max(12).optional()
const perMark = <Item extends z.ZodType>(item: Item): z.ZodOptional<z.ZodArray<Item>> =>
  z.array(item).min(1).max(2).optional()
const normal = normalPair(number, positive)

export const marksOptions = z.strictObject({
  transform: transformOption,
  resolution: z.int().min(2).max(160).default(64).meta({
    title: 'Grid resolution',
    description: 'Cells along the longer side of the study window. The intensity is constant in each.',
  }),
  compare: z.boolean().default(true).meta({
    title: 'Compare with simpler models',
    description: 'Five-fold cross-validation against kriging and, for two marks, against a separate fit of each.',
  }),
  refitFieldVariance: z.boolean().default(false).meta({
    title: 'Refit the strength of the clustering',
    description:
      'Samples the variance of the log intensity too. It is slower, and gives a truer interval for a strong b.',
  }),
  at: placesSchema.optional().meta({
    title: 'Predict at',
    description: 'Places at which to predict the mark of a new event.',
    input: 'places',
    advanced: true,
  }),
  ranges: lengths.meta({
    title: 'Residual ranges',
    description: 'The values of phi to compare. By default 0.5, 1, 2, 4 and 8 times the mean gap to the nearest event.',
    ...FROM_DATA,
  }),
  secondRanges: lengths.meta({
    title: 'Residual ranges of the second mark',
    description: "Each is tried with each of the first mark's ranges.",
    advanced: true,
    placeholder: 'One range for both marks',
  }),
  crossRanges: lengths.meta({
    title: 'Ranges between the marks',
    description: "Each is tried with each pair of the marks' own ranges.",
    advanced: true,
    placeholder: "Between the marks' own",
  }),
  nuggets: z
    .array(z.number().min(0).max(0.999))
    .min(1)
    .max(6)
    .optional()
    .meta({
      title: 'Nuggets',
      description:
        'The shares of residual variance that are not spatial, to compare. By default 0.1, 0.5, 0.9 and, unless places repeat, 0.',
      ...FROM_DATA,
    }),
  residualSds: perMark(positive).meta({
    title: 'Known residual standard deviations',
    description: 'One for each mark.',
    advanced: true,
    placeholder: 'Estimated',
  }),
  contrastDistances: z
    .tuple([positive.meta({ title: 'From' }), positive.meta({ title: 'To' })])
    .optional()
    .meta({
      title: 'Distances for fitting the clustering',
      description: 'The stretch of the pair correlation from which the variance and range of the log intensity come.',
      ...FROM_DATA,
    }),
  fieldMean: z
    .number()
    .min(-100)
    .max(100)
    .optional()
    .meta({ title: 'Mean of the log intensity', description: 'Of events per km², or per square unit.', ...FROM_DATA }),
  fieldVariance: z
    .number()
    .min(1e-4)
    .max(25)
    .optional()
    .meta({ title: 'Variance of the log intensity', ...FROM_DATA }),
  fieldRange: positive.optional().meta({ title: 'Range of the log intensity', ...FROM_DATA }),
  interceptPriors: perMark(normal).meta({
    title: 'Prior for a',
    description: 'Normal; one for each mark.',
    ...FROM_DATA,
  }),
  slopePriors: perMark(normal).meta({ title: 'Prior for b', description: 'Normal; one for each mark.', ...FROM_DATA }),
  variancePriors: perMark(inverseGammaPair(positive, positive)).meta({
    title: 'Prior for the residual variance',
    description: 'Inverse gamma; one for each mark.',
    ...FROM_DATA,
  }),
  variancePriorOn: z
    .enum(['variance', 'tauSquared'])
    .default('variance')
    .meta({
      title: 'That prior is for',
      labels: { variance: 'The variance, tau² phi', tauSquared: 'tau², as in Huang (2014)' },
      advanced: true,
    }),
  approximateAbove: z.int().min(0).max(2500).default(1500).meta({
    title: 'Approximate above',
    description: 'With more marked events than this, each residual is conditioned on its nearest neighbours alone.',
    advanced: true,
  }),
  simulatedIntercepts: perMark(number).meta({
    title: 'Simulate with a',
    description: 'One for each mark.',
    ...FROM_DATA,
  }),
  simulatedSlopes: perMark(number).meta({
    title: 'Simulate with b',
    description: 'One for each mark. With no data, two values give two marks.',
    ...FROM_DATA,
  }),
  simulatedRho: z
    .number()
    .gt(-1)
    .lt(1)
    .optional()
    .meta({ title: 'Simulate with rho', description: "The correlation of two marks' residuals.", ...FROM_DATA }),
  level: levelOption,
})
export type MarksOptions = z.output<typeof marksOptions>

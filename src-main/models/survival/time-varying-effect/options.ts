import { z } from 'zod'
import { profilesOption } from '../../profiles.ts'
import { reportOptions } from '../report/settings.ts'
import { tieOptions } from '../ties.ts'

const logHazards = z.array(z.number().min(-100).max(100)).min(1).max(100).optional()
const names = z.array(z.string()).max(100).optional()
const PER_FIELD = 'For the log baseline, and then either for all the effects or for each in turn.'

export const effectOptions = z.strictObject({
  constant: names.meta({
    title: 'Covariates with a constant effect',
    description: 'Name those that are only to be adjusted for. The effects of the others may change with time.',
    placeholder: 'None: every effect may change',
  }),
  changes: z.number().positive().max(100).default(10).meta({
    title: 'Expected number of changes (J)',
    description: 'More changes follow the data more closely, and fewer give smoother curves.',
  }),
  stepSize: z.number().min(0.01).max(3).optional().meta({
    title: 'Typical change in an effect (s)',
    description: 'In the log hazard ratio, per standard deviation of a number or between two categories.',
    placeholder: '0.3',
  }),
  profiles: profilesOption,
  ...reportOptions,
  effectSd: z.number().min(0.01).max(10).optional().meta({
    title: 'Typical size of an effect (v)',
    description: 'The prior standard deviation of its overall level, on the scale of the typical change.',
    placeholder: '1',
    advanced: true,
  }),
  ends: z
    .enum(['open', 'ring'])
    .default('open')
    .meta({
      title: 'First and last levels',
      description: 'Joining them pulls the late effect towards the early one, which hides fading.',
      labels: { open: 'Free of each other', ring: 'Joined, as published' },
      advanced: true,
    }),
  shape: z
    .enum(['flat', 'increasing', 'decreasing', 'bathtub'])
    .default('flat')
    .meta({
      title: 'Expected course of the baseline risk',
      description: 'A prior trend, which the data can overrule.',
      labels: { flat: 'Level', increasing: 'Rising', decreasing: 'Falling', bathtub: 'Falling, then rising' },
      advanced: true,
    }),
  baselineTrend: logHazards.meta({
    title: 'Prior trend of the log baseline',
    description: 'Values at the times of the trends, joined by straight lines and added to mu.',
    placeholder: 'From the expected course',
    advanced: true,
  }),
  effectTrend: logHazards.meta({
    title: 'Prior trend of the effects',
    description: 'The same for log hazard ratios, on the scale of the typical change.',
    placeholder: 'Level',
    advanced: true,
  }),
  trendFor: names.meta({
    title: 'Covariates with that trend',
    placeholder: 'All whose effect may change',
    advanced: true,
  }),
  knots: z.array(z.number().min(0)).min(2).max(100).optional().meta({
    title: 'Times of the trends (knots)',
    placeholder: 'Evenly spaced over follow-up',
    advanced: true,
  }),
  mu: z.array(z.number().min(-700).max(700)).min(1).optional().meta({
    title: 'Prior means (mu)',
    description: PER_FIELD,
    placeholder: 'The log of the overall event rate, then 0',
    advanced: true,
  }),
  sigma: z
    .array(z.number().positive())
    .min(1)
    .optional()
    .meta({
      title: 'Prior scales (sigma)',
      description: `${PER_FIELD} Their squares are in units of time.`,
      placeholder: 'From the typical change',
      advanced: true,
    }),
  c: z.array(z.number().min(0).max(0.999999999)).min(1).optional().meta({
    title: 'Closeness of neighbouring levels (c)',
    description: PER_FIELD,
    placeholder: 'From the typical change and size',
    advanced: true,
  }),
  standardise: z.boolean().default(true).meta({
    title: 'Centre and scale the covariates',
    description: 'Otherwise the priors are for one unit of each covariate, and the baseline is where all are 0.',
    advanced: true,
  }),
  method: z
    .enum(['joint', 'single'])
    .default('joint')
    .meta({
      title: 'Method',
      description: 'Both give the same answer.',
      labels: { joint: 'All levels at once', single: 'One level at a time, as in the paper' },
      advanced: true,
    }),
  ties: z
    .enum(['spread', 'exact'])
    .default('spread')
    .meta({ ...tieOptions.ties.meta(), labels: { spread: 'Always spread', exact: 'Take as exact' } }),
  recordingUnit: tieOptions.recordingUnit.meta({ ...tieOptions.recordingUnit.meta(), shownWhen: { ties: ['spread'] } }),
})
export type EffectOptions = z.output<typeof effectOptions>

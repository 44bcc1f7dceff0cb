import { z } from 'zod'
import { profilesOption } from '../../profiles.ts'
import { reportOptions } from '../report/settings.ts'

const PER_PROCESS = 'For the process of time, and then either for all the covariates or for each term in turn.'

export const gpOptions = z.strictObject({
  profiles: profilesOption,
  baseline: z
    .enum(['weibull', 'exponential'])
    .default('weibull')
    .meta({
      title: 'Baseline',
      description: 'The simple course of the risk, from which the fit departs as far as the data ask.',
      labels: { weibull: 'Rising or falling (Weibull)', exponential: 'Level (exponential)' },
    }),
  smoothness: z.number().positive().optional().meta({
    title: 'Time over which risk and effects change',
    description: 'The prior median of the length scales. A longer one gives smoother curves.',
    placeholder: 'The mean follow-up time',
  }),
  compare: z.boolean().default(false).meta({
    title: "Test the predictions against Cox's",
    description: 'Refits without each part of the rows in turn, and scores how well those rows are ranked.',
  }),
  folds: z
    .int()
    .min(2)
    .max(50)
    .default(10)
    .meta({
      title: 'Parts for that test (folds)',
      advanced: true,
      shownWhen: { compare: [true] },
    }),
  ...reportOptions,
  kernel: z
    .enum(['interaction', 'additive'])
    .default('interaction')
    .meta({
      title: 'How covariates act (kernel)',
      description: 'Curves can cross only if effects change with time.',
      labels: {
        interaction: 'Linear effects that change with time',
        additive: 'Curved effects, the same at all times',
      },
      advanced: true,
    }),
  method: z
    .enum(['quadrature', 'thinning', 'thinning-exact'])
    .default('quadrature')
    .meta({
      title: 'Method',
      description: 'All give the same answer, and thinning takes far longer.',
      labels: {
        quadrature: 'Gradient moves on a grid of times',
        thinning: 'Thinning with Fourier features, as in the paper',
        'thinning-exact': 'Thinning with the exact kernel, for very small data',
      },
      advanced: true,
    }),
  m: z.int().min(20).max(500).default(50).meta({ title: 'Fourier frequencies (m)', advanced: true }),
  cells: z.int().min(10).max(400).default(40).meta({
    title: 'Cells in the grid of times',
    description: 'More follow very quick changes of risk, and take longer.',
    advanced: true,
  }),
  alpha: z
    .number()
    .min(0.05)
    .max(20)
    .optional()
    .meta({
      title: 'Fixed Weibull shape (alpha)',
      placeholder: 'Estimated',
      advanced: true,
      shownWhen: { baseline: ['weibull'] },
    }),
  alphaMax: z
    .number()
    .min(1)
    .max(20)
    .default(2.3)
    .meta({
      title: 'Largest Weibull shape',
      description: 'The shape has a uniform prior from 0 to this. Raise it where the risk climbs steeply.',
      advanced: true,
      shownWhen: { baseline: ['weibull'] },
    }),
  ab: z
    .number()
    .min(0.1)
    .max(100)
    .default(1)
    .meta({ title: "Shape of the baseline rate's gamma prior (ab)", advanced: true }),
  bb: z
    .number()
    .min(1e-6)
    .max(1e12)
    .default(1)
    .meta({ title: "Rate of the baseline rate's gamma prior (bb)", advanced: true }),
  s2: z.array(z.number().min(1e-12).max(25)).min(1).optional().meta({
    title: 'Fixed variances (s2)',
    description: PER_PROCESS,
    placeholder: 'Estimated',
    advanced: true,
  }),
  phi: z
    .array(z.number().min(1e-100).max(1e100))
    .min(1)
    .optional()
    .meta({
      title: 'Fixed length scales (phi)',
      description: `${PER_PROCESS} In units of time, or for a curved effect in standard deviations of its covariate.`,
      placeholder: 'Estimated',
      advanced: true,
    }),
  standardise: z.boolean().default(true).meta({
    title: 'Scale the times and covariates',
    description: 'Otherwise the priors are for one unit of time and of each covariate, as recorded.',
    advanced: true,
  }),
})
export type GpOptions = z.output<typeof gpOptions>

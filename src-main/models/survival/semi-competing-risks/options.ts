import { z } from 'zod'
import { profilesOption } from '../../profiles.ts'
import { reportOptions } from '../report/settings.ts'

const rho = z.number().min(-0.95).max(0.95)
const covariance = z.array(z.number().min(-1000).max(1000)).length(3).optional()
const THREE_NUMBERS = 'The variance of log progression time, the covariance, and the variance of log death time.'
const FROM_PRESET = { placeholder: 'From the choice of priors', advanced: true }

export const semiCompetingOptions = z.strictObject({
  control: z.union([z.string(), z.number()]).optional().meta({
    title: 'Control arm',
    description: 'The value of the group column that the other arm is compared with.',
    placeholder: 'One named like a control, or else the first',
  }),
  rho: z.array(rho).min(1).max(5).default([0.2, 0.5, 0.8]).meta({
    title: 'Link between lifetimes under the two arms (rho)',
    description:
      "How alike one patient's two possible lifetimes are, from 0 (unrelated) towards 1 (the same rank). No data can tell, so try several.",
  }),
  profiles: profilesOption,
  at: reportOptions.at.meta({
    ...reportOptions.at.meta(),
    title: 'Report at times',
    description: 'Times at which to report survival and the effect on progression.',
  }),
  rhoRange: z.array(rho).length(2).default([0, 0.9]).meta({
    title: 'Plausible range of rho',
    description: 'A further answer averages over this range, taking every value in it as equally likely.',
    advanced: true,
  }),
  incomplete: z
    .enum(['refuse', 'leave-out'])
    .default('refuse')
    .meta({
      title: 'Patients with missing values',
      description: 'Leaving patients out can undo the balance that randomisation gave.',
      labels: { refuse: 'Stop and name them', 'leave-out': 'Leave them out' },
      advanced: true,
    }),
  horizon: reportOptions.horizon,
  level: reportOptions.level,
  preset: z
    .enum(['scaled', 'paper'])
    .default('scaled')
    .meta({
      title: 'Priors',
      labels: { scaled: 'Scaled to the data', paper: 'As published' },
      advanced: true,
    }),
  components: z.int().min(2).max(50).default(20).meta({ title: 'Most components in each arm (K)', advanced: true }),
  a: z
    .number()
    .min(0)
    .max(10)
    .optional()
    .meta({ title: 'Size of non-linear effects on log time (a)', ...FROM_PRESET }),
  l: z
    .number()
    .min(0.01)
    .max(1000)
    .optional()
    .meta({ title: 'Reach of non-linear effects (l)', ...FROM_PRESET }),
  lambda: z
    .number()
    .min(1e-6)
    .max(1000)
    .optional()
    .meta({ title: 'Prior variance of each coefficient (Lambda)', ...FROM_PRESET }),
  beta0: z.array(z.number().min(-700).max(700)).min(2).optional().meta({
    title: 'Prior means of the coefficients (beta0)',
    description: 'The intercept and slopes for log progression time, then those for log death time.',
    placeholder: 'From a censored regression in each arm',
    advanced: true,
  }),
  psi: covariance.meta({ title: 'Prior mean of the covariance (Psi)', description: THREE_NUMBERS, ...FROM_PRESET }),
  sigma: covariance.meta({
    title: 'Fixed covariance (Sigma)',
    description: THREE_NUMBERS,
    placeholder: 'Estimated',
    advanced: true,
  }),
  alpha: z
    .number()
    .min(0.01)
    .max(100)
    .optional()
    .meta({ title: 'Fixed concentration (alpha)', placeholder: 'Estimated', advanced: true }),
  standardise: z.boolean().default(true).meta({
    title: 'Centre and scale the covariates',
    description: 'Otherwise the priors are for the covariates in their own units.',
    advanced: true,
  }),
})
export type SemiCompetingOptions = z.output<typeof semiCompetingOptions>

import { z } from 'zod'
import { profilesOption } from '../../profiles.ts'
import { reportOptions } from '../report/settings.ts'

const PER_TERM = 'One value for all the coefficients, or one for each in turn, in the units of the covariates.'

export const riskOptions = z.strictObject({
  profiles: profilesOption,
  t0: z.array(z.number().min(0)).min(1).max(10).optional().meta({
    title: 'Time already survived (t0)',
    description: 'The median remaining life is given for a subject still without the event at each of these times.',
    placeholder: 'The start, and two round times',
  }),
  k: z.number().min(0.001).max(1000).default(1).meta({
    title: 'Weight of the prior (k)',
    description: 'The prior guess at the baseline counts as about this many subjects.',
  }),
  ...reportOptions,
  a0: z.number().positive().optional().meta({
    title: 'Prior guess at the highest hazard (a0)',
    description: 'In events per unit of time. It is twice the hazard of a subject at the centre.',
    placeholder: 'Twice the overall event rate',
    advanced: true,
  }),
  centre: z
    .enum(['mean', 'median'])
    .default('mean')
    .meta({
      title: 'Centre the covariates at',
      description: 'The risk at the centre is half of its ceiling, so another centre gives another fit.',
      labels: { mean: 'Their means', median: 'Their medians' },
      shownWhen: { centreAt: [null] },
      advanced: true,
    }),
  centreAt: z.array(z.number()).min(1).optional().meta({
    title: 'Centre at these values',
    description: PER_TERM,
    placeholder: 'The means or medians',
    advanced: true,
  }),
  prior: z
    .enum(['auto', 'jeffreys', 'normal', 'table'])
    .default('auto')
    .meta({
      title: 'Prior for the coefficients',
      labels: {
        auto: 'Jeffreys, or normal where that is improper',
        jeffreys: 'Jeffreys',
        normal: 'Normal',
        table: 'A density that I give',
      },
      advanced: true,
    }),
  priorMean: z
    .array(z.number())
    .min(1)
    .optional()
    .meta({
      title: 'Mean of the normal prior',
      description: PER_TERM,
      placeholder: '0',
      shownWhen: { prior: ['normal'] },
      advanced: true,
    }),
  priorSd: z
    .array(z.number().positive())
    .min(1)
    .optional()
    .meta({
      title: 'Standard deviation of the normal prior',
      description: PER_TERM,
      placeholder: '5 per standard deviation of each covariate',
      shownWhen: { prior: ['normal'] },
      advanced: true,
    }),
  knots: z
    .array(z.number())
    .min(2)
    .max(1000)
    .optional()
    .meta({
      title: 'Values of a coefficient (knots)',
      description: 'Ascending, in the units of the covariates. The prior rules out anything beyond them.',
      placeholder: 'None',
      shownWhen: { prior: ['table'] },
      advanced: true,
    }),
  density: z
    .array(z.number().min(0))
    .min(2)
    .max(1000)
    .optional()
    .meta({
      title: 'Prior density at those values',
      description: 'Joined by straight lines, and applied to each coefficient. Only its shape matters.',
      placeholder: 'None',
      shownWhen: { prior: ['table'] },
      advanced: true,
    }),
  medianRule: z
    .enum(['hazard', 'survival'])
    .default('hazard')
    .meta({
      title: 'The median is reached when',
      description: 'Survival halves slightly sooner, and much sooner where many events share a time.',
      labels: { hazard: 'The cumulative hazard gains log 2, as published', survival: 'Survival halves' },
      advanced: true,
    }),
})
export type RiskOptions = z.output<typeof riskOptions>

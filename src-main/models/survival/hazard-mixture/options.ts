import { z } from 'zod'
import { priorOptions } from '../gamma-mixture/options.ts'
import { reportOptions } from '../report/settings.ts'

export const hazardMixtureOptions = z.strictObject({
  ...reportOptions,
  extrapolateTo: z.number().positive().optional().meta({
    title: 'Look ahead to',
    description: 'How far to follow the survival curve in search of the median lifetime.',
    placeholder: 'Twice the follow-up',
  }),
  preset: z
    .enum(['scaled', 'paper'])
    .default('scaled')
    .meta({
      title: 'Prior',
      description: 'The prior of Arbel et al. lets the risk rise only in about the first three units of time.',
      labels: { scaled: 'Scaled to the data', paper: 'As in Arbel et al. (depends on the unit of time)' },
    }),
  moments: z.int().min(2).max(20).default(10).meta({
    title: 'Moments (N)',
    description: 'The most that shape the posterior of survival. Fewer are used where it is narrow.',
    advanced: true,
  }),
  marginalInterval: z.boolean().default(false).meta({
    title: 'Show the marginal interval',
    description:
      'The range of the conditional means. It is too narrow to be a credible band, and is for comparison only.',
    advanced: true,
  }),
  weightedDraws: z.int().min(0).max(10_000).default(0).meta({
    title: 'Weighted draws of survival',
    description: 'How many to tabulate for each group at each chosen time.',
    advanced: true,
  }),
  ...priorOptions,
})
export type HazardMixtureOptions = z.output<typeof hazardMixtureOptions>

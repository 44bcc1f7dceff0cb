import { z } from 'zod'
import { profilesOption } from '../../profiles.ts'
import { reportOptions } from '../report/settings.ts'
import { tieOptions } from '../ties.ts'
import { SHAPES } from './problem.ts'

export const bathtubOptions = z.strictObject({
  shape: z
    .enum(SHAPES)
    .default('bathtub')
    .meta({
      title: 'Shape of the risk',
      description: 'The curves are drawn with this shape.',
      labels: { bathtub: 'Falls, then rises', increasing: 'Only rises', decreasing: 'Only falls' },
    }),
  theta: z
    .number()
    .min(0)
    .optional()
    .meta({
      title: 'Time of lowest risk',
      description: 'The change point, if it is known from outside these data.',
      placeholder: 'Unknown',
      shownWhen: { shape: ['bathtub'] },
    }),
  profiles: profilesOption,
  ...reportOptions,
  method: z
    .enum(['auto', 'exact', 'gibbs', 'importance', 'approximate'])
    .default('auto')
    .meta({
      title: 'Method',
      labels: {
        auto: 'Chosen for the data',
        exact: 'Exact recursion',
        gibbs: 'Accelerated path Gibbs sampler',
        importance: 'Sequential importance sampler',
        approximate: 'Approximation for large data',
      },
      advanced: true,
    }),
  a0: z.number().min(0).max(1000).default(0.5).meta({
    title: 'Prior shape of the lowest risk',
    description: 'With 0 there is no floor, and the hazard is exactly 0 at the change point.',
    advanced: true,
  }),
  b: z.number().positive().optional().meta({
    title: 'Prior rate of the steps and the floor',
    description: 'In units of time at risk. Larger values expect a lower hazard.',
    placeholder: 'Half the time at risk per event',
    advanced: true,
  }),
  c: z.number().positive().optional().meta({
    title: 'Prior shape of the steps, per unit of time',
    description: 'Larger values expect more steps, and more change in all.',
    placeholder: '2 over the span of time',
    advanced: true,
  }),
  tau: z.number().positive().optional().meta({
    title: 'End of the modelled time',
    description: 'The change point lies before it, and the hazard is constant after it.',
    placeholder: '2% beyond the last time',
    advanced: true,
  }),
  effectSd: z.number().min(0.001).max(10).default(2).meta({
    title: 'Prior sd of the log hazard ratios',
    description: 'Per sd of a numeric covariate, or between two levels.',
    advanced: true,
  }),
  atoms: z
    .int()
    .min(20)
    .max(100_000)
    .default(200)
    .meta({
      title: 'Most steps in the approximation',
      shownWhen: { method: ['auto', 'approximate'] },
      advanced: true,
    }),
  ...tieOptions,
})
export type BathtubOptions = z.output<typeof bathtubOptions>

import { z } from 'zod'
import { reportOptions } from '../report/settings.ts'
import { tieOptions } from '../ties.ts'

const MAX_INTERVALS = 50

function priorNumber(
  kind: string,
  meta: { title: string; description: string; placeholder: string },
): z.ZodOptional<z.ZodNumber> {
  return z
    .number()
    .positive()
    .optional()
    .meta({ ...meta, shownWhen: { prior: [kind, null] }, advanced: true })
}

export const monotoneOptions = z.strictObject({
  shape: z
    .enum(['increasing', 'decreasing'])
    .default('increasing')
    .meta({ title: 'Direction of the risk', labels: { increasing: 'Only rises', decreasing: 'Only falls' } }),
  intervals: z
    .int()
    .min(1)
    .max(MAX_INTERVALS)
    .optional()
    .meta({
      title: 'Number of periods',
      description: 'Each holds about equally many events.',
      placeholder: 'From 3 to 12, by the number of events',
      shownWhen: { knots: [null] },
    }),
  knots: z.array(z.number().min(0)).min(1).max(MAX_INTERVALS).optional().meta({
    title: 'Periods start at',
    description: 'An event at one of these times belongs to the period that starts there. The last period has no end.',
    placeholder: 'From the event times',
  }),
  ...reportOptions,
  method: z
    .enum(['auto', 'exact', 'gibbs', 'laplace', 'importance'])
    .default('auto')
    .meta({
      title: 'Method',
      labels: {
        auto: 'Exact, or Gibbs for very many events',
        exact: 'Exact recursion',
        gibbs: 'Gibbs sampler',
        laplace: 'Laplace approximation',
        importance: 'Compare with importance sampling (unsound)',
      },
      advanced: true,
    }),
  prior: z
    .enum(['exponential', 'uniform', 'fixed'])
    .optional()
    .meta({
      title: 'Prior of alpha',
      description: 'Each step in the risk is exponential with rate alpha, so a larger alpha expects smaller steps.',
      labels: { exponential: 'Exponential', uniform: 'Uniform', fixed: 'A fixed value' },
      placeholder: 'Exponential, unless a value below says otherwise',
      advanced: true,
    }),
  a: priorNumber('exponential', {
    title: 'Rate of the exponential prior of alpha',
    description: 'In events per unit of time: about the size of step to expect.',
    placeholder: 'Twice the crude rate, over the number of periods',
  }),
  alphaMax: priorNumber('uniform', {
    title: 'Upper limit of the uniform prior of alpha',
    description: 'In units of time.',
    placeholder: 'The number of periods, over the crude rate',
  }),
  alpha: priorNumber('fixed', {
    title: 'Fixed value of alpha',
    description: 'In units of time: one over the size of step to expect.',
    placeholder: 'The number of periods, over twice the crude rate',
  }),
  ties: tieOptions.ties.meta({
    ...tieOptions.ties.meta(),
    labels: {
      auto: 'Spread if ties are heavy and no periods are typed',
      spread: 'Always spread',
      exact: 'Take as exact',
    },
  }),
  recordingUnit: tieOptions.recordingUnit,
})
export type MonotoneOptions = z.output<typeof monotoneOptions>

/** The options for the prior that both mixtures have. */
import { z } from 'zod'
import { gammaPair } from '../../prior-options.ts'

const positive = z.number().min(1e-6).max(1e6)
const size = positive.optional()
const gammaPrior = gammaPair(z.number().min(0.1).max(1e6), positive).optional()
const USUAL_PRIOR = { placeholder: '1 and 0.1, or 1 and 1/3 in the prior of Arbel et al.', advanced: true }

export const priorOptions = {
  base: z
    .enum(['uniform', 'exponential'])
    .optional()
    .meta({
      title: 'When the risk may rise (P0)',
      labels: { uniform: 'Evenly over time', exponential: 'Mostly early (exponential)' },
      placeholder: 'Evenly, or mostly early in the prior of Arbel et al.',
      advanced: true,
    }),
  baseLength: size.meta({
    title: 'Length of P0 (L)',
    description: 'The end of a uniform P0, or the mean of an exponential one, in multiples of the time scale.',
    placeholder: '1.5 if uniform, 1 if exponential',
    advanced: true,
  }),
  timeScale: z.number().positive().optional().meta({
    title: 'Time scale',
    description: 'The prior applies to times divided by this. Give 1 to leave them as they are.',
    placeholder: 'The longest follow-up',
    advanced: true,
  }),
  c: size.meta({
    title: 'Number of rises (c)',
    description: 'The total mass of the gamma process. More gives many small rises, and less a few large ones.',
    placeholder: 'Estimated',
    advanced: true,
  }),
  beta: size.meta({ title: 'Size of rises (beta)', placeholder: 'Estimated', advanced: true }),
  cPrior: gammaPrior.meta({ title: 'Gamma prior of c', shownWhen: { c: [null] }, ...USUAL_PRIOR }),
  betaPrior: gammaPrior.meta({ title: 'Gamma prior of beta', shownWhen: { beta: [null] }, ...USUAL_PRIOR }),
}
export type PriorOptions = z.output<z.ZodObject<typeof priorOptions>>

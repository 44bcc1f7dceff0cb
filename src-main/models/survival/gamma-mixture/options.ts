/** The options for the prior that both mixtures have. */
import { z } from 'zod'

const size = z.number().min(1e-6).max(1e6).optional()
const shape = z.number().min(0.1).max(1e6).default(1)
const RATE = '0.1, or 1/3 in the prior of Arbel et al.'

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
    placeholder: 'Learnt from the data',
    advanced: true,
  }),
  beta: size.meta({ title: 'Size of rises (beta)', placeholder: 'Learnt from the data', advanced: true }),
  cShape: shape.meta({ title: 'Shape of the gamma prior of c', shownWhen: { c: [null] }, advanced: true }),
  cRate: size.meta({
    title: 'Rate of the gamma prior of c',
    placeholder: RATE,
    shownWhen: { c: [null] },
    advanced: true,
  }),
  betaShape: shape.meta({ title: 'Shape of the gamma prior of beta', shownWhen: { beta: [null] }, advanced: true }),
  betaRate: size.meta({
    title: 'Rate of the gamma prior of beta',
    placeholder: RATE,
    shownWhen: { beta: [null] },
    advanced: true,
  }),
}
export type PriorOptions = z.output<z.ZodObject<typeof priorOptions>>

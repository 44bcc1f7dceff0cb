import { z } from 'zod'
import { levelOption } from '../../model.ts'

export const qtlOptions = z.strictObject({
  chromosomes: z.array(z.coerce.string()).min(1).optional().meta({
    title: 'Chromosomes to search',
    description: 'By their names in the map.',
    placeholder: 'All',
  }),
  expectedLoci: z.number().min(0.01).max(30).optional().meta({
    title: 'Expected number of loci',
    description: 'On the chromosomes searched, before seeing the data.',
    placeholder: '3, or 1 on a single chromosome',
  }),
  effectSize: z.number().positive().optional().meta({
    title: 'Typical size of an effect',
    description:
      'The prior standard deviation of the difference between genotypes, in the units of the trait. A larger one favours fewer loci.',
    placeholder: 'The standard deviation of the trait',
  }),
  mu: z.number().optional().meta({
    title: 'Known baseline of the trait (mu)',
    description: 'Its mean with the baseline genotype at every locus.',
    placeholder: 'Estimated',
    advanced: true,
  }),
  sigma2: z.number().positive().optional().meta({
    title: 'Known residual variance (sigma2)',
    placeholder: 'Estimated',
    advanced: true,
  }),
  method: z
    .enum(['guided', 'blind'])
    .default('guided')
    .meta({
      title: 'Method',
      description: 'How new loci are proposed. Both ways give the same answer. Blind proposals need a longer run.',
      labels: { guided: 'Guided by the data', blind: 'Blindly, as in the paper' },
      advanced: true,
    }),
  tau2: z
    .number()
    .positive()
    .optional()
    .meta({
      title: 'Variance of a proposed effect (tau2)',
      placeholder: 'That of the prior',
      shownWhen: { method: ['blind'] },
      advanced: true,
    }),
  level: levelOption,
})
export type QtlOptions = z.output<typeof qtlOptions>

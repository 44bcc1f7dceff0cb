import { z } from 'zod'
import { priorOptions } from '../gamma-mixture/options.ts'
import { reportOptions } from '../report/settings.ts'

export const pairedOptions = z.strictObject({
  borrowing: z
    .enum(['auto', 'none', 'fixed'])
    .optional()
    .meta({
      title: 'Borrowing between groups',
      labels: { auto: 'As much as the data support', none: 'No shared risk', fixed: 'A fixed amount' },
      placeholder: 'As much as the data support',
    }),
  z: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .meta({
      title: "Share of the risk that is each group's own (z)",
      description: '0 makes the groups identical, and 1 leaves them no risk in common.',
      shownWhen: { borrowing: ['fixed'] },
    }),
  ...reportOptions,
  compare: z.boolean().default(true).meta({
    title: 'Compare with separate fits',
    description: 'Also fits each group alone, to show what borrowing changes.',
    advanced: true,
  }),
  ...priorOptions,
})
export type PairedOptions = z.output<typeof pairedOptions>

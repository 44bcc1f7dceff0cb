import { z } from 'zod'
import { categoryOption } from '../../categories.ts'
import { reportOptions } from '../report/settings.ts'
import { tieOptions } from '../ties.ts'

const alpha = z.number().min(0.5).max(10_000).optional()
const a0 = z.number().min(0.1).max(1e6)
const b0 = z.number().positive().optional()
const ofLongerLived = { placeholder: 'As for the shorter-lived group', advanced: true }

export const orderedSurvivalOptions = z.strictObject({
  shorterLived: categoryOption('group', {
    title: 'The group that cannot outlive the other',
    description: 'Choose it from what you knew before seeing these data.',
    placeholder: 'Choose one of the two groups',
  }),
  alpha: alpha.meta({
    title: 'Smoothness (alpha)',
    description: 'Larger is smoother. From one cell to the next the risk changes by about 1 part in its square root.',
    placeholder: 'Half the number of cells',
  }),
  ...reportOptions,
  cells: z.int().min(1).max(200).default(50).meta({
    title: 'Number of cells (N)',
    description: 'Follow-up is cut into this many equal stretches, with one risk in each.',
    advanced: true,
  }),
  method: z
    .enum(['sweep', 'single-site', 'coupled'])
    .default('sweep')
    .meta({
      title: 'Method',
      description:
        'The first two fit the same model. Coupling ties the groups by shared random numbers, and can take minutes.',
      labels: {
        sweep: 'Independent groups, fast sweep',
        'single-site': "Independent groups, the paper's single-site sampler",
        coupled: 'Coupled, as published',
      },
      advanced: true,
    }),
  a0: a0.default(1).meta({ title: 'Prior shape of the first risk (a0)', advanced: true }),
  b0: b0.meta({
    title: 'Prior rate of the first risk (b0)',
    placeholder: 'a0 over the overall event rate',
    advanced: true,
  }),
  alphaLonger: alpha.meta({ title: 'alpha for the longer-lived group', ...ofLongerLived }),
  a0Longer: a0.optional().meta({ title: 'a0 for the longer-lived group', ...ofLongerLived }),
  b0Longer: b0.meta({ title: 'b0 for the longer-lived group', ...ofLongerLived }),
  ...tieOptions,
})
export type OrderedSurvivalOptions = z.output<typeof orderedSurvivalOptions>

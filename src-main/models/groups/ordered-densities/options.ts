import { z } from 'zod'
import type { OptionMeta } from '../../../contract/analysis.ts'
import { categoryOption, orderOption } from '../../categories.ts'
import { levelOption } from '../../model.ts'
import { betaPair, gammaPair } from '../../prior-options.ts'
import { atOption } from '../density-blocks.ts'
import { transformOption } from '../grouped-values.ts'

const direction = z.enum(['increasing', 'decreasing']).default('increasing')
const labels = { increasing: 'It can only rise', decreasing: 'It can only fall' }
const positive = z.number().min(1e-6).max(1e6)
const shape = z.number().min(0.001).max(1e6)
const estimated = { placeholder: 'Estimated', advanced: true }
const priorOf = (title: string, ...fixedBy: string[]): OptionMeta & z.GlobalMeta => ({
  title,
  advanced: true,
  shownWhen: Object.fromEntries(fixedBy.map((name) => [name, [null]])),
})

export const orderedDensitiesOptions = z.strictObject({
  shape: z
    .enum(['simple', 'tree', 'umbrella'])
    .default('simple')
    .meta({
      title: 'Kind of order',
      description: 'Choose it from what you knew before seeing these data.',
      labels: {
        simple: 'One way, from each group to the next',
        tree: 'One way, from a control to each other group',
        umbrella: 'One way up to a turning point, then back',
      },
    }),
  direction: direction.meta({
    title: 'Direction of the response',
    description: 'Along the order of the groups, away from the control, or up to the turning point.',
    labels,
  }),
  order: orderOption('group', {
    title: 'Order of the groups',
    placeholder: 'Numbers go from least to greatest',
    shownWhen: { shape: ['simple', 'umbrella'] },
  }),
  control: categoryOption('group', {
    title: 'Control group',
    placeholder: 'The least, if the groups are numbers',
    shownWhen: { shape: ['tree'] },
  }),
  turningPoint: categoryOption('group', {
    title: 'Group at the turning point',
    placeholder: 'Choose a group',
    shownWhen: { shape: ['umbrella'] },
  }),
  secondOrder: orderOption('secondGroup', {
    title: 'Order of the second factor',
    description: 'The order of the groups is assumed only at the first of these values.',
    shownWithRole: 'secondGroup',
    placeholder: 'Numbers go from least to greatest',
  }),
  secondDirection: direction.meta({
    title: 'Direction along the second factor',
    description: 'Within each group.',
    shownWithRole: 'secondGroup',
    labels,
  }),
  epsilon: z.number().min(0.001).max(0.5).default(0.05).meta({
    title: 'Largest share that counts as no difference',
    description: 'Two groups count as alike when at most this share of the population shifts between them.',
  }),
  transform: transformOption,
  level: levelOption,
  at: atOption,
  priorNoDifference: z.number().min(0.01).max(0.99).optional().meta({
    title: 'Prior probability of no difference',
    description: 'Fixes pi0 at the value that gives this probability.',
    placeholder: 'Follows from the prior of pi0',
    advanced: true,
  }),
  priorAppliesTo: z
    .enum(['each', 'all'])
    .default('each')
    .meta({
      title: 'That probability applies to',
      labels: { each: 'Each step', all: 'All steps at once' },
      advanced: true,
    }),
  method: z
    .enum(['split-merge', 'gibbs'])
    .default('split-merge')
    .meta({
      title: 'Method',
      description: 'Both fit the same model. Plain Gibbs sampling is slow to converge on large samples.',
      labels: { 'split-merge': 'Collapsed Gibbs with split and merge moves', gibbs: 'Plain blocked Gibbs' },
      advanced: true,
    }),
  standardise: z.boolean().default(true).meta({
    title: 'Scale the priors to the data',
    description: 'The priors below then count in standard deviations of the first group, from its mean.',
    advanced: true,
  }),
  mu0: z.number().min(-1e6).max(1e6).default(0).meta(priorOf("Prior mean of a component's place (mu0)")),
  s0: positive.default(1).meta(priorOf("Prior standard deviation of a component's place (s0)")),
  pi0: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .meta({ title: 'Chance that a component does not shift (pi0)', ...estimated }),
  pi0Prior: betaPair(shape)
    .default([0.792, 0.208])
    .meta(priorOf('Beta prior of pi0', 'pi0', 'priorNoDifference')),
  tau: positive.optional().meta({ title: 'Precision within a component (tau)', ...estimated }),
  tauPrior: gammaPair(shape, positive).default([1, 0.1]).meta(priorOf('Gamma prior of tau', 'tau')),
  kappa: positive.optional().meta({ title: 'Precision of the shifts (kappa)', ...estimated }),
  kappaPrior: gammaPair(z.number().min(0.1).max(1e6), positive)
    .default([0.5, 0.5])
    .meta(priorOf('Gamma prior of kappa', 'kappa')),
  alpha: z
    .number()
    .min(0.01)
    .max(20)
    .optional()
    .meta({ title: 'Readiness to add components (alpha)', ...estimated }),
  alphaPrior: gammaPair(z.number().min(0.1).max(1000), z.number().min(0.1).max(1e4))
    .optional()
    .meta({ ...priorOf('Gamma prior of alpha', 'alpha'), placeholder: '1, and the number of steps' }),
})
export type OrderedDensitiesOptions = z.output<typeof orderedDensitiesOptions>

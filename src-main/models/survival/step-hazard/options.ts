/** The options, and the prior that they come to once it is scaled to the data. */
import { z } from 'zod'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { crudeRateOf, type FollowUp } from '../follow-up.ts'
import { reportOptions } from '../report/settings.ts'
import { tieOptions } from '../ties.ts'

/** Expected by the prior, within follow-up and again beyond it. */
export const MAX_CHANGES = 200
const FREE = { changes: 20, alpha: 10 }
const MONOTONE = { changes: 10, risesToCrudeRate: 5 }

const positive = z.number().positive().optional()

export const stepHazardOptions = z.strictObject({
  shape: z
    .enum(['free', 'increasing', 'decreasing'])
    .default('free')
    .meta({
      title: 'Shape of the risk',
      description: 'Choose a direction only if it is known beforehand.',
      labels: { free: 'Free to rise and fall', increasing: 'Can only rise', decreasing: 'Can only fall' },
    }),
  changes: z.number().positive().max(MAX_CHANGES).optional().meta({
    title: 'Expected number of changes',
    description: 'More changes follow the data more closely, and fewer give a smoother curve.',
    placeholder: '20, or 10 with a direction',
  }),
  changeSize: z.number().min(1).max(1000).optional().meta({
    title: 'Typical size of a change (%)',
    description: 'As a percentage of the risk just before it or, with a direction, of the overall event rate.',
    placeholder: '32, or 20 with a direction',
  }),
  ...reportOptions,
  focus: z
    .enum(['hazard', 'survival'])
    .optional()
    .meta({
      title: 'Show first',
      labels: { hazard: 'Risk over time', survival: 'Survival' },
      placeholder: 'Survival if there are groups',
      advanced: true,
    }),
  hyperpriors: z
    .enum(['none', 'number', 'size', 'both'])
    .default('none')
    .meta({
      title: 'Learn from the data',
      description: 'Treats the expected number or the typical size of changes as a guess, which the data can revise.',
      labels: { none: 'Neither', number: 'The number of changes', size: 'The size of changes', both: 'Both' },
      advanced: true,
    }),
  c: z
    .number()
    .min(0.5)
    .max(1e6)
    .default(4)
    .meta({
      title: 'Firmness of those guesses (c)',
      description: 'The shape of the gamma priors whose means are mu, and alpha or nu.',
      shownWhen: { hyperpriors: ['number', 'size', 'both'] },
      advanced: true,
    }),
  mu: positive.meta({
    title: 'Changes per unit of time (mu)',
    placeholder: 'From the expected number of changes',
    advanced: true,
  }),
  alpha: z
    .number()
    .min(0.01)
    .max(10_000)
    .optional()
    .meta({
      title: 'Closeness of successive levels (alpha)',
      placeholder: 'From the typical size of a change',
      shownWhen: { shape: ['free'] },
      advanced: true,
    }),
  nu: positive.meta({
    title: 'One over the mean change in hazard (nu)',
    placeholder: 'From the typical size of a change',
    shownWhen: { shape: ['increasing', 'decreasing'] },
    advanced: true,
  }),
  a0: z.number().min(0.001).max(1e6).default(1).meta({
    title: 'Prior shape of the first level (a0)',
    description: 'Of the last level, where the risk can only fall.',
    advanced: true,
  }),
  b0: positive.meta({ title: 'Prior rate of the first level (b0)', placeholder: 'From the data', advanced: true }),
  method: z
    .enum(['sweep', 'cycle'])
    .default('sweep')
    .meta({
      title: 'Method',
      description: 'Both give the same answer.',
      labels: { sweep: 'Fast sweep', cycle: "The paper's Gibbs cycle" },
      advanced: true,
    }),
  ...tieOptions,
})
export type StepHazardOptions = z.output<typeof stepHazardOptions>

export interface Prior {
  shape: StepHazardOptions['shape']
  mu: number
  a0: number
  b0: number
  /** alpha for a free hazard, and nu for a monotone one. Either way, more means smaller changes. */
  stiffness: number
  /** Where these are learned, the shapes of their gamma priors, whose means are the values above. */
  muShape?: number
  stiffnessShape?: number
}

export function stiffnessName({ shape }: Pick<Prior, 'shape'>): 'alpha' | 'nu' {
  return shape === 'free' ? 'alpha' : 'nu'
}

/** A parameter can be set by its symbol or by a plain option, but not to two values. */
function agreed(symbol: string, given: number | undefined, plain: string, implied?: number): number | undefined {
  if (given !== undefined && implied !== undefined && Math.abs(given / implied - 1) > 1e-9) {
    throw new InputError(
      `The option "${plain}" makes "${symbol}" ${formatNumber(implied)}, but that is set to ${formatNumber(given)}. Clear one of the two.`,
    )
  }
  return given ?? implied
}

/** One prior for all groups, with the options that give it back. */
export function priorOf(
  { all, start, end }: FollowUp,
  options: StepHazardOptions,
): { prior: Prior; options: Partial<StepHazardOptions>; notices: Notice[] } {
  const { shape, changes, changeSize, a0, hyperpriors, c } = options
  const [isFree, span, rate] = [shape === 'free', end - start, crudeRateOf(all)]
  const [name, unused] = [stiffnessName(options), isFree ? ('nu' as const) : ('alpha' as const)]
  const mu = agreed('mu', options.mu, 'changes', changes && changes / span) ?? (isFree ? FREE : MONOTONE).changes / span
  if (mu > MAX_CHANGES / span) {
    throw new InputError(
      `The option "mu" expects ${formatNumber(mu * span)} changes within follow-up. Lower it to ${formatNumber(MAX_CHANGES / span)} or less.`,
    )
  }
  const implied = changeSize && (isFree ? (100 / changeSize) ** 2 : 100 / changeSize / rate)
  const stiffness =
    agreed(name, options[name], 'changeSize', implied) ?? (isFree ? FREE.alpha : MONOTONE.risesToCrudeRate / rate)
  const b0 = options.b0 ?? ((isFree ? 1 : 2) * a0) / rate
  const shapeIfLearned = (what: string): number | undefined => ([what, 'both'].includes(hyperpriors) ? c : undefined)
  const text = `The option "${unused}" is not used when the shape is ${shape}: "${name}" takes its place.`
  return {
    prior: { shape, mu, a0, b0, stiffness, muShape: shapeIfLearned('number'), stiffnessShape: shapeIfLearned('size') },
    options: { mu, b0, [name]: stiffness },
    notices: options[unused] === undefined ? [] : [{ level: 'warning', text }],
  }
}

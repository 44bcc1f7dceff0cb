/** The options that both monotone models have, and the moves that they come to. */
import { z } from 'zod'
import type { Notice } from '../../../contract/notice.ts'
import { ExactMoves } from './exact-moves.ts'
import { ExactRule } from './exact-rule.ts'
import type { Extensions } from './extensions.ts'
import type { Mover, Stage } from './mover.ts'
import { PublishedMoves } from './published-moves.ts'
import type { Scaling } from './predictors.ts'

export function scalingOption(usual: Scaling): z.ZodDefault<z.ZodEnum<{ [Name in Scaling]: Name }>> {
  return z
    .enum(['rank', 'range', 'none'])
    .default(usual)
    .meta({
      title: 'Where steps are expected',
      description: 'The prior spreads steps evenly on this scale of each predictor. Ranks suit skewed predictors.',
      labels: {
        rank: 'Evenly among the rows',
        range: 'Evenly over the range',
        none: 'Evenly from 0 to 1, as recorded',
      },
      advanced: true,
    })
}

/** A word by itself stands for a list of that word. */
export function asList(value: unknown): unknown {
  return typeof value === 'string' ? [value] : value
}

export const monotoneOptions = {
  predictorOrder: z.array(z.coerce.string()).min(2).optional().meta({
    title: 'Order of words in the predictors',
    description: 'From low to high, such as low, medium, high. One list serves all predictors that hold words.',
    advanced: true,
  }),
  birthRule: z
    .enum(['exact', 'published'])
    .default('exact')
    .meta({
      title: 'Rule for adding steps',
      description:
        'The published rule leaves a term out, and so miscounts the steps. Use it to compare with the paper.',
      labels: { exact: 'Exact', published: 'As published' },
      advanced: true,
    }),
  refreshes: z
    .int()
    .min(5)
    .max(1000)
    .default(20)
    .meta({
      title: 'Sweeps of the shadow marks (R)',
      description: 'With many steps the exact rule rests on a side simulation of this length. Doubling it is a check.',
      shownWhen: { birthRule: ['exact'] },
      advanced: true,
    }),
}

export interface RuleChoice {
  birthRule: 'exact' | 'published'
  refreshes: number
}

export function moverFor({ birthRule, refreshes }: RuleChoice, stage: Stage, extensions: Extensions): Mover {
  if (birthRule === 'published') return new PublishedMoves(stage)
  return new ExactMoves(stage, new ExactRule(stage.points, extensions, refreshes, stage.rng))
}

export function ruleNotices({ birthRule }: RuleChoice): Notice[] {
  const text =
    'The published rule for adding steps does not sample the stated model: it usually keeps too many steps, and overstates how surely a predictor is used. Fitted values change little.'
  return birthRule === 'exact' ? [] : [{ level: 'warning', text }]
}

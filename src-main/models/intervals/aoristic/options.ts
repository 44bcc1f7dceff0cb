import { z } from 'zod'
import type { OptionMeta } from '../../../contract/analysis.ts'
import { levelOption } from '../../model.ts'
import { exactUpToOption, periodOption } from '../study-period.ts'
import { WEIBULL_SHAPES } from './forward.ts'

const WHEN_ESTIMATING = { advanced: true, shownWhen: { eta: [null] } } satisfies Partial<OptionMeta>
const WHEN_POISSON = { advanced: true, shownWhen: { eta: [null, 0] } } satisfies Partial<OptionMeta>
const WHEN_SIMULATING = { advanced: true, shownWhen: { simulate: [true] } } satisfies Partial<OptionMeta>

export const aoristicOptions = z.strictObject({
  period: periodOption,
  r: z.number().positive().optional().meta({
    title: 'Interaction range (r)',
    description: 'Events up to twice this far apart can attract or repel. In hours, or in the units of the data.',
    placeholder: 'The mean gap between events',
  }),
  exactUpTo: exactUpToOption,
  eta: z.number().min(-1000).max(1000).optional().meta({
    title: 'Fix the bunching (eta)',
    description: 'Above 0 events bunch, below 0 they keep apart, and at 0 they are independent.',
    placeholder: 'Estimate it',
    advanced: true,
  }),
  method: z
    .enum(['posterior', 'likelihood', 'em'])
    .default('posterior')
    .meta({
      title: 'Method',
      description:
        'How to estimate the bunching. The joint posterior carries the doubt about eta into the times. The others hold eta at its estimate.',
      labels: {
        posterior: 'Joint posterior',
        likelihood: 'Maximum likelihood',
        em: 'Monte Carlo EM, as in the paper',
      },
      ...WHEN_ESTIMATING,
    }),
  compareRanges: z
    .boolean()
    .default(true)
    .meta({
      title: 'Compare other ranges',
      description: 'Also gives the likelihood of eta at a quarter of r, at half of it, and at twice it.',
      ...WHEN_ESTIMATING,
    }),
  intensity: z
    .array(z.number().min(0))
    .min(1)
    .optional()
    .meta({
      title: 'Known rate of events',
      description: 'Relative rates in equal steps of time. With them, events are taken as independent (eta is 0).',
      placeholder: 'Steady',
      ...WHEN_POISSON,
    }),
  intensitySpan: z
    .enum(['period', 'day', 'week'])
    .default('period')
    .meta({
      title: 'Those rates span',
      labels: { period: 'The study period', day: 'Each day, from midnight', week: 'Each week, from Monday' },
      ...WHEN_POISSON,
    }),
  row: z.int().min(1).optional().meta({
    title: 'Record to look at closely',
    description: 'The data row whose likely time is drawn as a curve.',
    placeholder: 'One with a long interval',
    advanced: true,
  }),
  lengths: z
    .enum(['auto', 'weibull', 'gamma'])
    .default('auto')
    .meta({
      title: 'Model of the absences',
      description: 'Describes the lengths of the intervals, and drives simulation. It has no effect on the times.',
      labels: { auto: 'Whichever fits better', weibull: 'Weibull', gamma: 'Gamma' },
      advanced: true,
    }),
  simulate: z.boolean().default(false).meta({
    title: 'Simulate a data set',
    description: 'Adds a table of simulated records from the model, with their true times.',
    advanced: true,
  }),
  simulationMethod: z
    .enum(['cftp', 'birth-death'])
    .default('cftp')
    .meta({
      title: 'How to simulate the times',
      description: 'Birth-death only approaches the model, but still works where events keep strongly apart.',
      labels: { cftp: 'Coupling from the past (exact)', 'birth-death': 'Birth-death MCMC (not exact)' },
      ...WHEN_SIMULATING,
    }),
  beta: z
    .number()
    .positive()
    .optional()
    .meta({
      title: 'Simulated activity (beta)',
      description: 'Per hour, or per unit of the data. It is the rate of events only when eta is 0.',
      placeholder: 'To match the number of records',
      ...WHEN_SIMULATING,
    }),
  exactShare: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .meta({
      title: 'Simulated share of exact times',
      placeholder: 'As in the data',
      ...WHEN_SIMULATING,
    }),
  absenceShape: z
    .number()
    .min(WEIBULL_SHAPES[0])
    .max(1000)
    .optional()
    .meta({
      title: 'Simulated absences: shape',
      description: 'Of a Weibull distribution, unless Gamma is chosen as the model of the absences.',
      placeholder: 'As fitted',
      ...WHEN_SIMULATING,
    }),
  absenceScale: z
    .number()
    .positive()
    .optional()
    .meta({
      title: 'Simulated absences: scale',
      description: 'In hours, or in the units of the data.',
      placeholder: 'As fitted',
      ...WHEN_SIMULATING,
    }),
  level: levelOption,
})
export type AoristicOptions = z.output<typeof aoristicOptions>

import { z } from 'zod'
import { reportOptions } from '../report/settings.ts'

const weight = z.number().min(0).max(1000)
const whenDiscrete = { advanced: true, shownWhen: { guess: ['discrete'] } }

export const betaStacyOptions = z.strictObject({
  ...reportOptions,
  horizon: reportOptions.horizon.meta({
    title: 'Compare up to',
    description: 'The end of the restricted mean, and the time at which the table of summaries gives survival.',
    placeholder: 'The last time at which every group is followed',
  }),
  priorMedian: z
    .number()
    .positive()
    .optional()
    .meta({
      title: 'Prior guess at the median',
      description: 'Counted from the start of follow-up. It matters most where few or none are at risk.',
      placeholder: 'From the overall rate of events',
      shownWhen: { guess: ['exponential', 'weibull'] },
    }),
  c: weight.optional().meta({
    title: 'Weight of the prior guess',
    description: 'As a number of imagined subjects in each group.',
    placeholder: '1',
    shownWhen: { preset: ['beta-stacy', 'proper'] },
  }),
  preset: z
    .enum(['beta-stacy', 'lo', 'rubin', 'proper'])
    .default('beta-stacy')
    .meta({
      title: 'Kind of Bayesian bootstrap',
      labels: {
        'beta-stacy': 'General (beta-Stacy)',
        lo: "Lo's: no prior weight",
        rubin: "Rubin's: no prior weight, no censoring",
        proper: 'Proper: constant prior weight, no censoring',
      },
      advanced: true,
    }),
  guess: z
    .enum(['exponential', 'weibull', 'discrete'])
    .default('exponential')
    .meta({
      title: 'Form of the prior guess',
      labels: { exponential: 'Constant risk (exponential)', weibull: 'Weibull', discrete: 'A list of possible times' },
      advanced: true,
    }),
  weibullShape: z
    .number()
    .min(0.2)
    .max(10)
    .optional()
    .meta({
      title: 'Weibull shape',
      description: 'Above 1 the guessed risk rises with time, and below 1 it falls.',
      advanced: true,
      shownWhen: { guess: ['weibull'] },
    }),
  support: z
    .array(z.number().min(0))
    .min(1)
    .max(2000)
    .optional()
    .meta({ title: 'Possible times', ...whenDiscrete }),
  masses: z
    .array(z.number().positive())
    .min(1)
    .max(2000)
    .optional()
    .meta({
      title: 'Relative chance of each possible time',
      placeholder: 'Equal',
      ...whenDiscrete,
    }),
  knots: z.array(z.number().positive()).max(100).optional().meta({
    title: 'Times at which the prior weight changes',
    placeholder: 'None',
    advanced: true,
  }),
  cAfter: z.array(weight.positive()).max(100).optional().meta({
    title: 'Prior weight after each of those times',
    advanced: true,
  }),
  method: z
    .enum(['exact', 'bootstrap'])
    .optional()
    .meta({
      title: 'Method',
      description: 'The bootstrap approximates the exact draws, and the result then shows how closely.',
      labels: { exact: 'Exact paths', bootstrap: "The paper's bootstrap" },
      placeholder: 'Exact paths, unless a bootstrap size or the proper bootstrap is chosen',
      advanced: true,
    }),
  m: z
    .int()
    .min(1)
    .max(100_000_000)
    .optional()
    .meta({
      title: 'Size of each bootstrap sample',
      description: 'Too small a size makes intervals too wide.',
      placeholder: '20 for each real or imagined subject, and at least 1,000',
      advanced: true,
      shownWhen: { method: ['bootstrap'] },
    }),
})
export type BetaStacyOptions = z.output<typeof betaStacyOptions>

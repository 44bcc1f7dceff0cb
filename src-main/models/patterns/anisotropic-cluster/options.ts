import { z } from 'zod'
import type { OptionMeta } from '../../../contract/analysis.ts'
import { levelOption } from '../../model.ts'
import { gammaPair } from '../../prior-options.ts'
import { placesSchema } from '../places.ts'
import { resolutionOption } from '../raster.ts'

export const EFFECT_TARGETS = ['kappa', 'alpha', 'sigma1', 'sigma2', 'rho'] as const

const FITTING: Pick<OptionMeta, 'shownWhen'> = { shownWhen: { mode: [null, 'fit'] } }
const TUNING = { ...FITTING, advanced: true }
const ALONG_AXES = { shownWhen: { ...FITTING.shownWhen, shape: ['axes'] } }
const SIMULATING = { shownWhen: { mode: ['simulate'] } }
const FROM_PRESET = 'From the preset'

const positive = z.number().min(1e-12).max(1e12)
const range = z.tuple([positive, positive])

export const clusterOptions = z.strictObject({
  mode: z
    .enum(['fit', 'simulate'])
    .optional()
    .meta({
      title: 'What to do',
      labels: { fit: 'Fit the events', simulate: 'Simulate a pattern' },
      placeholder: 'Fit, if there are events',
      advanced: true,
    }),
  preset: z
    .enum(['default', 'thesis'])
    .default('default')
    .meta({
      title: 'Preset',
      description:
        'The thesis ties the number of clusters to their size, keeps centres in the window and clusters along the axes, and uses uniform priors.',
      labels: { default: 'Recommended', thesis: 'As in Pavlovičová (2024)' },
      ...TUNING,
    }),
  shape: z
    .enum(['free', 'axes', 'round'])
    .optional()
    .meta({
      title: 'Cluster shape',
      labels: { free: 'Stretched in any direction', axes: 'Stretched along the axes', round: 'Round' },
      placeholder: FROM_PRESET,
      ...FITTING,
    }),
  rotation: z
    .union([z.literal('sector-k'), z.number().min(-180).max(180)])
    .optional()
    .meta({
      title: 'Direction of the first axis',
      description: 'In degrees anticlockwise from the x axis (east). The second axis is at right angles to it.',
      labels: { 'sector-k': 'Where the sector K is largest' },
      placeholder: 'The x axis',
      ...ALONG_AXES,
    }),
  covariates: z
    .array(z.string().min(1))
    .max(8)
    .optional()
    .meta({
      title: 'Covariates of the spread',
      description: 'Columns of the grid of covariates, or x and y for the coordinates.',
      placeholder: 'Every column of the grid, if there is one',
      ...FITTING,
    }),
  covariatesOn: z
    .enum(['both', 'sigma1', 'sigma2'])
    .default('both')
    .meta({
      title: 'Covariates act on',
      labels: { both: 'Each axis, with its own slope', sigma1: 'The first axis', sigma2: 'The second axis' },
      advanced: true,
      ...ALONG_AXES,
    }),
  margin: z.number().min(0).max(1e12).optional().meta({
    title: 'Margin for centres outside the window',
    description:
      'In metres, or the units of planar data. 0 keeps every centre inside, which distorts clusters at the edge.',
    placeholder: '4 times a first estimate of the spread',
  }),
  centres: placesSchema.optional().meta({
    title: 'Starting centres',
    description: 'Where the search begins. Centres are still added, moved and removed.',
    input: 'places',
    placeholder: 'Drawn from a kernel estimate',
    ...TUNING,
  }),
  tiedKappa: z
    .boolean()
    .optional()
    .meta({
      title: 'Tie the number of clusters to their size',
      description:
        'Makes the expected number of events equal the number seen. Intervals for the number of clusters are then too narrow.',
      placeholder: FROM_PRESET,
      ...TUNING,
    }),
  kappaPrior: gammaPair(positive, positive)
    .optional()
    .meta({
      title: 'Prior of the clusters per unit area',
      description: 'The shape and the rate of a gamma distribution, when that number is not tied.',
      placeholder: 'Exponential, with the intensity of events as its mean',
      ...TUNING,
    }),
  prior: z
    .enum(['log-normal', 'uniform'])
    .optional()
    .meta({
      title: 'Priors of size and spread',
      placeholder: FROM_PRESET,
      ...TUNING,
    }),
  alphaRange: range
    .optional()
    .meta({ title: 'Least and greatest mean events in a cluster', placeholder: FROM_PRESET, ...TUNING }),
  sigmaRange: range.optional().meta({
    title: 'Least and greatest spread',
    description: 'Standard deviations, in metres or the units of planar data.',
    placeholder: FROM_PRESET,
    ...TUNING,
  }),
  slopeSd: z
    .number()
    .min(0.01)
    .max(2)
    .default(0.5)
    .meta({
      title: 'Prior spread of a slope',
      description: 'The change in log spread to be expected from one standard deviation of a covariate.',
      ...TUNING,
    }),
  sectorReach: positive.optional().meta({
    title: 'Distance of the sector K',
    placeholder: '3 times a first estimate of the spread',
    ...TUNING,
  }),
  sectorHalfAngle: z
    .number()
    .min(1)
    .max(60)
    .default(15)
    .meta({ title: 'Half-angle of the sector K, in degrees', ...TUNING }),
  simulations: z
    .int()
    .min(19)
    .max(1999)
    .optional()
    .meta({ title: 'Simulations for the check of fit', placeholder: '199, or fewer for large patterns', ...TUNING }),
  kappa: positive.optional().meta({
    title: 'Clusters per unit area',
    description:
      'Per km², or per square unit of planar data. This and the next four hold at the mean of each covariate.',
    placeholder: '25 in the window',
    ...SIMULATING,
  }),
  alpha: positive.optional().meta({ title: 'Mean events in a cluster', placeholder: '10', ...SIMULATING }),
  sigma1: positive
    .optional()
    .meta({ title: 'Spread along x', placeholder: '4% of the width of the window', ...SIMULATING }),
  sigma2: positive
    .optional()
    .meta({ title: 'Spread along y', placeholder: '2% of the width of the window', ...SIMULATING }),
  rho: z
    .number()
    .min(-0.999)
    .max(0.999)
    .optional()
    .meta({ title: 'Correlation of x and y in a cluster', placeholder: '0', ...SIMULATING }),
  effects: z
    .array(
      z.strictObject({
        covariate: z.string().min(1).meta({ title: 'Covariate' }),
        on: z.enum(EFFECT_TARGETS).meta({
          title: 'Acts on',
          labels: {
            kappa: 'Clusters per unit area',
            alpha: 'Events in a cluster',
            sigma1: 'Spread along x',
            sigma2: 'Spread along y',
            rho: 'Correlation',
          },
        }),
        slope: z.number().meta({ title: 'Slope' }),
      }),
    )
    .max(20)
    .optional()
    .meta({
      title: 'Effects of covariates',
      description:
        'A slope is the change in the logarithm (for the correlation, its inverse tanh) per unit of x, y or a column of the grid.',
      ...SIMULATING,
    }),
  resolution: resolutionOption(96),
  level: levelOption,
})

export type ClusterOptions = z.output<typeof clusterOptions>

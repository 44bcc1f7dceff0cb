import { z } from 'zod'
import { levelOption } from '../../model.ts'
import { correctionOption } from '../edge-weights.ts'
import { KERNEL_CORRECTIONS } from '../kernel-intensity.ts'
import { resolutionOption } from '../raster.ts'

const IN_LENGTHS = 'In metres for data on the globe, else in the units of x and y.'

export const summariesOptions = z.strictObject({
  maxDistance: z
    .number()
    .positive()
    .optional()
    .meta({
      title: 'Largest distance',
      description: `How far to look for clustering or even spacing. ${IN_LENGTHS}`,
      placeholder: 'From the data',
    }),
  bandwidth: z
    .number()
    .positive()
    .optional()
    .meta({
      title: 'Map bandwidth',
      description: `The kernel's standard deviation: larger is smoother. ${IN_LENGTHS}`,
      placeholder: 'From the data',
    }),
  bandwidthRule: z
    .enum(['leave-one-out', 'scott'])
    .default('leave-one-out')
    .meta({
      title: 'Bandwidth rule',
      labels: { 'leave-one-out': 'Best predicts each event from the others', scott: "Scott's rule (smoother)" },
      shownWhen: { bandwidth: [null] },
      advanced: true,
    }),
  mapCorrection: z
    .enum(KERNEL_CORRECTIONS)
    .default('uniform')
    .meta({
      title: 'Edge correction of the map',
      labels: { uniform: 'Uniform (unbiased where the density is even)', diggle: 'Diggle (adds up to the events)' },
      advanced: true,
    }),
  resolution: resolutionOption(128),
  simulations: z.int().min(0).max(9999).optional().meta({
    title: 'Simulations',
    description: 'Random patterns to compare with. 0 gives the curves with no test.',
    placeholder: '999, or fewer for many events',
    advanced: true,
  }),
  level: levelOption.meta({
    title: 'Envelope level',
    description: 'The share of random patterns whose whole curve stays inside the envelope.',
    advanced: true,
  }),
  correction: correctionOption('isotropic'),
  halfWidth: z
    .number()
    .positive()
    .optional()
    .meta({
      title: 'Smoothing of the pair correlation',
      description: `The half-width of its kernel. ${IN_LENGTHS}`,
      placeholder: 'From the data',
      advanced: true,
    }),
  at: z.array(z.number().min(0)).max(500).default([]).meta({
    title: 'Distances to include',
    description: 'The curves are also computed at exactly these distances.',
    advanced: true,
  }),
})
export type SummariesOptions = z.output<typeof summariesOptions>

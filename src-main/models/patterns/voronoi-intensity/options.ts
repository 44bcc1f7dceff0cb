import { z } from 'zod'
import { levelOption } from '../../model.ts'
import { placesSchema } from '../places.ts'
import { resolutionOption } from '../raster.ts'

export const MOST_TILES = 1000
const MOST_PLACES = 12

export const voronoiOptions = z.strictObject({
  tiles: z.number().min(1).max(MOST_TILES).optional().meta({
    title: 'Detail',
    description: 'The number of tiles expected before the data are seen. More give finer maps, and take longer.',
    placeholder: 'From the number of events',
  }),
  threshold: z.number().positive().optional().meta({
    title: 'Threshold',
    description:
      'One map shows the chance that the intensity is above this, in events per km² (per square unit if the units are unknown).',
    placeholder: 'The average intensity',
  }),
  at: placesSchema.max(MOST_PLACES).default([]).meta({
    title: 'Places to examine',
    description: 'Each gets its posterior distribution, and its own convergence check.',
    input: 'places',
  }),
  roughness: z.number().min(1e-6).max(10).optional().meta({
    title: 'Roughness',
    description: "The variance of a typical tile's log intensity, given its neighbours. Smaller is smoother.",
    placeholder: 'Estimated',
    advanced: true,
  }),
  dispersion: z.number().min(1).max(1e4).default(1).meta({
    title: 'Dispersion',
    description:
      'How many events count as one independent event. 1 is a Poisson process; more gives smoother maps and wider bands.',
    advanced: true,
  }),
  dependence: z.number().min(0).max(0.9999).default(0.99).meta({
    title: 'Dependence',
    description: 'How strongly a tile follows its neighbours rather than the prior intensity.',
    advanced: true,
  }),
  weights: z
    .enum(['area', 'edge'])
    .default('area')
    .meta({
      title: 'Weights of neighbours',
      labels: { area: 'Area of the triangle on the shared edge', edge: 'Length of the shared edge' },
      advanced: true,
    }),
  priorIntensity: z.number().positive().optional().meta({
    title: 'Prior intensity',
    description: 'What tiles are drawn towards where the data say little, in the units of the threshold.',
    placeholder: 'The average intensity',
    advanced: true,
  }),
  bandwidth: z.number().positive().optional().meta({
    title: 'Bandwidth of the kernel map',
    description:
      "The kernel's standard deviation, in metres or the data's own units. It does not affect the posterior.",
    placeholder: 'By cross-validation',
    advanced: true,
  }),
  resolution: resolutionOption(100),
  level: levelOption,
})

export type VoronoiOptions = z.output<typeof voronoiOptions>

import { z } from 'zod'
import type { OptionMeta } from '../../../contract/analysis.ts'
import { levelOption } from '../../model.ts'
import { transformOption } from '../marks.ts'
import { placesSchema } from '../places.ts'
import { resolutionOption } from '../raster.ts'

export const MOST_BLOCKS = 500

const WHEN_SIMULATING = { advanced: true, shownWhen: { simulate: [true] } } satisfies Partial<OptionMeta>

export const localOptions = z.strictObject({
  threshold: z.number().optional().meta({
    title: 'Smallest size',
    description: 'Smaller events are left out. Choose a size from which every event would have been recorded.',
    placeholder: 'The smallest in the data',
  }),
  transform: transformOption,
  duration: z.number().positive().optional().meta({
    title: 'Length of the period observed',
    description: 'In years, or in the units of the times where they are plain numbers.',
    placeholder: 'First event to last',
  }),
  bandwidth: z.number().positive().optional().meta({
    title: 'Bandwidth',
    description: "The kernel's standard deviation, in metres or the data's units. Wider is smoother.",
    placeholder: 'From the data',
  }),
  largeSize: z.number().optional().meta({
    title: 'Size of a large event',
    description: 'Events of at least this size get a map of their own, and a return period.',
    placeholder: 'The largest 5%',
  }),
  rounding: z.number().min(0).optional().meta({
    title: 'Sizes are rounded to',
    description: 'With 0.1, a recorded 4.5 stands for anything from 4.45. Give 0 for exact sizes.',
    placeholder: 'From the data',
    advanced: true,
  }),
  bandwidthRule: z
    .enum(['leave-one-out', 'plug-in'])
    .default('leave-one-out')
    .meta({
      title: 'Choose the bandwidth by',
      labels: { 'leave-one-out': 'Predicting each size from the others', 'plug-in': 'Balancing bias and variance' },
      shownWhen: { bandwidth: [null] },
      advanced: true,
    }),
  candidates: z.array(z.number().positive()).min(1).max(20).optional().meta({
    title: 'Bandwidths to compare',
    placeholder: 'From 1/128 to half of the window',
    advanced: true,
  }),
  timeBlocks: z.int().min(0).max(MOST_BLOCKS).optional().meta({
    title: 'Blocks of time to resample',
    description: 'Allows for aftershocks and bad seasons in the limits. With 0, events count as independent.',
    placeholder: 'One a year, or 10',
    advanced: true,
  }),
  distance: z
    .enum(['great-circle', 'plane'])
    .optional()
    .meta({
      title: 'Distances',
      labels: { 'great-circle': 'Along great circles', plane: 'Straight, in the plane of the map' },
      placeholder: 'Great circles for a window over 500 km',
      advanced: true,
    }),
  at: placesSchema.default([]).meta({ title: 'Places to report', input: 'places', advanced: true }),
  resolution: resolutionOption(100),
  level: levelOption.meta({ title: 'Confidence level', advanced: true }),
  simulate: z.boolean().default(false).meta({
    title: 'Also simulate events',
    description: "Adds events from Huang's (2014) test design, with the largest in the middle of the window.",
    advanced: true,
  }),
  simulatedEvents: z
    .int()
    .min(1)
    .max(200_000)
    .default(1000)
    .meta({ title: 'Expected events', description: 'In the box around the window.', ...WHEN_SIMULATING }),
  concentration: z
    .number()
    .min(1)
    .max(100)
    .default(1)
    .meta({ title: 'Concentration', description: '1 is even; more gathers events in the middle.', ...WHEN_SIMULATING }),
  clusterSpread: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .meta({
      title: 'Spread of a cluster',
      description: "As a share of the window's sides. With 0, events are independent.",
      ...WHEN_SIMULATING,
    }),
})
export type LocalOptions = z.output<typeof localOptions>

import { defineModel } from '../../model.ts'
import { localOptions } from './options.ts'
import { prepareLocal, scoreTasks } from './prepare.ts'
import { summariseLocal } from './summarise.ts'

export const localRateSize = defineModel({
  id: 'local-rate-size',
  title: 'Local rate and size',
  questions: [{ text: 'Where are events frequent, and where do they tend to be large?' }],
  summary:
    'Maps of how often events occur, of their typical size and of the rate of large ones, with confidence limits.',
  assumptions: [
    'Every event in the window from the threshold upwards was recorded, throughout the period.',
    'Rates and sizes change smoothly from place to place, and have no trend in time.',
    'At each place, sizes above the threshold are exponential, or their logarithms are if those are taken.',
    'The limits allow for chance, but not for the flattening of peaks by smoothing.',
  ],
  citation:
    'Huang (2014), Spatial Marked Point Processes: Models and Inferences, PhD dissertation, Purdue University, chapter 4.',
  data: 'points',
  roles: [
    { role: 'x', required: true },
    { role: 'y', required: true },
    { role: 'mark', required: true },
    { role: 'time', required: false },
  ],
  options: localOptions,
  draftOptions: { timeBlocks: 0, resolution: 40 },
  example: {
    title: 'Forest fires in Castilla-La Mancha',
    description: 'Ten years of fires that burnt a hectare or more. Coordinates are in kilometres.',
    file: 'patterns/clmfires.csv',
    window: 'patterns/clmfires.window.wkt',
    simulated: false,
    credit: 'Supplied by Mateu to the R package spatstat.data (GPL 2 or later).',
    reading: { as: 'points', crs: 'planar', columns: { mark: ['burnt_ha'], time: ['date'] } },
    options: { threshold: 1, rounding: 0, transform: 'log', largeSize: 30 },
  },
  prepare: prepareLocal,
  tasks: scoreTasks,
  summarise: summariseLocal,
})

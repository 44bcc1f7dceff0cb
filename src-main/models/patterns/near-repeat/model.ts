import { defineModel } from '../../model.ts'
import { nearRepeatOptions } from './options.ts'
import { prepareNearRepeat } from './prepare.ts'
import { summariseNearRepeat } from './summarise.ts'
import { nearRepeatTasks } from './tasks.ts'

export const nearRepeat = defineModel({
  id: 'near-repeat',
  title: 'Near repeats (Knox test)',
  questions: [
    { text: 'After an event, is another more likely nearby and soon?', timeScales: ['date-time', 'year', 'number'] },
  ],
  summary:
    'A table of distance by time that shows how much more common pairs of events are than chance would make them, and for how far and how long. Times may be exact or known only to an interval.',
  assumptions: [
    'The places at risk do not shift over the study period. If they do, as with seasons or new housing, that also gives an excess.',
    'Each event is equally likely at any moment of its interval, and long intervals are no more usual in one place than another.',
    'Each event is recorded once: a copied record reads as a repeat.',
  ],
  citation:
    'Knox (1964), The detection of space-time interactions, Appl. Statist. 13, 25-30; Johnson et al. (2007), ' +
    'Space-time patterns of risk, Journal of Quantitative Criminology 23, 201-219.',
  data: 'points',
  roles: [
    { role: 'x', required: true },
    { role: 'y', required: true },
    { role: 'time', required: true },
  ],
  options: nearRepeatOptions,
  draftOptions: { simulations: 39, level: 0.95 },
  example: {
    title: 'Forest fires in Castilla-La Mancha',
    description:
      'The fires of 2006 and 2007, each with its date and its place in kilometres. Many earlier ones were placed only on a coarse grid.',
    file: 'patterns/clmfires.csv',
    window: 'patterns/clmfires.window.wkt',
    reading: { from: '2006-01-01' },
    options: { distanceBands: [1, 2, 5, 10, 20], timeBands: [7, 14, 21, 28] },
    simulated: false,
    credit: 'Supplied by Jorge Mateu, from the R package spatstat.data (GPL 2 or later).',
  },
  prepare: prepareNearRepeat,
  tasks: nearRepeatTasks,
  summarise: summariseNearRepeat,
})

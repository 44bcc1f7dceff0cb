import { defineModel } from '../../model.ts'
import { summariesOptions } from './options.ts'
import { prepareSummaries } from './prepare.ts'
import { summariseSummaries } from './summarise.ts'
import { summariesTasks } from './tasks.ts'

export const patternSummaries = defineModel({
  id: 'pattern-summaries',
  title: 'Density map and clustering tests',
  questions: [{ text: 'Where are events dense, and are they clustered, random or evenly spaced?' }],
  summary:
    'A smoothed map of the events, and curves (K, L, g and G) that compare their spacing at every distance with that of random events.',
  assumptions: [
    'Every event in the study window was recorded, and events could have occurred anywhere in it.',
    'The curves and tests take the density to be the same everywhere, so a trend reads as clustering.',
  ],
  citation:
    'Ripley (1977), Modelling spatial patterns, J. R. Statist. Soc. B 39, 172-212; Diggle (1985), A kernel method ' +
    'for smoothing point process data, Appl. Statist. 34, 138-147; Myllymäki et al. (2017), Global envelope tests ' +
    'for spatial processes, J. R. Statist. Soc. B 79, 381-404.',
  data: 'points',
  roles: [
    { role: 'x', required: true },
    { role: 'y', required: true },
  ],
  options: summariesOptions,
  draftOptions: { simulations: 19, level: 0.95, resolution: 48 },
  example: {
    title: 'Redwood seedlings',
    description: '62 redwood seedlings in a square plot in California, scaled to a side of 1.',
    file: 'patterns/redwood.csv',
    window: 'patterns/redwood.window.wkt',
    simulated: false,
    credit: 'Strauss (1975) and Ripley (1977), from the R package spatstat.data (GPL 2 or later).',
  },
  prepare: prepareSummaries,
  tasks: summariesTasks,
  summarise: summariseSummaries,
})

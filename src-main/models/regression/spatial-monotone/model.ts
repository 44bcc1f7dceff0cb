import { defineModel } from '../../model.ts'
import { NEW_ROWS } from '../monotone/new-rows.ts'
import { probeRegion } from './memo.ts'
import { ADJACENCY, REGIONS } from './neighbourhood.ts'
import { spatialMonotoneOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { sampler } from './sampler.ts'
import { summarise } from './summarise.ts'
import { nextTasks } from './tuning.ts'

export const spatialMonotone = defineModel({
  id: 'spatial-monotone',
  title: 'Rising curves for neighbouring regions',
  questions: [{ text: 'How does the response climb with its drivers in each region, and are there thresholds?' }],
  summary:
    'A map of the predicted response, and for each region curves that may jump. Regions with little data borrow from their neighbours.',
  assumptions: [
    'In every region each predictor pushes the response one way only, and the same way.',
    'Neighbouring regions tend to have similar curves and similar levels.',
    'Given the curves, rows are independent: normal for a measurement, and binomial or Poisson for a count, with no extra scatter.',
    'The strength of borrowing is taken as known once chosen, so the intervals leave out doubt about it.',
  ],
  citation:
    'Rohrbeck, C., Costain, D. A. and Frigessi, A. (2018). Bayesian spatial monotonic multiple regression. Biometrika 105, 691-707.',
  data: 'table',
  roles: [
    { role: 'response', required: true },
    { role: 'group', required: true, title: 'Region' },
    { role: 'covariates', required: true, title: 'Predictors' },
    { role: 'trials', required: false },
    { role: 'exposure', required: false },
    { role: 'heldOut', required: false },
  ],
  attachments: [REGIONS, ADJACENCY, NEW_ROWS],
  options: spatialMonotoneOptions,
  draftOptions: { borrowing: 'none', estimateEta: false },
  example: {
    title: 'Storm damage claims in nine counties (simulated)',
    description:
      'Simulated insurance claims on stormy days, by rainfall and wind, on the real boundaries of nine counties in North Carolina. Claims jump when rain passes a threshold, and some counties have few days on record.',
    file: 'regression/simulated-claims.csv',
    simulated: true,
    credit: 'Simulated for Whenabouts. Boundaries from the R package sf.',
    reading: {
      columns: { response: ['claims'], trials: ['policies'], group: ['county'], covariates: ['rain_mm', 'wind_ms'] },
    },
    attachments: { regions: 'regression/nine-counties.geojson' },
    options: { directions: ['increasing'], profiles: [{ rain_mm: 45 }, { rain_mm: 15 }] },
  },
  prepare,
  tasks: (prepared) => nextTasks(prepared, []),
  nextTasks,
  sampler,
  summarise,
  probe: (memo, _, x, y) => probeRegion(memo, x, y),
})

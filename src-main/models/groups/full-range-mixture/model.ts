import { defineModel } from '../../model.ts'
import { tasks } from './comparison.ts'
import { fullRangeOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { sampler } from './sampler.ts'
import { summarise } from './summarise.ts'

export const fullRangeMixture = defineModel({
  id: 'full-range-mixture',
  title: 'Clusters that move together or oppositely',
  questions: [
    {
      text: 'Do the groups move together or oppositely?',
      options: { task: 'densities' },
      roles: ['response', 'group'],
    },
    {
      text: 'Which rows belong together, when some entries are blank?',
      options: { task: 'clusters' },
      roles: ['covariates'],
    },
  ],
  summary:
    "For a response in groups: each group's distribution, and whether they shift together or oppositely. For several columns: clusters of rows, and estimates of the blanks.",
  assumptions: [
    'Rows are independent, and are a blend of bell-shaped clusters.',
    'A cluster has its own centre in each group or column, and those centres are correlated about the prior centres.',
    'In clusters of rows, the columns are independent within a cluster, and every cluster has the same spread.',
    'Whether an entry is blank may depend on the cluster, but within a cluster not on the value itself.',
  ],
  citation:
    'Ascolani, F., Franzolini, B., Lijoi, A. and Prünster, I. (2024). Nonparametric priors with full-range borrowing of information. Biometrika 111, 945-969.',
  data: 'table',
  roles: [
    { role: 'response', required: false },
    { role: 'group', required: false },
    { role: 'covariates', required: false, title: 'Columns to cluster', takesRest: 'numbers' },
  ],
  options: fullRangeOptions,
  example: {
    title: 'Kinds of day in New York air',
    description: 'Ozone, sunshine, wind and temperature on 153 days of 1973, with 44 readings missing.',
    file: 'mixtures/air-quality.csv',
    simulated: false,
    credit:
      'New York State Department of Conservation and the National Weather Service, in Chambers et al. (1983); from the R package datasets.',
    reading: { columns: { covariates: ['ozone_ppb', 'sunshine_langleys', 'wind_mph', 'temperature_f'] } },
    options: { task: 'clusters' },
  },
  draftOptions: { compare: false },
  prepare,
  tasks,
  sampler,
  summarise,
})

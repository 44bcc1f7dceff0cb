import { defineModel } from '../../model.ts'
import { orderedDensitiesOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { sampler } from './sampler.ts'
import { summarise } from './summarise.ts'

export const orderedDensities = defineModel({
  id: 'ordered-densities',
  title: 'Distributions in a known order',
  questions: [
    { text: 'If a measurement can only rise, or only fall, from group to group, at which steps does it change?' },
    {
      text: 'Which groups differ from a control, when they can differ in one direction only?',
      options: { shape: 'tree' },
    },
    {
      text: 'If a measurement rises to a peak and then falls, at which steps does it change?',
      options: { shape: 'umbrella' },
    },
  ],
  summary: "Each group's whole distribution, and for each step the probability of a difference and its size.",
  assumptions: [
    'The order was known before these data were seen. A change against it can only show as "no difference".',
    'Rows are independent of one another, and the response is a measurement, not a score with a few values.',
    'The population is a blend of bell-shaped parts of one width. At each step a part stays put or shifts, and keeps its size.',
  ],
  citation:
    'Dunson, D. B. and Peddada, S. D. (2008). Bayesian nonparametric inference on stochastic ordering. Biometrika 95, 859-874.',
  data: 'table',
  roles: [
    { role: 'response', required: true },
    { role: 'group', required: true },
    { role: 'secondGroup', required: false, title: 'Second factor' },
  ],
  options: orderedDensitiesOptions,
  example: {
    title: 'Tooth growth, by dose of vitamin C',
    description:
      'The length of the cells that grow teeth, in 60 guinea pigs given 0.5, 1 or 2 mg of vitamin C a day. More vitamin should not shorten them.',
    file: 'ordered/tooth-growth.csv',
    simulated: false,
    credit: "Crampton (1947), from R's datasets package.",
    reading: { columns: { response: ['length'], group: ['dose_mg'] } },
  },
  prepare,
  sampler,
  summarise,
})

import { defineModel } from '../../model.ts'
import { FOLLOW_UP_ROLES } from '../follow-up.ts'
import { stepHazardOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { sampler } from './sampler.ts'
import { summarise } from './summarise.ts'

export const stepHazard = defineModel({
  id: 'step-hazard',
  title: 'Risk that changes in steps',
  questions: [
    { text: 'How does the risk change with time?', options: { focus: 'hazard' } },
    { text: 'Is one group better off?', options: { focus: 'survival' } },
  ],
  summary:
    'The risk and survival over time, with bands and no formula assumed for their shape, and the differences between groups.',
  assumptions: [
    'Being censored, or entering late, says nothing about the risk of the event.',
    'Subjects are independent of one another, and those of one group share one risk.',
    'The risk changes in steps at unknown times, each level near the one before.',
    'Where nobody is at risk, and beyond follow-up, the curves come from the prior.',
  ],
  citation:
    'Arjas, E. and Gasbarra, D. (1994). Nonparametric Bayesian inference from right censored survival data, using the Gibbs sampler. Statistica Sinica 4, 505-524.',
  data: 'survival',
  roles: [...FOLLOW_UP_ROLES, { role: 'group', required: false }],
  options: stepHazardOptions,
  example: {
    title: 'Advanced lung cancer',
    description: 'Days to death of 228 patients, 63 of whom were still alive when last seen.',
    file: 'survival/lung.csv',
    simulated: false,
    credit: 'North Central Cancer Treatment Group, in Loprinzi et al. (1994).',
    reading: { columns: { time: ['time'], event: ['status'], group: [] }, event: ['2'], timeUnit: 'days' },
    options: { focus: 'hazard', at: [180, 365, 730] },
  },
  prepare,
  sampler,
  summarise,
})

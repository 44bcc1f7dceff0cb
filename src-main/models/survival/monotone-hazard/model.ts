import { defineModel } from '../../model.ts'
import { FOLLOW_UP_ROLES } from '../follow-up.ts'
import { samplerOf, tasksOf } from './fits.ts'
import { monotoneOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { summarise } from './summarise.ts'

export const monotoneHazard = defineModel({
  id: 'monotone-hazard',
  title: 'Risk that only rises, or only falls',
  questions: [{ text: 'If the risk can only rise (or only fall), how high is it in each period?' }],
  summary:
    'The risk in each of a few fixed periods, with intervals, and how well a rising, a falling and a constant risk fit the data.',
  assumptions: [
    'The risk moves in one direction only, so even a flat risk is drawn with a gentle slope.',
    'The risk is constant within each period, and the last period has no end.',
    'Being censored, or entering late, says nothing about the risk of the event.',
    'Subjects are independent of one another, and those of one group share one risk.',
  ],
  citation:
    'Younes, H., Delampady, M., MacGibbon, B. and Cherkaoui, O. A hierarchical Bayesian approach to the estimation of monotone hazard rates in the random right censorship model.',
  data: 'survival',
  roles: [...FOLLOW_UP_ROLES, { role: 'group', required: false }],
  options: monotoneOptions,
  example: {
    title: 'Primary biliary cirrhosis',
    description: 'Months to death of 312 patients with a progressive liver disease, in five periods.',
    file: 'survival/pbc.csv',
    simulated: false,
    credit: 'Mayo Clinic trial, in Dickson et al. (1989) and Fleming and Harrington (1991).',
    reading: { columns: { time: ['months'], event: ['died'], group: [] } },
    options: { knots: [0, 32, 48, 70, 95], at: [24, 60, 120] },
  },
  prepare,
  tasks: tasksOf,
  sampler: samplerOf,
  summarise,
})

import { defineModel } from '../../model.ts'
import { FOLLOW_UP_ROLES } from '../follow-up.ts'
import { samplerOf } from './chain.ts'
import { bathtubOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { summarise } from './summarise.ts'
import { tasksOf } from './tasks.ts'

export const bathtubHazard = defineModel({
  id: 'bathtub-hazard',
  title: 'Bathtub-shaped hazard',
  questions: [{ text: 'Is the risk high early, then low, then rising again?' }, { text: 'When is the risk lowest?' }],
  summary:
    'A hazard that falls and then rises, with the time at which it is lowest, and the probability that it instead only rises or only falls.',
  assumptions: [
    'The risk falls and then rises, or moves one way only. A risk that rises to a peak and then falls is none of these.',
    'Being censored, or entering late, says nothing about the risk of the event.',
    'Subjects are independent of one another.',
    'Each covariate multiplies the risk by the same factor at all times.',
  ],
  citation:
    'Ho (2009), On Bayes inference for a bathtub failure rate via S-paths. Annals of the Institute of Statistical Mathematics.',
  data: 'survival',
  roles: [...FOLLOW_UP_ROLES, { role: 'group', required: false }, { role: 'covariates', required: false }],
  options: bathtubOptions,
  example: {
    title: 'Air-conditioning failures',
    description:
      'Hours between 213 failures, pooled over 13 aircraft. The risk falls early on, and a late rise is in doubt.',
    file: 'survival/aircon.csv',
    simulated: false,
    credit: 'Proschan (1963).',
  },
  draftOptions: { method: 'approximate' },
  prepare,
  tasks: tasksOf,
  sampler: (prepared) => (['gibbs', 'approximate'].includes(prepared.options.method) ? samplerOf(prepared) : undefined),
  summarise,
})

import { defineModel } from '../../model.ts'
import { NEW_ROWS } from '../monotone/new-rows.ts'
import { tasks } from './comparison.ts'
import { ordinalMonotoneOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { sampler } from './sampler.ts'
import { summarise } from './summarise.ts'

export const ordinalMonotone = defineModel({
  id: 'ordinal-monotone',
  title: 'Grades that rise or fall with predictors',
  questions: [{ text: 'What makes a higher grade or rating more likely?' }],
  summary:
    'The chance of each grade along each predictor, with no formula assumed but that each pushes one way, and which predictors matter.',
  assumptions: [
    'Each predictor pushes the grade one way only, whatever the values of the others.',
    'Rows are independent, apart from sharing a cluster.',
    'Adjusters and clusters multiply the odds of a higher grade by the same factor at every grade.',
    'The curves show association. They show cause only if nothing left out affects both a predictor and the grade.',
  ],
  citation:
    'Saarela, O., Rohrbeck, C. and Arjas, E. (2023). Bayesian non-parametric ordinal regression under a monotonicity constraint. Bayesian Analysis 18, 193-221.',
  data: 'table',
  roles: [
    { role: 'response', required: true, title: 'Grade' },
    { role: 'covariates', required: false, title: 'Predictors that push one way' },
    { role: 'adjusters', required: false },
    { role: 'smoothAdjusters', required: false },
    { role: 'cluster', required: false },
  ],
  attachments: [NEW_ROWS],
  options: ordinalMonotoneOptions,
  draftOptions: { compare: false },
  example: {
    title: 'Satisfaction with housing',
    description:
      'How satisfied 1,681 Copenhagen residents were (1 to 3), by their influence on the management, their contact with neighbours and their type of home.',
    file: 'regression/housing-satisfaction.csv',
    simulated: false,
    credit: 'Madsen (1976), from the R package MASS.',
    reading: { columns: { response: ['satisfaction'], covariates: ['influence'], adjusters: ['contact', 'type'] } },
  },
  prepare,
  tasks,
  sampler,
  summarise,
})

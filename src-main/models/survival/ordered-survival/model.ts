import { defineModel } from '../../model.ts'
import { FOLLOW_UP_ROLES } from '../follow-up.ts'
import { orderedSurvivalOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { priorOrderTasks } from './prior-order.ts'
import { sampler } from './sampler.ts'
import { summarise } from './summarise.ts'

export const orderedSurvival = defineModel({
  id: 'ordered-survival',
  title: 'Two survival curves in a known order',
  questions: [{ text: 'If one group cannot outlive the other, what are the curves, and do the data agree?' }],
  summary: 'The two survival curves with and without that order, and how far the data support or dispute it.',
  assumptions: [
    'The order was known before these data were seen. It concerns survival: the risks at one moment may cross.',
    'Being censored, or entering late, says nothing about the risk of the event.',
    'Subjects are independent of one another, and those of one group share one risk.',
    'The risk is constant within equal stretches of time, each level near the one before.',
    'Where a group has nobody at risk, its curves come from the prior and the order.',
  ],
  citation:
    'Arjas, E. and Gasbarra, D. (1996). Bayesian inference of survival probabilities, under stochastic ordering constraints. Journal of the American Statistical Association 91, 1101-1109.',
  data: 'survival',
  roles: [...FOLLOW_UP_ROLES, { role: 'group', required: true }],
  options: orderedSurvivalOptions,
  example: {
    title: 'Melanoma, by thickness of the tumour',
    description:
      'Years from surgery to death from melanoma. The 32 patients with tumours over 5 mm thick should not outlive the 64 with tumours of 2 to 5 mm, yet their Kaplan-Meier curves cross.',
    file: 'survival/melanoma.csv',
    simulated: false,
    credit: 'Drzewiecki, in Andersen, Borgan, Gill and Keiding (1993).',
    reading: {
      columns: { time: ['years'], event: ['died_melanoma'], entry: [], group: ['thickness_group'] },
      where: [{ column: 'thickness_group', values: ['over5', '2to5'] }],
    },
    options: { shorterLived: 'over5' },
  },
  draftOptions: { method: 'sweep' },
  prepare,
  tasks: priorOrderTasks,
  sampler,
  summarise,
})

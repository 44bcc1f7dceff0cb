import { defineModel } from '../../model.ts'
import { FOLLOW_UP_ROLES } from '../follow-up.ts'
import { tasks } from './draws.ts'
import { betaStacyOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { summarise } from './summarise.ts'

export const betaStacy = defineModel({
  id: 'beta-stacy',
  title: 'Bayesian bootstrap for survival',
  questions: [
    { text: 'Is one group better off, with no assumed shape?' },
    { text: 'What is the chance of lasting, with no assumed shape?' },
  ],
  summary:
    'A Bayesian counterpart of Kaplan-Meier: survival, the median and the mean time, with differences and ratios between groups.',
  assumptions: [
    'Being censored, or entering late, says nothing about the risk of the event.',
    'Subjects are independent of one another, and those of one group share one survival curve.',
    'Where nobody is at risk, the curves follow the prior guess. The unrestricted mean and the variance depend on it.',
  ],
  citation:
    'Arfè, A. and Muliere, P. (2021). A general Bayesian bootstrap for censored data based on the beta-Stacy process. Manuscript.',
  data: 'survival',
  roles: [...FOLLOW_UP_ROLES, { role: 'group', required: false }],
  options: betaStacyOptions,
  example: {
    title: 'Liver disease trial, by arm',
    description: 'Years to death of 312 patients with primary biliary cirrhosis, given D-penicillamine or a placebo.',
    file: 'survival/pbc-trial.csv',
    simulated: false,
    credit: 'Mayo Clinic trial, in Dickson et al. (1989) and Fleming and Harrington (1991).',
    reading: { columns: { time: ['years'], event: ['death'], group: ['arm'] } },
    options: { priorMedian: 10, horizon: 10, at: [2, 5, 10] },
  },
  prepare,
  tasks,
  summarise,
})

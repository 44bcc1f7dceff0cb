import { defineModel } from '../../model.ts'
import { FOLLOW_UP_ROLES } from '../follow-up.ts'
import { effectOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { sampler } from './sampler.ts'
import { summarise } from './summarise.ts'

export const timeVaryingEffect = defineModel({
  id: 'time-varying-effect',
  title: 'Effects that change with time',
  questions: [{ text: 'Does an effect fade, or grow, with time?' }],
  summary:
    "Each covariate's hazard ratio over time, with a band, beside the constant Cox estimate; and survival for the kinds of subject that you describe.",
  assumptions: [
    'Given the covariates, being censored or entering late says nothing about the risk of the event.',
    'Subjects are independent, and at any one time the covariates act on the log of the risk linearly and additively.',
    'The baseline risk and the effects change in steps at shared, unknown times, each level near its neighbours.',
    'Effects are among those still at risk, so one can seem to fade because the frailest have already had the event.',
  ],
  citation:
    'McKeague, I. W. and Tighiouart, M. (2000). Bayesian estimators for conditional hazard functions. Biometrics 56, 1007-1015.',
  data: 'survival',
  roles: [...FOLLOW_UP_ROLES, { role: 'group', required: false }, { role: 'covariates', required: false }],
  options: effectOptions,
  example: {
    title: 'Lung cancer trial, by performance score',
    description: 'Days to death of 137 lung cancer patients, by their Karnofsky performance score (karno) on entry.',
    file: 'survival/veteran.csv',
    simulated: false,
    credit: "Veterans' Administration trial, in Kalbfleisch and Prentice (1980).",
    reading: { columns: { group: [], covariates: ['karno'] }, timeUnit: 'days' },
    options: { at: [30, 90, 180, 365] },
  },
  prepare,
  sampler,
  summarise,
})

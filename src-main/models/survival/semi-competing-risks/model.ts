import { defineModel } from '../../model.ts'
import { semiCompetingOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { sampler } from './sampler.ts'
import { summarise } from './summarise.ts'

export const semiCompetingRisks = defineModel({
  id: 'semi-competing-risks',
  title: 'Progression when death can come first',
  questions: [{ text: 'Does the treatment delay progression, when some patients die first?' }],
  summary:
    'In a randomised trial of two arms: the risk ratio of progression among patients who would be alive under either arm, how far it rests on what the data cannot tell, and survival in each arm.',
  assumptions: [
    'The arms were assigned at random, and the covariates were measured before that.',
    'Given the covariates, leaving follow-up says nothing about progression or death.',
    "Among patients with the same covariates, the ranks of a patient's lifetimes under the two arms are linked like two normal variables with correlation rho. Only one lifetime is ever seen, so no data can tell rho.",
    "Once a patient's covariates and lifetime under one arm are known, their lifetime under the other says nothing more about progression under the first. This cannot be checked either.",
    'Patients are independent, and progression is recorded when it happens.',
  ],
  citation:
    'Xu, Y., Scharfstein, D., Müller, P. and Daniels, M. (2022). A Bayesian nonparametric approach for evaluating the causal effect of treatment in randomized trials with semi-competing risks. Biostatistics 23, 34-49.',
  data: 'survival',
  roles: [
    { role: 'time', required: true },
    { role: 'event', required: false },
    { role: 'progressionTime', required: true },
    { role: 'progression', required: true },
    { role: 'group', required: true },
    { role: 'covariates', required: false },
  ],
  options: semiCompetingOptions,
  example: {
    title: 'Colon cancer trial: recurrence and death',
    description:
      'Days to recurrence and to death of 619 patients, randomised after surgery to observation or to levamisole with fluorouracil.',
    file: 'survival/colon.csv',
    simulated: false,
    credit: 'Laurie et al. (1989); Moertel et al. (1990).',
    reading: {
      as: 'survival',
      columns: {
        time: ['death_days'],
        event: ['death'],
        progressionTime: ['recurrence_days'],
        progression: ['recurrence'],
        group: ['arm'],
        covariates: ['age', 'sex', 'obstruct', 'node4'],
      },
      where: [{ column: 'arm', values: ['Obs', 'Lev+5FU'] }],
      timeUnit: 'days',
    },
    options: { control: 'Obs', at: [365, 730, 1095, 1826] },
  },
  prepare,
  sampler,
  summarise,
})

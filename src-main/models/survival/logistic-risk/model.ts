import { defineModel } from '../../model.ts'
import { riskOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { groundworkOf, sampler } from './sampler.ts'
import { summarise } from './summarise.ts'

export const logisticRisk = defineModel({
  id: 'logistic-risk',
  title: 'Risk that levels off',
  questions: [
    { text: 'Does the risk level off at extreme values of a covariate?' },
    { text: 'How much longer can a subject like this expect to last?' },
  ],
  summary:
    "Relative risk with a ceiling, tested against Cox's model; and survival and median remaining life for the kinds of subject that you describe.",
  assumptions: [
    'Subjects are independent and followed from the start, and given the covariates, being censored says nothing about the risk.',
    'The ratio of the risks of two subjects is the same at all times.',
    'The risk follows a logistic curve in the covariates, and never passes twice that of a subject at their centre. Another centre gives another fit.',
    'The coefficients are not log hazard ratios, and beyond follow-up the answers come from the prior.',
  ],
  citation:
    'De Blasi, P. and Hjort, N. L. (2007). Bayesian survival analysis in proportional hazard models with logistic relative risk. Scandinavian Journal of Statistics 34, 229-257.',
  data: 'survival',
  roles: [
    { role: 'time', required: true },
    { role: 'event', required: false },
    { role: 'covariates', required: true },
  ],
  options: riskOptions,
  example: {
    title: 'Melanoma, by thickness of the tumour',
    description: 'Years from surgery to death from melanoma of 205 patients in Odense, by tumour thickness in mm.',
    file: 'survival/melanoma.csv',
    simulated: false,
    credit: 'Drzewiecki, in Andersen, Borgan, Gill and Keiding (1993).',
    reading: { columns: { time: ['years'], event: ['died_melanoma'], group: [], covariates: ['thickness'] } },
    options: { profiles: [{ thickness: 1 }, { thickness: 3.92 }], t0: [0, 1, 2], at: [2, 5, 10] },
  },
  prepare,
  tasks: (prepared) => [() => groundworkOf(prepared)],
  sampler,
  summarise,
})

import { defineModel } from '../../model.ts'
import { FOLLOW_UP_ROLES } from '../follow-up.ts'
import { FREIREICH } from '../gamma-mixture/example.ts'
import { ASSUMPTIONS } from '../gamma-mixture/report.ts'
import { samplerOf } from '../gamma-mixture/sampler.ts'
import { hazardMixtureOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { summarise } from './summarise.ts'

export const hazardMixture = defineModel({
  id: 'hazard-mixture',
  title: 'Median lifetime under a rising risk',
  questions: [{ text: 'If the risk only rises, what is the median lifetime, and how sure is it?' }],
  summary: 'The whole posterior of survival at each time, and of the median lifetime, when the risk cannot fall.',
  assumptions: ASSUMPTIONS,
  citation:
    'Arbel, J., Lijoi, A. and Nipoti, B. (2016). Full Bayesian inference with hazard mixture models. Computational Statistics and Data Analysis 93, 359-372.',
  data: 'survival',
  roles: [...FOLLOW_UP_ROLES, { role: 'group', required: false }],
  options: hazardMixtureOptions,
  example: FREIREICH,
  prepare,
  sampler: ({ mixtures, settings }) => samplerOf(mixtures, settings.followUp.unit),
  summarise,
})

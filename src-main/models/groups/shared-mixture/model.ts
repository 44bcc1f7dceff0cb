import { defineModel } from '../../model.ts'
import { sharedMixtureOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { sampler } from './sampler.ts'
import { summarise } from './summarise.ts'

export const sharedMixture = defineModel({
  id: 'shared-mixture',
  title: 'Groups with shared and own clusters',
  questions: [
    { text: 'Which clusters of values do the groups have in common?', options: { focus: 'clusters' } },
    { text: 'How is a measurement distributed in each group?', options: { focus: 'distributions' } },
  ],
  summary:
    "Each group's distribution with a band, how many clusters it has, which of them other groups share, and the cluster of each row.",
  assumptions: [
    'Rows are independent, and those of one group come from one distribution.',
    'Each distribution is a blend of bell-shaped clusters, so a skewed population takes several of them.',
    'A shared cluster has the same centre and spread in every group, and is open to all of them.',
    'Values are measured, not censored, and any rounding is fine beside the width of a cluster.',
  ],
  citation:
    'Lijoi, A., Nipoti, B. and Prünster, I. (2014). Bayesian inference with dependent normalized completely random measures. Bernoulli 20, 1260-1291.',
  data: 'table',
  roles: [
    { role: 'response', required: true },
    { role: 'group', required: true },
  ],
  options: sharedMixtureOptions,
  example: {
    title: 'Iris petals in two samples',
    description: 'Petal widths of 150 irises of three species, dealt into two samples that have one species in common.',
    file: 'mixtures/iris-two-samples.csv',
    simulated: false,
    credit: 'Measured by Anderson (1935) and published by Fisher (1936); from the R package datasets.',
    reading: { columns: { response: ['petal_width_mm'], group: ['sample'] } },
  },
  prepare,
  sampler,
  summarise,
})

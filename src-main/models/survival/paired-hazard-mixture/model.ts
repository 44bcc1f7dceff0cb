import { defineModel } from '../../model.ts'
import { FOLLOW_UP_ROLES } from '../follow-up.ts'
import { FREIREICH } from '../gamma-mixture/example.ts'
import { ASSUMPTIONS } from '../gamma-mixture/report.ts'
import { samplerOf } from '../gamma-mixture/sampler.ts'
import { pairedOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { summarise } from './summarise.ts'

export const pairedHazardMixture = defineModel({
  id: 'paired-hazard-mixture',
  title: 'Related groups with a rising risk',
  questions: [{ text: 'How do related groups differ, if each may learn from the others?' }],
  summary:
    'Survival and risk in two or more groups that borrow strength as far as the data allow. Their risks need not be proportional.',
  assumptions: [
    ...ASSUMPTIONS,
    'Each rise in the risk is felt by all the groups or by just one. Subjects are not matched in pairs.',
  ],
  citation:
    'Lijoi, A. and Nipoti, B. (2014). A class of hazard rate mixtures for combining survival data from different experiments. Journal of the American Statistical Association 109, 802-814.',
  data: 'survival',
  roles: [...FOLLOW_UP_ROLES, { role: 'group', required: true }],
  options: pairedOptions,
  example: FREIREICH,
  prepare,
  sampler: ({ joint, separate, settings }) => samplerOf([joint, ...separate], settings.followUp.unit),
  summarise,
})

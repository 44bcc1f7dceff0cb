import { z } from 'zod'
import { defineModel } from '../../model.ts'
import { designOf } from '../design.ts'
import { FOLLOW_UP_ROLES, followUpOf } from '../follow-up.ts'
import { reportOptions, settingsOf } from '../report/settings.ts'
import { type PreparedSummaries, summarise } from './summarise.ts'

export const survivalSummaries = defineModel({
  id: 'survival-summaries',
  title: 'Kaplan-Meier, log-rank and Cox',
  questions: [{ text: 'What do Kaplan-Meier and the classical tests say?' }],
  summary:
    'The Kaplan-Meier curve, medians and restricted means, with the log-rank test for groups and a Cox model for covariates.',
  assumptions: [
    'Being censored, or entering late, says nothing about the risk of the event.',
    'Subjects are independent of one another.',
    'The Cox model takes each hazard ratio to be constant over time, and the log-rank test has little power when curves cross.',
  ],
  citation: 'Kaplan and Meier (1958); Nelson (1972); Aalen (1978); Mantel (1966); Cox (1972); Efron (1977).',
  data: 'survival',
  roles: [...FOLLOW_UP_ROLES, { role: 'group', required: false }, { role: 'covariates', required: false }],
  options: z.strictObject({
    ...reportOptions,
    level: reportOptions.level.meta({ title: 'Confidence level', advanced: true }),
  }),
  example: {
    title: 'Lung cancer trial, by cell type',
    description: 'Days to death of 137 patients in a trial of two treatments.',
    file: 'survival/veteran.csv',
    simulated: false,
    credit: "Veterans' Administration trial, in Kalbfleisch and Prentice (1980).",
    reading: { columns: { group: ['celltype'], covariates: ['trt', 'karno', 'celltype'] }, timeUnit: 'days' },
  },
  prepare(data, options): PreparedSummaries {
    const followUp = followUpOf(data, options.startTime)
    const settings = settingsOf(followUp, options)
    const { covariates = [], group = [] } = data.variables
    // With no covariates, the Cox model gives the hazard ratios of the groups.
    const variables = covariates.length > 0 || followUp.groups.length < 2 ? covariates : group
    const design = variables.length > 0 ? designOf(variables, followUp.all) : undefined
    const notices = [...followUp.notices, ...(design?.notices ?? [])]
    return { options: settings.options, used: followUp.all.rows.length, notices, settings, design }
  },
  summarise,
})

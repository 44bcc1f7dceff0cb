import { defineModel } from '../../model.ts'
import { BURGLARY_EXAMPLE } from '../burglary-example.ts'
import { prepareWeights, weightsOptions } from './prepare.ts'
import { summariseWeights } from './summarise.ts'

export const aoristicWeights = defineModel({
  id: 'aoristic-weights',
  title: 'Classical aoristic weights',
  questions: [
    {
      text: 'What is the classical aoristic table of days and hours?',
      options: { cycle: 'week' },
      timeScales: ['date-time'],
      needsTimeOfDay: true,
    },
    {
      text: 'What are the classical aoristic weights by hour of the day?',
      options: { cycle: 'day' },
      timeScales: ['date-time', 'clock'],
      needsTimeOfDay: true,
    },
    {
      text: 'What are the classical aoristic sums over time?',
      options: { cycle: 'none' },
      timeScales: ['date-time', 'year', 'number'],
    },
  ],
  summary: 'Shares each record evenly over its interval and adds up the shares. Instant, but with no margin of error.',
  assumptions: ['Each event is equally likely at any moment between its earliest and latest time.'],
  citation:
    'Ratcliffe (2002), Aoristic signatures and the spatio-temporal analysis of high volume crime patterns, ' +
    'Journal of Quantitative Criminology 18, 23-43.',
  data: 'intervals',
  roles: [
    { role: 'start', required: true },
    { role: 'end', required: false },
    { role: 'group', required: false },
  ],
  options: weightsOptions,
  example: { ...BURGLARY_EXAMPLE, options: { cycle: 'week' } },
  prepare: prepareWeights,
  summarise: summariseWeights,
})

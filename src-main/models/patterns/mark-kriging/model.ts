import { defineModel } from '../../model.ts'
import { LONGLEAF_EXAMPLE } from '../longleaf-example.ts'
import { krigingOptions } from './options.ts'
import { crossValidationTasks, prepareKriging } from './prepare.ts'
import { summariseKriging } from './summarise.ts'

export const markKriging = defineModel({
  id: 'mark-kriging',
  title: 'Kriging of marks',
  questions: [{ text: 'What size, or other mark, should I expect at a new place?' }],
  summary: 'A map of the predicted mark with its standard error, from whichever of four covariances predicts best.',
  assumptions: [
    'Marks have one mean throughout the window, and their likeness depends on distance alone.',
    'A new event is like the observed ones, however crowded its place is.',
    'The limits take marks as roughly normal, and the fitted covariance as known.',
  ],
  citation:
    'Huang (2014), Spatial Marked Point Processes: Models and Inferences, PhD dissertation, Purdue University, chapter 2.',
  data: 'points',
  roles: [
    { role: 'x', required: true },
    { role: 'y', required: true },
    { role: 'mark', required: true },
  ],
  options: krigingOptions,
  example: LONGLEAF_EXAMPLE,
  prepare: prepareKriging,
  tasks: crossValidationTasks,
  summarise: summariseKriging,
})

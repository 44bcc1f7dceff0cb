import { defineModel } from '../../model.ts'
import { LONGLEAF_EXAMPLE } from '../longleaf-example.ts'
import { dependenceOptions } from './options.ts'
import { dependenceTasks, prepareDependence } from './prepare.ts'
import { summariseDependence } from './summarise.ts'

export const markDependence = defineModel({
  id: 'mark-dependence',
  title: 'Marks and crowding',
  questions: [{ text: 'Are crowded events larger or smaller than the rest?' }],
  summary:
    'A test of whether marks depend on crowding, with curves of the mean and variance of a mark by distance to a neighbour.',
  assumptions: [
    'Every event in the window was recorded. Those without a mark do not count as neighbours.',
    'Marks have no trend across the window, and their likeness depends on distance alone.',
    'A link with crowding need not be a cause: both may follow something else, such as soil or age.',
  ],
  citation:
    'Guan (2006), Tests for independence between marks and points of a marked point process, Biometrics 62, 126-134; ' +
    'as used by Huang (2014), Spatial Marked Point Processes: Models and Inferences, Purdue University.',
  data: 'points',
  roles: [
    { role: 'x', required: true },
    { role: 'y', required: true },
    { role: 'mark', required: true },
  ],
  options: dependenceOptions,
  draftOptions: { simulations: 39, level: 0.95 },
  example: LONGLEAF_EXAMPLE,
  prepare: prepareDependence,
  tasks: dependenceTasks,
  summarise: summariseDependence,
})

/** The intensity-marked log Gaussian Cox process (Huang 2014, chapter 3). */
import { defineModel } from '../../model.ts'
import { LONGLEAF_EXAMPLE } from '../longleaf-example.ts'
import { type Comparison, comparisonTasks } from './comparison.ts'
import { marksOptions } from './options.ts'
import { type PreparedFit, prepareFit } from './prepare.ts'
import { marksSampler } from './sampler.ts'
import { summariseFit } from './summarise.ts'
import { type PreparedSimulation, prepareSimulation, summariseSimulation } from './without-data.ts'

export const intensityMarks = defineModel<typeof marksOptions, PreparedFit | PreparedSimulation, Comparison>({
  id: 'intensity-marks',
  title: 'Marks and intensity',
  questions: [{ text: 'By how much does size rise or fall where events are crowded?' }],
  summary:
    'How one or two marks change with the local intensity of events, with maps of the intensity and of the mark to ' +
    'expect. With no data it simulates such a pattern.',
  assumptions: [
    'The events cluster because their intensity varies, and are independent given that intensity.',
    'The mean mark is a straight line in the intensity. This is an association, and need not be a cause.',
    'Departures from that line are normal, equally variable everywhere, and more alike the nearer the events.',
    'Every event in the study window was recorded, whatever its mark.',
  ],
  citation:
    'Huang, Y.-N. E. (2014). Spatial Marked Point Processes: Models and Inferences, chapter 3. PhD dissertation, Purdue University.',
  data: 'points',
  dataOptional: true,
  roles: [
    { role: 'x', required: true },
    { role: 'y', required: true },
    { role: 'mark', required: true },
    { role: 'secondMark', required: false },
  ],
  options: marksOptions,
  example: LONGLEAF_EXAMPLE,
  prepare: (data, options) => (data.rows === 0 ? prepareSimulation : prepareFit)(data, options),
  draftOptions: { compare: false, resolution: 24, approximateAbove: 200 },
  tasks: (prepared) => ('problem' in prepared ? comparisonTasks(prepared) : []),
  sampler: (prepared) => ('problem' in prepared ? marksSampler(prepared.problem, prepared.pattern.units) : undefined),
  summarise(prepared, { draws, answers, rng }) {
    if ('truth' in prepared) return summariseSimulation(prepared, rng)
    if (!draws) throw new Error('The fit has no draws.')
    return summariseFit(prepared, draws, answers, rng)
  },
})

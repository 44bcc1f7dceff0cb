/** Perfect simulation for marked point processes (van Lieshout and Stoica 2006). */
import { defineModel, type Task } from '../../model.ts'
import { type Batch, batchOfChains, batchTasks, chainSampler, mergeBatches } from './batches.ts'
import { type Study, studyBlocks, studyTasks } from './cost-study.ts'
import { simulationOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { report } from './report.ts'

export const perfectSimulation = defineModel({
  id: 'perfect-simulation',
  title: 'Exact simulation of patterns',
  questions: [
    { text: 'What would a pattern look like if points kept apart, and could mine be one?' },
    { text: 'What would a pattern look like if types avoided each other?', options: { family: 'widom-rowlinson' } },
    { text: 'What would line segments look like if they avoided crossing?', options: { family: 'candy' } },
  ],
  summary:
    'Draws patterns exactly from a model of interaction that you set, and tests whether your events, if you have ' +
    'any, could be one of them. It needs no data file.',
  assumptions: [
    'The parameters are given, not estimated.',
    'The model is the same throughout the window, so a trend in observed events counts against it.',
    'Nothing lies outside the window, so points near its edge have fewer neighbours to interact with.',
  ],
  citation:
    'van Lieshout, M. N. M. and Stoica, R. S. (2006). Perfect simulation for marked point processes. ' +
    'Computational Statistics & Data Analysis 51, 679-698.',
  data: 'points',
  dataOptional: true,
  roles: [
    { role: 'x', required: true },
    { role: 'y', required: true },
    { role: 'type', required: false },
  ],
  options: simulationOptions,
  example: {
    title: 'Two types that keep apart (simulated)',
    description: 'Exact Widom-Rowlinson patterns in the unit square: points of different types are never within 0.08.',
    simulated: true,
    credit: 'Simulated by Whenabouts.',
    options: { family: 'widom-rowlinson', beta: 150, r: 0.08 },
  },
  prepare,
  tasks: (simulation): Task<Batch | Study>[] => [...batchTasks(simulation), ...studyTasks(simulation)],
  sampler: chainSampler,
  summarise(simulation, { answers, draws }) {
    const batches = answers.filter((answer) => answer.kind === 'batch')
    const studies = answers.filter((answer) => answer.kind !== 'batch')
    const batch = draws ? batchOfChains(simulation, draws) : mergeBatches(batches, simulation.options.draws)
    const conclusions = report(simulation, batch, draws)
    return { ...conclusions, blocks: [...conclusions.blocks, ...studyBlocks(simulation, studies)] }
  },
})

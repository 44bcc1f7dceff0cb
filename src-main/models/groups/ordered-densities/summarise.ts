import type { Block, Estimate } from '../../../contract/result.ts'
import { formatLevel } from '../../../contract/wording.ts'
import { summarise as summariseValues } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { shareOf } from '../../../numerics/statistics.ts'
import type { Conclusions, Evidence } from '../../model.ts'
import { curvesByGroup, densityBlocks, densityGrid } from '../density-blocks.ts'
import { findingsOf } from './findings.ts'
import { stepName, type Test, TEST_HEADINGS, testColumns, testsOf } from './hypotheses.ts'
import type { Ready } from './prepare.ts'
import { ofStep } from './sampler.ts'
import { contrastOf, curvesOf } from './snapshots.ts'

/** Over all pairs of groups, at most this many draws are sorted. */
const MAX_PAIR_DRAWS = 500_000

const PAIR_HEADINGS = { from: { label: 'From' }, to: { label: 'To' } }
const END_HEADINGS = { step: { label: 'Step', format: 'integer' }, ...PAIR_HEADINGS } as const

type Interval = Pick<Estimate, 'mean' | 'lower' | 'upper'>

function intervalColumns(name: string, intervals: Interval[]): Block['columns'] {
  return {
    [name]: intervals.map(({ mean }) => mean),
    [`${name}Lower`]: intervals.map(({ lower }) => lower ?? null),
    [`${name}Upper`]: intervals.map(({ upper }) => upper ?? null),
  }
}

function contrastHeadings({ data }: Ready): Block['headings'] {
  return {
    distance: { label: 'Share that shifts', format: 'percent' },
    distanceLower: { label: 'Lower limit', format: 'percent' },
    distanceUpper: { label: 'Upper limit', format: 'percent' },
    meanShift: { label: `Change in mean ${data.name}` },
    meanShiftLower: { label: 'Lower limit' },
    meanShiftUpper: { label: 'Upper limit' },
  }
}

function stepBlocks(ready: Ready, tests: Test[], distances: Estimate[], changes: Estimate[]): Block[] {
  const { steps, data, options } = ready
  const names = steps.map((_, step) => stepName(ready, step))
  const meaning = `A difference means that more than ${formatLevel(options.epsilon)} of the population shifts, however little.`
  const ends = {
    step: steps.map((_, step) => step + 1),
    from: steps.map(({ from }) => data.groups.levels[from]),
    to: steps.map(({ to }) => data.groups.levels[to]),
  }
  return [
    {
      id: 'differences',
      title: 'Probability of a difference at each step',
      kind: 'bars',
      columns: {
        series: ['Prior', 'Posterior'].flatMap((series) => names.map(() => series)),
        x: [...names, ...names],
        value: [...tests.map(({ prior }) => 1 - prior), ...tests.map(({ posterior }) => 1 - posterior)],
      },
      axes: { x: { label: `Step in ${data.groups.name}` }, y: { label: 'Probability', format: 'probability' } },
      caption: `${meaning} The data speak for one where the posterior is above the prior.`,
    },
    {
      id: 'steps',
      title: 'Is there a difference at each step?',
      kind: 'table',
      columns: { ...ends, ...testColumns(tests) },
      headings: { ...END_HEADINGS, ...TEST_HEADINGS },
      caption: 'A Bayes factor above 3 speaks for a difference, and one below 1/3 against.',
    },
    {
      id: 'shifts',
      title: 'How large is the change at each step?',
      kind: 'table',
      columns: { ...ends, ...intervalColumns('distance', distances), ...intervalColumns('meanShift', changes) },
      headings: { ...END_HEADINGS, ...contrastHeadings(ready) },
      caption: `The limits are those of ${formatLevel(options.level)} intervals. The share counts every part of the population that shifts at all, however little.`,
    },
  ]
}

function pairBlock(ready: Ready, snapshots: Float64Array[]): Block {
  const { levels } = ready.data.groups
  const { level, epsilon } = ready.options
  const pairs = levels.flatMap((_, from) => levels.slice(from + 1).map((_, later) => ({ from, to: from + 1 + later })))
  const thinned = evenlySpaced(snapshots, Math.ceil(MAX_PAIR_DRAWS / pairs.length))
  const contrasts = pairs.map(({ from, to }) => contrastOf(ready, thinned, from, to))
  return {
    id: 'pairs',
    title: 'Every pair of groups',
    kind: 'table',
    columns: {
      from: pairs.map(({ from }) => levels[from]),
      to: pairs.map(({ to }) => levels[to]),
      noDifference: contrasts.map(({ distances }) => shareOf(distances, (distance) => distance <= epsilon)),
      ...intervalColumns(
        'distance',
        contrasts.map(({ distances }) => summariseValues(distances, level)),
      ),
      ...intervalColumns(
        'meanShift',
        contrasts.map(({ changes }) => summariseValues(changes, level)),
      ),
    },
    headings: { ...PAIR_HEADINGS, noDifference: TEST_HEADINGS.noDifference, ...contrastHeadings(ready) },
    caption: 'Groups that are more steps apart are more likely to differ even before the data.',
    placement: 'detail',
  }
}

function curveBlocks(ready: Ready, snapshots: Float64Array[]): Block[] {
  const { data, options } = ready
  const grid = densityGrid(data.values, options.at)
  const curves = data.groups.levels.map((_, group) => curvesOf(ready, snapshots, grid, group))
  const [together, ...eachGroup] = densityBlocks(
    data,
    grid,
    curves.map(({ density }) => density),
  )
  return [
    together,
    {
      id: 'cumulative',
      title: `Share at or below each value of ${data.name}, by ${data.groups.name}`,
      kind: 'curve',
      columns: curvesByGroup(
        data.groups.levels,
        grid,
        curves.map(({ cumulative }) => cumulative),
      ),
      axes: { x: { label: data.name }, y: { label: 'Share at or below', format: 'percent' } },
      caption: 'A curve further right means larger values. The curves at the two ends of a step cannot cross.',
    },
    ...eachGroup.map((block): Block => (block.placement === 'main' ? { ...block, placement: 'detail' } : block)),
  ]
}

export function summarise(ready: Ready, { draws, rng }: Evidence<never>): Conclusions {
  if (!draws) throw new Error('ordered-densities has no draws to summarise.')
  const { steps, prior, options } = ready
  const tests = testsOf(ready, draws, rng)
  const [distances, changes] = ['distance', 'meanShift'].map((name) =>
    steps.map((_, step) => draws.estimate(ofStep(name, step), options.level)),
  )
  const estimates = { ...tests.estimates }
  steps.forEach((_, step) => {
    estimates[ofStep('distance', step)] = { ...distances[step], format: 'percent' }
    estimates[ofStep('meanShift', step)] = changes[step]
  })
  for (const name of ['components', 'tau', 'alpha']) estimates[name] = draws.estimate(name, options.level)
  if (prior.pi0.fixed !== undefined) {
    estimates.pi0 = { mean: prior.pi0.fixed, label: 'Chance that a component does not shift (pi0), as fixed' }
  }
  const [density, ...curves] = curveBlocks(ready, draws.snapshots)
  return {
    findings: findingsOf(ready, tests, distances, changes),
    estimates,
    blocks: [
      density,
      ...stepBlocks(ready, tests.local, distances, changes),
      ...curves,
      pairBlock(ready, draws.snapshots),
      ...tests.blocks,
    ],
  }
}

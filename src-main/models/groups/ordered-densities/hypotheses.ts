/** The local and global tests of "no difference", with their prior probabilities and Bayes factors. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatLevel } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countUpTo, sorted } from '../../../numerics/statistics.ts'
import type { Conclusions } from '../../model.ts'
import type { Ready } from './prepare.ts'
import { globalPrior, localPrior } from './prior.ts'
import { ofStep, stepInWords } from './sampler.ts'

const USUAL_EPSILONS = [0.01, 0.05, 0.1]
/** A few hundred effective draws cannot tell a probability below this from 0. */
const LEAST_RESOLVED = 0.005

export interface Test {
  /** The probability of no difference, after and before the data. */
  posterior: number
  prior: number
  /** For a difference. There is none when the prior leaves no doubt. */
  bayesFactor: number | null
  bound: 'about' | 'at least' | 'at most' | null
}

export interface Tests extends Pick<Conclusions, 'estimates' | 'blocks'> {
  /** At the chosen epsilon. */
  local: Test[]
  global: Test
}

function testOf(ascending: Float64Array, epsilon: number, prior: number): Test {
  const posterior = countUpTo(ascending, epsilon) / ascending.length
  if (prior < 1e-9 || prior > 1 - 1e-9) return { posterior, prior, bayesFactor: null, bound: null }
  const resolved = Math.min(1 - LEAST_RESOLVED, Math.max(LEAST_RESOLVED, posterior))
  const bound = resolved === posterior ? 'about' : resolved > posterior ? 'at least' : 'at most'
  return { posterior, prior, bayesFactor: ((1 - resolved) / resolved) * (prior / (1 - prior)), bound }
}

export function testColumns(tests: Test[]): Block['columns'] {
  return {
    noDifference: tests.map(({ posterior }) => posterior),
    priorNoDifference: tests.map(({ prior }) => prior),
    bayesFactorIs: tests.map(({ bound }) => bound),
    bayesFactor: tests.map(({ bayesFactor }) => bayesFactor),
  }
}

export const TEST_HEADINGS = {
  noDifference: { label: 'Probability of no difference', format: 'probability' },
  priorNoDifference: { label: 'Before the data', format: 'probability' },
  bayesFactorIs: { label: 'Bayes factor is' },
  bayesFactor: { label: 'Bayes factor for a difference' },
} as const

export function stepName({ steps, data }: Ready, step: number): string {
  return `${data.groups.levels[steps[step].from]} → ${data.groups.levels[steps[step].to]}`
}

function thresholdCurves(ready: Ready, ascending: Float64Array[]): Block {
  const { steps, prior, options } = ready
  const x = Array.from({ length: 50 }, (_, i) => (i + 1) / 100)
  const posteriors = ascending.flatMap((values) => x.map((epsilon) => countUpTo(values, epsilon) / values.length))
  const names = [...steps.map((_, step) => stepName(ready, step)), 'Prior']
  return {
    id: 'thresholds',
    title: 'How the answer depends on what counts as no difference',
    kind: 'curve',
    columns: {
      series: names.flatMap((name) => x.map(() => name)),
      x: names.flatMap(() => x),
      mean: [...posteriors, ...localPrior(prior, x)],
    },
    axes: {
      x: { label: 'Largest share that counts as no difference', format: 'percent' },
      y: { label: 'Probability of no difference', format: 'percent' },
    },
    guides: [{ axis: 'x', from: options.epsilon, label: 'Chosen' }],
    caption: 'A step whose curve lies below the prior is one at which the data point to a difference.',
    placement: 'detail',
  }
}

export function testsOf(ready: Ready, draws: Draws, rng: Rng): Tests {
  const { steps, prior } = ready
  const { epsilon, level } = ready.options
  const epsilons = [...sorted([...new Set([...USUAL_EPSILONS, epsilon])])]
  const distances = steps.map((_, step) => draws.column(ofStep('distance', step)))
  const largest = distances.reduce((most, next) => most.map((distance, draw) => Math.max(distance, next[draw])))
  const [each, all] = [localPrior(prior, epsilons), globalPrior(rng, prior, steps.length, epsilons)]
  const ascending = [...distances, largest].map(sorted)
  const table = ascending.map((values, row) =>
    epsilons.map((threshold, i) => testOf(values, threshold, (row < steps.length ? each : all)[i])),
  )
  const chosen = table.map((tests) => tests[epsilons.indexOf(epsilon)])
  const [local, global] = [chosen.slice(0, -1), chosen[steps.length]]

  const probability = (values: Float64Array, where: string): Estimate => {
    const indicators = values.map((distance) => Number(distance <= epsilon))
    const { mean, mcse, rhat, essBulk } = draws.estimateOf(indicators, level)
    return { mean, mcse, rhat, essBulk, label: `Probability of no difference ${where}`, format: 'probability' }
  }
  const before = (mean: number, where: string): Estimate => ({
    mean,
    label: `Prior probability of no difference ${where}`,
    format: 'probability',
  })
  const estimates: Tests['estimates'] = {
    noDifference: probability(largest, 'at any step'),
    priorNoDifference: before(global.prior, 'at any step'),
    priorNoDifferenceAtStep: before(local[0].prior, 'at one step'),
  }
  if (global.bayesFactor !== null) {
    estimates.bayesFactor = { mean: global.bayesFactor, label: `Bayes factor for some difference (${global.bound})` }
  }
  distances.forEach((values, e) => (estimates[ofStep('noDifference', e)] = probability(values, stepInWords(ready, e))))

  const names = [...steps.map((_, step) => stepName(ready, step)), 'All steps at once']
  const block: Block = {
    id: 'tests',
    title: 'Tests of no difference, at several thresholds',
    kind: 'table',
    columns: {
      step: names.flatMap((name) => epsilons.map(() => name)),
      epsilon: names.flatMap(() => epsilons),
      ...testColumns(table.flat()),
    },
    headings: { step: { label: 'Step' }, epsilon: { label: 'Threshold', format: 'percent' }, ...TEST_HEADINGS },
    caption: `"No difference" means that the share of the population that shifts is at most the threshold. The findings use ${formatLevel(epsilon)}.`,
    placement: 'detail',
  }
  return { local, global, estimates, blocks: [block, thresholdCurves(ready, ascending.slice(0, -1))] }
}

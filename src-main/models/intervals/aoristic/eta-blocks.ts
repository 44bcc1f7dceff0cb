/** The figures about eta. */
import type { Block } from '../../../contract/result.ts'
import { formatLevel } from '../../../contract/wording.ts'
import { extent } from '../../../numerics/statistics.ts'
import type { RangeProfile } from './estimation.ts'
import type { MonteCarloFit } from './monte-carlo-em.ts'
import { describeDuration, type Problem, unitOf } from './prepare.ts'
import { dropAtLimits, MAX_PROFILE_ETA } from './profile.ts'

const HISTOGRAM_BINS = 40
const ETA_AXIS = { label: 'Bunching (eta): below 0 events keep apart, above 0 they bunch' }
const LIKELIHOOD_AXES = { x: ETA_AXIS, y: { label: 'Log-likelihood, relative to its maximum' } }
const NO_BUNCHING = { axis: 'x', from: 0, label: 'Independent events' } as const

export function posteriorBlock(etas: Float64Array, lower: number, upper: number, level: number): Block {
  const [least, greatest] = extent(etas)
  const width = (greatest - least) / HISTOGRAM_BINS
  const counts = new Array<number>(HISTOGRAM_BINS).fill(0)
  for (const eta of etas) counts[Math.min(HISTOGRAM_BINS - 1, Math.floor((eta - least) / width))]++
  return {
    id: 'eta',
    kind: 'bars',
    title: 'How strongly the events bunch',
    caption: 'The posterior distribution of eta. Only an interval that leaves out 0 is evidence either way.',
    legend: 'Posterior probability',
    columns: {
      x: counts.map((_, bin) => least + bin * width),
      xEnd: counts.map((_, bin) => least + (bin + 1) * width),
      value: counts.map((count) => count / etas.length),
    },
    axes: { x: ETA_AXIS, y: { label: 'Probability', format: 'percent' } },
    guides: [NO_BUNCHING, { axis: 'x', from: lower, to: upper, label: `${formatLevel(level)} interval` }],
  }
}

export function profileBlocks({ axis, duration, options }: Problem, profiles: RangeProfile[]): Block[] {
  const level = formatLevel(options.level)
  const guides = [NO_BUNCHING, { axis: 'y' as const, from: -dropAtLimits(options.level), label: `${level} limits` }]
  const byRange = profiles.toSorted((a, b) => a.factor - b.factor)
  const blocks: Block[] = [
    {
      id: 'profile',
      kind: 'curve',
      placement: options.method === 'posterior' ? 'detail' : 'main',
      title: 'Profile likelihood of the bunching',
      caption: `What the data alone say of eta, with no prior. Values above the level line form its ${level} interval.`,
      legend: 'Profile likelihood',
      columns: { x: profiles[0].curve.eta, mean: profiles[0].curve.logLikelihood },
      axes: LIKELIHOOD_AXES,
      guides,
    },
    {
      id: 'ranges',
      kind: 'table',
      placement: 'detail',
      title: 'Maximum likelihood by interaction range',
      caption:
        'The range with the largest gain fits best, but a gain under about 2 is within chance, and trying several ' +
        `ranges raises the odds of a false alarm. An empty limit lies beyond ±${MAX_PROFILE_ETA}.`,
      columns: {
        r: byRange.map(({ factor }) => factor * options.r),
        eta: byRange.map(({ eta }) => eta),
        lower: byRange.map(({ lower }) => lower ?? null),
        upper: byRange.map(({ upper }) => upper ?? null),
        beta: byRange.map(({ kappa }) => Math.exp(kappa) / duration),
        gain: byRange.map(({ gain }) => gain),
      },
      headings: {
        r: { label: `Range r (${axis.unitName})` },
        eta: { label: 'Bunching (eta)' },
        lower: { label: `Lower ${level} limit` },
        upper: { label: `Upper ${level} limit` },
        beta: { label: `Beta (per ${unitOf(axis)})` },
        gain: { label: 'Log-likelihood gained over independence' },
      },
    },
  ]
  if (profiles.length === 1) return blocks
  const comparison: Block = {
    id: 'profile-by-range',
    kind: 'curve',
    placement: 'detail',
    title: 'Profile likelihood at other ranges',
    caption: 'Each curve is relative to its own maximum. Bunching at one range may not show at another.',
    columns: {
      x: byRange.flatMap(({ curve }) => curve.eta),
      mean: byRange.flatMap(({ curve }) => curve.logLikelihood),
      series: byRange.flatMap(({ curve, factor }) =>
        curve.eta.map(() => `r = ${describeDuration(axis, factor * options.r)}`),
      ),
    },
    axes: LIKELIHOOD_AXES,
    guides,
  }
  return [...blocks, comparison]
}

export function monteCarloBlocks({ axis, duration }: Problem, { path, curve }: MonteCarloFit): Block[] {
  const steps: Block = {
    id: 'em-steps',
    kind: 'table',
    placement: 'detail',
    title: 'Steps of Monte Carlo EM',
    caption: 'From independent events to the estimate. Each step rests on fresh simulations.',
    columns: {
      step: path.map((_, step) => step),
      stage: path.map(({ stage }) => stage),
      beta: path.map(({ kappa }) => Math.exp(kappa) / duration),
      eta: path.map(({ eta }) => eta),
    },
    headings: {
      step: { label: 'Step', format: 'integer' },
      stage: { label: 'Stage' },
      beta: { label: `Beta (per ${unitOf(axis)})` },
      eta: { label: 'Bunching (eta)' },
    },
  }
  const likelihood: Block = {
    id: 'relative-likelihood',
    kind: 'curve',
    placement: 'detail',
    title: 'Monte Carlo relative likelihood',
    caption: 'Drawn only as far from the estimate as the simulations can be trusted.',
    legend: 'Relative likelihood',
    columns: { x: curve.eta, mean: curve.logLikelihood },
    axes: LIKELIHOOD_AXES,
  }
  return curve.eta.length > 1 ? [steps, likelihood] : [steps]
}

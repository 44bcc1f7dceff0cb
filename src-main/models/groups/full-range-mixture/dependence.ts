/** How strongly the model ties groups together, before and after the data (Ascolani et al., sections 3 and 4). */
import type { Block } from '../../../contract/result.ts'
import { formatLevel, formatNumber } from '../../../contract/wording.ts'
import { type Draws, summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import type { Conclusions } from '../../model.ts'
import type { PriorValues } from '../partition/prior.ts'
import { correlationOf, tieChance } from '../partition/prior-summaries.ts'
import { drawnCorrelations } from './association.ts'
import { pairsOf } from './correlated-centres.ts'
import type { PreparedDensities } from './prepare.ts'
import { pairName } from './sampler.ts'
import { indicatorCorrelation } from './set-correlation.ts'

const MAX_DRAWS = 2000

interface Measure {
  name: string
  label: string
  pair: [number, number]
  /** From beta, gamma/beta and rho. */
  of(tie: number, ratio: number, rho: number): number
}

function measuresOf({ names, kernel, law, settings, scale }: PreparedDensities): Measure[] {
  const { below = scale.origin } = settings
  const threshold = (d: number): number => (below - scale.origin) / scale.unit - law.centres[d]
  const byPair = pairsOf(names.length).flatMap((pair): Measure[] => {
    const both = `${names[pair[0]]} and ${names[pair[1]]}`
    const onSets = indicatorCorrelation(kernel, [threshold(pair[0]), threshold(pair[1])])
    return [
      {
        name: pairName('correlation', names, pair),
        label: `Correlation of the standardised centres of one row each from ${both} (gamma × rho)`,
        pair,
        of: (tie, ratio, rho) => tie * ratio * rho,
      },
      {
        name: pairName('setCorrelation', names, pair),
        label: `Correlation of the shares of ${both} in clusters centred below ${formatNumber(below)}`,
        pair,
        of: (_, ratio, rho) => ratio * onSets(rho),
      },
    ]
  })
  return [
    {
      name: 'beta',
      label: 'Chance that two rows of one group are in one cluster (beta)',
      pair: [0, 1],
      of: (tie) => tie,
    },
    {
      name: 'gamma',
      label: 'Chance that rows of two groups are in paired clusters (gamma)',
      pair: [0, 1],
      of: (tie, ratio) => tie * ratio,
    },
    ...byPair,
  ]
}

export function dependence(
  prepared: PreparedDensities,
  draws: Draws,
  before: PriorValues[],
  after: PriorValues[],
  priorRho: Float64Array,
): Partial<Conclusions> {
  const { process } = prepared.mixture.prior
  const { level } = prepared.settings
  const [prior, posterior] = [before, after].map((all) =>
    evenlySpaced([...all.keys()], MAX_DRAWS).map((draw) => ({
      draw,
      tie: tieChance(process, all[draw]),
      ratio: correlationOf(process, all[draw]),
    })),
  )
  const lines = measuresOf(prepared).map((measure) => {
    const over = (some: typeof prior, rho: Float64Array): number[] =>
      some.map(({ draw, tie, ratio }) => measure.of(tie, ratio, rho[draw]))
    const { mean, lower, upper } = summarise(over(posterior, drawnCorrelations(prepared, draws, measure.pair)), level)
    return {
      name: measure.name,
      estimate: { mean, lower, upper, label: measure.label },
      prior: summarise(over(prior, priorRho), level),
    }
  })
  const limit = formatLevel(level)
  const table: Block = {
    id: 'dependence',
    title: 'Dependence that the parameters imply',
    kind: 'table',
    columns: {
      measure: lines.map(({ estimate }) => estimate.label),
      mean: lines.map(({ estimate }) => estimate.mean),
      lower: lines.map(({ estimate }) => estimate.lower),
      upper: lines.map(({ estimate }) => estimate.upper),
      priorMean: lines.map((line) => line.prior.mean),
      priorLower: lines.map((line) => line.prior.lower),
      priorUpper: lines.map((line) => line.prior.upper),
    },
    headings: {
      measure: { label: 'Measure' },
      mean: { label: 'Posterior mean' },
      lower: { label: `Lower ${limit}` },
      upper: { label: `Upper ${limit}` },
      priorMean: { label: 'Prior mean' },
      priorLower: { label: `Prior lower ${limit}` },
      priorUpper: { label: `Prior upper ${limit}` },
    },
    caption: 'What theta, z and rho imply for a fresh set of distributions, such as those of another month.',
    placement: 'detail',
  }
  const named = prepared.names.length === 2 ? lines : lines.slice(0, 2)
  return { estimates: Object.fromEntries(named.map(({ name, estimate }) => [name, estimate])), blocks: [table] }
}

/** The correlations between cluster centres, before and after the data. */
import type { Block } from '../../../contract/result.ts'
import { formatCount, formatProbability } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { mean, shareOf } from '../../../numerics/statistics.ts'
import { intervalWords } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { PRIOR_DRAWS, priorAndPosterior, twoDecimals } from '../partition/blocks.ts'
import { isLearned } from '../partition/prior.ts'
import { type CentreLaw, CorrelatedCentres, pairsOf } from './correlated-centres.ts'
import type { PreparedFullRange } from './prepare.ts'
import { pairName } from './sampler.ts'

const SURE = 0.95
const MAX_PAIRS_DRAWN = 6
const MAX_PAIRS_DESCRIBED = 3

/** Every entry of R has the same prior, so the entries of a chain with no data are pooled. */
export function priorCorrelations(law: CentreLaw, rng: Rng): Float64Array {
  if (!isLearned(law.rho)) return new Float64Array(PRIOR_DRAWS).fill(law.rho)
  const size = law.centres.length
  const centres = new CorrelatedCentres(law, () => 1, new Float64Array(size * size), rng)
  const pairs = pairsOf(size)
  return new Float64Array(PRIOR_DRAWS).map((_, draw) => {
    const [one, two] = pairs[draw % pairs.length]
    if (draw % Math.ceil(pairs.length / 3) === 0) centres.update([], rng)
    return centres.matrix[one * size + two]
  })
}

export function drawnCorrelations(
  { law, names }: PreparedFullRange,
  draws: Draws,
  pair: [number, number],
): Float64Array {
  return isLearned(law.rho) ? draws.column(pairName('rho', names, pair)) : new Float64Array(draws.count).fill(law.rho)
}

function matrixBlock(names: string[], meanOf: (one: number, two: number) => number): Block {
  const cells = names.flatMap((_, one) => names.map((_, two) => [one, two]))
  return {
    id: 'correlations',
    title: 'Correlations of the cluster centres',
    kind: 'heatmap',
    columns: {
      x: cells.map(([, two]) => names[two]),
      y: cells.map(([one]) => names[one]),
      value: cells.map(([one, two]) => (one === two ? null : meanOf(Math.min(one, two), Math.max(one, two)))),
    },
    axes: { x: { label: '' }, y: { label: '' }, value: { label: 'Mean correlation (rho)' } },
    caption:
      'Positive where clusters lie on the same side of both prior centres, and negative where they lie on opposite sides.',
    placement: 'detail',
  }
}

export function association(prepared: PreparedFullRange, draws: Draws, prior: Float64Array): Partial<Conclusions> {
  const { names, law, settings, task } = prepared
  const { rho } = law
  if (!isLearned(rho))
    return {
      findings:
        task === 'densities' ? [`The correlation between the centres of paired clusters is fixed at ${rho}.`] : [],
    }
  const isSignFree = settings.association === 'unknown'
  const pairs = pairsOf(names.length).map((pair) => {
    const posterior = drawnCorrelations(prepared, draws, pair)
    const [first, second] = pair.map((d) => names[d])
    return { pair, posterior, first, second, negative: shareOf(posterior, (value) => value < 0) }
  })
  const sentence = ({ pair, first, second, negative }: (typeof pairs)[number]): string => {
    const estimate = draws.estimate(pairName('rho', names, pair), settings.level)
    const both = `"${first}" and "${second}"`
    const size = `the correlation of their cluster centres is ${twoDecimals(estimate.mean)} ${intervalWords(estimate, settings.level, twoDecimals)}`
    if (!isSignFree) return `Taking the association of ${both} to be ${settings.association}, ${size}.`
    if (negative >= SURE)
      return `${both} move in opposite directions from their prior centres, with probability ${formatProbability(negative)}: ${size}.`
    if (negative <= 1 - SURE)
      return `${both} move in the same direction from their prior centres, with probability ${formatProbability(1 - negative)}: ${size}.`
    return `The data do not settle whether ${both} move together or oppositely: ${size}, and is negative with probability ${formatProbability(negative)}.`
  }
  const strongest = pairs.toSorted((a, b) => Math.abs(mean(b.posterior)) - Math.abs(mean(a.posterior)))
  const findings = strongest.slice(0, MAX_PAIRS_DESCRIBED).map(sentence)
  if (pairs.length > MAX_PAIRS_DESCRIBED)
    findings.push(`The other ${formatCount(pairs.length - MAX_PAIRS_DESCRIBED)} pairs have weaker correlations.`)

  const figures = pairs.slice(0, MAX_PAIRS_DRAWN).map(({ pair, posterior, first, second }) =>
    priorAndPosterior(
      {
        id: names.length === 2 ? 'rho' : `rho-${pair[0] + 1}-${pair[1] + 1}`,
        title: `Association of ${first} and ${second}`,
        caption:
          'Below 0, a cluster that is above the prior centre in one tends to be below it in the other. With few clusters it stays near its prior.',
        placement: task === 'densities' && names.length === 2 ? 'main' : 'detail',
      },
      { label: 'Correlation of cluster centres (rho)' },
      rho,
      { prior, posterior },
    ),
  )
  const chances = (isSignFree ? pairs : []).map(({ pair, first, second, negative }) => [
    pairName('rhoNegative', names, pair),
    { mean: negative, label: `Probability that ${first} and ${second} move oppositely`, format: 'probability' },
  ])
  const meanOf = (one: number, two: number): number => mean(drawnCorrelations(prepared, draws, [one, two]))
  return {
    findings: task === 'densities' ? findings : [],
    estimates: Object.fromEntries(chances),
    blocks: [...(names.length > 2 ? [matrixBlock(names, meanOf)] : []), ...figures],
  }
}

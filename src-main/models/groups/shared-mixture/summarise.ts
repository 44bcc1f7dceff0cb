import type { Block, Estimate } from '../../../contract/result.ts'
import { formatLevel, formatPercent, formatProbability, listOf } from '../../../contract/wording.ts'
import { type Draws, summarise as summaryOf } from '../../../inference/draws.ts'
import { extent, mean, shareOf, sum } from '../../../numerics/statistics.ts'
import { intervalWords } from '../../estimates.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { densityBlocks } from '../density-blocks.ts'
import type { BestPartition } from '../partition/best-partition.ts'
import {
  COUNT_CAUTION,
  groupCountBlock,
  groupedPartitionBlocks,
  ownShareBlock,
  PRIOR_DRAWS,
  priorAndPosterior,
  twoDecimals,
} from '../partition/blocks.ts'
import {
  groupDensities,
  type GroupDensities,
  MAX_DESCRIBED,
  partBlocks,
  peakFindings,
} from '../partition/density-report.ts'
import { Partition } from '../partition/partition.ts'
import { logPartitionProbability } from '../partition/partition-probability.ts'
import { bestPartitionOf, drawnPriorValues, estimatesOf, logOrdinatesOf } from '../partition/posterior.ts'
import { isLearned, type PriorValues } from '../partition/prior.ts'
import { correlationOf, drawPriorValues, meanClusters } from '../partition/prior-summaries.ts'
import type { PreparedShared } from './prepare.ts'
import { reported, SHARED_COUNT } from './sampler.ts'

const LIKELY = 0.9
/** Enough for a mean. */
const FEW_PRIOR_DRAWS = 2000

function oneDecimal(value: number): string {
  return value.toFixed(1)
}

function sharing(
  { data, settings }: PreparedShared,
  draws: Draws,
  estimates: Record<string, Estimate>,
): Partial<Conclusions> {
  const { name, levels } = data.groups
  const chance = shareOf(draws.column(SHARED_COUNT.name), (count) => count > 0)
  const subject = `the groups of "${name}"`
  const odds = `the probability that at least one is shared is ${formatProbability(chance)}`
  let verdict = `The data do not settle whether ${subject} have a cluster in common: ${odds}.`
  if (chance >= LIKELY) {
    const count = `${oneDecimal(estimates.shared.mean)} ${intervalWords(estimates.shared, settings.level)}`
    const who = `${levels.length === 2 ? 'The' : 'Some'} groups of "${name}"`
    verdict = `${who} probably have a cluster in common: ${odds}, and the expected number is ${count}.`
  }
  if (chance <= 1 - LIKELY) verdict = `It is unlikely that ${subject} have a cluster in common: ${odds}.`
  if (settings.z === 1) verdict = `With z fixed at 1, ${subject} are fitted apart and share no cluster.`
  if (settings.z === 0) verdict = `With z fixed at 0, ${subject} are taken to have one distribution.`

  const counts = levels.map((level) => estimates[`clusters[${level}]`])
  const each = counts.map(
    (own, group) => `${oneDecimal(own.mean)} in "${levels[group]}" ${intervalWords(own, settings.level)}`,
  )
  const range = extent(counts.map((own) => own.mean)).map(oneDecimal)
  const numbers = levels.length > MAX_DESCRIBED ? `between ${range.join(' and ')} in each group` : listOf(each)
  return {
    findings: [verdict, `The expected number of clusters is ${numbers}. ${COUNT_CAUTION}`],
    estimates: {
      anyShared: { mean: chance, label: 'Probability of at least one shared cluster', format: 'probability' },
    },
  }
}

function dependence(
  { mixture, settings }: PreparedShared,
  draws: Draws,
  before: PriorValues[],
  after: PriorValues[],
): Partial<Conclusions> {
  const { process, level } = settings
  const label = 'Correlation between the distributions of two groups'
  const [prior, posterior] = [before, after].map((all) =>
    Float64Array.from(all, (values) => correlationOf(process, values)),
  )
  const [least, most] = extent(posterior)
  if (least === most) return { estimates: { correlation: { mean: least, label } } }
  const correlation = { ...draws.estimateOf(posterior, level), label }
  const { mean, lower, upper } = summaryOf(prior, level)
  const caption =
    'At 1 the groups have one distribution, and at 0 they say nothing about each other. With few clusters it stays near its prior.'
  return {
    findings: [
      `The correlation between the groups' distributions is ${twoDecimals(correlation.mean)} ${intervalWords(correlation, level, twoDecimals)}, against ${twoDecimals(mean)} before the data.`,
    ],
    estimates: { correlation, priorCorrelation: { mean, lower, upper, label: 'The same correlation before the data' } },
    blocks: [
      priorAndPosterior(
        { id: 'correlation', title: 'How alike the groups are', caption, placement: 'detail' },
        { label },
        [0, 1],
        { prior, posterior },
      ),
      ...(isLearned(mixture.prior.ownShare) ? [ownShareBlock(before, after)] : []),
    ],
  }
}

function groupTable(
  { data, mixture, settings }: PreparedShared,
  estimates: Record<string, Estimate>,
  { ownAreas }: GroupDensities,
  before: PriorValues[],
): Block {
  const { name, levels } = data.groups
  const sizes = [...mixture.rows.groupSizes]
  const some = before.slice(0, FEW_PRIOR_DRAWS)
  const limit = formatLevel(settings.level)
  return {
    id: 'groups',
    title: 'Each group',
    kind: 'table',
    columns: {
      group: levels,
      rows: sizes,
      clusters: levels.map((level) => estimates[`clusters[${level}]`].mean),
      priorClusters: sizes.map((size) => mean(some.map((values) => meanClusters(values, size)))),
      own: ownAreas.map((area) => area.mean),
      ownLower: ownAreas.map(({ lower }) => lower),
      ownUpper: ownAreas.map(({ upper }) => upper),
    },
    headings: {
      group: { label: name },
      rows: { label: 'Rows', format: 'integer' },
      clusters: { label: 'Clusters' },
      priorClusters: { label: 'Clusters before the data' },
      own: { label: 'Own part', format: 'percent' },
      ownLower: { label: `Lower ${limit}`, format: 'percent' },
      ownUpper: { label: `Upper ${limit}`, format: 'percent' },
    },
    caption: "The own part is the share of a group's distribution that lies in clusters closed to the other groups.",
    placement: levels.length > MAX_DESCRIBED ? 'main' : 'detail',
  }
}

function ownPartFindings({ data, settings }: PreparedShared, { ownAreas }: GroupDensities): string[] {
  const { levels } = data.groups
  if (settings.z === 0 || settings.z === 1) return []
  const largest = [...levels.keys()].sort((a, b) => ownAreas[b].mean - ownAreas[a].mean).slice(0, MAX_DESCRIBED)
  const shares = largest.map(
    (group) =>
      `${formatPercent(ownAreas[group].mean)} for "${levels[group]}" ${intervalWords(ownAreas[group], settings.level, formatPercent)}`,
  )
  const rest = levels.length > MAX_DESCRIBED ? `; the other groups have lower estimates` : ''
  return [`The share of a group's distribution that is its own is ${listOf(shares)}${rest}.`]
}

/** Proposition 2 covers two groups. */
function partitionEstimates(
  { mixture }: PreparedShared,
  best: BestPartition,
  after: PriorValues[],
): Record<string, Estimate> {
  const { rows, prior } = mixture
  if (rows.groupSizes.length !== 2) return {}
  const middle = (name: keyof PriorValues): number => mean(after.map((values) => values[name]))
  const values = { mass: middle('mass'), ownShare: middle('ownShare'), index: middle('index') }
  const logChance = logPartitionProbability(prior.process, values, new Partition(rows, best.labels).clusters)
  const label = 'Log prior probability of the best partition, at the estimated parameters'
  return Number.isFinite(logChance) ? { partitionLogPrior: { mean: logChance, label } } : {}
}

export function summarise(prepared: PreparedShared, { draws, rng }: Evidence<never>): Conclusions {
  if (!draws) throw new Error('shared-mixture needs draws.')
  const { data, mixture, scale, settings } = prepared
  const estimates = estimatesOf(draws, reported(prepared), settings.level)
  const curves = groupDensities(prepared, draws.snapshots, rng)
  const before = Array.from({ length: PRIOR_DRAWS }, () => drawPriorValues(mixture.prior, rng))
  const after = drawnPriorValues(mixture, draws, 'c')
  const best = bestPartitionOf(mixture, draws, settings.separation)
  const logOrdinates = logOrdinatesOf(mixture, draws, scale.unit)
  const peaks = peakFindings(data, curves)
  const leadsWithPeaks = settings.focus === 'distributions' && peaks.length > 0
  return combine([
    { findings: leadsWithPeaks ? [peaks.join(' ')] : [] },
    sharing(prepared, draws, estimates),
    {
      findings: [...(leadsWithPeaks ? [] : peaks), ...ownPartFindings(prepared, curves)],
      estimates,
      blocks: [
        ...densityBlocks(data, curves.grid, curves.densities),
        groupCountBlock(data, draws, SHARED_COUNT, 'main'),
        groupTable(prepared, estimates, curves, before),
        ...partBlocks(data, curves),
      ],
    },
    dependence(prepared, draws, before, after),
    {
      estimates: {
        lpml: { mean: sum(logOrdinates), label: `Log pseudo-marginal likelihood, in the units of ${data.name}` },
        ...partitionEstimates(prepared, best, after),
      },
      blocks: groupedPartitionBlocks(data, best, logOrdinates),
    },
  ])
}

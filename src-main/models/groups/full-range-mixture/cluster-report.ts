/** The clusters of rows: sizes, means, scatter plots, filled blanks, and agreement with known classes. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block } from '../../../contract/result.ts'
import { countOf, formatCount, formatPercent, listOfNames } from '../../../contract/wording.ts'
import { type Draws, summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { mean } from '../../../numerics/statistics.ts'
import { intervalWords } from '../../estimates.ts'
import { combine, type Conclusions } from '../../model.ts'
import type { BestPartition } from '../partition/best-partition.ts'
import { countBlock, membershipBlock, togetherBlock, twoDecimals } from '../partition/blocks.ts'
import { scaleOf } from '../partition/density-problem.ts'
import { bestPartitionOf } from '../partition/posterior.ts'
import { CLUSTER_COUNT } from '../partition/sampler.ts'
import { labelsIn } from '../partition/snapshots.ts'
import { type Columns, observed } from './columns.ts'
import { pairsOf } from './correlated-centres.ts'
import { type Imputation, imputationBlock, impute } from './imputation.ts'
import type { PreparedClusters } from './prepare.ts'

/** As many as have colours that can be told apart. */
const MAX_NAMED = 7
const MAX_DESCRIBED = 4
const MAX_SCATTERS = 15
const MAIN_SCATTERS = 2
const MAX_DOTS = 3000
const MAX_RAND_DRAWS = 1000
/** In standard deviations of the column. */
const NOTABLE = 0.5
const DOUBTFUL = 0.8
/** Rows of one best cluster that are together less often than this come from several drawn clusters. */
const LOOSE = 0.5

/** A cluster's observed mean in each column, as recorded and in standard deviations. Null where it has only blanks. */
type Profile = ({ mean: number; score: number } | null)[]

function profilesOf({ values }: Columns, { labels, sizes }: BestPartition): Profile[] {
  const scales = values.map((column) => scaleOf(observed(column)))
  return Array.from(sizes, (_, label) =>
    values.map((column, d) => {
      const own = observed(column.filter((_, row) => labels[row] === label))
      return own.length === 0 ? null : { mean: mean(own), score: (mean(own) - scales[d].origin) / scales[d].unit }
    }),
  )
}

function clusterName(label: number): string {
  return label < MAX_NAMED ? `Cluster ${label + 1}` : 'Smaller clusters'
}

function profileBlocks({ names }: Columns, { sizes }: BestPartition, profiles: Profile[]): Block[] {
  const bars = profiles
    .slice(0, MAX_NAMED)
    .flatMap((profile, label) => profile.flatMap((entry, d) => (entry ? { label, d, ...entry } : [])))
  return [
    {
      id: 'profiles',
      title: 'What sets each cluster apart',
      kind: 'bars',
      columns: {
        series: bars.map(({ label }) => clusterName(label)),
        x: bars.map(({ d }) => names[d]),
        value: bars.map(({ score }) => score),
      },
      axes: { x: { label: 'Column' }, y: { label: 'Standard deviations from the overall mean' } },
      caption: `The mean of each cluster's recorded values.${sizes.length > MAX_NAMED ? ` The largest ${MAX_NAMED} clusters are shown.` : ''}`,
    },
    {
      id: 'clusters',
      title: 'Sizes and means of the clusters',
      kind: 'table',
      columns: {
        cluster: profiles.map((_, label) => label + 1),
        rows: [...sizes],
        ...Object.fromEntries(
          names.map((_, d) => [`mean${d + 1}`, profiles.map((profile) => profile[d]?.mean ?? null)]),
        ),
      },
      headings: {
        cluster: { label: 'Cluster', format: 'integer' },
        rows: { label: 'Rows', format: 'integer' },
        ...Object.fromEntries(names.map((name, d) => [`mean${d + 1}`, { label: `Mean ${name}` }])),
      },
    },
  ]
}

/** The pairs of columns that differ most between clusters come first. */
function scatterBlocks(
  { names, values, rows }: Columns,
  { labels, sizes }: BestPartition,
  profiles: Profile[],
  filled: Imputation[],
): Block[] {
  const complete = values.map((column) => column.slice())
  for (const { row, d, median } of filled) complete[d][row] = median
  const between = names.map((_, d) =>
    profiles.reduce((total, profile, label) => total + sizes[label] * (profile[d]?.score ?? 0) ** 2, 0),
  )
  const pairs = pairsOf(names.length).sort(([a, b], [c, d]) => between[c] + between[d] - between[a] - between[b])
  const shown = evenlySpaced([...rows.keys()], MAX_DOTS).sort((a, b) => labels[a] - labels[b])
  const sampled = shown.length < rows.length ? ` ${formatCount(shown.length)} evenly spaced rows are shown.` : ''
  return pairs.slice(0, MAX_SCATTERS).map(([across, up], rank) => {
    const hasBlanks = filled.some(({ d }) => d === across || d === up)
    return {
      id: `scatter-${across + 1}-${up + 1}`,
      title: `${names[up]} against ${names[across]}`,
      kind: 'curve',
      shape: 'dots',
      rowLevel: true,
      columns: {
        series: shown.map((row) => clusterName(labels[row])),
        x: shown.map((row) => complete[across][row]),
        mean: shown.map((row) => complete[up][row]),
        row: shown.map((row) => rows[row]),
      },
      axes: { x: { label: names[across] }, y: { label: names[up], zero: false } },
      caption: `Each dot is a row.${hasBlanks ? ' A blank is drawn at its median estimate.' : ''}${sampled}`,
      placement: rank < MAIN_SCATTERS ? 'main' : 'detail',
    }
  })
}

function clusterFindings({ names, rows }: Columns, { sizes, certainty }: BestPartition, profiles: Profile[]): string[] {
  if (sizes.length === 1) return ['The best partition keeps all the rows in one cluster.']
  const described = profiles.slice(0, MAX_DESCRIBED).map((profile, label) => {
    const traits = (['high', 'low'] as const).flatMap((word, side) => {
      const notable = names.filter((_, d) => (1 - 2 * side) * (profile[d]?.score ?? 0) >= NOTABLE)
      return notable.length > 0 ? `${word} in ${listOfNames(notable)}` : []
    })
    const character = traits.join(', and ') || 'near the overall mean in every column'
    return `${clusterName(label)} (${countOf(sizes[label], 'row')}, ${formatPercent(sizes[label] / rows.length)}) is on average ${character}.`
  })
  const doubtful = certainty.filter((chance) => chance < DOUBTFUL).length
  const doubt = doubtful === 0 ? 'No row is' : `${countOf(doubtful, 'row is', 'rows are')}`
  return [
    `The best partition has ${sizes.length} clusters. ${doubt} placed with less than ${formatPercent(DOUBTFUL)} certainty.`,
    ...described,
  ]
}

/** The share of pairs of rows that two partitions both join or both part (Rand 1971). Rows of class -1 do not count. */
export function randIndex(labels: ArrayLike<number>, classes: Int32Array): number {
  const [byLabel, byClass, byBoth] = [0, 1, 2].map(() => new Map<number, number>())
  const pairsWithEarlier = (counts: Map<number, number>, key: number): number => {
    const earlier = counts.get(key) ?? 0
    counts.set(key, earlier + 1)
    return earlier
  }
  let known = 0
  let disagreements = 0
  classes.forEach((own, row) => {
    if (own < 0) return
    known++
    disagreements += pairsWithEarlier(byLabel, labels[row]) + pairsWithEarlier(byClass, own)
    disagreements -= 2 * pairsWithEarlier(byBoth, labels[row] * classes.length + own)
  })
  return 1 - disagreements / ((known * (known - 1)) / 2)
}

function overlapNotices({ together }: BestPartition): Notice[] {
  if ((together[0][0] ?? 1) >= LOOSE) return []
  const text =
    'Cluster 1 of the best partition joins clusters that overlap too much for most of their rows to be told apart. To see them separately, raise the option "separation".'
  return [{ level: 'info', text }]
}

function agreement({ columns, settings }: PreparedClusters, draws: Draws, best: BestPartition): Partial<Conclusions> {
  if (!columns.classes) return {}
  const { name, codes } = columns.classes
  const indices = evenlySpaced(draws.snapshots, MAX_RAND_DRAWS).map((packed) =>
    randIndex(labelsIn(packed, codes.length), codes),
  )
  const { mean, sd, lower, upper } = summarise(indices, settings.level)
  const rand = { mean, sd, lower, upper, label: `Rand index against ${name}` }
  const bestRand = { mean: randIndex(best.labels, codes), label: 'Rand index of the best partition' }
  return {
    estimates: { rand, bestRand },
    findings: [
      `The best partition agrees with "${name}", which the fit did not use, on ${formatPercent(bestRand.mean)} of pairs of rows. Over all likely partitions this Rand index is ${twoDecimals(mean)} ${intervalWords(rand, settings.level, twoDecimals)}.`,
    ],
  }
}

export function clusterReport(prepared: PreparedClusters, draws: Draws, rng: Rng): Conclusions {
  const { columns, mixture, settings } = prepared
  const best = bestPartitionOf(mixture, draws, settings.separation)
  const profiles = profilesOf(columns, best)
  const filled = impute(prepared, draws.snapshots, rng)
  const count = draws.estimate(CLUSTER_COUNT.name, settings.level)
  const gappyRows = new Set(filled.map(({ row }) => row)).size
  const blanks = `Estimated ${countOf(filled.length, 'blank entry', 'blank entries')} in ${countOf(gappyRows, 'row')}; such rows were clustered on the values that they have.`
  return combine([
    {
      findings: [
        ...clusterFindings(columns, best, profiles),
        `Over all likely partitions there are ${count.mean.toFixed(1)} clusters ${intervalWords(count, settings.level)}. That number depends on the grain and the prior, and need not count real kinds.`,
        ...(filled.length > 0 ? [blanks] : []),
      ],
      blocks: [
        ...scatterBlocks(columns, best, profiles, filled),
        ...profileBlocks(columns, best, profiles),
        membershipBlock(columns.rows, best, {}),
        ...(filled.length > 0 ? [imputationBlock(prepared, filled)] : []),
        countBlock(draws, [CLUSTER_COUNT], 'detail'),
        togetherBlock(best),
      ],
      notices: overlapNotices(best),
    },
    agreement(prepared, draws, best),
  ])
}

/** The figures and tables that the mixtures have in common. */
import type { Axis, Block } from '../../../contract/result.ts'
import type { Draws } from '../../../inference/draws.ts'
import { extent, mean, shareOf } from '../../../numerics/statistics.ts'
import type { GroupedValues } from '../grouped-values.ts'
import type { BestPartition } from './best-partition.ts'
import { watchedGroupCounts } from './density-problem.ts'
import { MAX_DESCRIBED } from './density-report.ts'
import type { PriorValues } from './prior.ts'
import { CLUSTER_COUNT, type Watched } from './sampler.ts'

const BINS = 20
/** Enough for a smooth histogram. */
export const PRIOR_DRAWS = 10_000

export const COUNT_CAUTION = 'The number of clusters depends on the prior far more than the fitted distributions do.'

export function twoDecimals(value: number): string {
  return value.toFixed(2).replace('-0.00', '0.00')
}

type Heading = Pick<Block, 'id' | 'title' | 'caption' | 'placement'>

/** Histograms of a bounded quantity before and after the data. */
export function priorAndPosterior(
  heading: Heading,
  x: Axis,
  [from, to]: [number, number],
  values: { prior: ArrayLike<number>; posterior: ArrayLike<number> },
): Block {
  const width = (to - from) / BINS
  const densityOf = (drawn: ArrayLike<number>): number[] => {
    const bins = new Array<number>(BINS).fill(0)
    for (let i = 0; i < drawn.length; i++) bins[Math.min(BINS - 1, Math.floor((drawn[i] - from) / width))]++
    return bins.map((count) => count / (drawn.length * width))
  }
  const starts = Array.from({ length: 2 * BINS }, (_, i) => from + (i % BINS) * width)
  return {
    ...heading,
    kind: 'curve',
    columns: {
      series: starts.map((_, i) => (i < BINS ? 'Posterior' : 'Prior')),
      x: starts,
      xEnd: starts.map((start) => start + width),
      mean: [...densityOf(values.posterior), ...densityOf(values.prior)],
    },
    axes: { x, y: { label: 'Density' } },
  }
}

export function ownShareBlock(prior: PriorValues[], posterior: PriorValues[]): Block {
  const caption = 'At 0 the groups have the same clusters, and at 1 they share none.'
  return priorAndPosterior(
    { id: 'z', title: 'Independence of the groups', caption, placement: 'detail' },
    { label: 'Independence of the groups (z)' },
    [0, 1],
    { prior: prior.map(({ ownShare }) => ownShare), posterior: posterior.map(({ ownShare }) => ownShare) },
  )
}

/** The posterior of each count. Numbers beyond which less than half a percent lies are gathered into the end bars. */
export function countBlock(draws: Draws, counts: Watched[], placement: Block['placement']): Block {
  const columns = counts.map(({ name }) => draws.column(name).sort())
  const margin = Math.floor(0.005 * draws.count)
  const [least, most] = extent(columns.flatMap((column) => [column[margin], column[column.length - 1 - margin]]))
  const step = Math.ceil((most - least + 1) / BINS)
  const starts = Array.from({ length: Math.floor((most - least) / step) + 1 }, (_, i) => least + i * step)
  const [lowest, highest] = extent(columns.flatMap((column) => [column[0], column[column.length - 1]]))
  const bars = starts.map((start, i) => {
    const [from, to] = [i === 0 ? lowest : start, i === starts.length - 1 ? highest : start + step - 1]
    const name = from === to ? String(from) : i === starts.length - 1 ? `${from}+` : `${from}–${to}`
    return { from, to, name }
  })
  return {
    id: 'cluster-counts',
    title: 'Number of clusters',
    kind: 'bars',
    columns: {
      series: counts.flatMap(({ label }) => bars.map(() => label)),
      x: counts.flatMap(() => bars.map(({ name }) => name)),
      value: columns.flatMap((column) =>
        bars.map(({ from, to }) => shareOf(column, (count) => count >= from && count <= to)),
      ),
    },
    axes: { x: { label: 'Number of clusters' }, y: { label: 'Probability', format: 'percent' } },
    caption: COUNT_CAUTION,
    placement,
  }
}

/** With the count of each group, or of them all where they are many. */
export function groupCountBlock(
  data: GroupedValues,
  draws: Draws,
  shared: Watched,
  placement: Block['placement'],
): Block {
  const counts = data.groups.levels.length > MAX_DESCRIBED ? [CLUSTER_COUNT] : watchedGroupCounts(data)
  return countBlock(draws, [...counts, shared], placement)
}

export function togetherBlock({ together, sizes }: BestPartition): Block {
  const shown = [...together.keys()]
  const cells = shown.flatMap((one) => shown.map((two) => [one, two]))
  return {
    id: 'together',
    title: 'How distinct the clusters are',
    kind: 'heatmap',
    columns: {
      x: cells.map(([, two]) => String(two + 1)),
      y: cells.map(([one]) => String(one + 1)),
      value: cells.map(([one, two]) => together[one][two]),
    },
    axes: {
      x: { label: 'Cluster' },
      y: { label: 'Cluster' },
      value: { label: 'Probability of being together', format: 'probability' },
    },
    caption:
      'The chance that two rows, one from each cluster of the best partition, belong together. Distinct clusters are high on the diagonal and low off it.' +
      (sizes.length > shown.length ? ` The largest ${shown.length} are shown.` : ''),
    placement: 'detail',
  }
}

/** `more` holds further columns by row, each with its heading. */
export function membershipBlock(
  rows: Int32Array,
  best: BestPartition,
  more: Record<string, [string, (string | number)[]]>,
): Block {
  const further = Object.entries(more)
  return {
    id: 'membership',
    title: 'Cluster of each row',
    kind: 'table',
    columns: {
      row: [...rows],
      cluster: Array.from(best.labels, (label) => label + 1),
      certainty: [...best.certainty],
      ...Object.fromEntries(further.map(([name, [, cells]]) => [name, cells])),
    },
    headings: {
      row: { label: 'Row', format: 'integer' },
      cluster: { label: 'Cluster', format: 'integer' },
      certainty: { label: 'Certainty', format: 'probability' },
      ...Object.fromEntries(further.map(([name, [label]]) => [name, { label }])),
    },
    caption:
      'The best single partition, with its clusters numbered by size. Certainty is how often the row falls with this cluster rather than another.',
    placement: 'detail',
  }
}

/** The best partition of grouped values: what each group has in each cluster, how distinct they are, and each row's. */
export function groupedPartitionBlocks(data: GroupedValues, best: BestPartition, logOrdinates: Float64Array): Block[] {
  const { name, values, groups } = data
  const members = Array.from(best.sizes, () => groups.levels.map((): number[] => []))
  best.labels.forEach((label, row) => members[label][groups.codes[row]].push(values[row]))
  const lines = members.flatMap((byGroup, label) => {
    const present = [...byGroup.keys()].filter((group) => byGroup[group].length > 0)
    return present.map((group) => ({ label, group, own: byGroup[group], others: present.length - 1 }))
  })
  const clusters: Block = {
    id: 'clusters',
    title: 'Clusters of the best partition',
    kind: 'table',
    columns: {
      cluster: lines.map(({ label }) => label + 1),
      group: lines.map(({ group }) => groups.levels[group]),
      rows: lines.map(({ own }) => own.length),
      mean: lines.map(({ own }) => mean(own)),
      otherGroups: lines.map(({ others }) => others),
    },
    headings: {
      cluster: { label: 'Cluster', format: 'integer' },
      group: { label: groups.name },
      rows: { label: 'Rows', format: 'integer' },
      mean: { label: `Mean ${name}` },
      otherGroups: { label: 'Other groups in it', format: 'integer' },
    },
    caption:
      'One partition that stands for them all. It leaves out small and doubtful clusters, so it often has fewer than the average.',
    placement: 'detail',
  }
  const membership = membershipBlock(data.rows, best, {
    group: [groups.name, Array.from(groups.codes, (code) => groups.levels[code])],
    value: [name, [...values]],
    logCpo: ['Log density given the other rows', [...logOrdinates]],
  })
  return [clusters, togetherBlock(best), membership]
}

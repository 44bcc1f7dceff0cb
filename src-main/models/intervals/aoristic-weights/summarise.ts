/** The figures and sentences of a table of weights. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block } from '../../../contract/result.ts'
import { countOf, formatCount, formatNumber, formatPercent, listOf } from '../../../contract/wording.ts'
import { extent, sum } from '../../../numerics/statistics.ts'
import type { Conclusions } from '../../model.ts'
import { binAt, type Bins, cyclicBins, edgeColumns, foldIntoDay, weekColumns } from '../bins.ts'
import type { PreparedWeights } from './prepare.ts'

const MAX_GROUPS = 20

type Series = [name: string, values: Float64Array]

function measureOf({ blocks }: PreparedWeights): string {
  return blocks?.weighted === false ? 'Records that touch the block' : 'Aoristic weight (events)'
}

function seriesColumns(bins: Bins, series: Series[]): Block['columns'] {
  const { x, xEnd } = edgeColumns(bins)
  return {
    series: series.flatMap(([name]) => x.map(() => name)),
    x: series.flatMap(() => x),
    xEnd: series.flatMap(() => xEnd),
    mean: series.flatMap(([, values]) => Array.from(values)),
  }
}

/** Counts of the records placed a given fraction of the way through their intervals. */
function histogram({ bins, spans, records, blocks }: PreparedWeights, fraction: number): Float64Array {
  const counts = new Float64Array(bins.count)
  for (const record of records) {
    const from = spans.from[record]
    const to = spans.to[record]
    const place = bins.locate((1 - fraction) * from + fraction * to)
    if (blocks && (place < 0 || place > bins.locate(blocks.end))) continue
    // A range of years or days that runs up to an edge ends in the block before it.
    counts[binAt(bins, blocks && fraction === 1 && from < to ? Math.max(0, Math.ceil(place) - 1) : place)]++
  }
  return counts
}

function comparisonBlock(prepared: PreparedWeights, weights: Float64Array): Block {
  const { bins, blocks } = prepared
  const series: Series[] = [
    [blocks?.weighted === false ? 'Every block touched' : 'Aoristic weights', weights],
    ['Earliest times', histogram(prepared, 0)],
    ['Midpoints', histogram(prepared, 0.5)],
    ['Latest times', histogram(prepared, 1)],
  ]
  return {
    id: 'comparison',
    title: 'Compared with earliest times, midpoints and latest times',
    kind: 'curve',
    shape: 'line',
    columns: seriesColumns(bins, series),
    caption: 'Where the lines differ, the answer depends on which time is taken from each record.',
    axes: { x: bins.axis, y: { label: 'Events' } },
    headings: { series: { label: 'Counted by' }, mean: { label: 'Events' } },
    placement: 'detail',
  }
}

function groupParts(prepared: PreparedWeights): { blocks: Block[]; notices: Notice[] } {
  const { group, records, bins, weigh } = prepared
  if (!group) return { blocks: [], notices: [] }
  const members = new Map<string, number[]>()
  for (const record of records) {
    const level = group.type === 'category' ? group.levels[group.codes[record]] : group.values[record]
    const name = level === undefined || Number.isNaN(level) ? '(no group)' : String(level)
    if (!members.has(name)) members.set(name, [])
    members.get(name)?.push(record)
  }
  const groups = [...members].sort(([, a], [, b]) => b.length - a.length)
  const pooled = groups.length > MAX_GROUPS ? groups.splice(MAX_GROUPS - 1) : []
  if (pooled.length > 0) groups.push(['(other groups)', pooled.flatMap(([, each]) => each)])
  const block: Block = {
    id: 'groups',
    title: `By ${group.name}`,
    kind: 'curve',
    shape: 'line',
    columns: seriesColumns(
      bins,
      groups.map(([name, each]) => [name, weigh(each)]),
    ),
    caption: 'The groups add up to the totals above.',
    axes: { x: bins.axis, y: { label: measureOf(prepared) } },
    headings: { series: { label: group.name }, mean: { label: measureOf(prepared) } },
  }
  const text = `The ${formatCount(pooled.length)} smallest groups of "${group.name}" are shown together.`
  return { blocks: [block], notices: pooled.length > 0 ? [{ level: 'info', text }] : [] }
}

function barsBlock(prepared: PreparedWeights, bins: Bins, weights: Float64Array): Block {
  const { blocks } = prepared
  const label = measureOf(prepared)
  return {
    id: blocks ? 'blocks' : 'day',
    title: blocks ? `Over time, in ${blocks.description}` : 'Weight by hour of the day',
    kind: 'bars',
    columns: { ...edgeColumns(bins), weight: Array.from(weights) },
    channels: { value: 'weight' },
    caption:
      blocks?.weighted === false
        ? 'A record counts 1 in every block that it touches, so vague records count many times.'
        : `Each record is shared among the ${bins.noun}s in which it could have happened.`,
    axes: { x: bins.axis, y: { label } },
    headings: {
      x: { label: 'From', format: bins.axis.format },
      xEnd: { label: 'To', format: bins.axis.format },
      weight: { label },
    },
    legend: label,
  }
}

function weekBlock(weights: Float64Array): Block {
  const label = 'Aoristic weight (events)'
  return {
    id: 'week',
    title: 'Weight by day and hour',
    kind: 'heatmap',
    columns: { ...weekColumns(), weight: Array.from(weights) },
    channels: { x: 'hour', y: 'day', value: 'weight' },
    caption: 'Each cell is the hour that begins at the time shown. The cells add up to the number of records.',
    axes: { x: { label: 'Hour of the day', format: 'hour-of-day' }, y: { label: 'Day' }, value: { label } },
    headings: { day: { label: 'Day' }, hour: { label: 'Hour', format: 'hour-of-day' }, weight: { label } },
  }
}

function heaviestFinding({ blocks, used }: PreparedWeights, bins: Bins, weights: Float64Array): string {
  const [least, most] = extent(weights)
  const noun = blocks ? 'block' : `hour of the ${bins.cycle}`
  const isTop = (weight: number): boolean => weight >= most * (1 - 1e-9)
  if (isTop(least)) return `Every ${noun} has the same weight, ${formatNumber(most)}.`
  const top = Array.from(weights.keys()).filter((bin) => isTop(weights[bin]))
  const names = listOf(
    top.map((bin) => bins.describe(bin, 1)),
    3,
  )
  const lead =
    top.length > 1 ? `The most weight is shared by ${names}, each` : `The ${noun} with the most weight is ${names},`
  if (blocks?.weighted === false) return `${lead} touched by ${formatCount(most)} of the ${countOf(used, 'record')}.`
  return (
    `${lead} with ${formatNumber(most)} of the ${countOf(used, 'event')} (${formatPercent(most / used, 1)}), ` +
    `against an average of ${formatNumber(sum(weights) / bins.count)}.`
  )
}

export function summariseWeights(prepared: PreparedWeights): Conclusions {
  const { bins, records, weigh } = prepared
  const weights = weigh(records)
  const isWeek = bins.cycle === 'week'
  const [barBins, barWeights] = isWeek ? [cyclicBins('day'), foldIntoDay(weights)] : [bins, weights]
  const groups = groupParts(prepared)
  return {
    findings: [
      ...(isWeek ? [heaviestFinding(prepared, bins, weights)] : []),
      heaviestFinding(prepared, barBins, barWeights),
      'These are sums with no margin of error: small differences may be chance, and long intervals flatten real peaks.',
    ],
    estimates: {
      total: { mean: sum(weights), label: 'Total weight' },
      peakWeight: { mean: extent(weights)[1], label: `Weight of the heaviest ${bins.noun}` },
    },
    blocks: [
      ...(isWeek ? [weekBlock(weights)] : []),
      barsBlock(prepared, barBins, barWeights),
      ...groups.blocks,
      comparisonBlock(prepared, weights),
    ],
    notices: groups.notices,
  }
}

/** The curve over its classical bars, and the other figures of shares. */
import type { Block } from '../../../contract/result.ts'
import { WEEKDAYS } from '../../../contract/wall-clock.ts'
import { formatLevel } from '../../../contract/wording.ts'
import { bandColumns, type Summary, summarise } from '../../../inference/draws.ts'
import { sum } from '../../../numerics/statistics.ts'
import { type Bins, edgeColumns, weekColumns } from '../bins.ts'
import type { PreparedCurve } from './prepare.ts'
import type { Windows } from './windows.ts'

const LISTED_WINDOWS = 10
const SHARE = { label: 'Share of events', format: 'percent' } as const
const LIMITS = {
  lower: { label: 'Lower limit', format: 'percent' },
  upper: { label: 'Upper limit', format: 'percent' },
} as const

function edgeHeadings({ axis: { format } }: Bins): Block['headings'] {
  return { x: { label: 'From', format }, xEnd: { label: 'To', format } }
}

function valueColumns(summaries: Summary[]): Record<string, number[]> {
  const { mean, lower, upper } = bandColumns(summaries)
  return { value: mean, lower, upper }
}

interface Curve {
  id: string
  barsId: string
  scope: string
  bins: Bins
  summaries: Summary[]
  weights: Float64Array
  level: number
}

/** A curve, then the classical weights as shares, to be drawn beneath it. */
export function curveBlocks(
  { id, barsId, scope, bins, summaries, weights, level }: Curve,
  extras: Partial<Block>,
): Block[] {
  const axes = { x: bins.axis, y: { ...SHARE, label: `Share of events per ${bins.noun}` } }
  const total = sum(weights)
  return [
    {
      id,
      title: `Share of events ${scope}`,
      kind: 'curve',
      shape: 'line',
      columns: { ...edgeColumns(bins), ...bandColumns(summaries) },
      caption:
        `The line is the estimate, with its 50% and ${formatLevel(level)} credible bands. ` +
        'The bars spread each record evenly over its interval, which flattens peaks.',
      axes,
      headings: {
        ...edgeHeadings(bins),
        mean: SHARE,
        ...LIMITS,
        innerLower: { label: 'Lower quartile', format: 'percent' },
        innerUpper: { label: 'Upper quartile', format: 'percent' },
      },
      legend: 'Estimated share',
      over: [barsId],
      ...extras,
    },
    {
      id: barsId,
      title: `Classical aoristic weights ${scope}`,
      kind: 'bars',
      columns: { ...edgeColumns(bins), value: Array.from(weights, (weight) => weight / total) },
      axes,
      headings: { ...edgeHeadings(bins), value: SHARE },
      legend: 'Classical aoristic weights',
      placement: 'layer',
    },
  ]
}

/** The busiest window, shaded: in two parts when it runs round the end of the cycle. */
export function windowGuides({ edges, count, cycle }: Bins, { busiest, length }: Windows): Block['guides'] {
  const label = cycle === 'none' ? 'Busiest stretch' : 'Busiest window'
  const end = busiest + length
  const first = { axis: 'x', from: edges[busiest], to: edges[Math.min(end, count)], label } as const
  return end > count ? [first, { axis: 'x', from: edges[0], to: edges[end - count], label }] : [first]
}

export function weekBlock(summaries: Summary[]): Block {
  const { value, ...limits } = valueColumns(summaries)
  return {
    id: 'week',
    title: 'Share of events by day and hour',
    kind: 'heatmap',
    columns: { ...weekColumns(), share: value, ...limits },
    channels: { x: 'hour', y: 'day', value: 'share' },
    caption: "Each cell is the estimated share of a week's events in the hour that begins at the time shown.",
    axes: { x: { label: 'Hour of the day', format: 'hour-of-day' }, y: { label: 'Day' }, value: SHARE },
    headings: { day: { label: 'Day' }, hour: { label: 'Hour', format: 'hour-of-day' }, share: SHARE, ...LIMITS },
  }
}

export function weekdayBlock(summaries: Summary[], level: number): Block {
  return {
    id: 'weekdays',
    title: 'Share of events by day of the week',
    kind: 'bars',
    columns: { x: [...WEEKDAYS], ...valueColumns(summaries) },
    caption: `Days run from midnight to midnight. The limits are ${formatLevel(level)} credible intervals.`,
    axes: { x: { label: 'Day' }, y: SHARE },
    headings: { x: { label: 'Day' }, value: SHARE, ...LIMITS },
    guides: [{ axis: 'y', from: 1 / 7, label: 'Even spread' }],
    placement: 'detail',
  }
}

export function peakBlock(bins: Bins, { chances }: Windows): Block {
  const probability = { label: 'Probability of being the peak', format: 'probability' } as const
  return {
    id: 'peak',
    title: `Which ${bins.noun} is the peak?`,
    kind: 'bars',
    columns: { ...edgeColumns(bins), value: Array.from(chances) },
    caption: 'The bars add up to 100%. Many low bars mean that the records cannot place the peak.',
    axes: { x: bins.axis, y: probability },
    headings: { ...edgeHeadings(bins), value: probability },
    placement: 'detail',
  }
}

export function windowsBlock({ bins, level }: PreparedCurve, { shares, chances, length }: Windows): Block {
  const best = shares
    .map((draws, first) => ({ first, mean: sum(draws) }))
    .sort((a, b) => b.mean - a.mean)
    .slice(0, LISTED_WINDOWS)
  const { value, ...limits } = valueColumns(best.map(({ first }) => summarise(shares[first], level)))
  return {
    id: 'windows',
    title: bins.cycle === 'none' ? 'The busiest stretches' : `The busiest ${length}-hour windows`,
    kind: 'table',
    columns: {
      window: best.map(({ first }) => bins.describe(first, length)),
      share: value,
      ...limits,
      probability: best.map(({ first }) => chances[first]),
    },
    caption: 'Some window comes first even when events are spread evenly, so compare the limits before choosing.',
    headings: {
      window: { label: 'Window' },
      share: SHARE,
      ...LIMITS,
      probability: { label: 'Probability of being the busiest', format: 'probability' },
    },
    placement: 'detail',
  }
}

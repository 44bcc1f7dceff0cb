/** Settles the bins of a table of weights, and which records fall in them. */
import { z } from 'zod'
import type { Dataset, Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { type Notice, rowNotices } from '../../../contract/notice.ts'
import { DAY, fromLocalIso } from '../../../contract/wall-clock.ts'
import { countOf } from '../../../contract/wording.ts'
import { extent } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import {
  type Bins,
  blockWidthOption,
  cycleFor,
  cycleOption,
  cyclicBins,
  describeBlocks,
  linearBins,
  REPORT_DATE_NOTICE,
  roundBlockWidth,
  roundPeriod,
  unusedOptionNotices,
} from '../bins.ts'
import { type BlockRules, cyclicWeights, linearWeights, ruleFor } from '../classical-weights.ts'
import { periodOption, studyOf } from '../study-period.ts'
import { type Spans, spansOf } from '../time-axis.ts'

const MAX_BLOCKS = 2000
/** Databases write this for "no end", and no later date can be written as an option. */
const LAST_DATE = fromLocalIso('9999-12-31')

export const weightsOptions = z.strictObject({
  cycle: cycleOption,
  blockWidth: blockWidthOption,
  period: periodOption.meta({
    ...periodOption.meta(),
    description: 'With no cycle, the stretch of time to cover. The first block begins at its start.',
    placeholder: 'All the records',
    advanced: true,
    shownWhen: { cycle: ['none', null] },
  }),
  weighted: z
    .boolean()
    .default(true)
    .meta({
      title: 'Share each record among its blocks',
      description: 'When off, a record counts 1 in every block that it touches.',
      advanced: true,
      shownWhen: { cycle: ['none', null] },
    }),
})
type WeightsOptions = z.output<typeof weightsOptions>

export interface PreparedWeights extends Prepared {
  spans: Spans
  bins: Bins
  /** Positions in the dataset. */
  records: Int32Array
  weigh(records: Iterable<number>): Float64Array
  /** Only with no cycle. */
  blocks?: BlockRules & { description: string }
  group?: Variable
}

function ruleNotices({ from, to, rows }: Spans, { notices }: Dataset): Notice[] {
  const rowsWhere = (test: (i: number) => boolean): number[] => Array.from(rows).filter((_, i) => test(i))
  const exact = rowsWhere((i) => from[i] === to[i])
  const brief = rowsWhere((i) => from[i] < to[i] && ruleFor(from[i], to[i]) === 'start')
  const long = rowsWhere((i) => ruleFor(from[i], to[i]) === 'even')
  const reversed: Notice = {
    level: 'info',
    text: 'The R package aoristic puts a row that ends before it starts in its starting hour. To match it, read such rows by their start.',
    setting: 'reversed',
  }
  return [
    ...rowNotices(exact, {
      level: 'info',
      text: `Put ${countOf(exact.length, 'record')} with an exact time or no end wholly in the starting hour.`,
    }),
    ...rowNotices(brief, {
      level: 'info',
      text: `Put ${countOf(brief.length, 'record')} of a minute or less wholly in the starting hour.`,
    }),
    ...rowNotices(long, {
      level: 'info',
      text: `Spread ${countOf(long.length, 'record')} of a week or more evenly over all hours.`,
    }),
    ...(notices.some(({ setting }) => setting === 'reversed') ? [reversed] : []),
  ]
}

/** A period that holds the whole of every record, in whole days for dates. */
function wholeRange({ axis, from, to }: Spans): [number, number] {
  const [first, lastStart] = extent(from)
  const last = extent(to)[1]
  if (axis.scale !== 'date-time') return [first, last]
  const days = Math.max(Math.floor(lastStart / DAY) + 1, Math.ceil(last / DAY))
  return [Math.floor(first / DAY) * DAY, Math.min(days * DAY, LAST_DATE)]
}

function prepareBlocks(spans: Spans, options: WeightsOptions): PreparedWeights {
  const { axis, times } = spans
  let range = options.period ? studyRange(spans, options) : wholeRange(spans)
  if (!Number.isFinite(range[1] - range[0])) {
    throw new InputError('These times are too far apart to divide into blocks. Set the option "period".')
  }
  const blockWidth = options.blockWidth ?? roundBlockWidth(axis, times, range[1] - range[0] || 1)
  if (!options.period && axis.scale !== 'date-time') range = roundPeriod(axis, range, blockWidth)
  const study = studyOf(spans, { period: [axis.show(range[0]), axis.show(range[1])], exactUpTo: 0 })
  const bins = linearBins(axis, range, blockWidth, MAX_BLOCKS)
  const blocks = { end: study.end, weighted: options.weighted, description: describeBlocks(axis, blockWidth) }
  return {
    options: { cycle: 'none', blockWidth, period: study.options.period, weighted: options.weighted },
    used: study.records.length,
    notices: [...study.notices, ...(axis.scale === 'date-time' ? [REPORT_DATE_NOTICE] : [])],
    spans,
    bins,
    records: study.records,
    weigh: (records) => linearWeights(bins, spans, records, blocks),
    blocks,
  }
}

function studyRange(spans: Spans, { period }: WeightsOptions): [number, number] {
  const { start, end } = studyOf(spans, { period })
  return [start, end]
}

export function prepareWeights(data: Dataset, options: WeightsOptions): PreparedWeights {
  const spans = spansOf(data)
  const cycle = cycleFor(spans.times, options.cycle, 'week')
  const group = data.variables.group?.[0]
  if (cycle === 'none') return { ...prepareBlocks(spans, options), group }
  const bins = cyclicBins(cycle)
  const { blockWidth, period, weighted } = options
  return {
    options: { cycle, weighted: true },
    used: spans.rows.length,
    notices: [
      ...unusedOptionNotices(cycle, { blockWidth, period, weighted: weighted ? undefined : false }),
      ...ruleNotices(spans, data),
    ],
    spans,
    bins,
    records: spans.rows.map((_, record) => record),
    weigh: (records) => cyclicWeights(bins, spans, records),
    group,
  }
}

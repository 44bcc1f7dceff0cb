/** The options of the curve, and the records placed in its bins. */
import { z } from 'zod'
import type { Dataset, Places } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatPercent } from '../../../contract/wording.ts'
import { extent, sum } from '../../../numerics/statistics.ts'
import { levelOption, type Prepared } from '../../model.ts'
import {
  addOverlap,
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
  USUAL_BLOCKS,
} from '../bins.ts'
import { exactUpToOption, periodOption, type Study, studyOf } from '../study-period.ts'
import { type Spans, spansOf } from '../time-axis.ts'
import { type BinnedRecords, IntervalLikelihood } from './likelihood.ts'
import { cyclicPrior, type Family, randomWalkPrior } from './prior.ts'
import { dailyShare, type DailyShare, type Shares, sharesOf } from './sampler.ts'

const MAX_BLOCKS = 400
const DEFAULT_WINDOW_HOURS = 4
/** With fewer cycles than this, thin ends of the period can bend the pattern. */
const FEW_CYCLES = 8
const WITH_A_CYCLE = { cycle: ['day', 'week', null] }

const hourOfDay = z.int().min(0).max(24)

export const curveOptions = z.strictObject({
  cycle: cycleOption,
  windowHours: z
    .int()
    .min(1)
    .max(12)
    .optional()
    .meta({
      title: 'Patrol window (hours)',
      description: 'The result finds the stretch of this length that holds the most events.',
      placeholder: String(DEFAULT_WINDOW_HOURS),
      shownWhen: WITH_A_CYCLE,
    }),
  shift: z.tuple([hourOfDay, hourOfDay]).optional().meta({
    title: 'Shift (from hour, to hour)',
    description: 'Gives the share of events in these hours of every day, such as 22 to 6.',
    placeholder: 'None',
    shownWhen: WITH_A_CYCLE,
  }),
  blockWidth: blockWidthOption,
  period: periodOption.meta({ ...periodOption.meta(), advanced: true }),
  exactUpTo: exactUpToOption.meta({ ...exactUpToOption.meta(), advanced: true }),
  level: levelOption,
})
type CurveOptions = z.output<typeof curveOptions>

/** What depends on whether there is a cycle. */
interface Layout {
  options: Record<string, unknown>
  notices: Notice[]
  study: Study
  bins: Bins
  prior: Family[]
  /** Bins in the best window. */
  window: number
  shift?: DailyShare
  /** Such as "by hour of the day" or "in blocks of 7 days". */
  scope: string
}

export interface PreparedCurve extends Prepared, Layout {
  spans: Spans
  places?: Places
  binned: BinnedRecords
  likelihood: IntervalLikelihood
  shares: Shares
  level: number
}

function shiftOf(bins: Bins, [from, to]: [number, number]): DailyShare {
  const hours = (to - from + 24) % 24
  if (hours > 0) return dailyShare(bins, 'shiftShare', from % 24, hours)
  throw new InputError('The option "shift" must end at another hour of the day than it starts, such as [22, 6].')
}

/** Without dates every hour was watched equally, and an interval may run into a second day. */
export function cyclicStudy(spans: Spans, { period, exactUpTo }: CurveOptions): Study {
  return studyOf(spans, { period: spans.axis.scale === 'date-time' ? period : [0, 48], exactUpTo })
}

function cyclicLayout(spans: Spans, cycle: 'day' | 'week', options: CurveOptions): Layout {
  const { shift, blockWidth, windowHours = DEFAULT_WINDOW_HOURS } = options
  const hasDates = spans.axis.scale === 'date-time'
  if (!hasDates && options.period) {
    throw new InputError('Times of day without dates have no study period. Leave the option "period" empty.')
  }
  const study = cyclicStudy(spans, options)
  const bins = cyclicBins(cycle)
  const isShort = hasDates && bins.locate(study.end) - bins.locate(study.start) < FEW_CYCLES * bins.count
  return {
    options: { cycle, windowHours, ...(shift && { shift }), ...(hasDates && { period: study.options.period }) },
    notices: [...unusedOptionNotices(cycle, { blockWidth }), ...(isShort ? [REPORT_DATE_NOTICE] : [])],
    study,
    bins,
    prior: cyclicPrior(bins.count, bins.count / 24),
    window: windowHours,
    shift: shift && shiftOf(bins, shift),
    scope: `by hour of the ${cycle}`,
  }
}

function linearLayout(spans: Spans, options: CurveOptions): Layout {
  const { axis, times } = spans
  const { shift, windowHours, exactUpTo } = options
  let study = studyOf(spans, options)
  const length = study.end - study.start
  // Plain numbers have no round unit: a fixed number of blocks gives the same answer in any.
  const blockWidth =
    options.blockWidth ?? (axis.scale === 'number' ? length / USUAL_BLOCKS : roundBlockWidth(axis, times, length))
  if (axis.scale === 'year' && !options.period) {
    study = studyOf(spans, { period: roundPeriod(axis, [study.start, study.end], blockWidth), exactUpTo })
  }
  const bins = linearBins(axis, [study.start, study.end], blockWidth, MAX_BLOCKS)
  if (bins.count < 2) {
    throw new InputError(
      'The study period holds only one block, so it cannot show a change. Widen the option "period" or lower "blockWidth".',
    )
  }
  return {
    options: { cycle: 'none', blockWidth, period: study.options.period },
    notices: [
      ...unusedOptionNotices('none', { shift, windowHours }),
      ...(axis.scale === 'date-time' ? [REPORT_DATE_NOTICE] : []),
    ],
    study,
    bins,
    prior: randomWalkPrior(bins.count),
    window: Math.max(1, Math.round(bins.count / 10)),
    scope: `in ${describeBlocks(axis, blockWidth)}`,
  }
}

/** Refuses a cycle with hours that were never watched, whose shares could come only from the prior. */
function coverageNotices({ cycle, count }: Bins, exposure: Float64Array): Notice[] {
  const [least, most] = extent(exposure)
  if (least === 0) {
    const covered = exposure.filter((time) => time > 0).length
    throw new InputError(
      `The study period covers only ${covered} of the ${count} hours of the ${cycle}, so the records say nothing about ` +
        `the rest. Set the option "cycle" to ${cycle === 'week' ? 'day' : 'none'}, or widen the option "period".`,
    )
  }
  if (least > 0.9 * most) return []
  const cause =
    cycle === 'none'
      ? `The study period covers only ${formatPercent(least)} of the last block.`
      : `The study period covers some hours of the ${cycle} more often than others.`
  return [{ level: 'info', text: `${cause} The curve allows for this; the classical bars do not.` }]
}

export function prepareCurve(data: Dataset, options: CurveOptions): PreparedCurve {
  const spans = spansOf(data)
  const cycle = cycleFor(spans.times, options.cycle, 'day')
  const layout = cycle === 'none' ? linearLayout(spans, options) : cyclicLayout(spans, cycle, options)
  const { study, bins } = layout
  const exposure = new Float64Array(bins.count)
  addOverlap(bins, exposure, bins.locate(study.start), bins.locate(study.end), 1)
  const binned = { bins, from: study.from.map(bins.locate), to: study.to.map(bins.locate), exposure }
  const used = study.records.length

  const notices = [...study.notices, ...layout.notices, ...coverageNotices(bins, exposure)]
  const group = data.variables.group?.[0]
  if (group) {
    const text = `All groups of "${group.name}" share this one curve. For a curve of one group, keep only its rows.`
    notices.push({ level: 'info', text })
  }
  const whole = Math.min(bins.count, sum(exposure))
  if (binned.from.every((from, record) => binned.to[record] - from >= whole)) {
    const text =
      `No interval is shorter than ${cycle === 'none' ? 'the study period' : `a ${cycle}`}, so the ` +
      `${countOf(used, 'record')} can say little or nothing about timing, and the curve rests largely on the prior.`
    notices.push({ level: 'warning', text })
  }
  return {
    ...layout,
    options: { ...layout.options, exactUpTo: study.options.exactUpTo, level: options.level },
    used,
    notices,
    spans,
    places: data.places,
    binned,
    likelihood: new IntervalLikelihood(binned),
    shares: sharesOf(bins),
    level: options.level,
  }
}

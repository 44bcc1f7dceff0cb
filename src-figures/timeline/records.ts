/** Datasets and result blocks as the timeline sees them: records that each take up a stretch of one axis. */
import {
  type Dataset,
  intervalEnds,
  type Survival,
  type Times,
  type TimeScale,
} from '../../src-main/contract/dataset.ts'
import type { Axis, Block } from '../../src-main/contract/result.ts'
import { DAY, HOUR, MINUTE } from '../../src-main/contract/wall-clock.ts'
import { countOf, formatNumber } from '../../src-main/contract/wording.ts'
import { axisOf, headingFor, type LegendItem, numbersOf, positionsOf, type Readout, requiredCells } from '../figure.ts'
import { formatBin, formatterFor, formatValue, intervalName } from '../format.ts'
import { type Guide, guidesOf } from '../guides.ts'

/** One kind of mark. A record that has no such mark holds NaN. */
export interface Part extends LegendItem {
  mark: 'area' | 'line' | 'dot' | 'ring' | 'tick'
  at: Float64Array
  /** Where an area or a line ends. */
  until?: Float64Array
  /** Left out while its record is too narrow on the screen to hold it. */
  fine?: boolean
}

export interface Records {
  axis: Axis
  /** NaN for a record with no time. */
  from: Float64Array
  to: Float64Array
  rows: Int32Array
  /** In the order in which they are drawn. */
  parts: Part[]
  guides?: Guide[]
  /** Each record is a person followed, so a crowd of them is shown as the number still followed. */
  isFollowUp?: boolean
  describe(index: number): Readout['lines']
}

const AXES: Record<TimeScale, Axis> = {
  'date-time': { label: 'Date', format: 'date-time' },
  clock: { label: 'Time of day', format: 'hour-of-day' },
  year: { label: 'Year', format: 'year' },
  number: { label: 'Time, in the units of the file' },
}

function where(values: Float64Array, applies: (index: number) => boolean): Float64Array {
  return values.map((value, i) => (applies(i) ? value : NaN))
}

function present(parts: Part[]): Part[] {
  return parts.filter(({ at }) => at.some((value) => !Number.isNaN(value)))
}

function formatDuration(milliseconds: number): string {
  const [unit, name] =
    milliseconds >= 2 * DAY ? [DAY, 'day'] : milliseconds >= HOUR ? [HOUR, 'hour'] : [MINUTE, 'minute']
  const count = formatNumber(milliseconds / unit)
  return `${count} ${name}${count === '1' ? '' : 's'}`
}

/** One record's time in words, for the readouts of the timeline and the map. */
export function describeTime(times: Times, index: number): Readout['lines'] {
  const { scale } = times
  const unit = scale === 'clock' ? HOUR : 1
  const [start, end] = [times.start[index] / unit, times.end[index] / unit]
  if (Number.isNaN(start)) return []
  if (times.wholeDays && scale === 'date-time')
    return [{ label: 'Date', value: formatBin(start, Math.ceil(end / DAY) * DAY, 'date-time') }]
  const show =
    scale === 'number' ? (value: number) => formatNumber(value, 7) : formatterFor([start, end], AXES[scale].format)
  const elapsed = times.endInstant[index] - times.startInstant[index]
  if (elapsed === 0) return [{ label: scale === 'year' ? 'Year' : 'Exact time', value: show(start) }]
  const length =
    scale === 'year'
      ? countOf(end - start + 1, 'year')
      : scale === 'number'
        ? formatNumber(end - start, 4)
        : formatDuration(elapsed)
  return [
    { label: 'Earliest', value: show(start) },
    { label: 'Latest', value: show(end) },
    { label: 'Length', value: length },
  ]
}

function intervalRecords(times: Times, rows: Int32Array): Records {
  const unit = times.scale === 'clock' ? HOUR : 1
  const from = times.start.map((start) => start / unit)
  const to = intervalEnds(times).map((end) => end / unit)
  const axis = AXES[times.scale]
  const passesMidnight = times.scale === 'clock' && to.some((end) => end > 24)
  return {
    axis: {
      ...axis,
      label: axis.label + (passesMidnight ? ', running on into the next day' : times.zone ? ` (${times.zone})` : ''),
    },
    from,
    to,
    rows,
    parts: present([
      {
        label: 'Known to an interval',
        mark: 'area',
        colour: 'series-1',
        at: where(from, (i) => to[i] > from[i]),
        until: to,
      },
      { label: 'Exact time', mark: 'dot', colour: 'ink', at: where(from, (i) => to[i] === from[i]) },
    ]),
    describe: (index) => describeTime(times, index),
  }
}

function survivalRecords({ left, right, entry, unit }: Survival, rows: Int32Array): Records {
  const from = entry ?? new Float64Array(left.length)
  const isRange = (i: number): boolean => left[i] < right[i] && right[i] < Infinity
  const show = (time: number): string => `${formatNumber(time, 5)}${unit ? ` ${unit}` : ''}`
  return {
    axis: { label: unit ? `Follow-up (${unit})` : 'Follow-up time' },
    from,
    to: right.map((end, i) => (end < Infinity ? end : left[i])),
    rows,
    isFollowUp: true,
    parts: present([
      { label: 'Followed', mark: 'line', colour: 'familiar', at: where(from, (i) => left[i] > from[i]), until: left },
      {
        label: 'Event within this interval',
        mark: 'area',
        colour: 'series-1',
        opacity: 0.6,
        at: where(left, isRange),
        until: right,
      },
      { label: 'Late entry', mark: 'ring', colour: 'series-3', at: where(from, (i) => from[i] > 0) },
      { label: 'Censored', mark: 'tick', colour: 'ink', at: where(left, (i) => right[i] === Infinity) },
      { label: 'Event', mark: 'dot', colour: 'series-1', at: where(left, (i) => left[i] === right[i]) },
    ]),
    describe(i) {
      const outcome = isRange(i)
        ? { label: 'Event between', value: `${formatNumber(left[i], 5)} and ${show(right[i])}` }
        : { label: right[i] === Infinity ? 'Censored at' : 'Event at', value: show(left[i]) }
      return from[i] > 0 ? [{ label: 'Entered at', value: show(from[i]) }, outcome] : [outcome]
    },
  }
}

export function datasetRecords({ times, survival, rowNumbers }: Dataset): Records | undefined {
  return survival ? survivalRecords(survival, rowNumbers) : times && intervalRecords(times, rowNumbers)
}

export function blockRecords(block: Block, level: number): Records {
  const axis = axisOf(block, 'x', 'start')
  const [from, to, rows] = ['start', 'end', 'row'].map((channel) => positionsOf(requiredCells(block, channel)))
  const event = numbersOf(block, 'event')
  if (event) {
    const right = to.map((exit, i) => (event[i] ? exit : Infinity))
    return { ...survivalRecords({ left: to, right, entry: from, statuses: [] }, Int32Array.from(rows)), axis }
  }
  const [mean, lower, upper] = ['mean', 'lower', 'upper'].map((channel) => numbersOf(block, channel))
  const meanLabel = block.legend ?? headingFor(block, 'mean')?.label ?? 'Estimated time'
  const isRange = (i: number): boolean => to[i] > from[i]
  const parts: Part[] = [
    { label: 'Recorded interval', mark: 'area', colour: 'familiar', at: where(from, isRange), until: to },
  ]
  if (lower && upper)
    parts.push({
      label: intervalName(level),
      mark: 'area',
      colour: 'series-1',
      opacity: 0.4,
      at: where(lower, isRange),
      until: upper,
    })
  for (let n = 1, draw; (draw = numbersOf(block, `draw${n}`)); n++) {
    parts.push({ label: 'Realisations', mark: 'tick', fine: true, colour: 'series-2', at: where(draw, isRange) })
  }
  if (mean) parts.push({ label: meanLabel, mark: 'dot', colour: 'series-1', at: where(mean, isRange) })
  parts.push({ label: 'Exact time', mark: 'dot', colour: 'ink', at: where(from, (i) => !isRange(i)) })

  const show = (value: number): string => formatValue(value, axis.format)
  return {
    axis,
    from,
    to,
    rows: Int32Array.from(rows),
    parts: present(parts),
    guides: guidesOf(block).filter((guide) => guide.axis === 'x'),
    describe(i) {
      if (!isRange(i)) return [{ label: 'Exact time', value: show(from[i]) }]
      return [
        {
          label: 'Recorded',
          value: axis.format === 'year' ? formatBin(from[i], to[i], 'year') : `${show(from[i])} to ${show(to[i])}`,
        },
        ...(mean ? [{ label: meanLabel, value: show(mean[i]) }] : []),
        ...(lower && upper ? [{ label: intervalName(level), value: `${show(lower[i])} to ${show(upper[i])}` }] : []),
      ]
    },
  }
}

/** Equal bins of time: the hours of a day or a week, which repeat, or consecutive blocks of a period. */
import { z } from 'zod'
import type { Times } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import type { Axis, Cell } from '../../contract/result.ts'
import { DAY, FIRST_MONDAY, formatHourOfDay, formatHourOfWeek, HOUR, WEEKDAYS } from '../../contract/wall-clock.ts'
import { countOf, formatCount, formatNumber } from '../../contract/wording.ts'
import type { TimeAxis } from './time-axis.ts'

const CYCLES = ['day', 'week', 'none'] as const
export type Cycle = (typeof CYCLES)[number]

export const cycleOption = z
  .enum(CYCLES)
  .optional()
  .meta({
    title: 'Pattern',
    description: 'Fold the records into one day or one week, or follow them through the period.',
    labels: { day: 'By hour of the day', week: 'By hour of the week', none: 'Over time, with no cycle' },
    placeholder: 'To suit the data',
  })

export const blockWidthOption = z
  .number()
  .positive()
  .optional()
  .meta({
    title: 'Block width',
    description: 'With no cycle, the length of each block: in days for dates, otherwise in the units of the data.',
    placeholder: 'Up to about 60 blocks',
    shownWhen: { cycle: ['none'] },
  })

/** The cycle asked for if the data can show it, and otherwise `usual` or the only one that they can. */
export function cycleFor({ scale, wholeDays }: Times, asked: Cycle | undefined, usual: Cycle): Cycle {
  if (scale === 'date-time' && !wholeDays) return asked ?? usual
  const only = scale === 'clock' ? 'day' : 'none'
  if (asked === undefined || asked === only) return only
  const held = {
    clock: 'times of day without dates',
    'date-time': 'dates without times of day',
    year: 'years',
    number: 'plain numbers',
  }[scale]
  const wanted = asked === 'none' ? 'change over time' : `a pattern by hour of the ${asked}`
  throw new InputError(
    `These records hold ${held}, so they cannot show ${wanted}. ` +
      `Set the option "cycle" to ${only}, or choose columns that give both dates and times of day.`,
  )
}

/** Names each option that was given although this cycle has no use for it. */
export function unusedOptionNotices(cycle: Cycle, options: Record<string, unknown>): Notice[] {
  const reason = cycle === 'none' ? 'there is no cycle' : `the cycle is a ${cycle}`
  return Object.keys(options)
    .filter((name) => options[name] !== undefined)
    .map((name) => ({ level: 'warning', text: `The option "${name}" was not used, because ${reason}.` }))
}

export const REPORT_DATE_NOTICE: Notice = {
  level: 'warning',
  text:
    'If these records were selected by the date of the report, both ends of the period are too thin: events from ' +
    'the start appear only if reported late, and some from the end had not been reported yet.',
}

export interface Bins {
  cycle: Cycle
  count: number
  /** A position on the time axis, in bins from the start of the first. With a cycle it runs on past `count`. */
  locate(position: number): number
  positionOf(place: number): number
  /** The `count + 1` edges as cells of a result, and their axis. */
  edges: Cell[]
  axis: Axis
  /** What one bin is called. */
  noun: 'hour' | 'block'
  /** A run of bins in a sentence. */
  describe(first: number, length: number): string
}

export function cyclicBins(cycle: 'day' | 'week'): Bins {
  const count = cycle === 'day' ? 24 : 168
  const name = cycle === 'day' ? formatHourOfDay : formatHourOfWeek
  return {
    cycle,
    count,
    locate: (position) => (position - FIRST_MONDAY) / HOUR,
    positionOf: (place) => FIRST_MONDAY + place * HOUR,
    edges: Array.from({ length: count + 1 }, (_, hour) => hour),
    axis: { label: `Hour of the ${cycle}`, format: `hour-of-${cycle}` },
    noun: 'hour',
    describe: (first, length) =>
      `${name(first)} to ${((first % 24) + length > 24 ? name : formatHourOfDay)(first + length)}`,
  }
}

export const USUAL_BLOCKS = 50
const ROUND_DAYS = [1 / 24, 1 / 8, 1 / 4, 1, 2, 7, 14, 28, 91, 364]

/** Positions per unit of the option `blockWidth`. */
function blockUnit(axis: TimeAxis): number {
  return axis.scale === 'date-time' ? DAY : 1
}

/** A round value for `blockWidth` that cuts a length of the axis into at most about 60 blocks. */
export function roundBlockWidth(axis: TimeAxis, { wholeDays }: Times, length: number): number {
  const least = Math.max(length / blockUnit(axis) / (1.25 * USUAL_BLOCKS), wholeDays || axis.scale === 'year' ? 1 : 0)
  const power = Math.floor(Math.log10(least))
  const round = ['1', '2', '5', '10'].map((digits) => Number(`${digits}e${power}`))
  return [...(axis.scale === 'date-time' ? ROUND_DAYS : []), ...round].find((width) => width >= least) ?? 1
}

/** Rounding error must not move a time that lies on an edge into the bin before. */
function snap(place: number): number {
  return Math.abs(place - Math.round(place)) < 1e-9 ? Math.round(place) : place
}

/** Without the last digits, which are rounding error: 0.3 for 3 * 0.1. */
function tidy(position: number): number {
  return Number(position.toPrecision(15))
}

/** Widens a period of numbers or years to multiples of the width. With no year 0, centuries BCE start a year later. */
export function roundPeriod(axis: TimeAxis, [start, end]: [number, number], width: number): [number, number] {
  const zero = axis.scale === 'year' && start < 1 ? 1 : 0
  const first = Math.floor(snap((start - zero) / width))
  const last = Math.max(first + 1, Math.ceil(snap((end - zero) / width)))
  return [Math.min(start, tidy(zero + first * width)), Math.max(end, tidy(zero + last * width))]
}

/** Blocks from the start of the period. The last may reach past its end. */
export function linearBins(axis: TimeAxis, [start, end]: [number, number], blockWidth: number, most: number): Bins {
  const width = blockWidth * blockUnit(axis)
  const locate = (position: number): number => snap((position - start) / width)
  const positionOf = (place: number): number => tidy(start + place * width)
  const count = Math.ceil(locate(end))
  if (!(count <= most) || locate(end) < 1e-3) {
    const length = `${formatNumber((end - start) / blockUnit(axis))} ${axis.scale === 'date-time' ? 'days' : axis.unitName}`
    throw new InputError(
      `Blocks of width ${formatNumber(blockWidth)} do not suit a period of ${length}. ` +
        `Set the option "blockWidth" to give between 1 and ${formatCount(most)} blocks, or change the option "period".`,
    )
  }
  // Years and whole days are named by the last that they include, and numbers with digits enough to tell blocks apart.
  const whole = axis.scale === 'date-time' ? DAY : 1
  const isWhole = axis.scale !== 'number' && [start, end, width].every((value) => value % whole === 0)
  const digits = Math.ceil(Math.log10(Math.max(Math.abs(start), Math.abs(end), width) / width)) + 2
  const name =
    axis.scale === 'number' ? (position: number) => formatNumber(position, Math.min(digits, 15)) : axis.describe
  return {
    cycle: 'none',
    count,
    locate,
    positionOf,
    edges: Array.from({ length: count + 1 }, (_, edge) => axis.show(positionOf(edge))),
    axis: {
      label: { 'date-time': 'Date', year: 'Year', number: 'Time', clock: 'Time' }[axis.scale],
      format: axis.format,
    },
    noun: 'block',
    describe(first, length) {
      const from = positionOf(first)
      const to = Math.min(end, positionOf(first + length)) - (isWhole ? whole : 0)
      return to === from ? name(from) : `${name(from)} to ${name(to)}`
    },
  }
}

/** "blocks of 7 days" */
export function describeBlocks(axis: TimeAxis, blockWidth: number): string {
  if (axis.scale === 'number') return `blocks of width ${formatNumber(blockWidth)}`
  const isHours = axis.scale === 'date-time' && blockWidth < 1
  const size = Number((isHours ? 24 * blockWidth : blockWidth).toFixed(2))
  return `blocks of ${countOf(size, isHours ? 'hour' : axis.scale === 'year' ? 'year' : 'day')}`
}

export type BinLayout = Pick<Bins, 'cycle' | 'count'>

/** `length` bins from `first`, round the end of a cycle if need be. */
export function runOfBins({ count }: BinLayout, first: number, length: number): number[] {
  return Array.from({ length }, (_, step) => (first + step) % count)
}

/** The bin that holds a place. The very end of a period belongs to its last block. */
export function binAt({ cycle, count }: BinLayout, place: number): number {
  const bin = Math.floor(place)
  return cycle === 'none' ? Math.min(bin, count - 1) : ((bin % count) + count) % count
}

/** Adds `weight` times the length that the places `from` to `to` spend in each bin, over all their cycles. */
export function addOverlap(bins: BinLayout, totals: Float64Array, from: number, to: number, weight: number): void {
  const cycles = Math.floor((to - from) / bins.count)
  if (cycles > 0) for (let bin = 0; bin < bins.count; bin++) totals[bin] += weight * cycles
  const end = to - cycles * bins.count
  for (let edge = Math.floor(from); edge < end; edge++) {
    totals[binAt(bins, edge)] += weight * (Math.min(end, edge + 1) - Math.max(from, edge))
  }
}

export function edgeColumns({ edges }: Bins): { x: Cell[]; xEnd: Cell[] } {
  return { x: edges.slice(0, -1), xEnd: edges.slice(1) }
}

/** The day and hour of each cell of a table of the week. */
export function weekColumns(): { day: string[]; hour: number[] } {
  const hours = Array.from({ length: 168 }, (_, hour) => hour)
  return { day: hours.map((hour) => WEEKDAYS[Math.floor(hour / 24)]), hour: hours.map((hour) => hour % 24) }
}

/** Sums the hours of a week into those of a day. */
export function foldIntoDay(week: Float64Array): Float64Array {
  const day = new Float64Array(24)
  week.forEach((value, hour) => (day[hour % 24] += value))
  return day
}

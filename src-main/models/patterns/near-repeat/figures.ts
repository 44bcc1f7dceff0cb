import type { Block } from '../../../contract/result.ts'
import { extent } from '../../../numerics/statistics.ts'
import { isRejected } from '../envelope.ts'
import type { TimedEvents } from './events.ts'
import { describeCloseness } from './findings.ts'
import type { NearRepeat } from './prepare.ts'
import { type Count, distanceLabel, type NearRepeatTable, timeLabel } from './table.ts'

const HISTOGRAM_BARS = 40

export function tableBlocks({ events, options }: NearRepeat, { cells }: NearRepeatTable): Block[] {
  const distance = cells.map((cell) => distanceLabel(cell.distance, events))
  const time = cells.map((cell) => timeLabel(cell.time, events))
  const ratio = cells.map((cell) => cell.ratio ?? null)
  return [
    {
      id: 'ratios',
      title: 'Pairs of events, as a multiple of chance',
      kind: 'heatmap',
      caption:
        'Observed over expected pairs: 2 means twice as many as if time had nothing to do with place. A ratio that rests on few pairs can be large by luck, so see the table for which are clearly raised.',
      columns: { distance, time, ratio },
      channels: { x: 'time', y: 'distance', value: 'ratio' },
      axes: {
        x: { label: 'Time apart' },
        y: { label: 'Distance apart' },
        value: { label: 'Observed over expected', zero: false },
      },
    },
    {
      id: 'cells',
      title: 'Near-repeat table',
      kind: 'table',
      caption:
        'Each band includes its upper limit. The adjusted p-value allows for looking at every cell, and is the one to trust.',
      columns: {
        distance,
        time,
        observed: cells.map((cell) => cell.observed),
        expected: cells.map((cell) => cell.expected),
        ratio,
        p: cells.map((cell) => cell.p),
        adjustedP: cells.map((cell) => cell.adjustedP),
        raised: cells.map((cell) => (isRejected({ p: cell.adjustedP, level: options.level }) ? 'Yes' : 'No')),
      },
      headings: {
        distance: { label: 'Distance apart' },
        time: { label: 'Time apart' },
        observed: { label: 'Observed pairs' },
        expected: { label: 'Expected pairs' },
        ratio: { label: 'Ratio' },
        p: { label: 'p, alone' },
        adjustedP: { label: 'p, adjusted' },
        raised: { label: 'Clearly raised' },
      },
    },
  ]
}

export function partnersBlock(events: TimedEvents, knox: Count, partners: Float64Array): Block {
  return {
    id: 'events',
    title: 'Events with another close in space and time',
    kind: 'points',
    caption: `Each event is coloured by how many others fell ${describeCloseness(knox, events)}. Some do so by chance.`,
    columns: {
      row: [...events.rows],
      x: [...events.x],
      y: [...events.y],
      value: Array.from(partners, (count) => Math.max(0, count)),
    },
    axes: { value: { label: 'Close events' } },
  }
}

export function knoxBlock(events: TimedEvents, knox: Count): Block {
  const shuffled = knox.counts.subarray(1)
  const [least, greatest] = extent(shuffled)
  const areWhole = shuffled.every(Number.isInteger)
  const even = (greatest - least) / (HISTOGRAM_BARS - 1)
  const width = (areWhole ? Math.ceil(even) : even) || 1
  const first = least - (areWhole ? 0.5 : width / 2)
  const barOf = (count: number): number => Math.floor((count - first) / width)
  const heights = new Array<number>(barOf(greatest) + 1).fill(0)
  for (const count of shuffled) heights[barOf(count)]++
  return {
    id: 'knox',
    title: 'The single Knox test',
    kind: 'bars',
    caption: `Pairs ${describeCloseness(knox, events)}, each time that the times were shuffled among the places.`,
    legend: 'Shuffled times',
    columns: {
      x: heights.map((_, bar) => first + bar * width),
      xEnd: heights.map((_, bar) => first + (bar + 1) * width),
      value: heights,
    },
    axes: { x: { label: 'Close pairs' }, y: { label: 'Simulations', format: 'integer' } },
    guides: [{ axis: 'x', from: knox.observed, label: 'Observed' }],
    placement: 'detail',
  }
}

import { countOf, formatCount, formatNumber, listOf } from '../../../contract/wording.ts'
import { isRejected } from '../envelope.ts'
import { describeP } from '../simulation-count.ts'
import type { TimedEvents } from './events.ts'
import type { NearRepeat } from './prepare.ts'
import { type Count, distanceLabel, type NearRepeatTable, timeLabel } from './table.ts'

/** "at the same place and within 7 days", "100 to 200 m apart and 7 to 14 days apart". */
export function describeCloseness({ distance, time }: Count, events: TimedEvents): string {
  const phrase = (label: string): string => (label.startsWith('0 to ') ? `within ${label.slice(5)}` : `${label} apart`)
  const where = distance.to === 0 ? 'at the same place' : phrase(distanceLabel(distance, events))
  const isBesideSamePlace = distance.from === 0
  return `${isBesideSamePlace ? `at different places ${where}` : where} and ${phrase(timeLabel(time, events))}`
}

function describeCounts({ observed, expected }: Count): string {
  return `${formatNumber(observed)} ${observed === 1 ? 'pair' : 'pairs'} against ${formatNumber(expected)} expected`
}

function tableFindings({ events, options }: NearRepeat, { cells }: NearRepeatTable): string[] {
  const raised = cells.filter(({ adjustedP }) => isRejected({ p: adjustedP, level: options.level }))
  if (cells.every(({ ratio }) => ratio === undefined))
    return ['No pairs of events can fall in these bands, so there is nothing to test. Widen the bands.']
  if (raised.length === 0) {
    const least = Math.min(...cells.map(({ adjustedP }) => adjustedP))
    return [
      `There is no clear near-repeat pattern: no cell of the table has more pairs than chance would give, after allowing for looking at ${countOf(cells.length, 'cell')} (smallest adjusted p = ${formatNumber(least, 2)}). That does not rule out a weak one.`,
    ]
  }
  const [strongest, ...others] = raised.toSorted((a, b) => (b.ratio ?? 0) - (a.ratio ?? 0))
  const times = ({ ratio = 0 }: Count): string => `${formatNumber(ratio, ratio < 1.1 ? 3 : 2)} times`
  const more = others.map((cell) => `${describeCloseness(cell, events)} (${times(cell)})`)
  return [
    `Pairs of events ${describeCloseness(strongest, events)} are ${times(strongest)} as common as chance would make them (${describeCounts(strongest)}; p = ${formatNumber(strongest.adjustedP, 2)} after allowing for looking at ${countOf(cells.length, 'cell')}).`,
    others.length > 0
      ? `Pairs are also clearly more common in ${countOf(others.length, 'other cell')}: ${listOf(more, 3)}.`
      : 'No other cell of the table is clearly raised.',
    'An excess may mean that one event invites another, or that the places at risk shift over time, as with seasons.',
  ]
}

export function findingsOf(prepared: NearRepeat, table: NearRepeatTable): string[] {
  const { events, options } = prepared
  const { knox } = table
  const verdict = isRejected({ p: knox.p, level: options.level }) ? 'an excess' : 'no clear excess'
  const uncertain = events.start.filter((start, i) => events.end[i] > start).length
  const why = events.wholeDays
    ? 'A date alone covers a whole day'
    : `The time of ${formatCount(uncertain)} of the events is known only to an interval`
  return [
    ...tableFindings(prepared, table),
    `Taken alone, the Knox test finds ${verdict} of pairs ${describeCloseness(knox, events)}: ${describeCounts(knox)} (${describeP(knox.p, options.simulations)}).`,
    ...(uncertain > 0 ? [`${why}, so a pair counts in each time band by its chance of falling there.`] : []),
  ]
}

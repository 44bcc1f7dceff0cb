/** Aoristic weights (Ratcliffe 2002): each record is shared among the bins in proportion to its time in them. */
import { MINUTE, WEEK } from '../../contract/wall-clock.ts'
import { addOverlap, binAt, type Bins } from './bins.ts'
import type { Spans } from './time-axis.ts'

function wholeMinute(position: number): number {
  return Math.floor(position / MINUTE) * MINUTE
}

/** The R package aoristic 1.1.1 works in whole minutes, and has a rule each for the shortest and longest records. */
export function ruleFor(from: number, to: number): 'start' | 'overlap' | 'even' {
  const length = wholeMinute(to) - wholeMinute(from)
  if (length <= MINUTE) return 'start'
  return length >= WEEK ? 'even' : 'overlap'
}

/** Shares one record among the hours of the day or week, following the R package. */
export function addCyclicWeight(bins: Bins, totals: Float64Array, from: number, to: number): void {
  const rule = ruleFor(from, to)
  const first = bins.locate(wholeMinute(from))
  const last = bins.locate(wholeMinute(to))
  if (rule === 'start') totals[binAt(bins, first)]++
  else if (rule === 'even') addOverlap(bins, totals, 0, bins.count, 1 / bins.count)
  else addOverlap(bins, totals, first, last, 1 / (last - first))
}

export function cyclicWeights(bins: Bins, { from, to }: Spans, records: Iterable<number>): Float64Array {
  const totals = new Float64Array(bins.count)
  for (const record of records) addCyclicWeight(bins, totals, from[record], to[record])
  return totals
}

export interface BlockRules {
  /** The end of the period. Weight beyond it, or before the first block, is left out. */
  end: number
  /** When false, a record counts 1 in every block that it touches. */
  weighted: boolean
}

/** By consecutive blocks. Each record must touch the period. */
export function linearWeights(
  bins: Bins,
  { from, to }: Spans,
  records: Iterable<number>,
  { end, weighted }: BlockRules,
): Float64Array {
  const totals = new Float64Array(bins.count)
  for (const record of records) {
    const earliest = bins.locate(from[record])
    const latest = bins.locate(to[record])
    const first = Math.max(0, earliest)
    const last = Math.min(bins.locate(end), latest)
    if (earliest === latest) totals[binAt(bins, first)]++
    else if (weighted) addOverlap(bins, totals, first, last, 1 / (latest - earliest))
    else addOverlap(bins, totals, Math.floor(first), Math.ceil(last), 1)
  }
  return totals
}

/** From draws of the shares to a result. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { type Draws, type Summary, summarise } from '../../../inference/draws.ts'
import type { Conclusions } from '../../model.ts'
import { cyclicBins, foldIntoDay, runOfBins } from '../bins.ts'
import { cyclicWeights, linearWeights } from '../classical-weights.ts'
import { curveBlocks, peakBlock, weekBlock, weekdayBlock, windowGuides, windowsBlock } from './figures.ts'
import { changeOf, findingsOf, type Patterns } from './findings.ts'
import type { PreparedCurve } from './prepare.ts'
import { type ChosenTimes, recordParts } from './record-blocks.ts'
import { dailyShare, type Share } from './sampler.ts'
import { ENDS, someDayDeparts, standsOut, type Windows, windowsOf } from './windows.ts'

function estimatesOf(prepared: PreparedCurve, draws: Draws, patterns: Patterns): Record<string, Estimate> {
  const { bins, shares, shift, prior, level } = prepared
  const estimates: Record<string, Estimate> = {}
  const addBusiest = (name: string, noun: string, { shares, chances, busiest, length }: Windows): void => {
    const words = bins.describe(busiest, length)
    const label = `Share of events in the highest ${noun}, ${words}`
    estimates[`${name}Share`] = { ...draws.estimateOf(shares[busiest], level), label, format: 'percent' }
    estimates[`${name}Probability`] = {
      mean: chances[busiest],
      label: `Probability that ${words} is the busiest ${noun}`,
      format: 'probability',
    }
  }
  addBusiest('window', 'window', patterns.windows)
  addBusiest('peak', bins.noun, patterns.peaks)
  if (patterns.change) {
    estimates.change = { ...draws.estimateOf(patterns.change, level), label: 'Rate in the second half over the first' }
  }
  for (const { name } of [...(shift ? [shift] : []), ...shares.quarters]) {
    estimates[name] = { ...draws.estimate(name, level), format: 'percent' }
  }
  for (const { name } of prior) estimates[name] = draws.estimate(name, level)
  return estimates
}

function shareBlocks(prepared: PreparedCurve, draws: Draws, guides: Block['guides']): Block[] {
  const { bins, spans, study, shares, scope, level } = prepared
  const summariesOf = (each: Share[]): Summary[] => each.map(({ name }) => summarise(draws.column(name), level))
  const weights =
    bins.cycle === 'none'
      ? linearWeights(bins, spans, study.records, { end: study.end, weighted: true })
      : cyclicWeights(bins, spans, study.records)
  const summaries = summariesOf(shares.bins)
  const main = curveBlocks({ id: 'share', barsId: 'weights', scope, bins, summaries, weights, level }, { guides })
  if (bins.cycle !== 'week') return main
  const day = {
    id: 'day',
    barsId: 'dayWeights',
    scope: 'by hour of the day, all days together',
    bins: cyclicBins('day'),
    summaries: summariesOf(shares.hours),
    weights: foldIntoDay(weights),
    level,
  }
  return [
    ...main,
    weekBlock(summaries),
    ...curveBlocks(day, { placement: 'detail' }),
    weekdayBlock(summariesOf(shares.days), level),
  ]
}

function patternsOf(
  { bins, shares, shift, window, level }: PreparedCurve,
  draws: Draws,
  binShares: Float64Array[],
): Patterns {
  const drawsOf = (each: Share[]): Float64Array[] => each.map(({ name }) => draws.column(name))
  const windows = windowsOf(bins, binShares, window)
  const common = { peaks: windowsOf(bins, binShares, 1), windows, shift: shift && draws.column(shift.name) }
  if (bins.cycle === 'day') return common
  if (bins.cycle === 'none') return { ...common, change: changeOf(binShares) }
  const daily = windowsOf(cyclicBins('day'), drawsOf(shares.hours), window)
  const weekdays = windowsOf({ cycle: 'week', count: 7 }, drawsOf(shares.days), 1)
  const daysDiffer = someDayDeparts(windows, daily, level) || ENDS.some((end) => standsOut(weekdays, end, level))
  return { ...common, week: { daily, weekdays, daysDiffer } }
}

/** The busiest window: on every day, when a week's days do not clearly differ. */
function busiestTimes({ bins }: PreparedCurve, { windows, week }: Patterns): ChosenTimes {
  const { busiest, length } = windows
  if (week && !week.daysDiffer) return dailyShare(bins, 'busiest', week.daily.busiest, length)
  return { bins: runOfBins(bins, busiest, length), words: bins.describe(busiest, length) }
}

export function summariseCurve(prepared: PreparedCurve, draws: Draws): Conclusions {
  const { bins, shares, shift, level } = prepared
  const binShares = shares.bins.map(({ name }) => draws.column(name))
  const patterns = patternsOf(prepared, draws, binShares)
  const { peaks, windows, week } = patterns
  const isClear = standsOut(windows, 'busiest', level) && week?.daysDiffer !== false
  const records = recordParts(prepared, binShares, shift ?? busiestTimes(prepared, patterns))
  return {
    findings: findingsOf(prepared, patterns),
    estimates: estimatesOf(prepared, draws, patterns),
    blocks: [
      ...shareBlocks(prepared, draws, isClear ? windowGuides(bins, windows) : []),
      windowsBlock(prepared, windows),
      peakBlock(bins, peaks),
      ...records.blocks,
    ],
    notices: records.notices,
  }
}

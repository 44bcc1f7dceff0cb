/** From draws of the shares to a result. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { type Draws, type Summary, summarise } from '../../../inference/draws.ts'
import type { Conclusions } from '../../model.ts'
import { cyclicBins, foldIntoDay, runOfBins } from '../bins.ts'
import { cyclicWeights, linearWeights } from '../classical-weights.ts'
import { curveBlocks, peakBlock, weekBlock, weekdayBlock, windowGuides, windowsBlock } from './figures.ts'
import { changeOf, findingsOf, type Patterns } from './findings.ts'
import type { PreparedCurve } from './prepare.ts'
import { recordParts } from './record-blocks.ts'
import type { Share } from './sampler.ts'
import { standsOut, type Windows, windowsOf } from './windows.ts'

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
      format: 'percent',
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

export function summariseCurve(prepared: PreparedCurve, draws: Draws): Conclusions {
  const { bins, shares, shift, level } = prepared
  const drawsOf = (each: Share[]): Float64Array[] => each.map(({ name }) => draws.column(name))
  const binShares = drawsOf(shares.bins)
  const peaks = windowsOf(bins, binShares, 1)
  const windows = windowsOf(bins, binShares, prepared.window)
  const patterns = {
    peaks,
    windows,
    ...(bins.cycle === 'week' && {
      daily: windowsOf(cyclicBins('day'), drawsOf(shares.hours), prepared.window),
      weekdays: windowsOf({ cycle: 'week', count: 7 }, drawsOf(shares.days), 1),
    }),
    shift: shift && draws.column(shift.name),
    change: bins.cycle === 'none' ? changeOf(binShares) : undefined,
  }
  const isClear = standsOut(windows, 'busiest', level)
  const busiest = {
    bins: runOfBins(bins, windows.busiest, windows.length),
    words: bins.describe(windows.busiest, windows.length),
  }
  const records = recordParts(prepared, binShares, shift ?? busiest)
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

import type { Conclusions, Evidence } from '../../model.ts'
import { knoxBlock, partnersBlock, tableBlocks } from './figures.ts'
import { findingsOf } from './findings.ts'
import type { NearRepeat } from './prepare.ts'
import { tableOf } from './table.ts'
import type { Answer } from './tasks.ts'

export function summariseNearRepeat(prepared: NearRepeat, { answers }: Evidence<Answer>): Conclusions {
  const [{ places }] = answers
  if (!places) throw new Error('The observed pairs must be the first answer.')
  const table = tableOf(
    prepared,
    places,
    answers.flatMap(({ times }) => times ?? []),
    answers.flatMap(({ tables }) => tables ?? []),
  )
  const { knox, cells } = table
  const { events } = prepared
  return {
    findings: findingsOf(prepared, table),
    estimates: {
      p: { mean: Math.min(...cells.map(({ adjustedP }) => adjustedP)), label: 'p-value of the whole table' },
      knoxObserved: { mean: knox.observed, label: 'Knox test: pairs close in both space and time' },
      knoxExpected: { mean: knox.expected, label: 'Knox test: pairs expected by chance' },
      knoxVariance: { mean: knox.variance, label: 'Knox test: variance by chance' },
      ...(knox.ratio !== undefined && { knoxRatio: { mean: knox.ratio, label: 'Knox test: observed over expected' } }),
      knoxP: { mean: knox.p, label: 'Knox test: p-value' },
      spacePairs: { mean: knox.spacePairs, label: 'Pairs close in space', format: 'integer' },
      timePairs: { mean: knox.timePairs, label: 'Pairs close in time' },
    },
    blocks: [...tableBlocks(prepared, table), partnersBlock(events, knox, places.partners), knoxBlock(events, knox)],
  }
}

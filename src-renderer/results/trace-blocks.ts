/** The two pictures of a quantity's chains. */
import type { Block, Trace } from '../../src-main/contract/result.ts'

function seriesOf(chains: ArrayLike<number>[]): string[] {
  return chains.flatMap(({ length }, chain) => Array<string>(length).fill(`Chain ${chain + 1}`))
}

export function traceBlock({ iterations, values }: Trace, label: string): Block {
  return {
    id: 'trace',
    title: `Trace: ${label}`,
    caption: 'Chains that have converged overlap in one level band, with no drift.',
    kind: 'curve',
    shape: 'trace',
    axes: { x: { label: 'Iteration', format: 'integer' }, y: { label: 'Value', zero: false } },
    channels: { x: 'iteration', mean: 'value', series: 'chain' },
    headings: { chain: { label: 'Chain' } },
    columns: {
      chain: seriesOf(values),
      iteration: values.flatMap(() => [...iterations]),
      value: values.flatMap((draws) => [...draws]),
    },
  }
}

export function rankBlock({ rankCounts }: Trace, label: string): Block {
  const counts = rankCounts.flat()
  const edges = (offset: number): number[] =>
    rankCounts.flatMap((bins) => bins.map((_, bin) => (bin + offset) / bins.length))
  const expected = counts.reduce((total, count) => total + count, 0) / counts.length
  return {
    id: 'ranks',
    title: `Ranks: ${label}`,
    caption: 'Each chain should stay near the dashed line. A slope or a spike shows one that differs from the others.',
    kind: 'curve',
    axes: {
      x: { label: 'Rank among the draws of all chains, lowest to highest', format: 'percent' },
      y: { label: 'Draws', format: 'integer' },
    },
    channels: { mean: 'draws', series: 'chain' },
    headings: { chain: { label: 'Chain' } },
    guides: [{ axis: 'y', from: expected, label: 'Expected if the chains agree' }],
    columns: { chain: seriesOf(rankCounts), x: edges(0), xEnd: edges(1), draws: counts },
  }
}

/** The two pictures of a quantity's chains, and their numbers. */
import * as Plot from '@observablehq/plot'
import type { Trace } from '../../src-main/contract/result.ts'
import { formatCount } from '../../src-main/contract/wording.ts'
import { type Canvas, type Chart, framed, numericScale, type Scale } from '../../src-figures/chart.ts'
import type { LegendItem } from '../../src-figures/figure.ts'
import { formatterFor } from '../../src-figures/format.ts'
import { seriesColour } from '../../src-figures/palette.ts'
import type { Table } from '../../src-figures/table.ts'

function chainKey(chain: number): LegendItem {
  return { label: `Chain ${chain + 1}`, mark: 'line', colour: seriesColour(chain) }
}

export function traceChart({ iterations, values }: Trace, label: string, canvas: Canvas): Chart {
  const x = numericScale({ label: 'Iteration', format: 'integer' }, [...iterations], canvas.width / 90)
  const y = numericScale(
    { label },
    values.flatMap((draws) => [...draws]),
    canvas.height / 40,
    0.04,
  )
  const lines = values.map((draws, chain) =>
    Plot.line(draws, {
      x: iterations,
      y: draws,
      stroke: canvas.palette[seriesColour(chain)],
      strokeWidth: 0.8,
      strokeOpacity: 0.7,
    }),
  )
  return {
    plot: framed(lines, x, y, canvas),
    legend: values.map((_, chain) => chainKey(chain)),
    stops: { x: [...iterations], y: [y.domain[1]] },
    probe(at) {
      const index = iterations.reduce(
        (best, iteration, i) => (Math.abs(iteration - at) < Math.abs(iterations[best] - at) ? i : best),
        0,
      )
      const show = formatterFor(values.map((draws) => draws[index]))
      return {
        title: `Iteration ${formatCount(iterations[index])}`,
        lines: values.map((draws, chain) => ({ ...chainKey(chain), value: show(draws[index]) })),
        x: [iterations[index], iterations[index]],
      }
    },
  }
}

/** One histogram for each chain, side by side: chain c takes up c to c + 1, less a gutter. */
export function rankChart({ rankCounts }: Trace, canvas: Canvas): Chart {
  const GUTTER = 0.04
  const bars = rankCounts.flatMap((counts, chain) =>
    counts.map((count, bin) => {
      const [x1, x2] = [bin, bin + 1].map((edge) => chain + GUTTER + ((1 - 2 * GUTTER) * edge) / counts.length)
      return { chain, bin, count, x1, x2, fill: canvas.palette[seriesColour(chain)] }
    }),
  )
  const expected = bars.reduce((total, { count }) => total + count, 0) / bars.length
  const every = Math.ceil((60 * rankCounts.length) / canvas.width)
  const x: Scale = {
    label: 'Rank among the draws of all chains, lowest to highest',
    domain: [0, rankCounts.length],
    ticks: rankCounts
      .map((_, chain) => ({ value: chain + 0.5, label: chainKey(chain).label, between: true }))
      .filter((_, i) => i % every === 0),
  }
  const y = numericScale(
    { label: 'Draws', format: 'integer', zero: true },
    bars.map(({ count }) => count),
    canvas.height / 40,
    0.05,
  )
  const marks = [
    Plot.rect(bars, {
      x1: 'x1',
      x2: 'x2',
      y1: 0,
      y2: 'count',
      fill: 'fill',
      fillOpacity: 0.8,
      insetRight: rankCounts.length > 8 ? 0 : 0.5,
    }),
    Plot.ruleY([expected], { stroke: canvas.palette.ink, strokeDasharray: '4 3' }),
  ]
  return {
    plot: framed(marks, x, y, canvas),
    legend: [{ label: 'Expected if the chains agree', mark: 'dashed', colour: 'ink' }],
    stops: { x: bars.map(({ x1, x2 }) => (x1 + x2) / 2), y: [0] },
    probe(at) {
      const bar = bars.find(({ x1, x2 }) => x1 <= at && at <= x2)
      if (!bar) return undefined
      return {
        title: `${chainKey(bar.chain).label}, ranks in bin ${bar.bin + 1} of ${rankCounts[bar.chain].length}`,
        lines: [
          { label: 'Draws', value: formatCount(bar.count) },
          { label: 'Expected', value: formatCount(Math.round(expected)) },
        ],
        x: [bar.x1, bar.x2],
      }
    },
  }
}

function chainTable(label: string, keys: ArrayLike<number>, chains: ArrayLike<number>[]): Table {
  const show = formatterFor(chains[0], 'number', 4)
  return {
    length: keys.length,
    columns: [
      { label, numeric: true, text: (index) => formatCount(keys[index]) },
      ...chains.map((values, chain) => ({
        label: chainKey(chain).label,
        numeric: true,
        text: (index: number) => show(values[index]),
      })),
    ],
  }
}

export function traceTable({ iterations, values }: Trace): Table {
  return chainTable('Iteration', iterations, values)
}

export function rankTable({ rankCounts }: Trace): Table {
  return chainTable(
    'Bin of ranks',
    rankCounts[0].map((_, bin) => bin + 1),
    rankCounts,
  )
}

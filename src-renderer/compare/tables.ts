/** The parts of a comparison, ready to show. */
import { formatFixed, MISSING } from '../../src-figures/format.ts'
import { seriesColour } from '../../src-figures/palette.ts'
import type { SeriesColours } from '../../src-figures/series-colours.ts'
import type { Column, Table } from '../../src-figures/table.ts'
import { type Compared, type Comparison, describeShift, type RankedFit } from '../../src-main/contract/comparison.ts'
import { formatCount } from '../../src-main/contract/wording.ts'
import type { IntervalGroup } from '../results/intervals.ts'

/** Each analysis keeps its colour, even in a figure that some of the others lack. */
export function coloursOf(analyses: Compared[]): SeriesColours {
  return new Map(analyses.map(({ label }, i) => [label, i]))
}

export function estimateGroups({ analyses, estimates }: Comparison): IntervalGroup[] {
  return estimates.map(({ label, format, estimates: each, shifts }) => ({
    label,
    format,
    lines: each.flatMap((estimate, i) => {
      if (!estimate) return []
      const { mean, lower, upper } = estimate
      const shift = shifts[i]
      const remark = shift ? describeShift(shift) : ''
      return [{ name: analyses[i].letter, colour: seriesColour(i), value: mean, lower, upper, remark }]
    }),
  }))
}

export function rankingTable(ranking: RankedFit[], analyses: Compared[]): Table {
  const figure = (label: string, read: (fit: RankedFit) => number | undefined): Column => ({
    label,
    numeric: true,
    text(place) {
      const value = read(ranking[place])
      return value === undefined ? MISSING : formatFixed(value, 1)
    },
  })
  const nameOf = (place: number): string => analyses.find(({ letter }) => letter === ranking[place].letter)?.label ?? ''
  const behind = (fit: RankedFit): RankedFit | undefined => (fit === ranking[0] ? undefined : fit)
  return {
    length: ranking.length,
    columns: [
      { label: 'Best first', numeric: false, text: nameOf },
      figure('Difference', (fit) => behind(fit)?.difference),
      figure('Its SE', (fit) => behind(fit)?.differenceSe),
      figure('Score (elpd)', ({ elpd }) => elpd),
      figure('Its SE', ({ se }) => se),
      figure('Effective parameters', ({ pLoo }) => pLoo),
      { label: 'Rows with high k', numeric: true, text: (place) => formatCount(ranking[place].highK) },
    ],
  }
}

export function differencesTable({ analyses, differences }: Comparison): Table {
  const titles = differences.map(({ title, isDerived }) => (isDerived ? `${title}, by default` : title))
  return {
    length: differences.length,
    columns: [
      { label: 'Setting', numeric: false, text: (row) => titles[row] },
      ...analyses.map(({ letter }, i): Column => ({
        label: letter,
        numeric: false,
        text: (row) => differences[row].values[i],
      })),
    ],
  }
}

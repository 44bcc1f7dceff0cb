/** The marks that draw one series: bars, a curve with its bands, or a part of a pile. */
import * as Plot from '@observablehq/plot'
import type { Canvas, Scale } from './chart.ts'
import { KEY_SHAPES } from './legend-keys.ts'
import type { Palette } from './palette.ts'
import { type Datum, stepsOf } from './series.ts'
import { INNER_OPACITY, OUTER_OPACITY, type Strand } from './strands.ts'

export function strengthOf({ isFaded }: Strand): number {
  return isFaded ? 0.18 : 1
}

/** A position across a series' own part of a bin, which it shares with the others of its block. */
export function acrossBin({ slot, slots }: Strand, gap: number, share: number): (datum: Datum) => number {
  return ({ x, xEnd }) => x + (xEnd - x) * (gap / 2 + ((1 - gap) * (slot + share)) / slots)
}

function fillOf(strand: Strand, palette: Palette): Plot.MarkOptions {
  return { fill: palette[strand.colour], fillOpacity: (strand.opacity ?? 1) * strengthOf(strand), clip: true }
}

export function barMarks(strand: Strand, y: Scale, gap: number, { palette, width }: Canvas): Plot.Markish[] {
  const { data, slots } = strand
  const [x1, x, x2] = [0, 0.5, 1].map((share) => acrossBin(strand, gap, share))
  const fill = { ...fillOf(strand, palette), y1: y.log ? y.domain[0] : 0, y2: 'y' }
  const room = width / (data.length * slots)
  const inset = room > 8 ? 0.5 : 0
  return [
    // Bars too thin to tell apart are one shape, which shows no seams.
    room < 5 && slots === 1
      ? Plot.areaY(stepsOf(data), { ...fill, x: 'x' })
      : Plot.rect(data, { ...fill, x1, x2, insetLeft: inset, insetRight: inset }),
    Plot.ruleX(strand.showsBand ? data : [], {
      x,
      y1: 'lower',
      y2: 'upper',
      stroke: palette.ink,
      strokeOpacity: 0.75,
      clip: true,
    }),
  ]
}

export function bandMarks(path: Datum[], strand: Strand, y: Scale, palette: Palette): Plot.Markish[] {
  if (!strand.showsBand) return []
  const floored = (value: keyof Datum) => (datum: Datum) => Math.max(datum[value], y.log ? y.domain[0] : -Infinity)
  const band = { x: 'x', fill: palette[strand.colour], clip: true }
  return [
    Plot.areaY(path, { ...band, y1: floored('lower'), y2: 'upper', fillOpacity: OUTER_OPACITY }),
    Plot.areaY(path, { ...band, y1: floored('innerLower'), y2: 'innerUpper', fillOpacity: INNER_OPACITY }),
  ]
}

export function lineMarks(path: Datum[], strand: Strand, palette: Palette): Plot.Markish[] {
  const colour = palette[strand.colour]
  const isTrace = strand.shape === 'trace'
  // A value between two gaps has no line to show it.
  const alone = path.filter((_, i) => Number.isNaN(path[i - 1]?.y ?? NaN) && Number.isNaN(path[i + 1]?.y ?? NaN))
  return [
    Plot.line(path, {
      x: 'x',
      y: 'y',
      stroke: colour,
      strokeOpacity: strengthOf(strand) * (isTrace ? 0.7 : 1),
      strokeWidth: isTrace ? 0.8 : strand.isLayer ? 1.25 : 2,
      strokeDasharray: KEY_SHAPES[strand.mark].dash,
      strokeLinecap: strand.mark === 'line' ? 'round' : 'butt',
    }),
    Plot.ruleX(alone, {
      x: 'x',
      y1: 'lower',
      y2: 'upper',
      stroke: colour,
      strokeWidth: 5,
      strokeOpacity: OUTER_OPACITY,
    }),
    Plot.dot(alone, { x: 'x', y: 'y', r: 2.5, fill: colour }),
  ]
}

/** Each strand's data, with `lower` and `upper` set to its part of the pile. Negative values pile downwards. */
export function piled(strands: Strand[]): Datum[][] {
  const [above, below] = [new Map<number, number>(), new Map<number, number>()]
  return strands.map(({ data }) =>
    data.map((datum) => {
      const side = datum.y < 0 ? below : above
      const lower = side.get(datum.x) ?? 0
      const upper = lower + (datum.y || 0)
      side.set(datum.x, upper)
      return { ...datum, lower, upper }
    }),
  )
}

/** Categories are piled as bars, with `gap` between them. */
export function pileMarks(pile: Datum[], strand: Strand, gap: number, palette: Palette): Plot.Markish[] {
  const part = { ...fillOf(strand, palette), y1: 'lower', y2: 'upper' }
  if (gap > 0) return [Plot.rect(pile, { ...part, x1: ({ x }) => x + gap / 2, x2: ({ xEnd }) => xEnd - gap / 2 })]
  const path = pile.some(({ x, xEnd }) => xEnd > x) ? stepsOf(pile) : pile
  return [
    Plot.areaY(path, { ...part, x: 'x' }),
    Plot.line(path, { x: 'x', y: 'upper', stroke: palette.surface, strokeWidth: 0.6, clip: true }),
  ]
}

/** Values that are not joined: how they are drawn, and which one is under the pointer. */
import * as Plot from '@observablehq/plot'
import type { Axis } from '../src-main/contract/result.ts'
import type { Canvas, Probe, Scale } from './chart.ts'
import { formatOnAxis } from './format.ts'
import type { Categories, Datum } from './series.ts'
import { acrossBin, strengthOf } from './strand-marks.ts'
import { linesOf, type Strand } from './strands.ts'

/** Beyond this many in a block, each series is one path, since a page cannot bear an element for each. */
const MOST_CIRCLES = 4000
/** Pixels from which a dot is found when something else lies under the pointer too. */
export const DOT_REACH = 9

/** The series of one block stand side by side in a bin or a category. */
export function centreOf(strand: Strand): (datum: Datum) => number {
  return acrossBin(strand, 0.4, 0.5)
}

export function dotMarks(strand: Strand, { palette }: Canvas, isOverFill: boolean = false): Plot.Markish[] {
  const { data, mark, count } = strand
  const [x, colour] = [centreOf(strand), palette[strand.colour]]
  const r = Math.max(1.2, Math.min(3.4, 34 / Math.sqrt(count) + 0.8)) * (strand.isLayer && !isOverFill ? 0.85 : 1)
  const opacity = strengthOf(strand) * (isOverFill || count <= 60 ? 1 : count <= 1000 ? 0.7 : 0.5)
  const whiskers = Plot.ruleX(strand.showsBand ? data : [], {
    x,
    y1: 'lower',
    y2: 'upper',
    stroke: colour,
    strokeOpacity: count <= 60 ? 0.9 : 0.35,
    clip: true,
  })
  if (count > MOST_CIRCLES) {
    // A line through one point, with round ends, is a dot.
    const apart = data.flatMap((datum) => [
      [x(datum), datum.y],
      [NaN, NaN],
    ])
    return [whiskers, Plot.line(apart, { stroke: colour, strokeWidth: 1.6, opacity })]
  }
  const edge = isOverFill ? { stroke: palette.surface, strokeWidth: 0.8 } : {}
  const look: Plot.DotOptions =
    mark === 'dot'
      ? { fill: colour, ...edge }
      : { stroke: colour, strokeWidth: 1.2, symbol: mark === 'cross' ? 'times' : 'circle' }
  const ink = { fillOpacity: opacity, strokeOpacity: opacity }
  return [whiskers, Plot.dot(data, { x, y: 'y', r, ...look, ...ink })]
}

export interface FoundDot {
  strand: Strand
  datum: Datum
  pixels: number
}

export function nearestDot(
  strands: Strand[],
  at: Record<'x' | 'y', number>,
  scales: Record<'x' | 'y', Scale>,
  { width, height }: Canvas,
): FoundDot | undefined {
  const pixelsFrom = (axis: 'x' | 'y', length: number): ((value: number) => number) => {
    const { domain, log } = scales[axis]
    const stretch = log ? Math.log : Number
    return (value) => (length * (stretch(value) - stretch(at[axis]))) / (stretch(domain[1]) - stretch(domain[0]))
  }
  const [across, up] = [pixelsFrom('x', width), pixelsFrom('y', height)]
  let found: FoundDot | undefined
  for (const strand of strands.filter(({ form, isFaded }) => form === 'dots' && !isFaded)) {
    const centre = centreOf(strand)
    for (const datum of strand.data) {
      const pixels = Math.hypot(across(centre(datum)), up(datum.y))
      if (pixels <= (found?.pixels ?? Infinity)) found = { strand, datum, pixels }
    }
  }
  return found
}

export function dotProbe({ strand, datum }: FoundDot, axes: Record<'x' | 'y', Axis>, categories?: Categories): Probe {
  const place = categories ? categories.labels[datum.x] : formatOnAxis(datum.x, datum.xEnd, axes.x)
  const centre = centreOf(strand)(datum)
  return {
    title: Number.isNaN(datum.row) ? strand.label : `${strand.label}, row ${datum.row}`,
    lines: [{ label: axes.x.label, value: place }, ...linesOf({ ...strand, label: axes.y.label }, datum, axes.y)],
    x: [centre, centre],
    y: [datum.y, datum.y],
  }
}

/** The dots from left to right, for the arrow keys. */
export function dotStops(strands: Strand[]): [x: number, y: number][] {
  return strands
    .flatMap((strand) => strand.data.map((datum): [number, number] => [centreOf(strand)(datum), datum.y]))
    .filter(([, y]) => !Number.isNaN(y))
    .sort(([a], [b]) => a - b)
}

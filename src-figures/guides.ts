/** Reference lines and shaded stretches. */
import * as Plot from '@observablehq/plot'
import type { Block } from '../src-main/contract/result.ts'
import type { Scale } from './chart.ts'
import type { LegendItem } from './figure.ts'
import { positionOf } from './format.ts'
import type { ColourName, Palette } from './palette.ts'
import type { Categories } from './series.ts'

export interface Guide {
  axis: 'x' | 'y'
  from: number
  /** NaN for a line. */
  to: number
  label: string
  colour: ColourName
}

export const SHADE_OPACITY = 0.12
/** From the end of the series' colours, which few figures reach. */
const LINE_COLOURS: ColourName[] = ['ink-soft', 'series-6', 'series-5', 'series-4']
const SHADE_COLOURS: ColourName[] = ['series-5', 'series-3', 'series-4', 'series-6']

/** Guides with one label share a colour and an entry in the legend. */
export function guidesOf(block: Block, categories: Partial<Record<'x' | 'y', Categories>> = {}): Guide[] {
  const guides = (block.guides ?? []).map(({ axis, from, to, label }) => {
    const indexOf = categories[axis]?.indexOf
    if (!indexOf) return { axis, label, from: positionOf(from), to: positionOf(to) }
    if (to === undefined || to === null) return { axis, label, from: indexOf(from) + 0.5, to: NaN }
    return { axis, label, from: indexOf(from), to: indexOf(to) + 1 }
  })
  return guides
    .filter(({ from }) => !Number.isNaN(from))
    .map((guide) => {
      const isLine = Number.isNaN(guide.to)
      const labels = [...new Set(guides.filter(({ to }) => Number.isNaN(to) === isLine).map(({ label }) => label))]
      const colours = isLine ? LINE_COLOURS : SHADE_COLOURS
      return { ...guide, colour: colours[labels.indexOf(guide.label) % colours.length] }
    })
}

export function guideLegend(guides: Guide[]): LegendItem[] {
  return [...new Map(guides.map((guide) => [guide.label, guide])).values()].map(({ label, to, colour }) =>
    Number.isNaN(to)
      ? { label, colour, mark: 'dashed' }
      : { label, colour, mark: 'area', opacity: 1.5 * SHADE_OPACITY },
  )
}

/** A stretch that ends before it starts, such as 22:00 to 02:00, runs off one end of the axis and on at the other. */
export function stretchesOf({ from, to }: Guide, [start, end]: [number, number]): [number, number][] {
  if (to >= from) return [[from, to]]
  return [
    [from, end],
    [start, to],
  ]
}

export function guideMarks(guides: Guide[], scales: Record<'x' | 'y', Scale>, palette: Palette): Plot.Markish[] {
  return guides.map((guide) => {
    const { axis, from, to, colour } = guide
    if (Number.isNaN(to)) {
      const line = { stroke: palette[colour], strokeDasharray: '4 3', strokeWidth: 1.25 }
      return (axis === 'x' ? Plot.ruleX : Plot.ruleY)([from], line)
    }
    const ends = { [`${axis}1`]: '0', [`${axis}2`]: '1' }
    return Plot.rect(stretchesOf(guide, scales[axis].domain), {
      ...ends,
      fill: palette[colour],
      fillOpacity: SHADE_OPACITY,
      clip: true,
    })
  })
}

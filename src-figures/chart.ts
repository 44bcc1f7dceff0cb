/** A chart as data: Plot's options, a legend and a readout. Making one needs no page. */
import * as Plot from '@observablehq/plot'
import type { Axis } from '../src-main/contract/result.ts'
import type { ColourScale } from './colour-scale.ts'
import type { LegendItem, Readout } from './figure.ts'
import { extentOf } from './format.ts'
import type { Palette } from './palette.ts'
import type { SeriesColours } from './series-colours.ts'
import { logTicksOf, type Tick, ticksOf } from './ticks.ts'

export interface Canvas {
  width: number
  height: number
  /** A chart that would choose its own height must take this one. */
  fillsHeight?: boolean
  palette: Palette
  /** Those of the whole result. Without them a chart gives out its own. */
  colours?: SeriesColours
  /** The series that is singled out. */
  focus?: string
}

/** A readout, and the stretch of each axis that it describes. */
export interface Probe extends Readout {
  x: [number, number]
  y?: [number, number]
}

export interface Chart {
  plot: Plot.PlotOptions
  legend: LegendItem[]
  colourScale?: ColourScale
  probe(x: number, y: number): Probe | undefined
  /** There are too many curves for their intervals to be drawn. */
  hidesBands?: boolean
  /** The positions that the arrow keys visit: the dots of a scatter, or else a grid. */
  stops: { x: number[]; y: number[]; dots?: [x: number, y: number][] }
}

export interface Scale {
  label: string
  domain: [number, number]
  log?: boolean
  ticks: Tick[]
  /** The labels are too long to stand side by side. */
  slanted?: boolean
}

/** Near enough for the digits and letters of an 11 px label. */
export const LETTER_WIDTH = 6.4
const MAX_LABEL_LETTERS = 26

export function shorten(label: string): string {
  return label.length > MAX_LABEL_LETTERS ? `${label.slice(0, MAX_LABEL_LETTERS - 1)}…` : label
}

function widestOf(labels: string[]): number {
  return (
    LETTER_WIDTH * Math.max(0, extentOf(labels.flatMap((label) => label.split('\n').map((line) => line.length)))[1])
  )
}

/** The pixels that a tick is given along a horizontal axis. */
export const TICK_ROOM = 64

/** A mark between each two stretches, and the names that have room. `perTick` is the length of `TICK_ROOM` on the axis. */
function namedTicks(stretches: NonNullable<Axis['ticks']>, perTick: number): Tick[] {
  let takenUntil = -Infinity
  return stretches.flatMap(({ label, from, to }, index) => {
    const boundary = index > 0 ? [{ value: from, label: '' }] : []
    const [centre, reach] = [(from + to) / 2, ((widestOf([label]) / 2 + 1) * perTick) / TICK_ROOM]
    if (centre - reach < takenUntil) return boundary
    takenUntil = centre + reach
    return [...boundary, { value: centre, label, between: true }]
  })
}

/** A scale that holds every value, with `padding` (a share of its length) beyond any end that is not zero. */
export function numericScale(axis: Axis, values: number[], tickCount: number, padding: number = 0): Scale {
  const [stretch, restore] = axis.log ? [Math.log, Math.exp] : [Number, Number]
  let [from, to] = extentOf(values.map(stretch), axis.zero && !axis.log ? [0] : [])
  if (from > to) [from, to] = [0, 1]
  if (from === to) [from, to] = from === 0 ? [0, 1] : [from - Math.abs(from) / 20, to + Math.abs(to) / 20]
  const margin = padding * (to - from)
  const pad = (end: number, by: number): number => restore(end === 0 && !axis.log ? 0 : end + by)
  const domain: [number, number] = [pad(from, -margin), pad(to, margin)]
  return {
    label: axis.label,
    domain,
    log: axis.log,
    ticks: axis.ticks
      ? namedTicks(axis.ticks, (domain[1] - domain[0]) / tickCount)
      : (axis.log ? logTicksOf : ticksOf)(...domain, tickCount, axis.format),
  }
}

/** Breaks a text between words, into lines of at most `pixels` where its words allow. */
function wrap(text: string, pixels: number): string[] {
  const lines: string[] = []
  for (const word of text.split(' ')) {
    const joined = `${lines.at(-1)} ${word}`
    if (lines.length > 0 && joined.length * LETTER_WIDTH * 0.92 <= pixels) lines[lines.length - 1] = joined
    else lines.push(word)
  }
  return lines
}

/** Category i takes up i to i + 1. Names that do not fit are wrapped, or else slanted; numbers are thinned. */
export function categoryScale(label: string, categories: string[], length: number): Scale {
  const room = length / categories.length
  const wrapped = categories.map((text) => wrap(text, room - 8))
  const fits = wrapped.every((lines) => lines.length <= 4 && widestOf(lines) + 8 <= room)
  const labels = fits ? wrapped.map((lines) => lines.join('\n')) : categories.map(shorten)
  const slanted = !fits && !labels.every((text) => /^-?\d/.test(text))
  const needed = fits ? 1 : (slanted ? 18 : widestOf(labels) + 10) / room
  const every = [1, 2, 3, 4, 6, 12].find((step) => step >= needed) ?? Math.ceil(needed)
  const ticks = labels
    .map((text, i) => ({ value: i + 0.5, label: text, between: every === 1 }))
    .filter((_, i) => i % every === 0)
  return { label, domain: [0, Math.max(1, labels.length)], ticks, slanted }
}

const LINE_HEIGHT = 13

/** The title of a vertical axis, in as many lines as the figure's height calls for. */
function titleLines({ label }: Scale, height: number): string[] {
  return label ? wrap(label, height - 50) : []
}

export function marginLeftOf(y: Scale, height: number): number {
  return Math.ceil(widestOf(y.ticks.map(({ label }) => label))) + 20 + (LINE_HEIGHT + 1) * titleLines(y, height).length
}

function bottomTitleLines({ label }: Scale, width: number): string[] {
  return label ? wrap(label, width - 80) : []
}

export function marginBottomOf(x: Scale, width: number): number {
  const labels = x.ticks.map(({ label }) => label)
  const lines = Math.max(1, ...labels.map((label) => label.split('\n').length))
  const title = x.label ? 16 + (LINE_HEIGHT + 1) * bottomTitleLines(x, width).length : 12
  return Math.ceil(x.slanted ? 0.5 * widestOf(labels) + 12 : LINE_HEIGHT * lines) + title
}

export const MARGIN_TOP = 10
export const MARGIN_RIGHT = 24

/** The marks on a pair of labelled axes. */
export function framed(
  marks: Plot.Markish[],
  x: Scale,
  y: Scale,
  { width, height, palette }: Canvas,
): Plot.PlotOptions {
  const marked = ({ ticks }: Scale): number[] => ticks.filter(({ between }) => !between).map(({ value }) => value)
  const text = { text: 'label', fill: palette['ink-soft'], fontVariant: 'tabular-nums', lineHeight: 1.2 }
  const title = { fill: palette.ink, fontSize: 12 }
  const slant = x.slanted ? ({ rotate: -35, textAnchor: 'end' } as const) : {}
  const [marginLeft, marginBottom] = [Math.max(marginLeftOf(y, height), x.slanted ? 70 : 0), marginBottomOf(x, width)]
  const namesStretches = x.ticks.some(({ between }) => between)
  return {
    width,
    height,
    marginTop: MARGIN_TOP,
    marginRight: MARGIN_RIGHT,
    marginLeft,
    marginBottom,
    style: { fontFamily: palette.font, fontSize: '11px', overflow: 'visible' },
    x: { type: x.log ? 'log' : 'linear', domain: x.domain, axis: null },
    y: { type: y.log ? 'log' : 'linear', domain: y.domain, axis: null },
    color: { type: 'identity' },
    marks: [
      Plot.ruleY(marked(y), { stroke: palette.line }),
      Plot.ruleX(namesStretches ? marked(x) : [], { stroke: palette.line }),
      ...marks,
      Plot.frame({ anchor: 'bottom', stroke: palette['line-strong'] }),
      Plot.axisX(marked(x), { text: null, label: null, tickSize: 4, stroke: palette['line-strong'] }),
      Plot.text(x.ticks, { ...text, ...slant, x: 'value', frameAnchor: 'bottom', lineAnchor: 'top', dy: 8 }),
      Plot.text(y.ticks, { ...text, y: 'value', frameAnchor: 'left', textAnchor: 'end', dx: -7 }),
      Plot.text([bottomTitleLines(x, width).join('\n')], {
        ...title,
        lineHeight: 1.15,
        frameAnchor: 'bottom',
        dy: marginBottom - 4,
      }),
      Plot.text([titleLines(y, height).join('\n')], {
        ...title,
        frameAnchor: 'left',
        textAnchor: 'middle',
        lineAnchor: 'top',
        lineHeight: 1.15,
        rotate: -90,
        dx: 2 - marginLeft,
      }),
    ],
  }
}

/** Curves and bars, over any other curves and bars. */
import * as Plot from '@observablehq/plot'
import type { Axis, Block, Cell } from '../src-main/contract/result.ts'
import { type Canvas, categoryScale, type Chart, framed, numericScale, type Probe, type Scale } from './chart.ts'
import { axisOf, bandOf, cellsOf, type LegendItem, requiredCells } from './figure.ts'
import { extentOf, formatBin, formatterFor, formatValue, intervalName, positionOf } from './format.ts'
import { guideLegend, guideMarks, guidesOf } from './guides.ts'
import { type ColourName, type Palette, SERIES, seriesColour } from './palette.ts'
import {
  type Categories,
  categoriesOf,
  type Datum,
  datumAt,
  pathOf,
  seriesOf,
  stepsOf,
  valueChannel,
} from './series.ts'

const OUTER_OPACITY = 0.18
const INNER_OPACITY = 0.26
const DASHES = [undefined, '6 3', '2 3']
const LAYER_COLOURS: ColourName[] = ['ink-soft', 'series-2', 'series-3', 'series-4']

/** One series of one block, and how it looks. */
interface Strand {
  label: string
  data: Datum[]
  band: string
  shape: Block['shape']
  isBars: boolean
  isLayer: boolean
  colour: ColourName
  dash?: string
  /** Its place among the bars that share a bin. */
  slot: number
  slots: number
}

function strandsOf(block: Block, layers: Block[], level: number, categories?: Categories): Strand[] {
  const all = [...layers, block].map((source) => ({ source, series: seriesOf(source, categories) }))
  const names = [...new Set(all.toReversed().flatMap(({ series }) => series.map(({ name }) => name)))]
  const curveLayers = layers.filter(({ kind }) => kind !== 'bars')
  return all.flatMap(({ source, series }) =>
    series.map(({ name, data }, slot) => {
      const [isLayer, isBars] = [source !== block, source.kind === 'bars']
      const title = source.legend ?? (isLayer ? undefined : source.axes?.y?.label) ?? source.title
      const index = names.indexOf(name)
      const plain = isBars ? 'familiar' : LAYER_COLOURS[curveLayers.indexOf(source) % LAYER_COLOURS.length]
      return {
        label: name === undefined ? title : isLayer ? `${title}: ${name}` : name,
        data,
        band: bandOf(source, level),
        shape: source.shape,
        isBars,
        isLayer,
        // A layer's series takes the colour of the series of the same name above it.
        colour: isLayer && name === undefined ? plain : seriesColour(index),
        dash: isLayer && name !== undefined ? DASHES[2] : DASHES[Math.floor(index / SERIES.length) % DASHES.length],
        slot,
        slots: series.length,
      }
    }),
  )
}

function has({ data }: Strand, value: keyof Datum): boolean {
  return data.some((datum) => !Number.isNaN(datum[value]))
}

function barOpacity({ isLayer, colour }: Strand): number {
  return !isLayer ? 0.85 : colour === 'familiar' ? 0.62 : 0.3
}

function barMarks(strand: Strand, y: Scale, gap: number, { palette, width }: Canvas): Plot.Markish[] {
  const { data, slot, slots } = strand
  const across = (share: number) => (datum: Datum) =>
    datum.x + (datum.xEnd - datum.x) * (gap / 2 + ((1 - gap) * (slot + share)) / slots)
  const fill = {
    fill: palette[strand.colour],
    fillOpacity: barOpacity(strand),
    y1: y.log ? y.domain[0] : 0,
    y2: 'y',
    clip: true,
  }
  const room = width / (data.length * slots)
  const inset = room > 8 ? 0.5 : 0
  return [
    // Bars too thin to tell apart are one shape, which shows no seams.
    room < 5 && slots === 1
      ? Plot.areaY(stepsOf(data), { ...fill, x: 'x' })
      : Plot.rect(data, { ...fill, x1: across(0), x2: across(1), insetLeft: inset, insetRight: inset }),
    Plot.ruleX(data, {
      x: across(0.5),
      y1: 'lower',
      y2: 'upper',
      stroke: palette.ink,
      strokeOpacity: 0.75,
      clip: true,
    }),
  ]
}

function bandMarks(path: Datum[], colour: string, y: Scale): Plot.Markish[] {
  const floored = (value: keyof Datum) => (datum: Datum) => Math.max(datum[value], y.log ? y.domain[0] : -Infinity)
  const band = { x: 'x', fill: colour, clip: true }
  return [
    Plot.areaY(path, { ...band, y1: floored('lower'), y2: 'upper', fillOpacity: OUTER_OPACITY }),
    Plot.areaY(path, { ...band, y1: floored('innerLower'), y2: 'innerUpper', fillOpacity: INNER_OPACITY }),
  ]
}

function lineMark(path: Datum[], { colour, dash, isLayer }: Strand, palette: Palette): Plot.Markish[] {
  // A value between two gaps has no line to show it.
  const alone = path.filter((_, i) => Number.isNaN(path[i - 1]?.y ?? NaN) && Number.isNaN(path[i + 1]?.y ?? NaN))
  return [
    Plot.line(path, {
      x: 'x',
      y: 'y',
      stroke: palette[colour],
      strokeWidth: isLayer ? 1.25 : 2,
      strokeDasharray: dash,
    }),
    Plot.ruleX(alone, {
      x: 'x',
      y1: 'lower',
      y2: 'upper',
      stroke: palette[colour],
      strokeWidth: 5,
      strokeOpacity: OUTER_OPACITY,
    }),
    Plot.dot(alone, { x: 'x', y: 'y', r: 2.5, fill: palette[colour] }),
  ]
}

function legendOf(strands: Strand[]): LegendItem[] {
  const entry = (strand: Strand): LegendItem => {
    const { label, colour, isBars, dash } = strand
    return isBars
      ? { label, colour, mark: 'area', opacity: barOpacity(strand) }
      : { label, colour, mark: dash ? 'dashed' : 'line' }
  }
  const limited = strands.filter((strand) => has(strand, 'lower'))
  const [whiskers, bands] = [true, false].map((wanted) => limited.filter(({ isBars }) => isBars === wanted))
  const colourOf = (sharing: Strand[]): ColourName => (sharing.length === 1 ? sharing[0].colour : 'ink-soft')
  const inner = bands.filter((strand) => has(strand, 'innerLower'))
  const limits: LegendItem[] = []
  if (inner.length > 0)
    limits.push({
      label: intervalName(0.5),
      mark: 'area',
      colour: colourOf(inner),
      opacity: OUTER_OPACITY + INNER_OPACITY,
    })
  for (const [label, sharing] of Map.groupBy(bands, ({ band }) => band))
    limits.push({ label, mark: 'area', colour: colourOf(sharing), opacity: OUTER_OPACITY })
  for (const label of new Set(whiskers.map(({ band }) => band))) limits.push({ label, mark: 'whisker', colour: 'ink' })
  return [
    ...strands.filter(({ isLayer }) => !isLayer).map(entry),
    ...limits,
    ...strands.filter(({ isLayer }) => isLayer).map(entry),
  ]
}

function linesOf(strand: Strand, datum: Datum, axis: Axis): Probe['lines'] {
  const { y, lower, upper, innerLower, innerUpper } = datum
  const show = Number.isNaN(lower)
    ? (value: number) => formatValue(value, axis.format)
    : formatterFor([y, lower, upper], axis.format)
  const limits = (label: string, from: number, to: number): Probe['lines'] =>
    Number.isNaN(from) ? [] : [{ label, value: `${show(from)} to ${show(to)}` }]
  return [
    { label: strand.label, value: show(y), colour: strand.colour },
    ...(strand.slots > 1 ? [] : limits(intervalName(0.5), innerLower, innerUpper)),
    ...limits(strand.band, lower, upper),
  ]
}

export function xyChart(block: Block, layers: Block[], level: number, canvas: Canvas): Chart {
  const xAxis = axisOf(block, 'x')
  const yAxis = axisOf(block, block.axes?.y || !block.axes?.value ? 'y' : 'value', valueChannel(block))
  const sources = [block, ...layers]
  const isName = (cell: Cell): boolean => typeof cell === 'string' && Number.isNaN(positionOf(cell))
  const isCategorical = sources.some(
    (source) => (source.kind === 'bars' && !cellsOf(source, 'xEnd')) || requiredCells(source, 'x').some(isName),
  )
  const categories = isCategorical
    ? categoriesOf(
        sources.flatMap((source) => requiredCells(source, 'x')),
        xAxis.format,
      )
    : undefined
  const strands = strandsOf(block, layers, level, categories)
  const guides = guidesOf(block, { x: categories })
  const data = strands.flatMap((strand) => strand.data)
  const lines = guides.filter(({ to }) => Number.isNaN(to))
  const linesOn = (name: string): number[] => lines.filter(({ axis }) => axis === name).map(({ from }) => from)

  const spanned = data.flatMap((datum) => [datum.x, datum.xEnd])
  const [first, last] = extentOf(spanned)
  // A reference line at the very end of the axis would pass for its frame.
  const padding = linesOn('x').some((at) => at < first || at > last) ? 0.03 : 0
  const x = categories
    ? categoryScale(xAxis.label, categories.labels, canvas.width - 90)
    : numericScale(xAxis, [...spanned, ...linesOn('x')], (canvas.width - 80) / 64, padding)
  const heights = [...data.flatMap((datum) => [datum.y, datum.lower, datum.upper]), ...linesOn('y')]
  const y = numericScale({ zero: true, ...yAxis }, heights, (canvas.height - 50) / 30, 0.05)

  const curves = strands
    .filter(({ isBars }) => !isBars)
    .map((strand) => ({
      strand,
      path: categories
        ? strand.data.map((datum) => ({ ...datum, x: datum.x + 0.5 }))
        : pathOf(strand.data, xAxis.format, strand.shape),
    }))
  const marks = [
    guideMarks(
      guides.filter((guide) => !lines.includes(guide)),
      { x, y },
      canvas.palette,
    ),
    strands.filter(({ isBars }) => isBars).map((strand) => barMarks(strand, y, categories ? 0.2 : 0, canvas)),
    curves.map(({ strand, path }) => bandMarks(path, canvas.palette[strand.colour], y)),
    Plot.ruleY(y.domain[0] < 0 && y.domain[1] > 0 ? [0] : [], { stroke: canvas.palette['line-strong'] }),
    guideMarks(lines, { x, y }, canvas.palette),
    curves.map(({ strand, path }) => lineMark(path, strand, canvas.palette)),
  ]

  const topFirst = strands.toSorted((a, b) => Number(a.isLayer) - Number(b.isLayer))
  const describe = ({ x: from, xEnd }: Datum): string =>
    categories ? categories.labels[from] : formatBin(from, xEnd, xAxis.format)
  return {
    plot: framed(marks, x, y, canvas),
    legend: [...legendOf(strands), ...guideLegend(guides)],
    stops: {
      x: [
        ...new Set(
          strands.flatMap((strand) => (strand.isLayer ? [] : strand.data.map((datum) => (datum.x + datum.xEnd) / 2))),
        ),
      ].sort((a, b) => a - b),
      y: [y.domain[1]],
    },
    probe(at) {
      const found = topFirst.flatMap((strand) => {
        const datum = datumAt(strand.data, at, strand.shape)
        return datum ? [{ strand, datum }] : []
      })
      if (found.length === 0) return undefined
      const title = describe(found[0].datum)
      const lines = found.flatMap(({ strand, datum }) => {
        const label = describe(datum) === title ? strand.label : `${strand.label} (${describe(datum)})`
        return linesOf({ ...strand, label }, datum, yAxis)
      })
      return { title, lines, x: [found[0].datum.x, found[0].datum.xEnd] }
    },
  }
}

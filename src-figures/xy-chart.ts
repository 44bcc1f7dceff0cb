/** Curves, dots, piles and bars, over any others. */
import * as Plot from '@observablehq/plot'
import type { Block, Cell } from '../src-main/contract/result.ts'
import { type Canvas, categoryScale, type Chart, framed, numericScale, TICK_ROOM } from './chart.ts'
import { axisOf, cellsOf, requiredCells } from './figure.ts'
import { extentOf, formatOnAxis, positionOf } from './format.ts'
import { guideLegend, guideMarks, guidesOf } from './guides.ts'
import { DOT_REACH, dotMarks, dotProbe, dotStops, nearestDot } from './scatter.ts'
import { categoriesOf, type Datum, datumAt, pathOf, valueChannel } from './series.ts'
import { bandMarks, barMarks, lineMarks, piled, pileMarks } from './strand-marks.ts'
import { hidesBands, legendOf, linesOf, type Strand, strandsOf } from './strands.ts'

/** With more series than this, the readout leaves out those of the layers. */
const MOST_READ = 12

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
  const strands = strandsOf(sources, level, canvas, categories)
  const withForm = (wanted: Strand['form']): Strand[] => strands.filter(({ form }) => form === wanted)
  const [dots, stack] = [withForm('dots'), withForm('stack')]
  const piles = piled(stack)
  const guides = guidesOf(block, { x: categories })
  const data = strands.flatMap((strand) => strand.data)
  const lines = guides.filter(({ to }) => Number.isNaN(to))
  const linesOn = (name: string): number[] => lines.filter(({ axis }) => axis === name).map(({ from }) => from)

  const spanned = data.flatMap((datum) => [datum.x, datum.xEnd])
  const [first, last] = extentOf(spanned)
  // A reference line at the very end of the axis would pass for its frame, and a dot there would hang over it.
  const padding = dots.length > 0 || linesOn('x').some((at) => at < first || at > last) ? 0.03 : 0
  const isLoneBar = data.length === 1 && block.kind === 'bars'
  const x = categories
    ? categoryScale(xAxis.label, categories.labels, canvas.width - 90)
    : numericScale(xAxis, [...spanned, ...linesOn('x')], (canvas.width - 80) / TICK_ROOM, isLoneBar ? 2 : padding)
  const drawn = strands.flatMap((strand) => (strand.form === 'stack' ? piles[stack.indexOf(strand)] : strand.data))
  const heights = [...drawn.flatMap((datum) => [datum.y, datum.lower, datum.upper]), ...linesOn('y')]
  const y = numericScale({ zero: true, ...yAxis }, heights, (canvas.height - 50) / 30, stack.length > 0 ? 0.001 : 0.05)

  const curves = withForm('line').map((strand) => ({
    strand,
    path: categories
      ? strand.data.map((datum) => ({ ...datum, x: datum.x + 0.5 }))
      : pathOf(strand.data, xAxis.format, strand.shape),
  }))
  // One or two categories would otherwise be slabs as wide as the figure.
  const gap = categories ? Math.max(0.2, 1 - 0.25 * categories.labels.length) : 0
  const marks = [
    guideMarks(
      guides.filter((guide) => !lines.includes(guide)),
      { x, y },
      canvas.palette,
    ),
    stack.map((strand, i) => pileMarks(piles[i], strand, gap, canvas.palette)),
    withForm('bars').map((strand) => barMarks(strand, y, gap, canvas)),
    curves.map(({ strand, path }) => bandMarks(path, strand, y, canvas.palette)),
    dots.map((strand) => dotMarks(strand, canvas)),
    Plot.ruleY(y.domain[0] < 0 && y.domain[1] > 0 ? [0] : [], { stroke: canvas.palette['line-strong'] }),
    guideMarks(lines, { x, y }, canvas.palette),
    curves.map(({ strand, path }) => lineMarks(path, strand, canvas.palette)),
  ]

  const isScatter = dots.some(({ isLayer }) => !isLayer)
  const isCrowd = strands.length - dots.length > MOST_READ
  const topFirst = [...stack.toReversed(), ...strands.filter(({ form }) => form === 'line' || form === 'bars')]
    .filter(({ isFaded, isLayer, slots }) => !isFaded && !(isCrowd && isLayer && slots > 1))
    .sort((a, b) => Number(a.isLayer) - Number(b.isLayer))
  const describe = ({ x: from, xEnd }: Datum): string =>
    categories ? categories.labels[from] : formatOnAxis(from, xEnd, xAxis)
  return {
    plot: framed(marks, x, y, canvas),
    legend: [...legendOf(strands), ...guideLegend(guides)],
    hidesBands: hidesBands(strands),
    stops: {
      x: [
        ...new Set(
          strands.flatMap((strand) => (strand.isLayer ? [] : strand.data.map((datum) => (datum.x + datum.xEnd) / 2))),
        ),
      ].sort((a, b) => a - b),
      y: [y.domain[1]],
      dots: isScatter ? dotStops(dots.filter(({ isFaded }) => !isFaded)) : undefined,
    },
    probe(at, height) {
      const dot = nearestDot(dots, { x: at, y: height }, { x, y }, canvas)
      if (dot && (dot.pixels <= DOT_REACH || topFirst.length === 0))
        return dotProbe(dot, { x: xAxis, y: yAxis }, categories)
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

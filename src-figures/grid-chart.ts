/** A heatmap whose cells are bounded by numbers, with any dots and curves over it. */
import * as Plot from '@observablehq/plot'
import type { Block } from '../src-main/contract/result.ts'
import { type Canvas, type Chart, framed, numericScale, TICK_ROOM } from './chart.ts'
import { axisOf, positionsOf, requiredCells } from './figure.ts'
import { formatBin } from './format.ts'
import { guideLegend, guideMarks, guidesOf } from './guides.ts'
import { heatOf } from './heat.ts'
import { DOT_REACH, dotMarks, dotProbe, nearestDot } from './scatter.ts'
import { pathOf } from './series.ts'
import { lineMarks } from './strand-marks.ts'
import { legendOf, strandsOf } from './strands.ts'

function centresOf(from: Float64Array, to: Float64Array): number[] {
  return [...new Set(from.map((start, i) => (start + to[i]) / 2))].sort((a, b) => a - b)
}

/** `block` is the heatmap, and is among the blocks of the `figure`. */
export function gridChart(block: Block, figure: Block[], level: number, canvas: Canvas): Chart {
  const { palette } = canvas
  const axes = { x: axisOf(block, 'x'), y: axisOf(block, 'y') }
  const [x1, x2, y1, y2] = ['x', 'xEnd', 'y', 'yEnd'].map((channel) => positionsOf(requiredCells(block, channel)))
  const heat = heatOf(block, level, palette)
  const strands = strandsOf(figure, level, canvas).map((strand) => ({
    ...strand,
    showsBand: strand.showsBand && strand.form === 'dots',
  }))
  const data = strands.flatMap((strand) => strand.data)
  const scales = {
    x: numericScale(axes.x, [...x1, ...x2, ...data.map(({ x }) => x)], (canvas.width - 80) / TICK_ROOM),
    y: numericScale(axes.y, [...y1, ...y2, ...data.map(({ y }) => y)], (canvas.height - 50) / 30),
  }
  const guides = guidesOf(block)
  const marks = [
    Plot.rect(heat.fills, { x1, x2, y1, y2, fill: heat.fills, shapeRendering: 'crispEdges' }),
    guideMarks(guides, scales, palette),
    strands.map((strand) =>
      strand.form === 'dots'
        ? dotMarks(strand, canvas, true)
        : lineMarks(pathOf(strand.data, axes.x.format, strand.shape), strand, palette),
    ),
  ]
  return {
    plot: framed(marks, scales.x, scales.y, canvas),
    legend: [...heat.legend, ...legendOf(strands), ...guideLegend(guides)],
    colourScale: heat.scale,
    stops: { x: centresOf(x1, x2), y: centresOf(y1, y2).reverse() },
    probe(x, y) {
      const cell = x1.findIndex((_, i) => x1[i] <= x && x <= x2[i] && y1[i] <= y && y <= y2[i])
      const dot = nearestDot(strands, { x, y }, scales, canvas)
      const beneath = cell < 0 ? [] : heat.linesOf(cell)
      if (dot && dot.pixels <= DOT_REACH) {
        const probe = dotProbe(dot, axes)
        return { ...probe, lines: [...probe.lines, ...beneath] }
      }
      if (cell < 0) return undefined
      return {
        title: `${axes.x.label}: ${formatBin(x1[cell], x2[cell], axes.x.format)}`,
        lines: [{ label: axes.y.label, value: formatBin(y1[cell], y2[cell], axes.y.format) }, ...beneath],
        x: [x1[cell], x2[cell]],
        y: [y1[cell], y2[cell]],
      }
    },
  }
}

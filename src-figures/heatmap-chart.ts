import * as Plot from '@observablehq/plot'
import type { Block } from '../src-main/contract/result.ts'
import {
  type Canvas,
  categoryScale,
  type Chart,
  framed,
  LETTER_WIDTH,
  MARGIN_RIGHT,
  MARGIN_TOP,
  marginBottomOf,
  marginLeftOf,
  type Scale,
  shorten,
} from './chart.ts'
import { axisOf, requiredCells } from './figure.ts'
import { formatterFor } from './format.ts'
import { guideLegend, guideMarks, guidesOf } from './guides.ts'
import { heatOf } from './heat.ts'
import { isDark } from './palette.ts'
import { categoriesOf } from './series.ts'

const MAX_HEIGHT = 640

export function heatmapChart(block: Block, level: number, canvas: Canvas): Chart {
  const { palette, width } = canvas
  const [xAxis, yAxis, valueAxis] = [axisOf(block, 'x'), axisOf(block, 'y'), axisOf(block, 'value')]
  const [xCells, yCells] = [requiredCells(block, 'x'), requiredCells(block, 'y')]
  const [columns, rows] = [categoriesOf(xCells, xAxis.format), categoriesOf(yCells, yAxis.format)]
  const heat = heatOf(block, level, palette)
  const { values } = heat
  const cells = heat.fills.map((fill, index) => ({
    index,
    fill,
    value: values[index],
    x: columns.indexOf(xCells[index]),
    y: rows.indexOf(yCells[index]),
  }))

  const rowCount = Math.max(1, rows.labels.length)
  const share = (canvas.height - 70) / rowCount
  const cellHeight = canvas.fillsHeight ? share : Math.min(44, Math.max(share, Math.min(16, MAX_HEIGHT / rowCount)))
  const y: Scale = {
    label: yAxis.label,
    domain: [rowCount, 0],
    ticks: rows.labels
      .map((label, i) => ({ value: i + 0.5, label: shorten(label), between: true }))
      .filter((_, i) => i % Math.ceil(14 / cellHeight) === 0),
  }
  const innerWidth = width - marginLeftOf(y, canvas.height) - MARGIN_RIGHT
  const x = categoryScale(xAxis.label, columns.labels, innerWidth)
  const cellWidth = innerWidth / columns.labels.length

  const filled = cells.filter(({ value }) => !Number.isNaN(value))
  const brief = formatterFor(values, valueAxis.format, 2)
  const textFits =
    cellHeight >= 16 && filled.every(({ value }) => brief(value).length * LETTER_WIDTH * 0.9 + 2 <= cellWidth)
  const guides = guidesOf(block, { x: columns, y: rows })
  const marks = [
    Plot.rect(cells, {
      x1: 'x',
      x2: (cell) => cell.x + 1,
      y1: 'y',
      y2: (cell) => cell.y + 1,
      fill: 'fill',
      inset: Math.min(cellWidth, cellHeight) > 8 ? 0.5 : 0,
      shapeRendering: 'crispEdges',
    }),
    Plot.text(textFits ? filled : [], {
      x: (cell) => cell.x + 0.5,
      y: (cell) => cell.y + 0.5,
      text: (cell) => brief(cell.value),
      fill: (cell) => (isDark(cell.fill) ? 'white' : 'black'),
      fontSize: 10,
    }),
    guideMarks(guides, { x, y }, palette),
  ]

  return {
    plot: framed(marks, x, y, {
      ...canvas,
      height: canvas.fillsHeight
        ? canvas.height
        : Math.round(rowCount * cellHeight) + MARGIN_TOP + marginBottomOf(x, width),
    }),
    legend: [...heat.legend, ...guideLegend(guides)],
    colourScale: heat.scale,
    stops: { x: columns.labels.map((_, i) => i + 0.5), y: rows.labels.map((_, i) => i + 0.5) },
    probe(atX, atY) {
      const cell = cells.find(({ x, y }) => x === Math.floor(atX) && y === Math.floor(atY))
      if (!cell) return undefined
      return {
        title: `${rows.labels[cell.y]}, ${columns.labels[cell.x]}`,
        lines: heat.linesOf(cell.index),
        x: [cell.x, cell.x + 1],
        y: [cell.y, cell.y + 1],
      }
    },
  }
}

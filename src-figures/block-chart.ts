import type { Block } from '../src-main/contract/result.ts'
import type { Canvas, Chart } from './chart.ts'
import { cellsOf } from './figure.ts'
import { gridChart } from './grid-chart.ts'
import { heatmapChart } from './heatmap-chart.ts'
import { xyChart } from './xy-chart.ts'

/** The chart of a curve, bars or a heatmap. A heatmap with numeric cells lies beneath, whichever block is first. */
export function blockChart(block: Block, layers: Block[], level: number, canvas: Canvas): Chart {
  const figure = [block, ...layers]
  const grid = figure.find((part) => part.kind === 'heatmap' && cellsOf(part, 'xEnd') && cellsOf(part, 'yEnd'))
  if (grid) return gridChart(grid, figure, level, canvas)
  return block.kind === 'heatmap' ? heatmapChart(block, level, canvas) : xyChart(block, layers, level, canvas)
}

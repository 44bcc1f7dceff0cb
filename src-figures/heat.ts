/** The colours and the readouts of a heatmap's cells, whether those are categories or bounded by numbers. */
import type { Block } from '../src-main/contract/result.ts'
import { type ColourScale, colourScaleOf } from './colour-scale.ts'
import { axisOf, bandOf, type LegendItem, numbersOf, positionsOf, type Readout, requiredCells } from './figure.ts'
import { formatValue, NO_ESTIMATE } from './format.ts'
import type { Palette } from './palette.ts'

export interface Heat {
  values: Float64Array
  scale: ColourScale
  fills: string[]
  legend: LegendItem[]
  linesOf(cell: number): Readout['lines']
}

export function heatOf(block: Block, level: number, palette: Palette): Heat {
  const axis = axisOf(block, 'value')
  const values = positionsOf(requiredCells(block, 'value'))
  const [lower, upper] = [numbersOf(block, 'lower'), numbersOf(block, 'upper')]
  const scale = colourScaleOf(values, axis)
  const show = (value: number): string => formatValue(value, axis.format)
  return {
    values,
    scale,
    fills: Array.from(values, (value) =>
      Number.isNaN(value) ? palette.familiar : scale.colourAt(scale.fractionOf(value), palette.dark),
    ),
    legend: values.some(Number.isNaN) ? [{ label: NO_ESTIMATE, mark: 'area', colour: 'familiar' }] : [],
    linesOf(cell) {
      if (Number.isNaN(values[cell])) return [{ label: axis.label, value: NO_ESTIMATE }]
      const limits =
        lower && upper ? [{ label: bandOf(block, level), value: `${show(lower[cell])} to ${show(upper[cell])}` }] : []
      return [{ label: axis.label, value: show(values[cell]) }, ...limits]
    },
  }
}

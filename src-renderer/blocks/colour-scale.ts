/** Colours for numbers. Each ramp runs one way in lightness, so it survives colour blindness and grey printing. */
import type { Axis } from '../../src-main/contract/result.ts'
import { extentOf } from './format.ts'
import { logTicksOf, type Tick, ticksOf } from './ticks.ts'

/** ColorBrewer's YlGnBu and RdBu (Brewer and Harrower), and viridis (van der Walt and Smith). */
const LIGHT = [0xffffd9, 0xedf8b1, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8, 0x253494, 0x081d58]
const DARK = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725]
const DIVERGING = [0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b]

export interface ColourScale {
  label: string
  ticks: Tick[]
  /** How far along the ramp a value lies, from 0 to 1; NaN for a gap. */
  fractionOf(value: number): number
  colourAt(fraction: number, dark: boolean): string
}

function blend(stops: number[], fraction: number): string {
  const position = fraction * (stops.length - 1)
  const index = Math.min(Math.floor(position), stops.length - 2)
  const channels = [16, 8, 0].map((shift) => {
    const [from, to] = [(stops[index] >> shift) & 255, (stops[index + 1] >> shift) & 255]
    return Math.round(from + (to - from) * (position - index))
  })
  return `rgb(${channels.join(', ')})`
}

/** Values of both signs get a scale that diverges from zero. */
export function colourScaleOf(values: Float64Array, axis: Axis): ColourScale {
  let [from, to] = extentOf(axis.log ? values.filter((value) => value > 0) : values)
  if (from > to) [from, to] = [1, 1]
  const isAmount = [undefined, 'number', 'integer', 'percent', 'probability'].includes(axis.format)
  const fromZero = isAmount && !axis.log && axis.zero !== false
  const diverges = fromZero && from < 0 && to > 0
  if (diverges) [from, to] = [Math.min(from, -to), Math.max(to, -from)]
  else if (fromZero) [from, to] = [Math.min(from, 0), Math.max(to, 0)]
  if (from === to) to = from + (Math.abs(from) || 1)
  const stretch = axis.log ? Math.log : (value: number): number => value
  return {
    label: axis.label,
    ticks: (axis.log ? logTicksOf : ticksOf)(from, to, isAmount ? 5 : 3, axis.format),
    fractionOf: (value) => Math.max(0, Math.min(1, (stretch(value) - stretch(from)) / (stretch(to) - stretch(from)))),
    colourAt: (fraction, dark) => blend(diverges ? DIVERGING : dark ? DARK : LIGHT, fraction),
  }
}

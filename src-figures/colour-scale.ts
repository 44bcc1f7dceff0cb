/** Colours for numbers. Each ramp runs one way in lightness, so it survives colour blindness and grey printing. */
import type { Axis } from '../src-main/contract/result.ts'
import { extentOf, formatValue } from './format.ts'
import { logTicksOf, type Tick, ticksOf } from './ticks.ts'

/**
 * For the light theme and the dark: ColorBrewer's YlGnBu, RdPu and RdBu (Brewer and Harrower), and viridis and magma
 * (van der Walt and Smith). On both, the value that means least is the nearest to the page's own colour.
 */
const RAMPS = {
  sequential: [
    [0xffffd9, 0xedf8b1, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8, 0x253494, 0x081d58],
    [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725],
  ],
  probability: [
    [0xfff7f3, 0xfde0dd, 0xfcc5c0, 0xfa9fb5, 0xf768a1, 0xdd3497, 0xae017e, 0x7a0177],
    [0x1d1147, 0x51127c, 0x832681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488],
  ],
  diverging: [
    [0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b],
    [0xa8d4f5, 0x5fa5db, 0x3a76a8, 0x34516e, 0x383b42, 0x6e4539, 0xab593c, 0xe08358, 0xffbf9b],
  ],
}

export interface ColourScale {
  label: string
  ticks: Tick[]
  /** Round values between two others and on the ramp, at which to draw contours. */
  levelsBetween(least: number, greatest: number): Tick[]
  /** Says so when some values lie beyond the ends of the ramp. */
  overflow?: string
  /** How far along the ramp a value lies, from 0 to 1; NaN for a gap. */
  fractionOf(value: number): number
  colourAt(fraction: number, dark: boolean): string
}

export interface ScaleChoice extends Axis {
  /** When it is not given, values of both signs diverge from zero. A log scale diverges from 1. */
  scale?: keyof typeof RAMPS
  /** A few extreme values take the colour of the nearest end, so that they do not flatten the rest. */
  robust?: boolean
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

const TAIL = 0.01
const MOST_DECADES = 6

/** The extent, without any 1% tail that would take up more of the ramp than all the values between the tails. */
function robustExtent(values: Float64Array): [number, number] {
  const sorted = values.filter(Number.isFinite).sort()
  const [tail, last] = [Math.floor(TAIL * sorted.length), sorted.length - 1]
  const [low, high] = [sorted[tail], sorted[last - tail]]
  if (!(high > low)) return extentOf(sorted)
  return [low - sorted[0] > high - low ? low : sorted[0], sorted[last] - high > high - low ? high : sorted[last]]
}

function overflowOf(values: Float64Array, [from, to]: number[], { format }: Axis): string | undefined {
  const [least, greatest] = extentOf(values)
  const slack = 1e-9 * Math.min(to - from, Math.abs(from) || Infinity)
  const beyond = [
    ...(least < from - slack ? [`down to ${formatValue(least, format)}`] : []),
    ...(greatest > to + 1e-9 * (to - from) ? [`up to ${formatValue(greatest, format)}`] : []),
  ]
  return beyond.length > 0 ? `Values beyond the scale, ${beyond.join(' and ')}, take the end colour.` : undefined
}

function stretchOf({ log, scale }: ScaleChoice): {
  log: boolean
  stretch: (value: number) => number
  restore: (value: number) => number
} {
  return log && scale !== 'probability'
    ? { log, stretch: (value) => Math.log(Math.max(value, 0)), restore: Math.exp }
    : { log: false, stretch: Number, restore: Number }
}

/** What a scale of these values must span. Given as its `range` to several, it makes them one scale. */
export function rangeOf(values: Float64Array, choice: ScaleChoice): [number, number] {
  const { log, stretch, restore } = stretchOf(choice)
  const [from, to] = (choice.robust ? robustExtent : extentOf)(values.map(stretch))
  if (from > to) return [restore(0), restore(1)]
  return [restore(log && choice.robust ? Math.max(from, to - MOST_DECADES * Math.LN10) : from), restore(to)]
}

export function colourScaleOf(values: Float64Array, choice: ScaleChoice): ColourScale {
  const { label, format } = choice
  const { log, stretch, restore } = stretchOf(choice)
  let [from, to] = (choice.range ?? rangeOf(values, choice)).map(stretch)

  const isAmount = [undefined, 'number', 'integer', 'percent', 'probability'].includes(format)
  const fromZero = isAmount && !log && choice.zero !== false
  const ramp = choice.scale ?? (fromZero && from < 0 && to > 0 ? 'diverging' : 'sequential')
  if (ramp === 'probability') [from, to] = [0, 1]
  else if (ramp === 'diverging') [from, to] = from || to ? [Math.min(from, -to), Math.max(to, -from)] : [-1, 1]
  else if (fromZero) [from, to] = [Math.min(from, 0), Math.max(to, 0)]
  if (from === to) to = from + (Math.abs(from) || 1)

  const ends = [restore(from), restore(to)]
  const ticks = log ? logTicksOf : ticksOf
  return {
    label,
    ticks: ticks(ends[0], ends[1], isAmount ? 5 : 3, format),
    levelsBetween: (least, greatest) =>
      ticks(Math.max(least, ends[0]), Math.min(greatest, ends[1]), 8, format).filter(
        ({ value }) => value > least && value < greatest,
      ),
    overflow: overflowOf(values, ends, choice),
    fractionOf: (value) => Math.max(0, Math.min(1, (stretch(value) - from) / (to - from))),
    colourAt: (fraction, dark) => blend(RAMPS[ramp][Number(dark)], fraction),
  }
}

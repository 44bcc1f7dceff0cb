/** Several intervals for each of several quantities, to be drawn on one line per quantity's own scale. */
import { extentOf, formatterFor } from '../../src-figures/format.ts'
import type { ColourName } from '../../src-figures/palette.ts'
import { recordsBlock } from '../../src-figures/table.ts'
import type { Block, Format, Result } from '../../src-main/contract/result.ts'
import { formatNumber, formatPercent } from '../../src-main/contract/wording.ts'

export interface IntervalLine {
  name: string
  colour: ColourName
  value: number
  lower?: number
  upper?: number
  remark: string
}

export interface IntervalGroup {
  label: string
  format?: Format
  lines: IntervalLine[]
}

export interface DrawnLine extends IntervalLine {
  valueText: string
  intervalText: string
  /** From 0 to 1 across the scale. */
  at: number
  /** One unknown limit runs to the end of the scale. */
  span?: [number, number]
}

/** Left at the end of the scale for an interval with an unknown limit. */
const OPEN_END = 0.15

export function drawnLines({ format, lines }: IntervalGroup): DrawnLine[] {
  let [least, most] = extentOf(lines.flatMap(({ value, lower = value, upper = value }) => [value, lower, upper]))
  const room = OPEN_END * (most - least)
  if (lines.some(({ lower, upper }) => lower !== undefined && upper === undefined)) most += room
  if (lines.some(({ lower, upper }) => lower === undefined && upper !== undefined)) least -= room
  const place = (value: number): number => (most > least ? (value - least) / (most - least) : 0.5)
  return lines.map((line) => {
    const { value, lower, upper } = line
    const show = formatterFor([value, lower ?? NaN, upper ?? NaN], format)
    const drawn = { ...line, valueText: show(value), intervalText: '', at: place(value) }
    if (lower === undefined && upper === undefined) return drawn
    const intervalText = [lower, upper].map((limit) => (limit === undefined ? 'unknown' : show(limit))).join(' to ')
    return { ...drawn, intervalText, span: [place(lower ?? least), place(upper ?? most)] }
  })
}

/** The numbers in full, for export. */
export function intervalsBlock(title: string, groups: IntervalGroup[]): Block {
  const records = groups.flatMap(({ label, lines }) =>
    lines.map((line) => ({ ...line, quantity: label, series: line.name })),
  )
  return recordsBlock('intervals', title, records, ['quantity', 'series', 'value', 'lower', 'upper', 'remark'])
}

/** From this share of the prior's width, a posterior interval is said to be about as wide. */
const HARDLY_NARROWED = 0.8

function narrowing(posterior: IntervalLine, prior: IntervalLine): string {
  const [after, before] = [posterior, prior].map(({ lower = NaN, upper = NaN }) => upper - lower)
  const share = after / before
  if (!Number.isFinite(share)) return ''
  if (share > 1 / HARDLY_NARROWED) return `${formatNumber(share, 2)} times as wide`
  if (share >= HARDLY_NARROWED) return 'About as wide'
  return `${share < 0.01 ? 'Under 1%' : formatPercent(share)} as wide`
}

/** Medians, since a prior may have no mean. The colours are those of the figures that hold both. */
export function priorGroups(estimates: Result['estimates']): IntervalGroup[] {
  return Object.entries(estimates).flatMap(
    ([name, { prior, label = name, format, mean, median = mean, lower, upper }]) => {
      if (!prior) return []
      const before: IntervalLine = {
        name: 'Prior',
        colour: 'series-2',
        value: prior.median,
        lower: prior.lower,
        upper: prior.upper,
        remark: '',
      }
      const after: IntervalLine = { name: 'Posterior', colour: 'series-1', value: median, lower, upper, remark: '' }
      const lines = [before, { ...after, remark: narrowing(after, before) }]
      return [{ label: label.replace(' (posterior median)', ''), format, lines }]
    },
  )
}

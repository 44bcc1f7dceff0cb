/** The series of a chart's blocks: how each looks, and what the legend and the readout say of it. */
import type { Axis, Block } from '../src-main/contract/result.ts'
import type { Canvas, Probe } from './chart.ts'
import { bandOf, type LegendItem } from './figure.ts'
import { formatterFor, formatValue, intervalName } from './format.ts'
import { type ColourName, SERIES, seriesColour } from './palette.ts'
import { type Categories, type Datum, seriesOf } from './series.ts'
import { coloursOfFigures, namesIn } from './series-colours.ts'

export const OUTER_OPACITY = 0.18
export const INNER_OPACITY = 0.26
/** More bands than this hide one another, and the curves with them. */
const MOST_BANDS = 5
const LAYER_COLOURS: ColourName[] = ['ink-soft', 'series-2', 'series-3', 'series-4']

/** Once the colours run out they come round again, with the next of these. */
const MARKS = {
  line: ['line', 'dashed', 'dotted'],
  dots: ['dot', 'ring', 'cross'],
  bars: ['area', 'area', 'area'],
  stack: ['area', 'area', 'area'],
} as const
const FILL_OPACITIES = [0.85, 0.5, 0.25]

/** One series of one block, and how it looks. */
export interface Strand extends LegendItem {
  form: keyof typeof MARKS
  data: Datum[]
  band: string
  showsBand: boolean
  shape: Block['shape']
  isLayer: boolean
  /** Another series has been singled out. */
  isFaded: boolean
  /** Its place among the series of its block. */
  slot: number
  slots: number
  /** The values of all those series. */
  count: number
}

function formOf({ kind, shape }: Block): Strand['form'] {
  if (shape === 'stacked') return 'stack'
  return kind === 'bars' ? 'bars' : shape === 'dots' ? 'dots' : 'line'
}

export function has({ data }: Pick<Strand, 'data'>, value: keyof Datum): boolean {
  return data.some((datum) => !Number.isNaN(datum[value]))
}

/** Those of the layers come first, as they are drawn. A heatmap among the blocks has none. */
export function strandsOf(
  [block, ...layers]: Block[],
  level: number,
  { colours: given, focus }: Canvas,
  categories?: Categories,
): Strand[] {
  const figure = [block, ...layers]
  const colours = given && figure.flatMap(namesIn).every((name) => given.has(name)) ? given : coloursOfFigures([figure])
  const isOverFill = figure.some(({ kind }) => kind === 'heatmap')
  const sources = [...layers, block].filter(({ kind }) => kind !== 'heatmap')
  const curves = sources.filter(({ kind }) => kind !== 'bars')
  return sources.flatMap((source) => {
    const [series, form, isLayer] = [seriesOf(source, categories), formOf(source), source !== block]
    const title = source.legend ?? (isLayer ? undefined : source.axes?.y?.label) ?? source.title
    const turn = curves.indexOf(source) % LAYER_COLOURS.length
    const plain = form === 'bars' ? 'familiar' : isOverFill && turn === 0 ? 'ink' : LAYER_COLOURS[turn]
    const count = series.reduce((total, { data }) => total + data.length, 0)
    const isCrowd = form === 'line' && series.filter((one) => has(one, 'lower')).length > MOST_BANDS
    return series.map(({ name, data }, slot): Strand => {
      const known = name ?? source.ofSeries
      const look = known === undefined ? 0 : (colours.get(known) ?? slot)
      const round = Math.floor(look / SERIES.length) % 3
      // A layer's series takes the colour of the series of the same name above it.
      const colour = name === undefined && (isLayer || isOverFill) ? plain : seriesColour(look)
      const isUnderCurve = form === 'line' && isLayer && name !== undefined && formOf(block) === 'line' && !isOverFill
      const fill = !isLayer || form === 'stack' ? FILL_OPACITIES[round] : colour === 'familiar' ? 0.62 : 0.3
      const isFaded = focus !== undefined && name !== undefined && name !== focus
      return {
        label: name === undefined ? title : isLayer ? `${title}: ${name}` : name,
        series: name,
        mark: isUnderCurve ? (curves.indexOf(source) % 2 === 0 ? 'dotted' : 'dashed') : MARKS[form][round],
        colour,
        opacity: form === 'bars' || form === 'stack' ? fill : undefined,
        form,
        data,
        band: bandOf(source, level),
        showsBand: form !== 'stack' && !isFaded && (!isCrowd || name === focus),
        shape: source.shape,
        isLayer,
        isFaded,
        slot,
        slots: series.length,
        count,
      }
    })
  })
}

function limitKeys(strands: Strand[]): LegendItem[] {
  const limited = strands.filter((strand) => strand.showsBand && has(strand, 'lower'))
  const [bands, whiskers] = [true, false].map((wanted) => limited.filter(({ form }) => (form === 'line') === wanted))
  const area = (label: string, sharing: Strand[], opacity: number): LegendItem => ({
    label,
    mark: 'area',
    colour: sharing.length === 1 ? sharing[0].colour : 'ink-soft',
    opacity,
  })
  const inner = bands.filter((strand) => has(strand, 'innerLower'))
  return [
    ...(inner.length > 0 ? [area(intervalName(0.5), inner, OUTER_OPACITY + INNER_OPACITY)] : []),
    ...[...Map.groupBy(bands, ({ band }) => band)].map(([label, sharing]) => area(label, sharing, OUTER_OPACITY)),
    ...[...new Set(whiskers.map(({ band }) => band))].map((label): LegendItem => ({
      label,
      mark: 'whisker',
      colour: 'ink',
    })),
  ]
}

export function legendOf(strands: Strand[]): LegendItem[] {
  const entry = ({ label, colour, mark, opacity, series, slots }: Strand): LegendItem => ({
    label,
    colour,
    mark,
    opacity,
    series: slots > 1 ? series : undefined,
  })
  const [own, beneath] = [false, true].map((wanted) => strands.filter(({ isLayer }) => isLayer === wanted))
  // A crowd's layers are named once, since their colours repeat those above.
  const repeats = beneath.filter(
    ({ series, slots }) => slots > MOST_BANDS && own.some((strand) => strand.series === series),
  )
  const kinds = Map.groupBy(repeats, ({ label, series = '' }) => label.slice(0, -series.length - 2))
  return [
    ...own.map(entry),
    ...limitKeys(strands),
    ...beneath.filter((strand) => !repeats.includes(strand)).map(entry),
    ...[...kinds].map(([label, [{ mark, opacity }]]): LegendItem => ({ label, mark, opacity, colour: 'ink-soft' })),
  ]
}

/** Whether there are so many curves that their intervals are not drawn. */
export function hidesBands(strands: Strand[]): boolean {
  return strands.some(
    (strand) => strand.form === 'line' && !strand.showsBand && !strand.isFaded && has(strand, 'lower'),
  )
}

export function linesOf(strand: Strand, datum: Datum, axis: Axis): Probe['lines'] {
  const { y, lower, upper, innerLower, innerUpper } = datum
  const { label, colour, slots } = strand
  const show = Number.isNaN(lower)
    ? (value: number) => formatValue(value, axis.format)
    : formatterFor([y, lower, upper], axis.format)
  if (slots > MOST_BANDS && strand.form !== 'dots' && !Number.isNaN(lower))
    return [{ label, value: `${show(y)} (${show(lower)} to ${show(upper)})`, colour }]
  const limits = (label: string, from: number, to: number): Probe['lines'] =>
    Number.isNaN(from) ? [] : [{ label, value: `${show(from)} to ${show(to)}` }]
  return [
    { label, value: show(y), colour },
    ...(slots > 1 ? [] : limits(intervalName(0.5), innerLower, innerUpper)),
    ...limits(strand.band, lower, upper),
  ]
}

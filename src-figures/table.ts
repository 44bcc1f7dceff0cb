/** A block as a table to read. Cells become text only when their page is shown. */
import type { Block, Cell, Format } from '../src-main/contract/result.ts'
import { formatNumber } from '../src-main/contract/wording.ts'
import { axisOf, bandOf, formatOf, isMap, own, positionsOf } from './figure.ts'
import { formatterFor, intervalName, MISSING } from './format.ts'
import { valueChannel } from './series.ts'

export interface Column {
  label: string
  /** Set to the right, so that digits line up. */
  numeric: boolean
  text(index: number): string
}

export interface Table {
  length: number
  columns: Column[]
  /** The numbers behind the text, in full. */
  source?: Block
}

/** A table of records, with a column for each of these fields. */
export function recordsBlock<Field extends string>(
  id: string,
  title: string,
  records: Partial<Record<Field, Cell>>[],
  fields: Field[],
): Block {
  const columns = fields.map((field) => [field, records.map((record) => record[field] ?? null)])
  return { id, title, kind: 'table', columns: Object.fromEntries(columns), placement: 'detail' }
}

/** What a table exports: its numbers in full where it has them, and otherwise its text. */
export function blockOfTable({ length, columns, source }: Table, title: string): Block {
  if (source) return { ...source, title }
  const cells = columns.map(({ label, numeric, text }, i) => [
    columns.findIndex((other) => other.label === label) === i ? label : `${label} (${i + 1})`,
    Array.from({ length }, (_, row) => {
      const [shown, number] = [text(row), Number(text(row).replaceAll(',', '') || NaN)]
      return shown === MISSING ? null : numeric && Number.isFinite(number) ? number : shown
    }),
  ])
  return { id: 'table', title, kind: 'table', columns: Object.fromEntries(cells) }
}

const MAP_HEADINGS = {
  name: 'Region',
  xEnd: 'x of the end',
  yEnd: 'y of the end',
  lon: 'Longitude',
  lat: 'Latitude',
  lonEnd: 'Longitude of the end',
  latEnd: 'Latitude of the end',
  major: 'Longer half-axis',
  minor: 'Shorter half-axis',
  angle: 'Angle (degrees from the x axis)',
}

/** What a column without a heading is called, from the part that it plays in the figure. */
function headingOf(block: Block, channel: string, level: number): { label: string; format?: Format } | undefined {
  if (block.kind === 'table') return undefined
  const layer = block.layers?.find(({ column }) => column === channel)
  if (layer) return { ...layer, format: formatOf(layer) }
  const onMaps = isMap(block) && own(MAP_HEADINGS, channel)
  if (onMaps) return { label: onMaps }
  const isTimeline = block.kind === 'timeline'
  const x = axisOf(block, 'x', isTimeline ? 'start' : 'x')
  const isXy = block.kind === 'curve' || block.kind === 'bars'
  const value = isTimeline ? x : isXy ? axisOf(block, 'y', valueChannel(block)) : axisOf(block, 'value')
  const asValue = (label: string): { label: string; format?: Format } => ({ label, format: value.format })
  if (isTimeline && /^draw\d+$/.test(channel)) return asValue(`Draw ${channel.slice(4)}`)
  return own(
    {
      x,
      xEnd: { label: 'Until', format: x.format },
      y: axisOf(block, 'y'),
      value,
      mean: isTimeline ? asValue('Mean') : value,
      lower: asValue(`${bandOf(block, level)}, from`),
      upper: asValue(`${bandOf(block, level)}, to`),
      innerLower: asValue(`${intervalName(0.5)}, from`),
      innerUpper: asValue(`${intervalName(0.5)}, to`),
      start: asValue('Start'),
      end: asValue('End'),
      series: { label: 'Series' },
      row: { label: 'Row' },
    },
    channel,
  )
}

const LIMITS = ['lower', 'upper', 'innerLower', 'innerUpper']

/** A table's column may mix quantities. Beside times of 20 years, a chance of 0.54 must not be rounded to 1. */
function withTwoDigits(show: (value: number) => string): (value: number) => string {
  return (value) => {
    const text = show(value)
    const isCoarse = /^-?(\d|0\.\d)$/.test(text) && Number(text) !== value
    return isCoarse ? formatNumber(value, 2) : text
  }
}

export function tableOf(block: Block, level: number): Table {
  const channels = new Map(Object.entries(block.channels ?? {}).map(([channel, name]) => [name, channel]))
  const sources = Object.entries(block.columns).map(([name, cells]) => {
    const channel = channels.get(name) ?? name
    const [declared, implied] = [own(block.headings, name), headingOf(block, channel, level)]
    const label = declared?.label ?? implied?.label ?? name
    return { cells, channel, label, format: declared?.format ?? implied?.format, positions: positionsOf(cells) }
  })
  // Limits, and the estimate that stands before them, are read together and so share a precision.
  const lower = sources.findIndex(({ channel }) => channel === 'lower')
  const together = sources.filter(
    ({ channel, format }, i) => (LIMITS.includes(channel) || i === lower - 1) && format === sources[lower]?.format,
  )

  const columns = sources.map((source): Column => {
    const { cells, channel, label, format, positions } = source
    const values = together.includes(source) ? together.flatMap((other) => [...other.positions]) : positions
    const inColumn = formatterFor(values, format, isMap(block) && /^(x|y|lon|lat)(End)?$/.test(channel) ? 6 : 3)
    const show = block.kind === 'table' && (format ?? 'number') === 'number' ? withTwoDigits(inColumn) : inColumn
    return {
      label,
      numeric: format === 'date-time' || cells.some((cell) => typeof cell === 'number'),
      text(index) {
        const cell = cells[index]
        const isText = typeof cell === 'string' && (format !== 'date-time' || Number.isNaN(positions[index]))
        return isText ? cell : cell === null ? MISSING : show(positions[index])
      },
    }
  })
  const source: Block = { id: block.id, title: block.title, kind: 'table', columns: block.columns }
  return { length: sources[0]?.cells.length ?? 0, columns, source }
}

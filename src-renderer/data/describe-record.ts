/** How a row was read, in a few words for the table. */
import { MONTHS } from '../../src-figures/format.ts'
import type { TimeScale } from '../../src-main/contract/dataset.ts'
import type { TablePage } from '../../src-main/contract/preview.ts'
import { formatYear } from '../../src-main/contract/wall-clock.ts'
import { countOf, formatNumber } from '../../src-main/contract/wording.ts'

type Records = TablePage['rows'][number]['records']
type RowRecord = Records[number]

const DIGITS = 7

export function showTime(time: string | number, scale?: TimeScale): string {
  if (typeof time === 'number') return scale === 'year' ? formatYear(time) : formatNumber(time, DIGITS)
  // A month by its name, so that a day and month read the wrong way round can be seen.
  const plain = time.replace(
    /^(\d{4})-(\d\d)-(\d\d)T?/,
    (_, year, month, day) => `${+day} ${MONTHS[month - 1]} ${year} `,
  )
  return plain.replace(/(\d\d:\d\d):00$/, '$1').trim()
}

function describeSpan({ start, end, hours }: RowRecord, scale?: TimeScale): string | undefined {
  if (start === undefined) return undefined
  if (end === undefined || (end === start && !hours)) return showTime(start, scale)
  const length =
    hours === undefined ? '' : hours < 1 ? `, ${formatNumber(60 * hours)} min` : `, ${formatNumber(hours)} h`
  const isSameDay = typeof start === 'string' && typeof end === 'string' && end.startsWith(start.slice(0, 11))
  const until = isSameDay && end.includes('T') ? end.slice(11) : end
  return `${showTime(start, scale)} to ${showTime(until, scale)}${length}`
}

function describeFollowUp({ time, event, entry, left, right }: RowRecord): string | undefined {
  const from = entry ? `Entered at ${showTime(entry)} · ` : ''
  if (time !== undefined && event !== undefined && (left ?? time) === time) {
    return `${from}${event ? 'Event' : 'Censored'} at ${showTime(time)}`
  }
  if (left === undefined && right === undefined) return undefined
  if (right === null || right === undefined) return `${from}Censored at ${showTime(left ?? 0)}`
  if (left === right) return `${from}Event at ${showTime(right)}`
  return `${from}Event ${left ? `between ${showTime(left)} and` : 'by'} ${showTime(right)}`
}

function describePlace({ x, y, lon, lat, inside }: RowRecord): string | undefined {
  const outside = inside === false ? ', outside the window' : ''
  if (lon !== undefined && lat !== undefined) {
    return `${Math.abs(lat).toFixed(4)}°${lat < 0 ? 'S' : 'N'} ${Math.abs(lon).toFixed(4)}°${lon < 0 ? 'W' : 'E'}${outside}`
  }
  if (x === undefined || y === undefined) return undefined
  return `x ${formatNumber(x, DIGITS)}, y ${formatNumber(y, DIGITS)}${outside}`
}

function describeRegion({ areaKm2, area, neighbours }: RowRecord): string | undefined {
  if (!neighbours) return undefined
  const size = areaKm2 === undefined ? `Area ${formatNumber(area ?? 0)}` : `${formatNumber(areaKm2)} km²`
  return `${size} · ${countOf(neighbours.length, 'neighbour')}`
}

export function describeTime([first]: Records, scale?: TimeScale): string {
  if (!first) return ''
  return describeSpan(first, scale) ?? describeFollowUp(first) ?? showTime(first.time ?? 'No time', scale)
}

export function describeLocation(records: Records): string {
  const [first] = records
  if (!first) return ''
  const words = describeRegion(first) ?? describePlace(first) ?? 'No location'
  return records.length > 1 ? `${words}, and ${records.length - 1} more` : words
}

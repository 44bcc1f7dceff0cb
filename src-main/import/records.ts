/** One record of a dataset as `inspect` and the table show it. */
import type { Dataset, Survival, Times, TimeScale } from '../contract/dataset.ts'
import type { InspectedRecord } from '../contract/preview.ts'
import { HOUR, toLocalIso } from '../contract/wall-clock.ts'
import type { SourcePlaces } from './build.ts'
import type { Columns } from './columns.ts'

export type RecordFields = Omit<InspectedRecord, 'cells'>

function show(value: number, scale: TimeScale): string | number {
  return scale === 'date-time' ? toLocalIso(value) : scale === 'clock' ? toLocalIso(value).slice(11) : value
}

function timeFields({ scale, start, end, startInstant, endInstant }: Times, i: number): Partial<RecordFields> {
  if (Number.isNaN(start[i])) return {}
  const hasHours = scale === 'date-time' || scale === 'clock'
  return {
    start: show(start[i], scale),
    end: show(end[i], scale),
    ...(hasHours && { hours: (endInstant[i] - startInstant[i]) / HOUR }),
  }
}

function survivalFields({ left, right, entry }: Survival, hasBounds: boolean, i: number): Partial<RecordFields> {
  const isCensored = right[i] === Infinity
  const isBracketed = !isCensored && left[i] < right[i]
  return {
    ...(!isBracketed && { time: left[i] }),
    event: isCensored ? 0 : 1,
    ...(entry && { entry: entry[i] }),
    ...((hasBounds || isBracketed) && {
      left: isBracketed && left[i] === 0 ? null : left[i],
      right: isCensored ? null : right[i],
    }),
  }
}

/** `i` is the record's position in the dataset. */
export function recordFields(
  columns: Columns,
  dataset: Dataset,
  source: SourcePlaces | undefined,
  i: number,
): RecordFields {
  const { kind, roles, times, places, survival, regions, plane } = dataset
  const record: RecordFields = { row: dataset.rowNumbers[i] }
  if (roles.id) record.id = columns.table.cell(columns.indexOf(roles.id[0]), record.row - 1)
  if (times) Object.assign(record, timeFields(times, i))
  if (kind === 'points' && record.start !== undefined) record.time = record.start
  if (places && source && !Number.isNaN(places.x[i])) {
    Object.assign(record, { x: source.sourceX[i], y: source.sourceY[i] })
    if (places.lon && places.lat) Object.assign(record, { lon: places.lon[i], lat: places.lat[i] })
    if (source.inside) record.inside = source.inside[i] === 1
  }
  if (survival) Object.assign(record, survivalFields(survival, Boolean(roles.left), i))
  if (regions) {
    const { area } = regions.shapes[i]
    record.id = regions.ids[i]
    Object.assign(record, plane?.unit === 'm' ? { areaKm2: area / 1e6 } : { area })
    record.neighbours = regions.neighbours[i].map((neighbour) => regions.ids[neighbour])
  }
  return record
}

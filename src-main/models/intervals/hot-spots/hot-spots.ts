/** A kernel map for every hour, in which each event counts by its probability of lying in those hours. */
import type { Dataset, Places } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { HotSpots, HotSpotSettings } from '../../../contract/hot-spots.ts'
import { readRowList } from '../../../contract/row-list.ts'
import { cyclicBins } from '../bins.ts'
import { type Spans, spansOf } from '../time-axis.ts'
import { classicalWeights, type FittedCurve, posteriorWeights } from './hour-weights.ts'
import { layOut, MapStack } from './map-stack.ts'

/** The bandwidth for events that are all at one place, in metres or in the units of the file. */
const LONE_BANDWIDTH = { m: 100, units: 1 }

function checkTimes({ times: { scale, wholeDays } }: Spans, cycle: HotSpotSettings['cycle']): void {
  if (scale === 'clock' ? cycle === 'day' : scale === 'date-time' && !wholeDays) return
  const needed = cycle === 'day' ? 'times of day' : 'dates and times of day'
  throw new InputError(`Maps by hour of the ${cycle} need ${needed}. Choose columns that give them.`, 'columns')
}

/** The chosen records that have both a time and a location, and how many were chosen. */
function completeRecords(data: Dataset, all: Spans, rows?: string): { spans: Spans; places: Places; chosen: number } {
  const { places } = data
  if (!places) throw new InputError('These events have no locations. Choose the columns that hold them.', 'columns')
  const isListed = rows === undefined ? undefined : readRowList(rows, data.rows).isListed
  const kept: number[] = []
  let chosen = 0
  for (let record = 0; record < all.rows.length; record++) {
    if (isListed && !isListed[all.rows[record]]) continue
    chosen++
    if (!Number.isNaN(all.from[record] + places.x[record])) kept.push(record)
  }
  if (kept.length === 0) throw new InputError('None of these events has both a time and a location. Select others.')
  const pick = (values: Float64Array): Float64Array => new Float64Array(kept.length).map((_, i) => values[kept[i]])
  return {
    spans: { ...all, from: pick(all.from), to: pick(all.to), rows: Int32Array.from(kept, (i) => all.rows[i]) },
    places: { x: pick(places.x), y: pick(places.y) },
    chosen,
  }
}

/** Adds 1 for each run of `length` hours in which the event may lie. Returns the number of hours in which it may. */
function countRuns(weights: Float64Array, length: number, counts: Int32Array): number {
  const count = weights.length
  let possible = 0
  let next = Infinity
  for (let hour = count + length - 2; hour >= count; hour--) if (weights[hour - count] > 0) next = hour
  for (let hour = count - 1; hour >= 0; hour--) {
    if (weights[hour] > 0) {
      next = hour
      possible++
    }
    if (next - hour < length) counts[hour]++
  }
  return possible
}

export function hotSpotsOf(data: Dataset, settings: HotSpotSettings, curve?: FittedCurve): HotSpots {
  const { cycle, hours, smoothing, rows } = settings
  const all = spansOf(data)
  checkTimes(all, cycle)
  const { spans, places, chosen } = completeRecords(data, all, rows)
  const bins = cyclicBins(cycle)
  const { records, draws, write } = curve ? posteriorWeights(bins, spans, curve) : classicalWeights(bins, spans)
  const layout = layOut(places, smoothing, LONE_BANDWIDTH[data.plane?.unit ?? 'units'])
  const stack = new MapStack(layout, bins.count)

  const [weights, hourly] = [new Float64Array(bins.count), new Float64Array(bins.count)]
  const contributing = new Int32Array(bins.count)
  let [events, uncertain] = [0, 0]
  for (let index = 0; index < records.length; index++) {
    const x = places.x[records[index]]
    const y = places.y[records[index]]
    if (!stack.holds(x, y)) continue
    write(index, weights)
    stack.add(x, y, weights)
    for (let hour = 0; hour < bins.count; hour++) hourly[hour] += weights[hour]
    if (countRuns(weights, hours, contributing) > 1) uncertain++
    events++
  }
  const expected = hourly.map((_, first) => {
    let total = 0
    for (let hour = first; hour < first + hours; hour++) total += hourly[hour % bins.count]
    return total
  })
  const complete = spans.from.length
  const leftOut = {
    incomplete: chosen - complete,
    outsidePeriod: complete - records.length,
    farOff: records.length - events,
  }
  return { ...layout, frames: stack.frames(hours), hourly, expected, contributing, events, uncertain, leftOut, draws }
}

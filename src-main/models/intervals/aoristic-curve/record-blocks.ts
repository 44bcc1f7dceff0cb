/** Each record's likely time, as a timeline and on the map. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block, Cell } from '../../../contract/result.ts'
import { countOf, formatCount, formatLevel } from '../../../contract/wording.ts'
import type { PreparedCurve } from './prepare.ts'
import { recordTimes } from './record-times.ts'

const MAX_RECORDS = 10_000

export interface ChosenTimes {
  bins: number[]
  /** Such as "22:00 to 06:00". */
  words: string
}

function mapBlocks(prepared: PreparedCurve, shown: number[], chances: number[], chosen: ChosenTimes): Block[] {
  const { places, study, spans, bins } = prepared
  if (!places) return []
  const located = shown
    .map((record, index) => ({ at: study.records[record], value: chances[index] }))
    .filter(({ at }) => Number.isFinite(places.x[at]) && Number.isFinite(places.y[at]))
  if (located.length === 0) return []
  const pick = (values: ArrayLike<number>): number[] => located.map(({ at }) => values[at])
  const unlocated = shown.length - located.length
  const value = { label: `Probability of ${chosen.words}`, format: 'percent' } as const
  return [
    {
      id: 'map',
      title: `Where events happened from ${chosen.words}`,
      kind: 'points',
      columns: {
        row: pick(spans.rows),
        x: pick(places.x),
        y: pick(places.y),
        ...(places.lon && places.lat && { lon: pick(places.lon), lat: pick(places.lat) }),
        value: located.map(({ value }) => value),
      },
      caption:
        'Each record is coloured by the probability that it happened at those times.' +
        (unlocated > 0 ? ` Not shown: ${countOf(unlocated, 'record')} with no location.` : ''),
      axes: { value },
      headings: { row: { label: 'Row', format: 'integer' }, value },
      placement: bins.cycle === 'none' ? 'detail' : 'main',
    },
  ]
}

export function recordParts(
  prepared: PreparedCurve,
  binShares: Float64Array[],
  chosen: ChosenTimes,
): { blocks: Block[]; notices: Notice[] } {
  const { binned, bins, study, spans, used, level } = prepared
  const { axis } = spans
  const count = Math.min(used, MAX_RECORDS)
  const shown = Array.from({ length: count }, (_, index) => Math.floor((index * used) / count))
  const times = shown.map(recordTimes(binned, binShares, chosen.bins, level))
  const cells = (name: 'median' | 'lower' | 'upper'): Cell[] =>
    times.map((time) => axis.show(bins.positionOf(time[name])))
  const chances = times.map(({ probability }) => probability)
  const heading = (label: string): { label: string; format: typeof axis.format } => ({ label, format: axis.format })
  const events: Block = {
    id: 'events',
    title: 'When each event probably happened',
    kind: 'timeline',
    columns: {
      row: shown.map((record) => spans.rows[study.records[record]]),
      start: shown.map((record) => axis.show(spans.from[study.records[record]])),
      end: shown.map((record) => axis.show(spans.to[study.records[record]])),
      median: cells('median'),
      lower: cells('lower'),
      upper: cells('upper'),
      probability: chances,
    },
    channels: { mean: 'median' },
    caption: `Each recorded interval, with the median and the ${formatLevel(level)} interval of its event's time under the curve.`,
    axes: { x: heading('Time') },
    headings: {
      row: { label: 'Row', format: 'integer' },
      start: heading('Earliest'),
      end: heading(axis.scale === 'year' ? 'Before the start of' : 'Latest'),
      median: heading('Median'),
      lower: heading('Lower limit'),
      upper: heading('Upper limit'),
      probability: { label: `Probability of ${chosen.words}`, format: 'percent' },
    },
    placement: 'detail',
  }
  const text =
    `The curve uses all ${countOf(used, 'record')}. Times of single events, and any map, are given for ` +
    `${formatCount(count)} of them, taken evenly through the file.`
  return {
    blocks: [...mapBlocks(prepared, shown, chances, chosen), events],
    notices: count < used ? [{ level: 'info', text }] : [],
  }
}

/** Each kind of dataset in an analyst's words. */
import type { DatasetFacts, DatasetView } from '../../src-main/contract/preview.ts'
import type { DatasetKind, Reading } from '../../src-main/contract/reading.ts'
import { countOf, formatCount } from '../../src-main/contract/wording.ts'
import type { IconName } from '../common/icons.ts'

export const KINDS: Record<DatasetKind, { title: string; noun: string; icon: IconName }> = {
  intervals: { title: 'Events in time', noun: 'event', icon: 'clock' },
  points: { title: 'Points on a map', noun: 'point', icon: 'pin' },
  survival: { title: 'Follow-up until an event', noun: 'subject', icon: 'steps' },
  regions: { title: 'Regions', noun: 'region', icon: 'regions' },
  table: { title: 'A plain table', noun: 'row', icon: 'table' },
}

/** "1,025 events". */
export function headlineOf({ kind, used }: DatasetFacts): string {
  return countOf(used, KINDS[kind].noun)
}

/** What the headline leaves unsaid: rows that are not used, and records that are not on the map. */
export function describeCoverage({ kind, rows, used, located }: DatasetFacts): string[] {
  const parts = used < rows ? [`${formatCount(rows - used)} of ${countOf(rows, 'row')} not used`] : []
  if (kind !== 'intervals' || located === 0) return parts
  return [...parts, `${formatCount(located)} on the map`]
}

export function choosesRows({ where, from, to, rows }: Reading): boolean {
  return Boolean(where?.length || from || to || rows)
}

export function hasMap({ dataset, preview }: DatasetView): boolean {
  return Boolean(dataset?.regions ?? (dataset?.places && preview.facts.located > 0))
}

/** Hot spots by hour need both a place and a time of day. */
export function hasHotSpots({ preview: { facts } }: DatasetView): boolean {
  return facts.located > 0 && (facts.timeScale === 'clock' || (facts.timeScale === 'date-time' && !facts.wholeDays))
}

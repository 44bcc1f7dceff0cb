/** The analyst's explicit choices, and how one more is added to them. */
import { type Reading, READING_SETTINGS, type ReadingSetting } from '../../src-main/contract/reading.ts'

const OF_COLUMNS: ReadingSetting[] = ['columns', 'where', 'from', 'to', 'rows', 'event']

/** Choices that lose their meaning when a setting changes, since they name columns, values or rows that may be gone. */
const UNDONE_BY: Partial<Record<ReadingSetting, ReadingSetting[]>> = {
  as: ['columns', 'event'],
  delimiter: OF_COLUMNS,
  headerRow: OF_COLUMNS,
  sheet: [...OF_COLUMNS, 'headerRow'],
  layer: [...OF_COLUMNS, 'crs', 'swapAxes', 'encoding'],
}

/** Roles are merged one by one. A setting given as undefined goes back to being decided from the data. */
export function withChange(reading: Reading, change: Reading): Reading {
  const changed = READING_SETTINGS.filter((setting) => setting in change && change[setting] !== reading[setting])
  const undone = changed.flatMap((setting) => UNDONE_BY[setting] ?? [])
  if (change.columns?.event || change.columns?.censored) undone.push('event')
  const kept: Reading = Object.fromEntries(
    Object.entries(reading).filter(([name]) => !undone.includes(name as ReadingSetting)),
  )
  const merged = { ...kept, ...change, ...(change.columns && { columns: { ...kept.columns, ...change.columns } }) }
  return Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== undefined))
}

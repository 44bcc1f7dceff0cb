/** A wall-clock time is held as the milliseconds since 1970-01-01 00:00 on a clock that never changes. */

export const MINUTE = 60_000
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR
export const WEEK = 7 * DAY

export const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'] as const
/** 1970-01-05 00:00, from which weeks are counted. */
export const FIRST_MONDAY = 4 * DAY

/** 2016-01-31T15:00:00, to the nearest second. */
export function toLocalIso(wallClock: number): string {
  return new Date(Math.round(wallClock / 1000) * 1000).toISOString().slice(0, -5)
}

/** Reads 2016-01-31, 2016-01-31 15:00 or 2016-01-31T15:00:00. Anything else, impossible dates too, gives NaN. */
export function fromLocalIso(text: string): number {
  const match = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?)?$/.exec(text.trim())
  if (!match) return NaN
  const full = `${match[1]}T${match[2] ?? '00:00'}${match[3] ?? ':00'}`
  const wallClock = Date.parse(`${full}Z`)
  return !Number.isNaN(wallClock) && toLocalIso(wallClock) === full ? wallClock : NaN
}

/** 14:30 for 14.5. Hours past 24 wrap round. */
export function formatHourOfDay(hours: number): string {
  const minutes = ((Math.round(hours * 60) % 1440) + 1440) % 1440
  return `${String(Math.floor(minutes / 60)).padStart(2, '0')}:${String(minutes % 60).padStart(2, '0')}`
}

/** Tue 14:00 for 38, counting from Monday 00:00. */
export function formatHourOfWeek(hours: number): string {
  return `${WEEKDAYS[Math.floor(Math.round(hours * 60) / 1440) % 7]} ${formatHourOfDay(hours)}`
}

/** An astronomical year as historians write it: 0 is 1 BCE. */
export function formatYear(year: number): string {
  const whole = Math.floor(year)
  return whole > 0 ? `${whole} CE` : `${1 - whole} BCE`
}

/** Times that carry an offset from UTC: showing them in the study zone, and asking for that zone. */
import { formatHourOfDay, HOUR } from '../../contract/wall-clock.ts'
import { listOf } from '../../contract/wording.ts'
import { type Log, quote } from '../log.ts'
import { CLOCK, DATE, hourOf, OFFSET, type TimeColumn } from './time-column.ts'
import type { Zone } from './zone.ts'

const QUIET_HOURS = 3
const LEAST_EVENTS = 200

/**
 * Where the quietest hours of the day begin, if there is a clear lull. In records of what people do and report it
 * comes before dawn, which shows whether stamps marked as UTC really are.
 */
function lullOf(counts: Float64Array): number | undefined {
  const total = counts.reduce((sum, count) => sum + count, 0)
  const sums = Array.from(counts, (_, hour) => counts[hour] + counts[(hour + 1) % 24] + counts[(hour + 2) % 24])
  const least = Math.min(...sums)
  return total >= LEAST_EVENTS && least < (0.5 * total * QUIET_HOURS) / 24 ? sums.indexOf(least) : undefined
}

function isBeforeDawn(lull: number | undefined): lull is number {
  return lull !== undefined && lull >= 2 && lull <= 5
}

function describeLull(lull: number): string {
  return `${formatHourOfDay(lull)} to ${formatHourOfDay(lull + QUIET_HOURS)}`
}

export class Offsets {
  private readonly zone?: Zone
  private readonly isIgnored: boolean
  private readonly names = new Set<string>()
  private least = Infinity
  private greatest = -Infinity
  private readonly hoursAsWritten = new Float64Array(24)
  private readonly hoursInZone = new Float64Array(24)

  constructor(zone: Zone | undefined, isIgnored: boolean) {
    this.zone = zone
    this.isIgnored = isIgnored
  }

  /** For a time with no offset of its own when there is no zone: that of the times around it. */
  get usual(): number {
    return this.isIgnored || this.names.size === 0 ? 0 : this.least
  }

  /** Moves the column's times to the zone's wall clock, or strips their offsets. */
  apply(column: TimeColumn, name: string): void {
    const { values, forms, offsets } = column
    if (!offsets) return
    for (let row = 0; row < forms.length; row++) {
      if (!(forms[row] & OFFSET)) continue
      if (!this.names.has(name)) this.names.add(name)
      this.least = Math.min(this.least, offsets[row])
      this.greatest = Math.max(this.greatest, offsets[row])
      if ((forms[row] & (DATE | CLOCK)) !== (DATE | CLOCK)) continue
      this.hoursAsWritten[hourOf(values[row])]++
      if (!this.zone) continue
      const instant = values[row] - offsets[row]
      const offset = this.zone.offsetAt(instant)
      this.hoursInZone[hourOf(instant + offset)]++
      if (this.isIgnored) continue
      values[row] = instant + offset
      offsets[row] = offset
    }
    if (this.isIgnored) column.drop(OFFSET)
  }

  report(log: Log, isRequired: boolean): void {
    if (this.names.size === 0) return
    const isUtc = this.least === 0 && this.greatest === 0
    const times = `The times in ${listOf([...this.names].map(quote))}`
    const marked = isUtc ? 'are marked as UTC' : 'carry offsets from UTC'
    const asWritten = lullOf(this.hoursAsWritten)
    const inZone = lullOf(this.hoursInZone)
    const lulls =
      this.zone && isUtc && asWritten !== undefined && inZone !== undefined && Math.abs(asWritten - inZone) >= 2
        ? `The quietest hours are ${describeLull(asWritten)} as written and ${describeLull(inZone)} in ${this.zone.name}, and most records are quietest just before dawn.`
        : undefined

    if (this.isIgnored) {
      log.info(`${times} ${marked}. That was ignored: they were read as local times.`, 'ignoreOffset')
      if (lulls && isBeforeDawn(inZone) && !isBeforeDawn(asWritten)) {
        log.warn(`${times} may really be UTC. ${lulls} If so, do not ignore the offset.`, 'ignoreOffset')
      }
    } else if (this.zone) {
      log.info(`${times} ${marked}, and are shown in the zone ${this.zone.name}.`, 'zone')
      if (lulls && isBeforeDawn(asWritten) && !isBeforeDawn(inZone)) {
        log.warn(
          `${times} may be local times falsely marked as UTC. ${lulls} If so, ignore the offset.`,
          'ignoreOffset',
        )
      }
    } else if (!isUtc && this.greatest - this.least <= HOUR) {
      // One offset, or its summer and winter forms: the file is already on the local clock.
      log.info(
        `${times} ${marked}, and are shown as written. Choose a time zone if that is not the local clock.`,
        'zone',
      )
    } else if (isRequired) {
      const hint = isBeforeDawn(asWritten)
        ? ` As written they are quietest from ${describeLull(asWritten)}, as local times usually are.`
        : ''
      log.ask({
        setting: 'zone',
        text: `${times} ${marked}, and the hour of the day depends on where the events happened. Choose that time zone, or ignore the offset if they are really local times.${hint}`,
        choices: [
          { label: 'They are local times: ignore the offset', answer: { ignoreOffset: true } },
          { label: 'Show them in UTC', answer: { zone: 'UTC' } },
        ],
      })
    } else log.warn(`${times} ${marked}, and are shown as written. Choose a time zone to see local times.`, 'zone')
  }
}

/** A time zone's offsets, asked of the system's zone data once per day that occurs. */
import { InputError } from '../../contract/errors.ts'
import { DAY, HOUR, MINUTE } from '../../contract/wall-clock.ts'
import { quote } from '../log.ts'
import { nearestName } from '../names.ts'

/** The offset through one UTC day, which is `before` until the instant `change` and `after` from then on. */
interface DayOffsets {
  day: number
  before: number
  change: number
  after: number
}

const RECENT_DAYS = 1 << 13

export class Zone {
  readonly name: string
  private readonly format: Intl.DateTimeFormat
  private readonly days = new Map<number, DayOffsets>()
  /** Each day has one slot, which is quicker to look in than the map. */
  private readonly recent = new Array<DayOffsets | undefined>(RECENT_DAYS).fill(undefined)

  constructor(name: string) {
    this.name = name
    try {
      this.format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset', year: 'numeric' })
    } catch {
      const known = Intl.supportedValuesOf('timeZone')
      const nearest = nearestName(name, known) ?? known.find((zone) => nearestName(name, zone.split('/').slice(-1)))
      const advice = nearest ? `Did you mean ${nearest}?` : 'Give a name such as America/New_York or Europe/London.'
      throw new InputError(`There is no time zone ${quote(name)}. ${advice}`, 'zone')
    }
  }

  /** Milliseconds by which the zone's clocks are ahead of UTC. */
  offsetAt(instant: number): number {
    const day = Math.floor(instant / DAY)
    const slot = day & (RECENT_DAYS - 1)
    let offsets = this.recent[slot]
    if (offsets?.day !== day) offsets = this.recent[slot] = this.days.get(day) ?? this.learn(day)
    return instant < offsets.change ? offsets.before : offsets.after
  }

  /**
   * When the clocks showed this time: the first or the second occasion, if they showed it twice. A time that they
   * skipped is read with the offset from before the change, which moves it forward.
   */
  instantOf(wallClock: number, occasion: 'first' | 'second'): number {
    const before = this.offsetAt(wallClock - DAY)
    const after = this.offsetAt(wallClock + DAY)
    if (before === after || this.offsetAt(wallClock - after) !== after) return wallClock - before
    const fitsBefore = this.offsetAt(wallClock - before) === before
    return wallClock - (fitsBefore && occasion === 'first' ? before : after)
  }

  /** Whether the clocks change within a day of this time. */
  isNearChange(wallClock: number): boolean {
    return this.offsetAt(wallClock - DAY) !== this.offsetAt(wallClock + DAY)
  }

  private learn(day: number): DayOffsets {
    let [early, change] = [day * DAY, (day + 1) * DAY]
    const before = this.days.get(day - 1)?.after ?? this.lookUp(early)
    const after = this.days.get(day + 1)?.before ?? this.lookUp(change)
    while (before !== after && change - early > 1) {
      const middle = Math.floor((early + change) / 2)
      if (this.lookUp(middle) === before) early = middle
      else change = middle
    }
    const offsets = { day, before, change, after }
    this.days.set(day, offsets)
    return offsets
  }

  private lookUp(instant: number): number {
    const match = /GMT([+\u2212-])(\d\d):(\d\d)(?::(\d\d))?/.exec(this.format.format(instant))
    if (!match) return 0
    const size = Number(match[2]) * HOUR + Number(match[3]) * MINUTE + Number(match[4] ?? 0) * 1000
    return match[1] === '+' ? size : 0 - size
  }
}

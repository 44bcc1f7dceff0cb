/** Numbers at risk, events and exposure over any stretch of time, each for one binary search. */
import { countBelow, countUpTo, sorted } from '../../numerics/statistics.ts'
import type { Subjects } from './follow-up.ts'

export class RiskSet {
  /** The distinct entry and exit times, ascending. */
  readonly times: Float64Array
  /** At each time: the events, and those at risk of them (entry < time <= exit), who were so since the time before. */
  readonly events: Float64Array
  readonly atRisk: Float64Array
  /** Up to and including each time. */
  readonly cumulativeEvents: Float64Array
  readonly cumulativeExposure: Float64Array

  constructor({ entry, exit, event }: Pick<Subjects, 'entry' | 'exit' | 'event'>) {
    const [entries, exits] = [sorted(entry), sorted(exit)]
    const eventTimes = exit.filter((_, i) => event[i] === 1).sort()
    const distinct = (values: Float64Array): Float64Array =>
      values.filter((value, i) => i === 0 || value !== values[i - 1])
    const [firsts, lasts] = [distinct(entries), distinct(exits)]
    const merged = new Float64Array(firsts.length + lasts.length)
    merged.set(firsts)
    merged.set(lasts, firsts.length)
    const times = (this.times = distinct(merged.sort()))

    this.events = new Float64Array(times.length)
    this.atRisk = new Float64Array(times.length)
    this.cumulativeEvents = new Float64Array(times.length)
    this.cumulativeExposure = new Float64Array(times.length)
    for (let k = 0, entered = 0, left = 0, failed = 0; k < times.length; k++) {
      // Those followed from time 0 are at risk at time 0 itself, as in R's survival.
      while (entered < entries.length && (entries[entered] < times[k] || entries[entered] === 0)) entered++
      while (exits[left] < times[k]) left++
      for (; eventTimes[failed] === times[k]; failed++) this.events[k]++
      this.atRisk[k] = entered - left
      this.cumulativeEvents[k] = failed
      if (k > 0)
        this.cumulativeExposure[k] = this.cumulativeExposure[k - 1] + this.atRisk[k] * (times[k] - times[k - 1])
    }
  }

  /** The last exit. */
  get end(): number {
    return this.times[this.times.length - 1]
  }

  atRiskAt(time: number): number {
    return time < this.times[0] ? 0 : (this.atRisk[countBelow(this.times, time)] ?? 0)
  }

  /** Events at or before this time. The events in (a, b] are the difference of two of these. */
  eventsUpTo(time: number): number {
    const passed = countUpTo(this.times, time)
    return passed === 0 ? 0 : this.cumulativeEvents[passed - 1]
  }

  eventsBefore(time: number): number {
    const passed = countBelow(this.times, time)
    return passed === 0 ? 0 : this.cumulativeEvents[passed - 1]
  }

  /** The total time at risk up to this time. */
  exposureUpTo(time: number): number {
    const passed = countUpTo(this.times, time)
    if (passed === 0) return 0
    const since = passed < this.times.length ? this.atRisk[passed] * (time - this.times[passed - 1]) : 0
    return this.cumulativeExposure[passed - 1] + since
  }

  /** The stretches between `from` and `to` in which nobody is at risk. */
  gaps(from: number, to: number): [number, number][] {
    const { times, atRisk } = this
    const gaps: [number, number][] = [[from, times[0]]]
    for (let k = 1; k < times.length; k++) if (atRisk[k] === 0) gaps.push([times[k - 1], times[k]])
    gaps.push([this.end, to])
    return gaps.filter(([a, b]) => a < b)
  }

  /** The time by which this share of the events has happened; with no events, of the exposure. */
  eventQuantile(share: number): number {
    const totals = this.eventsUpTo(Infinity) > 0 ? this.cumulativeEvents : this.cumulativeExposure
    return this.times[countBelow(totals, share * totals[totals.length - 1])]
  }
}

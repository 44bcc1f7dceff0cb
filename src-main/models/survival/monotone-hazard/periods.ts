/** The intervals that all groups share. Each runs from its knot up to, but not including, the next. */
import { countUpTo } from '../../../numerics/statistics.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { describeTime } from '../follow-up.ts'
import { StepHazardPath } from '../paths.ts'
import type { RiskSet } from '../risk-set.ts'
import type { Counts } from './problem.ts'

export function countsOf(risk: RiskSet, knots: number[]): Counts {
  const within = (total: (time: number) => number): number[] =>
    knots.map((knot, i) => total(knots[i + 1] ?? Infinity) - total(knot))
  return { events: within((time) => risk.eventsBefore(time)), exposure: within((time) => risk.exposureUpTo(time)) }
}

/** The last interval with events but no time at risk, whose likelihood grows without limit; or -1. */
export function unboundedInterval({ events, exposure }: Counts): number {
  return events.findLastIndex((count, i) => count > 0 && !(exposure[i] > 0))
}

/** At equal-count quantiles of the event times. A knot that would leave a group an unbounded interval is dropped. */
export function quantileKnots(pooled: RiskSet, groups: RiskSet[], intervals: number): number[] {
  const inner = Array.from({ length: intervals - 1 }, (_, i) => pooled.eventQuantile((i + 1) / intervals))
  const knots = [...new Set([pooled.times[0], ...inner.filter((time) => time < pooled.end)])]
  for (;;) {
    const unbounded = Math.max(...groups.map((risk) => unboundedInterval(countsOf(risk, knots))))
    if (unbounded < 0 || knots.length === 1) return knots
    knots.splice(Math.max(1, unbounded), 1)
  }
}

export function periodOf(knots: ArrayLike<number>, time: number): number {
  return Math.max(0, countUpTo(knots, time) - 1)
}

/** How much of each interval lies before this time. */
export function lengthsBefore(knots: number[], time: number): number[] {
  return knots.map((knot, i) => Math.max(0, Math.min(time, knots[i + 1] ?? Infinity) - knot))
}

/** "from 32 to 48 months", or "from 95 months on". */
export function describePeriod(knots: number[], i: number, unit: string | undefined): string {
  if (i === knots.length - 1) return `from ${describeTime(knots[i], unit)} on`
  const [from, to] = [knots[i], knots[i + 1]].map((knot) => formatNumber(knot, 4))
  return unit ? `from ${from} to ${to} ${unit}` : `from time ${from} to ${to}`
}

/** At a knot it has the hazard of the interval that starts there. */
export class PeriodPath extends StepHazardPath {
  override pieceOf(time: number): number {
    return periodOf(this.knots, time)
  }
}

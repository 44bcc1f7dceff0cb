/** Turnbull's (1976) estimate of survival under any censoring, with Frydman's (1994) support for delayed entry. */
import { countBelow, countUpTo } from '../../numerics/statistics.ts'
import type { Subjects } from './follow-up.ts'

const TOLERANCE = 1e-10
/** EM slows as masses approach 0, so large data stop after this many visits to a row, when the curve has long settled. */
const MAX_VISITS = 5e7
const LEAST_STEPS = 500
/** With delayed entry the curve can reach 0 before some have entered. They then cannot change it. */
const LEAST_MASS = 1e-200

type Bounds = Pick<Subjects, 'entry' | 'exit' | 'event' | 'lower'>

/** The stretches (from, to] that can hold mass: each runs from a lower bound to an upper bound or entry that comes next. */
function innermostIntervals({ entry, exit, event, lower = exit }: Bounds): { from: number; to: number }[] {
  // At one time, an exact event opens before anything closes, and an open lower bound after.
  const [OPENS_BEFORE, CLOSES, OPENS_AFTER] = [0, 1, 2]
  const ends: [number, number][] = []
  exit.forEach((time, i) => {
    ends.push([lower[i], event[i] && lower[i] === time ? OPENS_BEFORE : OPENS_AFTER])
    if (event[i]) ends.push([time, CLOSES])
    if (entry[i] > 0) ends.push([entry[i], CLOSES])
  })
  ends.sort((a, b) => a[0] - b[0] || a[1] - b[1])
  return ends.flatMap(([to, kind], k) =>
    kind === CLOSES && k > 0 && ends[k - 1][1] !== CLOSES ? [{ from: ends[k - 1][0], to }] : [],
  )
}

/**
 * Survival just after each of `times`, the middles of the innermost intervals. Each EM step shares every event among
 * the intervals that it may lie in, and takes the product limit of the shares.
 */
export function turnbull(subjects: Bounds): { times: Float64Array; survival: Float64Array } {
  const { entry, exit, event, lower = exit } = subjects
  const intervals = innermostIntervals(subjects)
  const closes = Float64Array.from(intervals, ({ to }) => to)
  const size = closes.length
  const first = Int32Array.from(lower, (time, i) => (time === exit[i] ? countBelow : countUpTo)(closes, time))
  const past = Int32Array.from(exit, (time) => countUpTo(closes, time))
  const joining = new Float64Array(size + 1)
  exit.forEach((_, i) => {
    joining[entry[i] > 0 ? countUpTo(closes, entry[i]) : 0]++
    if (!event[i]) joining[past[i]]--
  })

  // before[j] is survival just before interval j, and weights[j] the change there in the sum of 1/P(row's bounds).
  const before = Float64Array.from({ length: size + 1 }, (_, j) => 1 - j / (size + 1))
  const weights = new Float64Array(size + 1)
  const steps = Math.max(LEAST_STEPS, MAX_VISITS / exit.length)
  for (let step = 0, change = Infinity; step < steps && change > TOLERANCE; step++) {
    weights.fill(0)
    for (let i = 0; i < exit.length; i++) {
      const mass = event[i] ? before[first[i]] - before[past[i]] : 0
      if (mass < LEAST_MASS) continue
      weights[first[i]] += 1 / mass
      weights[past[i]] -= 1 / mass
    }
    change = 0
    for (let j = 0, weight = 0, atRisk = 0, old = 1; j < size; j++) {
      weight += weights[j]
      atRisk += joining[j]
      const events = Math.max(0, weight * (old - before[j + 1]))
      old = before[j + 1]
      before[j + 1] = before[j] * (events > 0 ? 1 - events / Math.max(events, atRisk) : 1)
      atRisk -= events
      change = Math.max(change, Math.abs(before[j + 1] - old))
    }
  }
  return {
    times: Float64Array.from(intervals, ({ from, to }) => (from + to) / 2),
    survival: before.slice(1).map((value) => (value < TOLERANCE ? 0 : value)),
  }
}

/** The posterior with both S-paths summed out, and the change point integrated by Gauss-Legendre between events. */
import { dot } from '../../../numerics/cholesky.ts'
import { unitRule } from '../../../numerics/quadrature.ts'
import { drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logSumExp } from '../../../numerics/special.ts'
import { countBelow, sum } from '../../../numerics/statistics.ts'
import { Exposure, type Rows } from './exposure.ts'
import { pack } from './hazard.ts'
import { binEdges, binShares, byShape, type Fit, type Problem } from './problem.ts'
import { Recursion } from './recursion.ts'

/** Each exact survival probability takes a recursion of its own. Beyond this much work the draws give them. */
const MAX_SURVIVAL_WORK = 5e8

/** The more events, the narrower the panels between them, and the fewer points each needs. */
function pointsPerPanel(events: number): number {
  return events <= 60 ? 8 : events <= 400 ? 4 : 3
}

/** Roughly the multiplications in one recursion. */
export function workOf(rows: number, events: number, isThetaKnown: boolean): number {
  const stations = (events + 160) * (isThetaKnown ? 1 : 1 + pointsPerPanel(events))
  return (events + 1) * (stations * (events + 200) + 4 * rows)
}

/** The prior probability of each node. Z has a kink at every event, and is steep beside many tied ones. */
function nodesOf(exposure: Exposure, edges: Float64Array): Map<number, number> {
  const { prior, eventTimes } = exposure
  const nodes = new Map<number, number>()
  for (let k = 1; k < edges.length; k++) {
    const [from, to] = [edges[k - 1], edges[k]]
    const tied = Math.max(1, exposure.eventsAt(from), exposure.eventsAt(to))
    const points = pointsPerPanel(eventTimes.length) + Math.floor(2 * Math.sqrt(tied - 1))
    for (const [node, weight] of unitRule(points)) {
      const time = Math.min(to, from + (to - from) * node)
      nodes.set(time, (nodes.get(time) ?? 0) + (weight * (to - from)) / (prior.tau - prior.start))
    }
  }
  return nodes
}

function withinSpan({ prior }: Problem, times: Float64Array): Float64Array {
  return times.map((time) => Math.min(time, prior.tau))
}

function recursionOf({ rows, prior, theta }: Problem, times: Float64Array): Recursion {
  const exposure = new Exposure(rows, prior)
  const edges = Float64Array.from(new Set([...binEdges(prior), ...exposure.eventTimes, ...times])).sort()
  return new Recursion(exposure, theta === undefined ? nodesOf(exposure, edges) : new Map([[theta, 1]]), times)
}

function withCensored({ entry, exit, event }: Rows, from: number, to: number): Rows {
  return {
    entry: Float64Array.from([...entry, from]),
    exit: Float64Array.from([...exit, to]),
    event: Uint8Array.from([...event, 0]),
  }
}

/** log Z with one more row censored at each time. Over Z, that is the mean survival. Absent where it is too much work. */
export function censoredEvidence(problem: Problem, times: Float64Array, at: number[]): Map<number, number> | undefined {
  const { rows, prior, shape, theta } = problem
  const work = at.length * workOf(rows.exit.length, sum(rows.event), theta !== undefined)
  if (work > MAX_SURVIVAL_WORK || at.some((time) => time > prior.tau)) return undefined
  return new Map(
    at.map((time) => {
      const more = recursionOf({ ...problem, rows: withCensored(rows, prior.start, time) }, withinSpan(problem, times))
      return [time, logSumExp(more.logJoint(shape))]
    }),
  )
}

export interface Wanted {
  /** Where the mean hazard is wanted. */
  times: Float64Array
  draws: number
}

export function fitExactly(rng: Rng, problem: Problem, { times, draws }: Wanted): Fit {
  const { prior, shape } = problem
  const within = withinSpan(problem, times)
  const recursion = recursionOf(problem, within)
  const { stations } = recursion
  const joint = byShape((each) => recursion.logJoint(each))
  const logEvidence = logSumExp(joint[shape])
  const posterior = joint[shape].map((log) => Math.exp(log - logEvidence))
  const hazard = recursion.meanHazard(shape, posterior, logEvidence)
  const mean = dot(posterior, stations)
  const variance = dot(
    posterior,
    stations.map((time) => (time - mean) ** 2),
  )
  return {
    hazards: Array.from({ length: draws }, () => pack(recursion.draw(rng, drawWeighted(rng, posterior)), prior.start)),
    logEvidence: byShape((each) => ({ mean: logSumExp(joint[each]) })),
    exact: {
      hazard: new Map(Array.from(times, (time, i) => [time, hazard[countBelow(stations, within[i])]])),
      changePoint: { mean, sd: Math.sqrt(variance), shares: binShares(prior, stations, posterior) },
    },
  }
}

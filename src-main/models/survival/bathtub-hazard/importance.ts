/** Sequential importance sampling of the two S-paths, and of the change point (Ho 2009, sections 3.1.2, 3.2 and 5). */
import { drawLogGamma } from '../../../numerics/gamma-draws.ts'
import { shuffle } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logGamma, logSumExp } from '../../../numerics/special.ts'
import { extent, sum } from '../../../numerics/statistics.ts'
import { Exposure } from './exposure.ts'
import { type Cluster, drawHazard, pack } from './hazard.ts'
import { drawFromLogs } from './log-weights.ts'
import { byShape, type Fit, type Problem, type Shape, SHAPES, thetaOf } from './problem.ts'
import { SPath } from './s-path.ts'
import { sidesOf } from './side.ts'

/** Paths drawn on each side for one change point and floor. Their mean weights stand for all pairs of them. */
const PATHS = 4

export interface Weighted {
  logWeights: Float64Array
  /** Only for the shape of the curves. */
  hazards: Float64Array[]
}

/** Given the floor the sides are independent, so it is proposed too, from a wide gamma law about the crude rate. */
function drawFloor(rng: Rng, { prior: { a0, b }, total, eventTimes }: Exposure): { log: number; logWeight: number } {
  if (a0 === 0) return { log: -Infinity, logWeight: 0 }
  const shape = Math.min(1, a0)
  const rate = (shape * (b + total)) / (a0 + eventTimes.length)
  const log = drawLogGamma(rng, shape) - Math.log(rate)
  const logDensity = (a: number, r: number): number => a * (Math.log(r) + log) - r * Math.exp(log) - logGamma(a)
  return { log, logWeight: logDensity(a0, b) - logDensity(shape, rate) - Math.exp(log) * total }
}

/** The mean weight of several paths, and the clusters of one of them, chosen by weight. */
function drawSide(rng: Rng, path: SPath): { logWeight: number; clusters: () => Cluster[] } {
  const saved: Int32Array[] = []
  const logs = new Float64Array(PATHS).map(() => {
    const log = path.drawSequentially(rng)
    saved.push(path.values.slice())
    return log
  })
  return {
    logWeight: logSumExp(logs) - Math.log(PATHS),
    clusters: () => path.drawClusters(rng, saved[drawFromLogs(rng, logs)]),
  }
}

/** The mean weight estimates the shape's marginal likelihood. An unknown change point is proposed from its prior. */
export function drawByImportance(rng: Rng, problem: Problem, shape: Shape, count: number): Weighted {
  const { start, tau } = problem.prior
  const exposure = new Exposure(problem.rows, problem.prior)
  const sides = sidesOf(exposure)
  const paths = sides.map((side) => new SPath(side))
  const known = thetaOf(problem, shape)
  const hazards: Float64Array[] = []
  let logQuiet = 0
  const logWeights = new Float64Array(count).map((_, draw) => {
    const theta = known ?? start + rng() * (tau - start)
    if (known === undefined || draw === 0) {
      for (const path of paths) path.reset(theta)
      logQuiet = sides[0].logQuiet(start, theta) + sides[1].logQuiet(tau, theta)
    }
    const floor = drawFloor(rng, exposure)
    const logRest = new Float64Array(exposure.eventTimes.length + 1).map((_, a) => (a === 0 ? 0 : a * floor.log))
    for (const path of paths) path.logRest = logRest
    const [early, late] = paths.map((path) => drawSide(rng, path))
    if (shape === problem.shape)
      hazards.push(pack(drawHazard(rng, sides, theta, [...early.clusters(), ...late.clusters()]), start))
    return logQuiet + floor.logWeight + logRest[exposure.eventsAt(theta)] + early.logWeight + late.logWeight
  })
  return { logWeights, hazards }
}

function weigh(parts: Weighted[]): { weights: Float64Array; logMean: number; size: number } {
  const logs = Float64Array.from(parts.flatMap(({ logWeights }) => [...logWeights]))
  const total = logSumExp(logs)
  // A shape that the data rule out has no weight, and no error.
  const weights = logs.map((log) => (total === -Infinity ? 1 / logs.length : Math.exp(log - total)))
  return { weights, logMean: total - Math.log(logs.length), size: 1 / sum(weights.map((weight) => weight ** 2)) }
}

/** Pools each shape's batches, and resamples the hazards systematically to equal weights. */
export function poolImportance(rng: Rng, shape: Shape, batches: Record<Shape, Weighted[]>): Fit {
  const pooled = byShape((each) => weigh(batches[each]))
  const { weights, size } = pooled[shape]
  const proposed = batches[shape].flatMap((batch) => batch.hazards)
  const offset = rng()
  let [index, reached] = [0, weights[0]]
  const hazards = proposed.map((_, draw) => {
    while (reached < (draw + offset) / weights.length && index + 1 < weights.length) reached += weights[++index]
    return proposed[index]
  })
  shuffle(rng, hazards)
  return {
    hazards,
    logEvidence: byShape((each) => ({
      mean: pooled[each].logMean,
      mcse: Math.sqrt(Math.max(0, 1 / pooled[each].size - 1 / pooled[each].weights.length)),
    })),
    importance: {
      effectiveSize: size,
      largestWeight: extent(weights)[1],
      leastEffectiveSize: Math.min(...SHAPES.map((each) => pooled[each].size)),
    },
  }
}

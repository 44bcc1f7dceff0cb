/** A draw of the whole mixture as one array, and the curves and distances that follow from such draws. */
import { type Summary, summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { normalCdf } from '../../../numerics/special.ts'
import type { Mixture } from './mixture.ts'
import type { Ready } from './prepare.ts'

/** Curves are worked out from at most this many draws over all groups, and from at least the second in each. */
const [MAX_CURVES, MIN_CURVE_DRAWS] = [6000, 600]
/** A normal law has all but 1e-9 of its mass within this many standard deviations. */
const REACH = 6

/** The components' standard deviation, then for each its weight and its mean in every group. */
export function packSnapshot({ components, paths, tau }: Mixture): Float64Array {
  const width = 1 + paths.length
  const snapshot = new Float64Array(1 + components.length * width)
  let total = 0
  for (const { weight } of components) total += weight
  snapshot[0] = 1 / Math.sqrt(tau)
  components.forEach(({ weight, means }, h) => {
    snapshot[1 + h * width] = weight / total
    snapshot.set(means, 2 + h * width)
  })
  return snapshot
}

/** One group's density and distribution function along the grid, in the analyst's units. */
export function curvesOf(
  { samples, centre, scale, options }: Ready,
  snapshots: Float64Array[],
  grid: Float64Array,
  group: number,
): { density: Summary[]; cumulative: Summary[] } {
  const used = evenlySpaced(snapshots, Math.max(MIN_CURVE_DRAWS, MAX_CURVES / samples.length))
  const count = used.length
  const densities = Array.from(grid, () => new Float64Array(count))
  const shares = Array.from(grid, () => new Float64Array(count))
  for (let draw = 0; draw < count; draw++) {
    const snapshot = used[draw]
    const sd = scale * snapshot[0]
    for (let at = 1; at < snapshot.length; at += 1 + samples.length) {
      const weight = snapshot[at]
      const mean = centre + scale * snapshot[at + 1 + group]
      const height = weight / (sd * Math.sqrt(2 * Math.PI))
      for (let point = 0; point < grid.length; point++) {
        const z = (grid[point] - mean) / sd
        if (z < -REACH) continue
        shares[point][draw] += z > REACH ? weight : weight * normalCdf(z)
        if (z <= REACH) densities[point][draw] += height * Math.exp(-0.5 * z * z)
      }
    }
  }
  const summaries = (curves: Float64Array[]): Summary[] => curves.map((values) => summarise(values, options.level))
  return { density: summaries(densities), cumulative: summaries(shares) }
}

/** Draw by draw: the weight of the components whose means differ between two groups, and the change in the mean. */
export function contrastOf(
  { samples, scale }: Ready,
  snapshots: Float64Array[],
  from: number,
  to: number,
): { distances: Float64Array; changes: Float64Array } {
  const distances = new Float64Array(snapshots.length)
  const changes = new Float64Array(snapshots.length)
  snapshots.forEach((snapshot, draw) => {
    for (let at = 1; at < snapshot.length; at += 1 + samples.length) {
      const change = snapshot[at + 1 + to] - snapshot[at + 1 + from]
      if (change !== 0) distances[draw] += snapshot[at]
      changes[draw] += scale * snapshot[at] * change
    }
  })
  return { distances, changes }
}

/**
 * Which events share a cluster. The memo holds the number of events, their x, y and rows, and then for each of some
 * draws its number of centres and, for each centre, x, y, the variances along x and y, and the covariance.
 */
import type { Probed } from '../../../contract/result.ts'
import { countOf, formatNumber } from '../../../contract/wording.ts'
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { mean, sum } from '../../../numerics/statistics.ts'
import { Ellipse } from './ellipse.ts'
import { Footprint, PointGrid } from './footprint.ts'
import type { PreparedFit } from './prepare.ts'
import type { Draw } from './sampler.ts'
import { ellipseAt } from './state.ts'

const PER_CENTRE = 5
const MOST_DRAWS = 1000
const MOST_CENTRES = 80_000

export function memoOf({ pattern, problem }: PreparedFit, draws: Draw[]): Float64Array {
  const memo = [pattern.x.length, ...pattern.x, ...pattern.y, ...pattern.rows]
  const ellipse = new Ellipse()
  const usualCount = mean(draws.map(({ centres }) => centres.x.length))
  for (const { centres, shape } of evenlySpaced(draws, Math.min(MOST_DRAWS, Math.ceil(MOST_CENTRES / usualCount)))) {
    memo.push(centres.x.length)
    centres.x.forEach((x, j) => {
      const { varianceX, varianceY, covariance } = ellipseAt(problem, shape, x, centres.y[j], ellipse)
      memo.push(x, centres.y[j], varianceX, varianceY, covariance)
    })
  }
  return Float64Array.from(memo)
}

/** Given the centres, events pick theirs independently: the chance is the sum of the products of their chances. */
function sharingChances(events: Points, chosen: number, draws: Float64Array): Float64Array {
  const grid = new PointGrid(events)
  const footprint = new Footprint()
  const ellipse = new Ellipse()
  const [chances, sums, shared] = [0, 1, 2].map(() => new Float64Array(events.x.length))
  let count = 0
  for (let at = 0; at < draws.length; count++) {
    sums.fill(0)
    shared.fill(0)
    for (let left = draws[at++]; left > 0; left--, at += PER_CENTRE) {
      grid.fill(draws[at], draws[at + 1], ellipse.set(draws[at + 2], draws[at + 3], draws[at + 4]), footprint)
      const { points, densities } = footprint
      const own = densities[points.subarray(0, footprint.count).indexOf(chosen)] ?? 0
      for (let k = 0; k < footprint.count; k++) {
        sums[points[k]] += densities[k]
        shared[points[k]] += own * densities[k]
      }
    }
    for (let i = 0; i < chances.length; i++) chances[i] += shared[i] / (sums[i] * sums[chosen])
  }
  return chances.map((total, i) => (i === chosen ? 1 : total / count))
}

export function probeEvent(memo: Float64Array, atX: number, atY: number): Probed {
  const count = memo[0]
  const [x, y, rows] = [0, 1, 2].map((part) => memo.subarray(1 + part * count, 1 + (part + 1) * count))
  const neighbours = new Neighbours({ x, y })
  neighbours.nearest(atX, atY)
  const chosen = neighbours.found[0]
  const chances = sharingChances({ x, y }, chosen, memo.subarray(1 + 3 * count))
  const likely = chances.filter((chance) => chance > 0.5).length - 1
  return {
    findings: [
      `The nearest event, in row ${rows[chosen]}, shares its cluster with ${formatNumber(sum(chances) - 1, 2)} others on average. ` +
        `${likely === 0 ? 'No other event is' : countOf(likely, 'event is', 'events are')} more likely than not to be in it.`,
    ],
    blocks: [
      {
        id: 'same-cluster',
        title: `Probability of sharing a cluster with row ${rows[chosen]}`,
        kind: 'points',
        columns: { row: [...rows], x: [...x], y: [...y], value: [...chances] },
        axes: { value: { label: 'Probability of the same cluster', format: 'percent' } },
        layers: [
          { column: 'value', label: 'Probability of the same cluster', format: 'percent', scale: 'probability' },
        ],
        headings: { value: { label: 'Probability of the same cluster', format: 'percent' } },
      },
    ],
  }
}

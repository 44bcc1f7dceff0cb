/** The share of a Gaussian kernel that lies in a window, to about nine decimals, wherever its centre is. */
import { integrate } from '../numerics/quadrature.ts'
import { normalCdf } from '../numerics/special.ts'
import { isRectangle, NearbyEdges } from './nearby-edges.ts'
import { roundingOf } from './rings.ts'
import type { Window } from './window.ts'

/** In standard deviations. The mass beyond is 7e-10. */
export const GAUSSIAN_REACH = 6.5

function massBetween(from: number, to: number): number {
  return (to > GAUSSIAN_REACH ? 1 : normalCdf(to)) - (from < -GAUSSIAN_REACH ? 0 : normalCdf(from))
}

/**
 * Seen from the centre, with the kernel made round, the window is a signed sum of triangles, one on each edge. A
 * triangle holds its angle's share of the kernel less what spills past its edge, and only nearby edges spill any.
 */
export class GaussianMass {
  private readonly window: Window
  private readonly nearby: NearbyEdges
  private readonly touching: number
  /** The signed distance from the centre to the line of the edge in hand. */
  private height = 0
  private readonly heldAlong = (along: number): number => {
    const squared = this.height * this.height + along * along
    return squared === 0 ? 0 : (-Math.expm1(-squared / 2) * this.height) / squared
  }
  private readonly isBox: boolean

  constructor(window: Window) {
    this.window = window
    this.isBox = isRectangle(window)
    this.nearby = new NearbyEdges(window.edges)
    this.touching = (2 * roundingOf(window.bounds)) ** 2
  }

  /** For a kernel centred at (x, y), with standard deviations along the axes and their correlation. */
  at(x: number, y: number, sigmaX: number, sigmaY: number = sigmaX, rho: number = 0): number {
    const { bounds, edges } = this.window
    const left = (bounds[0] - x) / sigmaX
    const below = (bounds[1] - y) / sigmaY
    const right = (bounds[2] - x) / sigmaX
    const above = (bounds[3] - y) / sigmaY
    if (Math.max(left, below, -right, -above) > GAUSSIAN_REACH) return 0
    if (this.isBox && (rho === 0 || Math.min(-left, -below, right, above) > GAUSSIAN_REACH))
      return massBetween(left, right) * massBetween(below, above)

    const { nearby } = this
    const halfGap = (sigmaX * sigmaX - sigmaY * sigmaY) / 2
    const covariance = rho * sigmaX * sigmaY
    const longest = Math.sqrt(sigmaY * sigmaY + halfGap + Math.sqrt(halfGap * halfGap + covariance * covariance))
    const count = nearby.within(x, y, GAUSSIAN_REACH * longest + Math.sqrt(this.touching))
    let isOnBoundary = false
    for (let k = 0; k < count; k++) isOnBoundary ||= nearby.squared[k] <= this.touching

    // The angles add up to a whole turn or to nothing, except on the boundary, where each must be counted.
    let total = !isOnBoundary && this.window.contains(x, y) ? 2 * Math.PI : 0
    const stretch = 1 / Math.sqrt(1 - rho * rho)
    for (let k = 0; k < (isOnBoundary ? edges.count : count); k++) {
      const edge = isOnBoundary ? k : nearby.found[k]
      if (isOnBoundary && edges.squaredDistance(edge, x, y) <= this.touching) continue
      const ax = (edges.ax[edge] - x) / sigmaX
      const bx = (edges.bx[edge] - x) / sigmaX
      const ay = ((edges.ay[edge] - y) / sigmaY - rho * ax) * stretch
      const by = ((edges.by[edge] - y) / sigmaY - rho * bx) * stretch
      if (isOnBoundary) total += Math.atan2(ax * by - ay * bx, ax * bx + ay * by)
      total -= this.spilledPast(ax, ay, bx - ax, by - ay)
    }
    return Math.max(0, Math.min(1, total / (2 * Math.PI)))
  }

  /** The integral of exp(-distance² / 2) over the angle that an edge from (x, y) to (x + dx, y + dy) subtends. */
  private spilledPast(x: number, y: number, dx: number, dy: number): number {
    const length = Math.sqrt(dx * dx + dy * dy)
    const height = (x * dy - y * dx) / length
    const halfChord = Math.sqrt(GAUSSIAN_REACH * GAUSSIAN_REACH - height * height)
    const start = (x * dx + y * dy) / length
    const from = Math.max(start, -halfChord)
    const to = Math.min(start + length, halfChord)
    // NaN, from a line out of reach or an edge of no length, also stops here.
    if (!(from < to)) return 0
    this.height = height
    const points = to - from < 0.1 ? 2 : 4 + Math.floor(1.7 * (to - from))
    return Math.atan2(height * (to - from), height * height + from * to) - integrate(this.heldAlong, from, to, points)
  }
}

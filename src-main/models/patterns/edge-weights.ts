/** Weights that make up for the pairs of events which a window hides (Ripley 1977; Ohser and Stoyan 1981). */
import { z } from 'zod'
import { isRectangle, NearbyEdges } from '../../geometry/nearby-edges.ts'
import type { Neighbours, Points } from '../../geometry/neighbours.ts'
import type { Window } from '../../geometry/window.ts'
import { ShiftedOverlap } from './shifted-overlap.ts'

export const EDGE_CORRECTIONS = ['isotropic', 'translation'] as const
export type EdgeCorrection = (typeof EDGE_CORRECTIONS)[number]

export function correctionOption(usual: EdgeCorrection): z.ZodDefault<z.ZodEnum<{ [C in EdgeCorrection]: C }>> {
  return z
    .enum(EDGE_CORRECTIONS)
    .default(usual)
    .meta({
      title: 'Edge correction',
      description: 'How to make up for neighbours that lie unseen beyond the boundary.',
      labels: { isotropic: 'Isotropic (Ripley)', translation: 'Translation' },
      advanced: true,
    })
}

const MAX_WEIGHT = 100

/** The neighbours of one event: the first `count` of `found`, which are positions in `points`, and their distances. */
export interface Neighbourhood extends Pick<Neighbours, 'found'> {
  points: Points
  distances: Float64Array
  count: number
}

export interface EdgeWeights {
  /** For the ordered pair from an event at (x, y) to one at (x + dx, y + dy). Runs from one event are quickest. */
  of(x: number, y: number, dx: number, dy: number): number
  /** The same for all the neighbours of an event at once, which is quicker still. */
  fill(x: number, y: number, neighbourhood: Neighbourhood, weights: Float64Array): void
}

/**
 * Weights for pairs at most `reach` apart, capped at 100. `pairs` is about how many will be asked for in all: where
 * a polygon is too detailed to work out so many exactly, they are interpolated in a table of exact values.
 */
export function edgeWeights(window: Window, correction: EdgeCorrection, reach: number, pairs: number = 0): EdgeWeights {
  if (correction === 'translation') return new Translation(window, reach, pairs)
  return isRectangle(window) ? new IsotropicInRectangle(window) : new IsotropicInPolygon(window, reach)
}

const weightOf = (share: number): number => (share * MAX_WEIGHT > 1 ? 1 / share : MAX_WEIGHT)

class Translation implements EdgeWeights {
  private readonly overlap: ShiftedOverlap

  constructor(window: Window, reach: number, pairs: number) {
    this.overlap = new ShiftedOverlap(window, reach, pairs)
  }

  of(_x: number, _y: number, dx: number, dy: number): number {
    return weightOf(this.overlap.share(dx, dy))
  }

  fill(x: number, y: number, { points, found, count }: Neighbourhood, weights: Float64Array): void {
    for (let k = 0; k < count; k++) weights[k] = this.of(x, y, points.x[found[k]] - x, points.y[found[k]] - y)
  }
}

const QUARTER = Math.PI / 2
const ARC_STEPS = 4096
/** acos(t) / sqrt(1 - t) is so smooth that interpolating it errs by 1e-9, at a fifth of the cost of Math.acos. */
const ARC_TABLE = new Float64Array(ARC_STEPS + 1).map((_, step) =>
  step === ARC_STEPS ? Math.SQRT2 : Math.acos(step / ARC_STEPS) / Math.sqrt(1 - step / ARC_STEPS),
)

/** The arc cosine, from 0 up to but not including 1. */
const arcOf = (ratio: number): number => {
  const position = ratio * ARC_STEPS
  const step = position | 0
  return Math.sqrt(1 - ratio) * (ARC_TABLE[step] + (position - step) * (ARC_TABLE[step + 1] - ARC_TABLE[step]))
}

/** Half the angle that a straight boundary `gap` away cuts from a circle. */
function halfArc(gap: number, radius: number): number {
  return gap >= radius ? 0 : arcOf(gap / radius)
}

/** From the gaps to the nearer side across and up. Each quarter of the circle loses an arc to both sides that face it. */
function weightInRectangle(gapX: number, gapY: number, width: number, height: number, radius: number): number {
  const nearX = halfArc(gapX, radius)
  const nearY = halfArc(gapY, radius)
  const farX = halfArc(width - gapX, radius)
  const farY = halfArc(height - gapY, radius)
  const kept =
    Math.max(0, QUARTER - nearX - nearY) +
    Math.max(0, QUARTER - nearX - farY) +
    Math.max(0, QUARTER - farX - nearY) +
    Math.max(0, QUARTER - farX - farY)
  return weightOf(kept / (2 * Math.PI))
}

/** The same for a circle that can reach only the nearest side and the next, as `gapsInRectangle` gives them. */
export const weightInCorner = (nearest: number, next: number, radius: number): number => {
  if (radius <= nearest) return 1
  let lost = arcOf(nearest / radius)
  if (radius > next) lost += arcOf(next / radius)
  return (4 * QUARTER) / (4 * QUARTER - lost - (lost < QUARTER ? lost : QUARTER))
}

/** For each point, the smaller and then the larger of its gaps to the nearer side across and up. */
export function gapsInRectangle({ bounds: [xmin, ymin, xmax, ymax] }: Window, { x, y }: Points): Float64Array {
  const gaps = new Float64Array(2 * x.length)
  for (let i = 0; i < x.length; i++) {
    const across = gapBetween(xmin, x[i], xmax)
    const up = gapBetween(ymin, y[i], ymax)
    gaps[2 * i] = Math.min(across, up)
    gaps[2 * i + 1] = Math.max(across, up)
  }
  return gaps
}

function gapBetween(from: number, value: number, to: number): number {
  // The absolute value is for an event outside by rounding.
  return Math.abs((to - from) / 2 - Math.abs(value - (from + to) / 2))
}

class IsotropicInRectangle implements EdgeWeights {
  private readonly bounds: Float64Array

  constructor({ bounds }: Window) {
    this.bounds = Float64Array.from(bounds)
  }

  of(x: number, y: number, dx: number, dy: number): number {
    const { bounds } = this
    const gapX = gapBetween(bounds[0], x, bounds[2])
    const gapY = gapBetween(bounds[1], y, bounds[3])
    const distance = Math.sqrt(dx * dx + dy * dy)
    if (distance <= gapX && distance <= gapY) return 1
    return weightInRectangle(gapX, gapY, bounds[2] - bounds[0], bounds[3] - bounds[1], distance)
  }

  fill(x: number, y: number, { distances, count }: Neighbourhood, weights: Float64Array): void {
    for (let k = 0; k < count; k++) weights[k] = this.of(x, y, distances[k], 0)
  }
}

const TABLE_STEPS = 32
/** An event's weights are tabulated when its neighbours times its nearby edges exceed this. */
const EXACT_WORK = 4000
const NUMBERS_PER_EDGE = 7

class IsotropicInPolygon implements EdgeWeights {
  /** The event in hand, and its distance from the boundary, up to which the weight is 1. */
  private x = NaN
  private y = NaN
  private clearance = 0
  private readonly window: Window
  private readonly reach: number
  private readonly nearby: NearbyEdges
  /** For each nearby edge: the squared distances to it, to its start and to its end; its start; and its step. */
  private readonly local: Float64Array
  private edgeCount = 0
  private readonly table = new Float64Array(TABLE_STEPS + 2)

  constructor(window: Window, reach: number) {
    this.window = window
    this.reach = reach
    this.nearby = new NearbyEdges(window.edges)
    this.local = new Float64Array(NUMBERS_PER_EDGE * window.edges.count)
  }

  of(x: number, y: number, dx: number, dy: number): number {
    this.moveTo(x, y)
    const distance = Math.sqrt(dx * dx + dy * dy)
    return distance <= this.clearance ? 1 : weightOf(this.share(distance))
  }

  fill(x: number, y: number, { distances, count }: Neighbourhood, weights: Float64Array): void {
    this.moveTo(x, y)
    const { table, clearance } = this
    const span = this.reach - clearance
    if (count <= 2 * TABLE_STEPS || count * this.edgeCount <= EXACT_WORK || span <= 0) {
      for (let k = 0; k < count; k++) weights[k] = distances[k] <= clearance ? 1 : weightOf(this.share(distances[k]))
      return
    }
    // The share falls as the root of the distance past the clearance, so the steps are even in that root.
    for (let step = 0; step < table.length; step++)
      table[step] = this.share(clearance + span * Math.min(1, Math.max(step / TABLE_STEPS, 1e-3)) ** 2)
    for (let k = 0; k < count; k++) {
      weights[k] = 1
      if (distances[k] <= clearance) continue
      const position = TABLE_STEPS * Math.sqrt((distances[k] - clearance) / span)
      const step = position | 0
      weights[k] = weightOf(table[step] + (position - step) * (table[step + 1] - table[step]))
    }
  }

  private moveTo(x: number, y: number): void {
    if (x === this.x && y === this.y) return
    this.x = x
    this.y = y
    const { nearby, local } = this
    const { ax, ay, bx, by } = this.window.edges
    this.edgeCount = nearby.within(x, y, this.reach)
    let least = Infinity
    for (let k = 0, at = 0; k < this.edgeCount; k++) {
      const edge = nearby.found[k]
      const toStart = (ax[edge] - x) * (ax[edge] - x) + (ay[edge] - y) * (ay[edge] - y)
      const toEnd = (bx[edge] - x) * (bx[edge] - x) + (by[edge] - y) * (by[edge] - y)
      least = Math.min(least, nearby.squared[k])
      local[at++] = Math.min(nearby.squared[k], toStart, toEnd)
      local[at++] = toStart
      local[at++] = toEnd
      local[at++] = ax[edge] - x
      local[at++] = ay[edge] - y
      local[at++] = bx[edge] - ax[edge]
      local[at++] = by[edge] - ay[edge]
    }
    this.clearance = Math.sqrt(least)
  }

  /**
   * The window lies to the left of its edges, so the circle enters it where an edge leaves the disc, and the reverse.
   * The arcs inside thus add up to the argument of a product of crossing points, and need no sorting.
   */
  private share(radius: number): number {
    const { local } = this
    const limit = radius * radius
    let real = 1
    let imaginary = 0
    for (let at = 0; at < NUMBERS_PER_EDGE * this.edgeCount; at += NUMBERS_PER_EDGE) {
      if (local[at] >= limit || (local[at + 1] < limit && local[at + 2] < limit)) continue
      const dx = local[at + 5]
      const dy = local[at + 6]
      const lengthSquared = dx * dx + dy * dy
      const along = local[at + 3] * dx + local[at + 4] * dy
      const cross = local[at + 3] * dy - local[at + 4] * dx
      const root = Math.sqrt(Math.max(0, lengthSquared * limit - cross * cross))
      for (let end = 0; end < 2; end++) {
        if (local[at + 1 + end] < limit) continue
        const sign = 1 - 2 * end
        const t = (-along - sign * root) / lengthSquared
        const cos = (local[at + 3] + t * dx) / radius
        const sin = (sign * (local[at + 4] + t * dy)) / radius
        const held = real
        real = held * cos - imaginary * sin
        imaginary = held * sin + imaginary * cos
      }
    }
    const turns = Math.atan2(imaginary, real) / (2 * Math.PI)
    if (Math.abs(turns) > 1e-9) return turns < 0 ? 1 + turns : turns
    // All or nothing. Any direction tells which, and this one is unlikely to point at a corner.
    return this.window.contains(this.x + radius * Math.cos(1), this.y + radius * Math.sin(1)) ? 1 : 0
  }
}

import type { Points } from '../../../geometry/neighbours.ts'
import type { Ellipse } from './ellipse.ts'
import { SQUARED_REACH } from './footprint.ts'
import type { Centre } from './state.ts'

/** A cluster's events: their number, their mean, and their sums of squares and products about it. */
export class Members {
  count = 0
  x = 0
  y = 0
  xx = 0
  xy = 0
  yy = 0

  private readonly events: Points
  /** The events form a list from `first` through `next`, which all clusters share, to -1. */
  private first = -1
  private readonly next: Int32Array

  constructor(events: Points, next: Int32Array) {
    this.events = events
    this.next = next
  }

  clear(): void {
    this.count = this.x = this.y = this.xx = this.xy = this.yy = 0
    this.first = -1
  }

  add(event: number): void {
    const dx = this.events.x[event] - this.x
    const dy = this.events.y[event] - this.y
    const inverse = 1 / ++this.count
    this.x += dx * inverse
    this.y += dy * inverse
    this.xx += (1 - inverse) * dx * dx
    this.xy += (1 - inverse) * dx * dy
    this.yy += (1 - inverse) * dy * dy
    this.next[event] = this.first
    this.first = event
  }

  /** The sum of their squared distances from a centre, in standard deviations. */
  squares(x: number, y: number, ellipse: Ellipse): number {
    return ellipse.scatter(this.xx, this.xy, this.yy) + this.count * ellipse.squared(this.x - x, this.y - y)
  }

  logDensity({ x, y }: Centre, ellipse: Ellipse): number {
    return this.count * ellipse.logPeak - this.squares(x, y, ellipse) / 2
  }

  areInReach(atX: number, atY: number, ellipse: Ellipse): boolean {
    const limit = SQUARED_REACH * (1 - 1e-12)
    if (this.squares(atX, atY, ellipse) < limit / 2) return true
    const { x, y } = this.events
    for (let i = this.first; i >= 0; i = this.next[i]) if (ellipse.squared(x[i] - atX, y[i] - atY) > limit) return false
    return true
  }
}

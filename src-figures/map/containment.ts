import { boundsOf, type Ring } from './frame.ts'

/**
 * A test of whether points lie inside closed rings, by the even-odd rule, with the boundary counted as inside.
 * Edges are filed in horizontal bands, so that a million points can be tried against a detailed outline.
 */
export function containmentOf(rings: Ring[]): (x: number, y: number) => boolean {
  const { left, right, top, bottom } = boundsOf(rings)
  const tolerance = 1e-9 * Math.max(right - left, bottom - top)
  const count = Math.min(1024, Math.ceil(rings.reduce((total, ring) => total + ring.length, 1) / 8))
  const bandOf = (y: number): number =>
    Math.max(0, Math.min(count - 1, Math.floor(((y - top) / (bottom - top)) * count) || 0))
  const bands = Array.from({ length: count }, (): number[] => [])
  for (const ring of rings) {
    for (let i = 2; i < ring.length; i += 2) {
      const last = bandOf(Math.max(ring[i - 1], ring[i + 1]) + tolerance)
      for (let band = bandOf(Math.min(ring[i - 1], ring[i + 1]) - tolerance); band <= last; band++) {
        bands[band].push(ring[i - 2], ring[i - 1], ring[i], ring[i + 1])
      }
    }
  }

  return (x, y) => {
    const edges = bands[bandOf(y)]
    let inside = false
    for (let i = 0; i < edges.length; i += 4) {
      const ax = edges[i] - x
      const ay = edges[i + 1] - y
      const bx = edges[i + 2] - x
      const by = edges[i + 3] - y
      const cross = ax * by - ay * bx
      const slack = tolerance * (Math.abs(bx - ax) + Math.abs(by - ay))
      if (Math.abs(cross) <= slack && ax * bx + ay * by <= slack) return true
      if (ay > 0 !== by > 0 && cross > 0 === by > ay) inside = !inside
    }
    return inside
  }
}

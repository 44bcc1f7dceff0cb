/** Voronoi tiles by brute force, sharing no code with the tessellation that is edited in place. */
import { areaOfPath, clipByHalfPlane } from '../../src-main/geometry/clip.ts'

export type Generator = { x: number; y: number }

/** Each tile's area, perimeter, and length of boundary with every other. */
export function rebuild(generators: Generator[], width = 1, height = 1) {
  return generators.map((own, k) => {
    let path: Float64Array = Float64Array.of(0, 0, width, 0, width, height, 0, height)
    const bisectors = generators.map(({ x, y }) => {
      const gap = Math.hypot(x - own.x, y - own.y)
      const [a, b] = [(x - own.x) / gap, (y - own.y) / gap]
      return { a, b, c: (a * (x + own.x) + b * (y + own.y)) / 2 }
    })
    bisectors.forEach(({ a, b, c }, j) => {
      if (j === k) return
      const into = new Float64Array(2 * path.length)
      path = into.subarray(0, 2 * clipByHalfPlane(path, path.length / 2, a, b, c, into))
    })
    const shared = generators.map(() => 0)
    let perimeter = 0
    for (let at = 0; at < path.length; at += 2) {
      const next = (at + 2) % path.length
      const length = Math.hypot(path[next] - path[at], path[next + 1] - path[at + 1])
      const across = bisectors.findIndex(({ a, b, c }) =>
        [at, next].every((end) => Math.abs(a * path[end] + b * path[end + 1] - c) < 1e-11),
      )
      perimeter += length
      if (across >= 0) shared[across] += length
    }
    return { path, area: areaOfPath(path, path.length / 2), perimeter, shared }
  })
}

export function nearestOf(generators: Generator[], x: number, y: number): number {
  const distances = generators.map((generator) => (generator.x - x) ** 2 + (generator.y - y) ** 2)
  return distances.indexOf(Math.min(...distances))
}

import type { Edges } from './edges.ts'

interface Trapezoid {
  left: number
  right: number
  bottom: number
  top: number
}

/**
 * Triangles that tile the inside of rings which do not cross, as six numbers each: x and y of the three corners.
 * A line sweeps upwards; between two levels that hold a vertex, the edges that it meets pair off into trapezoids.
 */
export function triangulate(edges: Edges): Float64Array {
  const { ax, ay, bx, by } = edges
  const xAt = (edge: number, y: number): number =>
    ax[edge] + ((y - ay[edge]) / (by[edge] - ay[edge])) * (bx[edge] - ax[edge])
  const lowEnd = (edge: number): number => Math.min(ay[edge], by[edge])
  const waiting = Array.from(ay.keys()).sort((e, f) => lowEnd(e) - lowEnd(f))
  const levels = ay.toSorted()
  const trapezoids: Trapezoid[] = []
  const lastRightOf = new Map<number, Trapezoid>()
  let active: number[] = []
  let next = 0
  for (let level = 1; level < levels.length; level++) {
    const bottom = levels[level - 1]
    const top = levels[level]
    if (bottom === top) continue
    while (next < waiting.length && lowEnd(waiting[next]) <= bottom) active.push(waiting[next++])
    active = active.filter((edge) => Math.max(ay[edge], by[edge]) > bottom)
    active.sort((e, f) => xAt(e, bottom) - xAt(f, bottom) + (xAt(e, top) - xAt(f, top)))
    for (let i = 1; i < active.length; i += 2) {
      const below = lastRightOf.get(active[i - 1])
      if (below?.right === active[i] && below.top === bottom) below.top = top
      else {
        const trapezoid = { left: active[i - 1], right: active[i], bottom, top }
        trapezoids.push(trapezoid)
        lastRightOf.set(trapezoid.left, trapezoid)
      }
    }
  }
  return Float64Array.from(
    trapezoids.flatMap(({ left, right, bottom, top }) => {
      const diagonal = [xAt(left, bottom), bottom, xAt(right, top), top]
      return [...diagonal, xAt(right, bottom), bottom, ...diagonal, xAt(left, top), top]
    }),
  )
}

import type { MultiPolygon } from '../../src-main/contract/reading.ts'
import { rectangleRing, type Ring } from '../../src-main/geometry/rings.ts'

/** Signed rectangles whose sum is `holedWindow`, so that anything additive has a closed form there. */
export const HOLED_BOXES = [
  { sign: 1, box: [0, 0, 1, 1] },
  { sign: -1, box: [0.4, 0.3, 0.7, 0.6] },
  { sign: 1, box: [1.2, 0.1, 1.5, 0.5] },
] as const

/** The unit square with a hole, and an island. Each side is cut into `pieces` edges. */
export function holedWindow(pieces = 1): MultiPolygon {
  const [outer, hole, island] = HOLED_BOXES.map(({ box }) => {
    const corners = rectangleRing([...box])
    const cut = corners.slice(1).flatMap(([x, y], i): Ring => {
      const [fromX, fromY] = corners[i]
      return Array.from({ length: pieces }, (_, k) => [
        fromX + ((x - fromX) * k) / pieces,
        fromY + ((y - fromY) * k) / pieces,
      ])
    })
    return [...cut, cut[0]]
  })
  return [[outer, hole.toReversed()], [island]]
}

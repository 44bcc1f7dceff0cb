import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { MultiPolygon } from '../../src-main/contract/reading.ts'
import { findTouches } from '../../src-main/geometry/adjacency.ts'
import { findContact } from '../../src-main/geometry/crossing.ts'
import { convexHull, spansArea } from '../../src-main/geometry/hull.ts'
import { repairPolygons } from '../../src-main/geometry/repair.ts'
import {
  areaOf,
  isInRing,
  mapRings,
  type Position,
  rectangleRing,
  type Ring,
  signedArea,
} from '../../src-main/geometry/rings.ts'
import { Window } from '../../src-main/geometry/window.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'

const box = (...bounds: [number, number, number, number]) => rectangleRing(bounds)

/** A jagged ring round the origin, between radii 1 and 2. */
function star(seed: number, vertices: number): Ring {
  const rng = seededRng(seed)
  const ring = Array.from({ length: vertices }, (_, i): Position => {
    const [radius, angle] = [1 + rng(), (2 * Math.PI * i) / vertices]
    return [radius * Math.cos(angle), radius * Math.sin(angle)]
  })
  return [...ring, ring[0]]
}

/** Units from thousandths to UTM metres, at any angle. */
const placements = fc
  .tuple(fc.constantFrom([1e-6, 0], [1, 0], [1e-3, 50], [1e3, 5e6]), fc.constantFrom(0, 0.3, Math.PI / 2))
  .map(([[scale, offset], angle]) => ({
    scale,
    move: ([x, y]: Position): Position => [
      offset + scale * (x * Math.cos(angle) - y * Math.sin(angle)),
      offset + scale * (x * Math.sin(angle) + y * Math.cos(angle)),
    ],
  }))

function distanceToRings(rings: Ring[], [x, y]: Position): number {
  return Math.min(
    ...rings.flatMap((ring) =>
      ring.slice(1).map(([bx, by], i) => {
        const [ax, ay] = ring[i]
        const t = Math.max(
          0,
          Math.min(1, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2)),
        )
        return Math.hypot(x - ax - t * (bx - ax), y - ay - t * (by - ay))
      }),
    ),
  )
}

describe('Window', () => {
  test('containment and distance match a search of every edge, in any units, and the boundary is inside', async () => {
    await fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 6, max: 300 }), placements, (seed, vertices, { scale, move }) => {
        const polygons: MultiPolygon = [[star(seed, vertices), box(-0.4, -0.4, 0.4, 0.4)], [box(2.2, 0, 3, 1)]]
        const window = new Window({ polygons: mapRings(polygons, (ring) => ring.map(move)) })
        const rings = polygons.flat()
        const rng = seededRng(seed, 1)
        for (let i = 0; i < 30; i++) {
          const point: Position = [6 * rng() - 2.5, 5 * rng() - 2.5]
          expect(window.contains(...move(point))).toBe(rings.filter((ring) => isInRing(ring, ...point)).length === 1)
          expect(window.distanceToBoundary(...move(point)) / scale).toBeCloseTo(distanceToRings(rings, point), 8)
        }
        const onBoundary = rings.flatMap((ring) =>
          ring.slice(1).flatMap(([x, y], i): Position[] => [
            [x, y],
            [(x + 2 * ring[i][0]) / 3, (y + 2 * ring[i][1]) / 3],
          ]),
        )
        expect(onBoundary.filter((point) => !window.contains(...move(point)))).toEqual([])
        expect(window.contains(...move([3 + 1e-6, 0.5]))).toBe(false)
        expect(window.contains(NaN, NaN)).toBe(false)
      }),
      { seed: 1, numRuns: 60 },
    )
  })

  test('draws are uniform: each triangle of a star gets its share, less the hole', () => {
    const ring = star(3, 12)
    const hole = ring.map(([x, y]): Position => [x / 2, y / 2])
    const window = new Window({ polygons: [[ring, hole], [box(1000, 0, 1001, 1)]] })
    const areas = [...ring.slice(1).map((corner, i) => 0.75 * signedArea([[0, 0], ring[i], corner, [0, 0]])), 1]
    const counts = areas.map(() => 0)
    const [rng, draws] = [seededRng(1), 100_000]
    const point: Position = [0, 0]
    let outside = 0
    for (let i = 0; i < draws; i++) {
      window.draw(rng, point)
      if (!window.contains(...point)) outside++
      counts[point[0] > 100 ? 12 : Math.floor((Math.atan2(point[1], point[0]) / (Math.PI / 6) + 12) % 12)]++
    }
    const chiSquare = (weights: number[]) => {
      const total = weights.reduce((sum, weight) => sum + weight)
      return counts.reduce(
        (sum, count, i) => sum + (count - (draws * weights[i]) / total) ** 2 / ((draws * weights[i]) / total),
        0,
      )
    }
    expect(outside).toBe(0)
    expect(chiSquare(areas)).toBeLessThan(39.1) // 12 degrees of freedom: exceeded once in 10,000
    expect(chiSquare(areas.with(12, 1.1))).toBeGreaterThan(39.1)
  })
})

describe('hull', () => {
  test('is convex, anticlockwise and holds every point of a lattice with repeats', async () => {
    await fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(5), fc.nat(5)), { maxLength: 30 }), (points) => {
        const [x, y] = [0, 1].map((axis) => Float64Array.from([NaN, ...points.map((point) => point[axis])]))
        const hull = convexHull(x, y)
        const hasTriangle = points.some((b) => points.some((c) => signedArea([points[0], b, c, points[0]]) !== 0))
        expect([hull !== undefined, spansArea(x, y)]).toEqual([hasTriangle, hasTriangle])
        hull?.slice(1).forEach((corner, i) => {
          expect(points).toContainEqual(corner)
          expect(points.filter((point) => signedArea([hull[i], corner, point, hull[i]]) < 0)).toEqual([])
        })
      }),
      { seed: 1, numRuns: 300 },
    )
  })
})

describe('repair', () => {
  test('any scribble is refused at a crossing, or comes back valid', async () => {
    const scribble = fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { maxLength: 6 })
    await fc.assert(
      fc.property(fc.array(fc.array(scribble, { maxLength: 2 }), { maxLength: 2 }), (given) => {
        const { polygons } = repairPolygons(given)
        for (const rings of polygons) {
          expect(rings.map((ring) => signedArea(ring) > 0)).toEqual(rings.map((_, i) => i === 0))
          for (const ring of rings) expect(ring.at(-1)).toEqual(ring[0])
        }
        // The area is that of the points inside, which fails for rings that cross or overlap.
        const window = polygons.length > 0 ? new Window({ polygons }) : undefined
        let hits = 0
        for (let i = 0; i < 3600; i++)
          if (window?.contains(((i % 60) + 0.41) / 10, (Math.floor(i / 60) + 0.57) / 10)) hits++
        expect(Math.abs(hits / 100 - areaOf(polygons))).toBeLessThan(0.6)
      }),
      { seed: 1, numRuns: 1500 },
    )
  })

  test('two swapped vertices among thousands are found', () => {
    const circle = Array.from({ length: 3001 }, (_, i): Position => [
      Math.cos((i % 3000) / 477.5),
      Math.sin((i % 3000) / 477.5),
    ])
    expect(findContact([circle])).toBeUndefined()
    const twisted = circle.with(1000, circle[1001]).with(1001, circle[1000])
    expect(findContact([twisted])).toEqual({
      isCrossing: true,
      at: circle[1000].map((value) => expect.closeTo(value, 2)),
    })
    expect([...repairPolygons([[twisted]]).repairs]).toEqual(['sliver'])
  })

  test('overlapping parts are merged, and an island in a lake is kept', () => {
    expect(areaOf(repairPolygons([[box(0, 0, 2, 2)], [box(1, 1, 3, 3)]]).polygons)).toBe(7)
    expect(areaOf(repairPolygons([[box(0, 0, 9, 9)], [box(1, 1, 3, 3)]]).polygons)).toBe(81)
    const { polygons, repairs } = repairPolygons([[box(0, 0, 9, 9), box(1, 1, 8, 8)], [box(2, 2, 3, 3)]])
    expect([areaOf(polygons), repairs.size]).toEqual([33, 0])
  })
})

describe('adjacency', () => {
  test('T-junctions and noise change nothing, in any units', async () => {
    const regions = [
      box(0, 0, 2, 1),
      box(0, 1, 1, 2),
      box(1, 1, 2, 2),
      box(2, 2, 3, 3),
      box(0.5, -1, 1.5, 0),
      box(2.01, 0, 3, 1),
    ]
    await fc.assert(
      fc.property(fc.nat(), placements, (seed, { move }) => {
        const rng = seededRng(seed)
        const noisy = regions.map((ring) => {
          const corners = ring.slice(1).map(([x, y]) => move([x + 2e-5 * rng(), y + 2e-5 * rng()]))
          return [[[...corners, corners[0]]]]
        })
        const found = findTouches(noisy).map(({ pair, kind }) => `${pair} ${kind}`)
        expect(found.sort()).toEqual(['0,1 edge', '0,2 edge', '0,4 edge', '1,2 edge', '2,3 point'])
      }),
      { seed: 1, numRuns: 200 },
    )
  })

  test('a region that fills a hole shares an edge, and crossing outlines overlap', () => {
    const touches = findTouches([[[box(0, 0, 9, 9), box(1, 1, 2, 2)]], [[box(1, 1, 2, 2)]], [[box(8, 8, 10, 10)]]])
    expect(touches.map(({ pair, kind }) => `${pair} ${kind}`).sort()).toEqual(['0,1 edge', '0,2 overlap'])
  })
})

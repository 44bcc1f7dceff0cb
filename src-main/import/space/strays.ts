/** Points that stand for "unknown", and points so far from the rest that they look mistyped. */
import { type Bounds, boundsOfRings, diagonalOf, type Position } from '../../geometry/rings.ts'
import type { Coordinates } from '../../contract/projection/transform.ts'
import { sorted } from '../../numerics/statistics.ts'
import { medianPosition, samplePoints } from './sample.ts'

/** A point is far off when it is this many times as far from the centre as the bulk of the points reaches. */
const FAR_FACTOR = 20
const BULK_SHARE = 0.6
const FEWEST_IN_BULK = 3

/** Zero in either coordinate, or one of the codes that databases write for both. */
function couldBePlaceholder(x: number, y: number): boolean {
  return x === 0 || y === 0 || (x === y && (x === -1 || /^-?9{2,}$/.test(String(x))))
}

/** The positions, in the list, of points such as 0,0 that lie well away from all the others. */
export function findPlaceholders({ x, y }: Coordinates, areDegrees: boolean): number[] {
  const suspects: number[] = []
  for (let i = 0; i < x.length; i++) if (couldBePlaceholder(x[i], y[i]) && !Number.isNaN(x[i] + y[i])) suspects.push(i)
  if (suspects.length === 0) return []
  const rest = { x: x.slice(), y }
  for (const i of suspects) rest.x[i] = NaN
  const others = samplePoints(rest)
  const isOrigin = (i: number): boolean => x[i] === 0 && y[i] === 0
  if (others.length === 0) return areDegrees ? suspects.filter(isOrigin) : []

  const bounds = boundsOfBulk(rest)
  const size = diagonalOf(bounds)
  // The fewer the other points, the less their spread says about where a real one could lie.
  const wideGap =
    others.length === 1 ? (areDegrees ? 1 : 1000) : Math.min(10_000 + size / 10, size * (others.length < 10 ? 20 : 2))
  const isOriginAtSea = areDegrees && others.every((position) => distance(position, [0, 0]) > 1)
  return suspects.filter((i) => {
    const gap = Math.hypot(
      Math.max(bounds[0] - x[i], 0, x[i] - bounds[2]),
      Math.max(bounds[1] - y[i], 0, y[i] - bounds[3]),
    )
    // The side of a plot lies at zero too, so a single zero has to be much further out than a pair.
    const leastGap = areDegrees ? 1 : x[i] === y[i] ? 20 : 1000
    return gap > Math.max(wideGap, leastGap) || (isOriginAtSea && isOrigin(i))
  })
}

function distance(a: Position, b: Position): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1])
}

/** The centre of the points, and the distance from it beyond which a point is far off. */
function bulkOf(sample: Position[]): [centre: Position, limit: number] {
  const centre = medianPosition(sample)
  const distances = sorted(sample.map((position) => distance(position, centre)))
  let last = Math.max(FEWEST_IN_BULK, Math.ceil(BULK_SHARE * distances.length)) - 1
  while (last + 1 < distances.length && (distances[last] === 0 || distances[last + 1] <= FAR_FACTOR * distances[last]))
    last++
  return [centre, distances[last] > 0 ? FAR_FACTOR * distances[last] : Infinity]
}

/** The box round a sample of the points, without those that are far off. */
export function boundsOfBulk(points: Coordinates): Bounds {
  const sample = samplePoints(points)
  const [centre, limit] = bulkOf(sample)
  return boundsOfRings([sample.filter((position) => distance(position, centre) <= limit)])
}

/** The positions of the far-off points in the list, and the greatest distance of any other from the origin. */
export function findFarOff(points: Coordinates): { far: number[]; reach: number } {
  const { x, y } = points
  const [centre, limit] = bulkOf(samplePoints(points))
  const far: number[] = []
  let squaredReach = 0
  for (let i = 0; i < x.length; i++) {
    if ((x[i] - centre[0]) ** 2 + (y[i] - centre[1]) ** 2 > limit * limit) far.push(i)
    else if (x[i] ** 2 + y[i] ** 2 > squaredReach) squaredReach = x[i] ** 2 + y[i] ** 2
  }
  return { far, reach: Math.sqrt(squaredReach) }
}

/** Observed, expected and predicted counts for regions in or beyond the study window (the paper's equation 5.1). */
import type { Regions } from '../../../contract/dataset.ts'
import type { Block } from '../../../contract/result.ts'
import { formatLevel } from '../../../contract/wording.ts'
import { AreaInCells, areaOfPath } from '../../../geometry/clip.ts'
import { boundsOfRings } from '../../../geometry/rings.ts'
import { Tessellation } from '../../../geometry/tessellation.ts'
import { Tile } from '../../../geometry/tile.ts'
import { triangulate } from '../../../geometry/triangles.ts'
import { Window } from '../../../geometry/window.ts'
import { summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { drawGamma, drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countBelow, countUpTo } from '../../../numerics/statistics.ts'
import { polygonsInFrame } from './frame.ts'
import type { PreparedVoronoi } from './prepare.ts'
import { outline } from './surfaces.ts'

/** Regions times surfaces that are integrated, and counts that are simulated. */
const MOST_INTEGRALS = 1e6
const MOST_COUNTS = 4e6
const MOST_SHOWN = 6
const MOST_BARS = 40

/** Each region's integrated intensity in each surface. */
function integralsOf({ frame }: PreparedVoronoi, { shapes }: Regions, surfaces: Float64Array[]): Float64Array[] {
  const polygons = shapes.map((shape) => polygonsInFrame(frame, shape.polygons))
  const cutters = polygons.map((parts) => new AreaInCells({ polygons: parts }))
  const boxes = polygons.map((parts) => boundsOfRings(parts.flat()))
  const integrals = shapes.map(() => new Float64Array(surfaces.length))
  const mesh = new Tessellation(frame.width, frame.height, () => new Tile())
  surfaces.forEach((surface, draw) => {
    outline(surface, mesh).forEach((intensity, id) => {
      const tile = mesh.tiles[id]
      const { x, y, path, corners } = tile
      let furthest = 0
      for (let i = 0; i < corners; i++)
        furthest = Math.max(furthest, tile.squaredDistanceTo(path[2 * i], path[2 * i + 1]))
      const reach = Math.sqrt(furthest)
      boxes.forEach((box, region) => {
        if (box[0] > x + reach || box[2] < x - reach || box[1] > y + reach || box[3] < y - reach) return
        integrals[region][draw] += intensity * cutters[region].areaIn(path, corners)
      })
    })
  })
  return integrals
}

function shareInWindow(region: Window, window: AreaInCells): number {
  const corners = triangulate(region.edges)
  let area = 0
  for (let at = 0; at < corners.length; at += 6) {
    const triangle = corners.slice(at, at + 6)
    if (areaOfPath(triangle, 3) < 0) triangle.set([triangle[4], triangle[5], triangle[2], triangle[3]], 2)
    area += window.areaIn(triangle, 3)
  }
  return Math.min(1, Number((area / region.area).toFixed(6)))
}

/** Ascending. Poisson, or negative binomial with a variance of `dispersion` times the mean. */
function predictedCounts(integrals: Float64Array, dispersion: number, repeats: number, rng: Rng): Float64Array {
  const extra = dispersion - 1
  return Float64Array.from({ length: repeats * integrals.length }, (_, i) => {
    const expected = integrals[i % integrals.length]
    return drawPoisson(rng, extra > 0 && expected > 0 ? extra * drawGamma(rng, expected / extra) : expected)
  }).sort()
}

function countAt(ascending: Float64Array, probability: number): number {
  return ascending[Math.min(ascending.length - 1, Math.floor(probability * ascending.length))]
}

function distributionBlock(name: string, counts: Float64Array, index: number): Block {
  const [least, most] = [0.001, 0.999].map((probability) => countAt(counts, probability))
  const width = Math.ceil((most - least + 1) / MOST_BARS)
  const x = Array.from({ length: Math.ceil((most - least + 1) / width) }, (_, bar) => least + bar * width)
  const value = x.map((from) => (countUpTo(counts, from + width - 1) - countBelow(counts, from)) / counts.length)
  return {
    id: `region-prediction-${index + 1}`,
    title: `Predicted count in ${name}`,
    kind: 'bars',
    placement: 'detail',
    axes: { x: { label: 'Events', format: 'integer' }, y: { label: 'Probability', format: 'percent' } },
    columns: { x: x.map((from) => from - 0.5), xEnd: x.map((from) => from + width - 0.5), value },
  }
}

export function regionBlocks(prepared: PreparedVoronoi, regions: Regions, all: Float64Array[], rng: Rng): Block[] {
  const { pattern, options } = prepared
  const count = regions.ids.length
  const surfaces = evenlySpaced(all, Math.ceil(MOST_INTEGRALS / count))
  const repeats = Math.min(20, Math.ceil(MOST_COUNTS / (count * surfaces.length)))
  const window = new AreaInCells(pattern.shape)
  const distributions: Block[] = []
  const rows = integralsOf(prepared, regions, surfaces).map((integrals, index) => {
    const region = new Window(regions.shapes[index])
    const inWindow = shareInWindow(region, window)
    const observed = pattern.x.reduce((total, x, i) => total + Number(region.contains(x, pattern.y[i])), 0)
    const { mean, lower, upper } = summarise(integrals, options.level)
    const counts = predictedCounts(integrals, options.dispersion, repeats, rng)
    if (count <= MOST_SHOWN) distributions.push(distributionBlock(regions.ids[index], counts, index))
    return {
      name: regions.ids[index],
      inWindow,
      observed: inWindow > 0 ? observed : null,
      expected: mean,
      lower,
      upper,
      predictedLower: countAt(counts, (1 - options.level) / 2),
      predictedUpper: countAt(counts, (1 + options.level) / 2),
      intensity: (mean / region.area) * pattern.units.areaSize,
    }
  })

  const level = formatLevel(options.level)
  const headings = {
    name: { label: 'Region' },
    inWindow: { label: 'Share in the study window', format: 'percent' },
    observed: { label: 'Observed', format: 'integer' },
    expected: { label: 'Expected' },
    lower: { label: `Expected, lower ${level} limit` },
    upper: { label: `Expected, upper ${level} limit` },
    predictedLower: { label: `Predicted, lower ${level} limit`, format: 'integer' },
    predictedUpper: { label: `Predicted, upper ${level} limit`, format: 'integer' },
    intensity: { label: `Expected per ${pattern.units.area}` },
  } as const
  const names = Object.keys(headings) as (keyof typeof headings)[]
  const columns = Object.fromEntries(names.map((name) => [name, rows.map((row) => row[name])]))
  const counted = ['expected', 'observed', 'lower', 'upper', 'predictedLower', 'predictedUpper'] as const
  return [
    {
      id: 'regions',
      title: 'Expected events by region',
      caption: 'Beyond the study window, counts rest on the nearby events and the prior.',
      kind: 'regions',
      shapes: regions.shapes.map(({ polygons }) => polygons),
      layers: [
        ...counted.map((column) => ({ column, ...headings[column], group: 'count' })),
        { column: 'intensity', ...headings.intensity },
      ],
      headings,
      columns,
    },
    {
      id: 'region-counts',
      title: 'Counts by region',
      caption:
        'Observed counts are for the part of a region in the study window, and the rest for all of it. ' +
        'Predicted limits are for a fresh count over as long a period, so they add chance to the doubt about the expected count.',
      kind: 'table',
      headings,
      columns,
    },
    ...distributions,
  ]
}

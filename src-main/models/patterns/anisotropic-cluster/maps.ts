/** The maps: intensity, density of centres, and the clusters of one typical draw. */
import type { Block } from '../../../contract/result.ts'
import { formatLevel, formatNumber } from '../../../contract/wording.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { quantileOfSorted } from '../../../numerics/statistics.ts'
import { kernelIntensity, leaveOneOutBandwidth } from '../kernel-intensity.ts'
import { type Raster, rasterOf, surfaceBlock } from '../raster.ts'
import { Ellipse } from './ellipse.ts'
import { Footprint, PointGrid } from './footprint.ts'
import type { PreparedFit } from './prepare.ts'
import type { Draw } from './sampler.ts'
import type { Simulated } from './simulate.ts'
import { ClusterState, ellipseAt } from './state.ts'

/** An ellipse this many standard deviations wide holds 95% of a cluster. */
const ELLIPSE_RADIUS = Math.sqrt(-2 * Math.log(0.05))
const MAP_DRAWS = 200
/** Draws times cells that are held at once. */
const MAP_NUMBERS = 1e7

export interface Cluster {
  x: number
  y: number
  ellipse: Ellipse
}

export function simulatedBlock({ x, y, cluster }: Simulated): Block {
  const columns = { x: [...x], y: [...y], cluster: cluster.map((index) => index + 1) }
  return {
    id: 'simulated',
    title: 'Simulated pattern',
    legend: 'Simulated event',
    kind: 'points',
    keepAs: 'points',
    columns,
  }
}

export function ellipsesBlock(clusters: Cluster[]): Block {
  const axes = clusters.map(({ ellipse }) => ellipse.axes())
  return {
    id: 'ellipses',
    title: 'Clusters in a typical draw',
    legend: 'Cluster (95% ellipse)',
    kind: 'points',
    columns: {
      x: clusters.map(({ x }) => x),
      y: clusters.map(({ y }) => y),
      major: axes.map(({ long }) => ELLIPSE_RADIUS * long),
      minor: axes.map(({ short }) => ELLIPSE_RADIUS * short),
      angle: axes.map(({ angle }) => angle),
    },
    headings: {
      major: { label: 'Long half-axis' },
      minor: { label: 'Short half-axis' },
      angle: { label: 'Degrees from the x axis' },
    },
  }
}

/** Adds kernels to the cells of a raster. One narrower than half a cell is widened to that, so as not to be missed. */
class Painter {
  private readonly grid: PointGrid
  private readonly footprint = new Footprint()
  private readonly widened = new Ellipse()
  private readonly narrowest: number

  constructor(raster: Raster) {
    this.grid = new PointGrid(raster)
    this.narrowest = Math.max(raster.grid.dx, raster.grid.dy) / 2
  }

  add(values: Float64Array, x: number, y: number, ellipse: Ellipse, weight: number): void {
    const extra = Math.max(0, this.narrowest ** 2 - ellipse.axes().short ** 2)
    this.grid.fill(
      x,
      y,
      this.widened.set(ellipse.varianceX + extra, ellipse.varianceY + extra, ellipse.covariance),
      this.footprint,
    )
    const { count, points, densities } = this.footprint
    for (let k = 0; k < count; k++) values[points[k]] += weight * densities[k]
  }
}

/** The clusters that are expected to have at least half an event. */
function occupiedClusters({ problem }: PreparedFit, draw: Draw): Cluster[] {
  const { centres, sums } = new ClusterState(problem, { ...draw, logAlpha: Math.log(draw.alpha) })
  return centres.filter(({ footprint: { count, points, densities } }) => {
    let expected = 0
    for (let k = 0; k < count; k++) expected += densities[k] / sums[points[k]]
    return expected >= 0.5
  })
}

function centresMap({ pattern: { units } }: PreparedFit, raster: Raster, draws: Draw[], bandwidth: number): Block {
  const painter = new Painter(raster)
  const kernel = new Ellipse().set(bandwidth ** 2, bandwidth ** 2, 0)
  const values = new Float64Array(raster.cells.length)
  const used = evenlySpaced(draws, 5 * MAP_DRAWS)
  for (const { centres } of used)
    centres.x.forEach((x, j) => painter.add(values, x, centres.y[j], kernel, units.areaSize / used.length))
  const caption =
    'The mean over the posterior, lightly smoothed. A sharp peak is a centre that the events pin down; a smear is an uncertain one.'
  return surfaceBlock(raster, { id: 'centres', title: 'Where the cluster centres lie', caption, over: ['events'] }, [
    { column: 'mean', label: `Centres per ${units.area}`, values },
  ])
}

export function mapBlocks(prepared: PreparedFit, draws: Draw[]): Block[] {
  const { pattern, problem, options } = prepared
  const { units } = pattern
  const raster = rasterOf(pattern.window, options.resolution)
  const painter = new Painter(raster)
  const ellipse = new Ellipse()
  const used = evenlySpaced(draws, Math.min(MAP_DRAWS, Math.floor(MAP_NUMBERS / raster.cells.length)))
  const maps = used.map(({ centres, shape, alpha }) => {
    const values = new Float64Array(raster.cells.length)
    centres.x.forEach((x, j) =>
      painter.add(values, x, centres.y[j], ellipseAt(problem, shape, x, centres.y[j], ellipse), alpha * units.areaSize),
    )
    return values
  })

  const [mean, lower, upper] = [0, 1, 2].map(() => new Float64Array(raster.cells.length))
  const column = new Float64Array(maps.length)
  const misfits = new Float64Array(maps.length)
  for (let cell = 0; cell < mean.length; cell++) {
    for (let draw = 0; draw < maps.length; draw++) mean[cell] += (column[draw] = maps[draw][cell]) / maps.length
    for (let draw = 0; draw < maps.length; draw++) misfits[draw] += Math.abs(column[draw] - mean[cell])
    column.sort()
    lower[cell] = quantileOfSorted(column, (1 - options.level) / 2)
    upper[cell] = quantileOfSorted(column, (1 + options.level) / 2)
  }
  const typical = used[misfits.indexOf(Math.min(...misfits))]

  const bandwidth = leaveOneOutBandwidth(pattern)
  const kernel = kernelIntensity(pattern, bandwidth, raster).map((value) => value * units.areaSize)
  const per = `events per ${units.area}`
  const limit = `${formatLevel(options.level)} limit`
  const intensity = surfaceBlock(
    raster,
    {
      id: 'intensity',
      title: 'Clusters and their intensity',
      caption:
        'Colours give the expected events, averaged over the posterior. The ellipses are the clusters of the one draw closest to that ' +
        `average: other draws group the events differently. The kernel estimate has a bandwidth of ${formatNumber(bandwidth)} ${units.length}.`,
      probe: 'Click an event to see which others share its cluster',
      over: ['ellipses', 'events'],
    },
    [
      { column: 'mean', label: `Posterior mean, ${per}`, group: 'intensity', values: mean },
      { column: 'lower', label: `Lower ${limit}, ${per}`, group: 'intensity', values: lower },
      { column: 'upper', label: `Upper ${limit}, ${per}`, group: 'intensity', values: upper },
      { column: 'kernel', label: `Kernel estimate, ${per}`, group: 'intensity', values: kernel },
    ],
  )
  return [
    intensity,
    { ...ellipsesBlock(occupiedClusters(prepared, typical)), placement: 'layer' },
    centresMap(prepared, raster, draws, problem.spread.ellipse(typical.shape, ellipse).axes().short / 3),
  ]
}

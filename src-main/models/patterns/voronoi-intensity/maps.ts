/** The drawn surfaces, summed up cell by cell. */
import type { Block } from '../../../contract/result.ts'
import { formatLevel, formatNumber } from '../../../contract/wording.ts'
import { Tessellation } from '../../../geometry/tessellation.ts'
import { Tile } from '../../../geometry/tile.ts'
import { countUpTo, quantileOfSorted, sum } from '../../../numerics/statistics.ts'
import { type Raster, surfaceBlock } from '../raster.ts'
import { pointsInFrame } from './frame.ts'
import type { PreparedVoronoi } from './prepare.ts'
import { RunningOrder } from './running-order.ts'
import { AREA, INTENSITY, outline, ScanLine, totalOf } from './surfaces.ts'

const LAYERS = ['mean', 'median', 'sd', 'lower', 'upper', 'exceedance', 'density', 'densitySd', 'tileSize'] as const
export type Maps = Record<(typeof LAYERS)[number], Float64Array>

/** Visits each cell with its intensity in every surface, as reported, and its mean tile size. Visitors only read. */
export function forEachCell(
  { frame, pattern }: PreparedVoronoi,
  raster: Raster,
  surfaces: Float64Array[],
  visit: (cell: number, intensities: Float64Array, tileSize: number) => void,
): void {
  const { x, y } = pointsInFrame(frame, raster)
  const draws = surfaces.length
  const line = new ScanLine()
  const { across } = raster.grid
  const found = new Int32Array(across)
  // For each cell of the row, the surfaces that enter a new tile there, and those tiles.
  const counts = new Int32Array(across)
  const entries = new Int32Array(2 * across * draws)
  const intensities = new Float64Array(draws)
  const areas = new Float64Array(draws)
  const sizePerArea = frame.scale ** 2 / pattern.units.areaSize
  for (let first = 0, end = 0; first < x.length; first = end) {
    while (y[end] === y[first]) end++
    const xs = x.subarray(first, end)
    counts.fill(0)
    for (let draw = 0; draw < draws; draw++) {
      line.locate(surfaces[draw], xs, y[first], found)
      for (let i = 0, tile = -1; i < xs.length; i++) {
        if (found[i] === tile) continue
        const at = 2 * (i * draws + counts[i]++)
        entries[at] = draw
        entries[at + 1] = tile = found[i]
      }
    }
    for (let i = 0; i < xs.length; i++) {
      for (let at = 2 * i * draws; at < 2 * (i * draws + counts[i]); at += 2) {
        const draw = entries[at]
        intensities[draw] = surfaces[draw][entries[at + 1] + INTENSITY] * frame.perArea
        areas[draw] = surfaces[draw][entries[at + 1] + AREA]
      }
      visit(first + i, intensities, (sum(areas) / draws) * sizePerArea)
    }
  }
}

export function mapsOf(prepared: PreparedVoronoi, raster: Raster, surfaces: Float64Array[]): Maps {
  const { level, threshold } = prepared.options
  const maps = Object.fromEntries(LAYERS.map((name) => [name, new Float64Array(raster.x.length)])) as Maps
  const draws = surfaces.length
  const shares = Float64Array.from(surfaces, (surface) => 1 / totalOf(surface))
  const order = new RunningOrder(draws)
  forEachCell(prepared, raster, surfaces, (cell, intensities, tileSize) => {
    let mean = 0
    let density = 0
    for (let draw = 0; draw < draws; draw++) {
      mean += intensities[draw]
      density += intensities[draw] * shares[draw]
    }
    mean /= draws
    density /= draws
    let squares = 0
    let densitySquares = 0
    for (let draw = 0; draw < draws; draw++) {
      squares += (intensities[draw] - mean) ** 2
      densitySquares += (intensities[draw] * shares[draw] - density) ** 2
    }
    const ascending = order.sorted(intensities)
    maps.mean[cell] = mean
    maps.sd[cell] = Math.sqrt(squares / (draws - 1))
    maps.median[cell] = quantileOfSorted(ascending, 0.5)
    maps.lower[cell] = quantileOfSorted(ascending, (1 - level) / 2)
    maps.upper[cell] = quantileOfSorted(ascending, (1 + level) / 2)
    maps.exceedance[cell] = (draws - countUpTo(ascending, threshold)) / draws
    maps.density[cell] = density
    maps.densitySd[cell] = Math.sqrt(densitySquares / (draws - 1))
    maps.tileSize[cell] = tileSize
  })
  return maps
}

export function intensityBlock(
  { options, pattern }: PreparedVoronoi,
  raster: Raster,
  maps: Maps,
  kernel: Float64Array,
): Block {
  const unit = `events per ${pattern.units.area}`
  const level = formatLevel(options.level)
  const block = {
    id: 'intensity',
    title: 'Where events are dense',
    caption:
      'The average of many tiled surfaces that fit the events. The other layers show how sure it is: limits hold for each place alone, not for the whole map at once.',
    over: ['events'],
    probe: 'Click a place for its posterior',
  }
  return surfaceBlock(raster, block, [
    { column: 'mean', label: `Mean (${unit})`, group: 'intensity', values: maps.mean },
    { column: 'median', label: `Median (${unit})`, group: 'intensity', values: maps.median },
    { column: 'sd', label: `Standard deviation (${unit})`, values: maps.sd },
    { column: 'lower', label: `Lower ${level} limit (${unit})`, group: 'intensity', values: maps.lower },
    { column: 'upper', label: `Upper ${level} limit (${unit})`, group: 'intensity', values: maps.upper },
    {
      column: 'exceedance',
      label: `Chance of over ${formatNumber(options.threshold)} ${unit}`,
      scale: 'probability',
      values: maps.exceedance,
    },
    { column: 'kernel', label: `Kernel map, for comparison (${unit})`, group: 'intensity', values: kernel },
  ])
}

export function detailMaps({ pattern: { units } }: PreparedVoronoi, raster: Raster, maps: Maps): Block[] {
  const shared = { placement: 'detail' as const, over: ['events'] }
  const density = {
    id: 'density',
    title: 'Where the next event will fall',
    caption: 'The intensity scaled to integrate to 1 over the study window: the probability density of one event.',
  }
  const tileSize = {
    id: 'tile-size',
    title: 'Mean tile size',
    caption: 'Tiles are small where the intensity changes quickly, so low values trace edges and peaks.',
  }
  return [
    surfaceBlock(raster, { ...density, ...shared }, [
      { column: 'mean', label: `Mean (probability per ${units.area})`, zero: false, values: maps.density },
      { column: 'sd', label: `Standard deviation (probability per ${units.area})`, values: maps.densitySd },
    ]),
    surfaceBlock(raster, { ...tileSize, ...shared }, [
      { column: 'mean', label: `Mean area of the tile (${units.area})`, zero: false, values: maps.tileSize },
    ]),
  ]
}

/** One drawn surface: its tiles' edges, over their generators coloured by intensity. */
export function tessellationBlocks(
  { frame, pattern }: PreparedVoronoi,
  surface: Float64Array,
  number: number,
): Block[] {
  const mesh = new Tessellation(frame.width, frame.height, () => new Tile())
  const intensities = outline(surface, mesh)
  const planeX = (x: number): number => frame.x0 + frame.scale * x
  const planeY = (y: number): number => frame.y0 + frame.scale * y
  const edges: Record<string, number[]> = { x: [], y: [], xEnd: [], yEnd: [] }
  mesh.tiles.forEach(({ path, across, corners }, id) => {
    for (let side = 0; side < corners; side++) {
      if (across[side] > id) continue
      const next = (side + 1) % corners
      edges.x.push(planeX(path[2 * side]))
      edges.y.push(planeY(path[2 * side + 1]))
      edges.xEnd.push(planeX(path[2 * next]))
      edges.yEnd.push(planeY(path[2 * next + 1]))
    }
  })
  return [
    {
      id: `tessellation-${number}`,
      title: `Sample tessellation ${number}`,
      caption: 'One of the surfaces that the map averages. Each tile has the single intensity shown at its generator.',
      legend: 'Edge of a tile',
      kind: 'segments',
      placement: 'detail',
      over: [`generators-${number}`],
      columns: edges,
    },
    {
      id: `generators-${number}`,
      title: `Generators of sample tessellation ${number}`,
      legend: 'Generator',
      kind: 'points',
      placement: 'layer',
      axes: { value: { label: `Events per ${pattern.units.area}` } },
      columns: {
        x: mesh.tiles.map(({ x }) => planeX(x)),
        y: mesh.tiles.map(({ y }) => planeY(y)),
        value: intensities.map((intensity) => intensity * frame.perArea),
      },
    },
  ]
}

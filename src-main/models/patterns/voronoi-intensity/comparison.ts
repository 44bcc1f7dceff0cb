/** The kernel estimate, and how closely it and the posterior mean follow the events (the paper's Table 1). */
import type { Block } from '../../../contract/result.ts'
import { formatCount, formatNumber } from '../../../contract/wording.ts'
import { countBelow, mean } from '../../../numerics/statistics.ts'
import { kernelIntensity, leaveOneOutBandwidth } from '../kernel-intensity.ts'
import { longerSideOf } from '../kernel-sums.ts'
import type { Pattern } from '../pattern.ts'
import { type Raster, rasterOf, surfaceBlock } from '../raster.ts'
import { forEachCell } from './maps.ts'
import type { PreparedVoronoi } from './prepare.ts'

const FIT_RESOLUTION = 50

export interface KernelEstimate {
  bandwidth: number
  /** As reported, in the cells of the map. */
  intensity: Float64Array
  chiSquare: number
}

/** Pearson's statistic over the cells. It is infinite if an event lies where none is expected. */
function chiSquareOf({ x, y, units }: Pattern, { grid, cells, area }: Raster, intensity: Float64Array): number {
  const observed = new Float64Array(cells.length)
  const step = (offset: number, size: number, count: number): number =>
    Math.max(0, Math.min(count - 1, Math.floor(offset / size)))
  for (let i = 0; i < x.length; i++) {
    const cell = step(y[i] - grid.y0, grid.dy, grid.up) * grid.across + step(x[i] - grid.x0, grid.dx, grid.across)
    const index = countBelow(cells, cell)
    if (cells[index] === cell) observed[index]++
  }
  return observed.reduce((total, count, i) => {
    const expected = (intensity[i] * area[i]) / units.areaSize
    return total + (count === 0 ? expected : (count - expected) ** 2 / expected)
  }, 0)
}

export function kernelEstimateOf({ pattern, options }: PreparedVoronoi): KernelEstimate {
  const { window, units } = pattern
  // A narrower kernel would fall between the centres of the cells on which the fit is judged.
  const { bandwidth = leaveOneOutBandwidth(pattern, longerSideOf(window) / (2 * FIT_RESOLUTION)) } = options
  const on = (raster: Raster): Float64Array =>
    kernelIntensity(pattern, bandwidth, raster).map((value) => value * units.areaSize)
  const coarse = rasterOf(window, FIT_RESOLUTION)
  const intensity = on(rasterOf(window, options.resolution))
  return { bandwidth, intensity, chiSquare: chiSquareOf(pattern, coarse, on(coarse)) }
}

export function kernelBlock({ pattern: { units } }: PreparedVoronoi, raster: Raster, kernel: KernelEstimate): Block {
  const block = {
    id: 'kernel',
    title: 'Kernel map, for comparison',
    caption: `The familiar heat map, with a bandwidth of ${formatNumber(kernel.bandwidth)} ${units.length}. It smooths equally everywhere, and has no measure of uncertainty. Its colours have their own scale; it is also a layer of the first map, on that map's scale.`,
    over: ['events'],
  }
  return surfaceBlock(raster, block, [
    { column: 'intensity', label: `Events per ${units.area}`, values: kernel.intensity },
  ])
}

export function fitBlock(prepared: PreparedVoronoi, surfaces: Float64Array[], kernel: KernelEstimate): Block {
  const raster = rasterOf(prepared.pattern.window, FIT_RESOLUTION)
  const means = new Float64Array(raster.x.length)
  forEachCell(prepared, raster, surfaces, (cell, intensities) => (means[cell] = mean(intensities)))
  const statistics = [chiSquareOf(prepared.pattern, raster, means), kernel.chiSquare]
  return {
    id: 'fit',
    title: 'Fit to the events',
    caption:
      `Observed against expected counts in ${formatCount(means.length)} cells. The true intensity of a Poisson process would score about that number. ` +
      'Far more means clustering that the map misses. Less is not better: a rougher map always scores less.',
    kind: 'table',
    placement: 'detail',
    headings: { estimate: { label: 'Estimate' }, chiSquare: { label: 'Chi-square' } },
    columns: {
      estimate: ['Posterior mean', 'Kernel'],
      chiSquare: statistics.map((value) => (Number.isFinite(value) ? value : null)),
    },
  }
}

/** The kernel map, with its bandwidth chosen as the options say. */
import type { Notice } from '../../../contract/notice.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { kernelIntensity, leaveOneOutBandwidth, scottBandwidth } from '../kernel-intensity.ts'
import { longerSideOf, narrowestOnLattice, sigmasOf } from '../kernel-sums.ts'
import type { Pattern } from '../pattern.ts'
import { type Raster, rasterOf } from '../raster.ts'
import type { SummariesOptions } from './options.ts'

export interface KernelMap {
  raster: Raster
  /** Events per reported unit of area, in each of the raster's cells. */
  intensity: Float64Array
  sigmas: readonly [x: number, y: number]
  notices: Notice[]
}

export function kernelMap(pattern: Pattern, options: SummariesOptions): KernelMap {
  const { window, units } = pattern
  const { bandwidth, bandwidthRule, mapCorrection, resolution } = options
  const raster = rasterOf(window, resolution)
  // A kernel narrower than half a cell can fall between the centres of the cells.
  const halfCell = longerSideOf(window) / (2 * resolution)
  const narrowest = Math.max(halfCell, narrowestOnLattice(window))
  const byScott = (): [number, number] => {
    const [alongX, alongY] = scottBandwidth(pattern)
    return [Math.max(narrowest, alongX), Math.max(narrowest, alongY)]
  }
  const sigmas = sigmasOf(
    bandwidth ?? (bandwidthRule === 'scott' ? byScott() : leaveOneOutBandwidth(pattern, narrowest)),
  )

  const notices: Notice[] = []
  if (bandwidth === undefined && Math.min(...sigmas) <= narrowest * (1 + 1e-9)) {
    const text = `The map's bandwidth was held at ${formatNumber(narrowest)} ${units.length}, and the events may have finer detail than that. To see it, give a smaller bandwidth with a higher resolution, or a smaller window.`
    notices.push({ level: 'info', text })
  } else if (bandwidth !== undefined && bandwidth < halfCell) {
    const text = `The bandwidth is under half a cell of the map (${formatNumber(halfCell)} ${units.length}), so the map can miss events. Raise the bandwidth or the resolution.`
    notices.push({ level: 'warning', text })
  }
  const intensity = kernelIntensity(pattern, sigmas, raster, mapCorrection).map((value) => value * units.areaSize)
  return { raster, intensity, sigmas, notices }
}

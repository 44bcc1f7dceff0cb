/** A drawn surface: for each tile, from left to right, its generator's x and y, intensity, area and exposure. */
import type { Tessellation } from '../../../geometry/tessellation.ts'
import type { Step } from './field.ts'

const NUMBERS_PER_TILE = 5
export const INTENSITY = 2
export const AREA = 3
const EXPOSURE = 4

export function packSurface(tiles: Step[]): Float64Array {
  const surface = new Float64Array(NUMBERS_PER_TILE * tiles.length)
  tiles
    .toSorted((a, b) => a.x - b.x)
    .forEach(({ x, y, level, area, exposure }, k) => {
      const at = NUMBERS_PER_TILE * k
      surface[at] = x
      surface[at + 1] = y
      surface[at + INTENSITY] = Math.exp(level)
      surface[at + AREA] = area
      surface[at + EXPOSURE] = exposure
    })
  return surface
}

/** The expected events in the study window. */
export function totalOf(surface: Float64Array): number {
  let total = 0
  for (let at = 0; at < surface.length; at += NUMBERS_PER_TILE)
    total += surface[at + INTENSITY] * surface[at + EXPOSURE]
  return total
}

export function intensityAt(surface: Float64Array, x: number, y: number): number {
  let least = Infinity
  let intensity = NaN
  for (let at = 0; at < surface.length; at += NUMBERS_PER_TILE) {
    const distance = (surface[at] - x) ** 2 + (surface[at + 1] - y) ** 2
    if (distance >= least) continue
    least = distance
    intensity = surface[at + INTENSITY]
  }
  return intensity
}

/** Rebuilds a surface's tiles in `mesh`, and returns their intensities. */
export function outline(surface: Float64Array, mesh: Tessellation): number[] {
  const intensities: number[] = []
  mesh.clear()
  for (let at = 0; at < surface.length; at += NUMBERS_PER_TILE) {
    if (!mesh.insert(surface[at], surface[at + 1])) continue
    mesh.commit()
    intensities.push(surface[at + INTENSITY])
  }
  return intensities
}

/** The tiles along a level line, as the lower envelope of parabolas (Felzenszwalb and Huttenlocher 2012). */
export class ScanLine {
  private tiles = new Int32Array(0)
  private starts = new Float64Array(0)

  /** For each of the ascending `xs` at height `y`, writes where its tile starts in `surface`. */
  locate(surface: Float64Array, xs: Float64Array, y: number, found: Int32Array): void {
    if (this.tiles.length < surface.length) {
      this.tiles = new Int32Array(surface.length)
      this.starts = new Float64Array(surface.length)
    }
    const { tiles, starts } = this
    let count = 0
    for (let at = 0; at < surface.length; at += NUMBERS_PER_TILE) {
      const x = surface[at]
      const height = (surface[at + 1] - y) * (surface[at + 1] - y)
      let start = -Infinity
      for (; count > 0; count--) {
        const last = tiles[count - 1]
        const rise = height - (surface[last + 1] - y) * (surface[last + 1] - y)
        start = (x + surface[last] + (rise === 0 ? 0 : rise / (x - surface[last]))) / 2
        if (start > starts[count - 1]) break
      }
      tiles[count] = at
      starts[count++] = start
    }
    for (let i = 0, k = 0; i < xs.length; i++) {
      while (k + 1 < count && starts[k + 1] < xs[i]) k++
      found[i] = tiles[k]
    }
  }
}

/** The dense work of the likelihood and its gradient, and the twin of native/sigmoid-hazard.ts. */
import { WASM } from '../../../numerics/generated/sigmoid-hazard.ts'
import { NativeKernels } from '../../../numerics/native.ts'
import { sigmoid } from './problem.ts'

/** A pattern's record: its number of cells, what its curved effects add to l, and its weight for each process of time. */
export const [CELLS, SHIFT, WEIGHTS] = [0, 1, 2]
/** Points are padded to a multiple of the first, and a pattern's cells to one of the second. */
export const [POINT_BLOCK, CELL_BLOCK] = [8, 4]
/** Where the native sigmoid stops falling. */
const LEAST_L = -690

/**
 * A basis holds each wave at every point, and waves come in pairs. The processes' values, and the gradients in them,
 * lie `stride` apart. So do `widths`, which are the cells' shares of H0/b, and their derivatives in alpha.
 * Three tables of `visits` numbers begin at `shares`, each with every cell of one pattern after another.
 */
export interface HazardKernels {
  /** Fills the values. */
  sumWaves(values: number, basis: number, coefficients: number, waves: number, points: number): void
  /** Replaces the coefficients by the gradient in them. */
  pullWaves(pulls: number, basis: number, coefficients: number, waves: number, points: number): void
  /** Fills the first table with the sigmoids, and the second with the hazard over b before each cell. */
  forward(
    patterns: number,
    count: number,
    values: number,
    processes: number,
    stride: number,
    widths: number,
    shares: number,
    visits: number,
  ): void
  /**
   * Takes the gradient in the hazard before each cell from the second table, and any more in the log sigmoids from the
   * third. Adds to the pulls, replaces each shift by the gradient in it, and returns that in alpha.
   */
  backward(
    patterns: number,
    count: number,
    pulls: number,
    processes: number,
    stride: number,
    widths: number,
    shares: number,
    visits: number,
  ): number
}

function twin(heap: Float64Array): HazardKernels {
  return {
    sumWaves(values, basis, coefficients, waves, points) {
      for (let i = 0; i < points; i++) {
        let cosines = 0
        let sines = 0
        for (let k = 0, at = basis + i; k < waves; k += 2, at += 2 * points) {
          cosines += heap[coefficients + k] * heap[at]
          sines += heap[coefficients + k + 1] * heap[at + points]
        }
        heap[values + i] = cosines + sines
      }
    },

    pullWaves(pulls, basis, coefficients, waves, points) {
      for (let k = 0; k < waves; k += 2) {
        let cosine = 0
        let sine = 0
        for (let i = 0, at = basis + k * points; i < points; i++, at++) {
          cosine += heap[pulls + i] * heap[at]
          sine += heap[pulls + i] * heap[at + points]
        }
        heap[coefficients + k] = cosine
        heap[coefficients + k + 1] = sine
      }
    },

    forward(patterns, count, values, processes, stride, widths, shares, visits) {
      for (let n = 0, pattern = patterns, at = shares; n < count; n++, pattern += WEIGHTS + processes) {
        for (let k = 0, cells = heap[pattern + CELLS] | 0, total = 0; k < cells; k++, at++) {
          let l = heap[pattern + SHIFT]
          for (let j = 0; j < processes; j++) l += heap[pattern + WEIGHTS + j] * heap[values + j * stride + k]
          heap[at + visits] = total
          total += (heap[at] = sigmoid(Math.max(l, LEAST_L))) * heap[widths + k]
        }
      }
    },

    backward(patterns, count, pulls, processes, stride, widths, shares, visits) {
      let onAlpha = 0
      for (let n = 0, pattern = patterns, start = shares; n < count; n++, pattern += WEIGHTS + processes) {
        const cells = heap[pattern + CELLS] | 0
        let onShift = 0
        for (let k = cells - 1, later = 0; k >= 0; later += heap[start + visits + k--]) {
          const share = heap[start + k]
          const pull = (heap[start + 2 * visits + k] + later * share * heap[widths + k]) * (1 - share)
          onAlpha += later * share * heap[widths + stride + k]
          onShift += pull
          for (let j = 0; j < processes; j++) heap[pulls + j * stride + k] += heap[pattern + WEIGHTS + j] * pull
        }
        heap[pattern + SHIFT] = onShift
        start += cells
      }
      return onAlpha
    },
  }
}

export const hazardKernels = new NativeKernels(WASM, twin)

/**
 * The dense work on the components' regressions, and the twin of native/paired-regressions.ts. Outcomes and
 * coefficients come in pairs, for progression and death. The design has a row of `rank` features for each patient.
 * Positions of labels and members count 32-bit integers, and all others doubles.
 */
import { WASM } from '../../../numerics/generated/paired-regressions.ts'
import { NativeKernels } from '../../../numerics/native.ts'

export interface RegressionKernels {
  /**
   * Takes from each patient's pair the effect of some features in the component that their label names. The pairs of
   * successive components lie `fromStride` apart.
   */
  subtractMeans(
    into: number,
    from: number,
    fromStride: number,
    labels: number,
    design: number,
    coefficients: number,
    features: number,
    rank: number,
    patients: number,
  ): void
  /**
   * Gibbs draws of one component's coefficients, a feature at a time, which keep its members' residuals in step.
   * They use two standard normals for each feature. The inverse covariance is [p, q; q, r].
   */
  drawCoefficients(
    coefficients: number,
    normals: number,
    residuals: number,
    design: number,
    features: number,
    rank: number,
    firstMember: number,
    endMember: number,
    p: number,
    q: number,
    r: number,
  ): void
}

function twin(heap: Float64Array): RegressionKernels {
  const indices = new Int32Array(heap.buffer)
  return {
    subtractMeans(into, from, fromStride, labels, design, coefficients, features, rank, patients) {
      for (let i = 0; i < patients; i++) {
        const h = indices[labels + i]
        let progression = heap[from + h * fromStride + 2 * i]
        let death = heap[from + h * fromStride + 2 * i + 1]
        for (let k = design + i * rank, end = k + features, at = coefficients + 2 * h * rank; k < end; k++, at += 2) {
          progression -= heap[k] * heap[at]
          death -= heap[k] * heap[at + 1]
        }
        heap[into + 2 * i] = progression
        heap[into + 2 * i + 1] = death
      }
    },

    drawCoefficients(coefficients, normals, residuals, design, features, rank, firstMember, endMember, p, q, r) {
      // Each pass over the members takes off the last feature's change, and gathers the sums for the next.
      let progression = 0
      let death = 0
      for (let k = 0; k <= features; k++) {
        const last = design + Math.max(k - 1, 0)
        const next = design + Math.min(k, features - 1)
        let a = 0
        let b = 0
        let squares = 0
        for (let m = firstMember; m < endMember; m++) {
          const i = indices[m]
          const changed = heap[last + i * rank]
          const feature = heap[next + i * rank]
          a += feature * (heap[residuals + 2 * i] -= progression * changed)
          b += feature * (heap[residuals + 2 * i + 1] -= death * changed)
          squares += feature * feature
        }
        if (k === features) return
        // The change has precision I + squares × inverse covariance, whose Cholesky factor is [1/first; cross, 1/second].
        const at = coefficients + 2 * k
        const first = 1 / Math.sqrt(1 + squares * p)
        const cross = squares * q * first
        const second = 1 / Math.sqrt(1 + squares * r - cross * cross)
        const u = (p * a + q * b - heap[at]) * first
        const v = (q * a + r * b - heap[at + 1] - cross * u) * second
        death = (v + heap[normals + 2 * k + 1]) * second
        progression = (u + heap[normals + 2 * k] - cross * death) * first
        heap[at] += progression
        heap[at + 1] += death
      }
    },
  }
}

export const regressionKernels = new NativeKernels(WASM, twin)

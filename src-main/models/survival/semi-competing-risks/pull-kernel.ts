/**
 * The gradient of a mixture's log likelihood given the contrasts (see censoring.ts), and the twin of
 * native/censored-mixture.ts. It only steers proposals, so single precision serves, and positions count such numbers.
 *
 * Patients come in blocks of four with one pattern. A block has four numbers for each of: the contrast, the features,
 * and each component's two gaps. A component's parameters are its weight, then the changes in its pairs of coefficients.
 */
import { WASM } from '../../../numerics/generated/censored-mixture.ts'
import { NativeKernels } from '../../../numerics/native.ts'
import { BOTH, DIED, NEITHER } from './censoring.ts'
import { below, density } from './normal-pair.ts'

export const LANES = 4
/** A patient whom no component explains this well pulls on nothing. */
const LEAST_TOTAL = 1e-20

export interface PullKernel {
  /**
   * `pulls` has a sum for each lane, for: the two log sds and the correlation, leaving out the densities' constants;
   * and each component's log weight and coefficients. `scratch` has room for 12 numbers a component.
   */
  addPulls(
    pattern: number,
    firstBlock: number,
    endBlock: number,
    components: number,
    features: number,
    parameters: number,
    pulls: number,
    scratch: number,
    sdProgression: number,
    sdDeath: number,
    correlation: number,
  ): void
}

function twin({ buffer }: Float64Array): PullKernel {
  const heap = new Float32Array(buffer)
  return {
    addPulls(pattern, firstBlock, endBlock, components, features, parameters, pulls, scratch, sdA, sdB, rho) {
      const rest = Math.sqrt(1 - rho * rho)
      const s = Math.sqrt((1 + rho) / 2)
      const d = Math.sqrt((1 - rho) / 2)
      const width = 1 + 2 * features
      for (let block = firstBlock; block < endBlock; block += LANES * (1 + features + 2 * components)) {
        for (let lane = 0, at = block; lane < LANES; lane++, at++) {
          let total = LEAST_TOTAL
          let onProgression = 0
          let onDeath = 0
          let onCorrelation = 0
          for (let j = 0, own = parameters; j < components; j++, own += width) {
            let a = heap[at + LANES * (1 + features + 2 * j)]
            let b = heap[at + LANES * (2 + features + 2 * j)]
            for (let k = 0; k < features; k++) {
              a -= heap[at + LANES * (1 + k)] * heap[own + 1 + 2 * k]
              b -= heap[at + LANES * (1 + k)] * heap[own + 2 + 2 * k]
            }
            a /= sdA
            b /= sdB
            // A fall is minus a derivative of the weighted likelihood.
            let likelihood: number, fallA: number, fallB: number
            if (pattern === NEITHER) {
              const contrast = heap[at]
              const isFirst = a - d * contrast > b + d * contrast
              const z = (isFirst ? a - d * contrast : b + d * contrast) / s
              const fall = (heap[own] * density(z)) / s
              likelihood = heap[own] * below(-z)
              fallA = isFirst ? fall : 0
              fallB = isFirst ? 0 : fall
              onCorrelation += ((fall * z) / s - ((fallA - fallB) * contrast) / d) / 4
            } else {
              const seen = pattern === DIED ? b : a
              const z = ((pattern === DIED ? a : b) - rho * seen) / rest
              const whole = heap[own] * density(seen)
              const bell = whole * density(z)
              likelihood = pattern === BOTH ? bell : whole * below(-z)
              const fallOther = (pattern === BOTH ? z * bell : bell) / rest
              const fallSeen = seen * likelihood - rho * fallOther
              fallA = pattern === DIED ? fallOther : fallSeen
              fallB = pattern === DIED ? fallSeen : fallOther
              onCorrelation += fallOther * (seen - (z * rho) / rest)
            }
            total += likelihood
            onProgression += fallA * a
            onDeath += fallB * b
            heap[scratch + 3 * j] = likelihood
            heap[scratch + 3 * j + 1] = fallA
            heap[scratch + 3 * j + 2] = fallB
          }
          heap[pulls + lane] += onProgression / total
          heap[pulls + lane + LANES] += onDeath / total
          heap[pulls + lane + 2 * LANES] += onCorrelation / total
          for (let j = 0, own = pulls + lane + 3 * LANES; j < components; j++, own += LANES * width) {
            const a = heap[scratch + 3 * j + 1] / (total * sdA)
            const b = heap[scratch + 3 * j + 2] / (total * sdB)
            heap[own] += heap[scratch + 3 * j] / total
            for (let k = 0; k < features; k++) {
              heap[own + LANES * (1 + 2 * k)] += a * heap[at + LANES * (1 + k)]
              heap[own + LANES * (2 + 2 * k)] += b * heap[at + LANES * (1 + k)]
            }
          }
        }
      }
    },
  }
}

export const pullKernel = new NativeKernels(WASM, twin)

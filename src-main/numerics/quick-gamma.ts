/** Gamma variates for hot loops. Nearly all take two uniforms and no logarithm. */
import type { Rng } from './rng.ts'
import { EDGES, LAYERS, normalFromEdge } from './ziggurat.ts'

/**
 * Replaces each of the first `count` shapes by a variate of rate 1 (Marsaglia and Tsang 2000), which for a shape of 0 is
 * 0. Numbers that pass through an array are not boxed, as those of a call too long to be inlined are.
 */
export function drawGammas(rng: Rng, values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const shape = values[i]
    if (shape === 0) continue
    if (!(shape > 0 && shape < Infinity)) throw new Error(`drawGammas: the shape is ${shape}`)
    const d = shape < 1 ? shape + 2 / 3 : shape - 1 / 3
    const c = 1 / Math.sqrt(9 * d)
    let v: number
    for (;;) {
      const scaled = LAYERS * rng()
      const layer = scaled | 0
      let x = (2 * (scaled - layer) - 1) * EDGES[layer]
      if (Math.abs(x) >= EDGES[layer + 1]) x = normalFromEdge(rng, layer, x)
      const root = 1 + c * x
      if (root <= 0) continue
      v = root * root * root
      const u = rng()
      const square = x * x
      if (u < 1 - 0.0331 * square * square || Math.log(u) < square / 2 + d * (1 - v + Math.log(v))) break
    }
    values[i] = shape < 1 ? d * v * Math.exp(Math.log(rng()) / shape) : d * v
  }
}

const single = new Float64Array(1)

export function drawQuickGamma(rng: Rng, shape: number): number {
  single[0] = shape
  drawGammas(rng, single, 1)
  return single[0]
}

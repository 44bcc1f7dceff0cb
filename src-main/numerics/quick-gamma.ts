/** Gamma variates for hot loops. Nearly all take two uniforms and no logarithm. */
import { drawExponential, drawNormal } from './random.ts'
import type { Rng } from './rng.ts'

/** The ziggurat of Marsaglia and Tsang (2000): layers of equal area under exp(-x^2/2), the lowest with its tail. */
const LAYERS = 128
const TAIL_START = 3.442619855899
const LAYER_AREA = 9.91256303526217e-3
const heightAt = (x: number): number => Math.exp((-x * x) / 2)
const EDGES = new Float64Array(LAYERS + 1)
EDGES.set([LAYER_AREA / heightAt(TAIL_START), TAIL_START])
for (let i = 2; i < LAYERS; i++) EDGES[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / EDGES[i - 1] + heightAt(EDGES[i - 1])))

/** A normal variate, given a point of a layer that is not wholly under the curve. */
function normalFromEdge(rng: Rng, layer: number, x: number): number {
  if (layer > 0) {
    const floor = heightAt(EDGES[layer])
    return floor + rng() * (heightAt(EDGES[layer + 1]) - floor) < heightAt(x) ? x : drawNormal(rng)
  }
  for (;;) {
    const excess = drawExponential(rng) / TAIL_START
    if (2 * drawExponential(rng) > excess * excess) return Math.sign(x) * (TAIL_START + excess)
  }
}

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

/** The gamma and beta draws on which the samplers spend their time: quick, and exact for tiny shapes. */
import { drawLogGamma } from '../../../numerics/gamma-draws.ts'
import { drawExponential, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'

/** A factor of exp(-45) vanishes beside 1. */
const NEGLIGIBLE_LOG = -45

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

/** Their gamma method with its squeeze. A draw that would vanish beside 1 is returned as 0. */
export function drawQuickGamma(rng: Rng, shape: number): number {
  let shrink = 1
  if (shape < 1) {
    const logShrink = Math.log(rng()) / shape
    if (logShrink < NEGLIGIBLE_LOG) return 0
    shrink = Math.exp(logShrink)
  }
  const d = shape < 1 ? shape + 2 / 3 : shape - 1 / 3
  const c = 1 / Math.sqrt(9 * d)
  for (;;) {
    const scaled = LAYERS * rng()
    const layer = scaled | 0
    let x = (2 * (scaled - layer) - 1) * EDGES[layer]
    if (Math.abs(x) >= EDGES[layer + 1]) x = normalFromEdge(rng, layer, x)
    const root = 1 + c * x
    if (root <= 0) continue
    const v = root * root * root
    const u = rng()
    const square = x * x
    if (u < 1 - 0.0331 * square * square || Math.log(u) < square / 2 + d * (1 - v + Math.log(v))) return shrink * d * v
  }
}

/** Beta(stay, leave). As both vanish it becomes 0 with probability `hazard`, and otherwise 1. */
export function drawOutlasting(rng: Rng, stay: number, leave: number, hazard: number): number {
  if (stay < 1) {
    if (stay < 1e-200 || leave < 1e-200) return rng() < hazard ? 0 : 1
    return 1 / (1 + Math.exp(drawLogGamma(rng, leave) - drawLogGamma(rng, stay)))
  }
  const leaving = drawQuickGamma(rng, leave)
  return leaving === 0 ? 1 : 1 / (1 + leaving / drawQuickGamma(rng, stay))
}

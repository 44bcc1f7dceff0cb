/** Normal variates for hot loops, by the ziggurat of Marsaglia and Tsang (2000). Nearly all take one uniform and no log. */
import { drawNormalExcess } from './normal-tail.ts'
import { drawNormal } from './random.ts'
import type { Rng } from './rng.ts'

/** Layers of equal area under exp(-x²/2), the lowest with its tail. */
export const LAYERS = 128
const TAIL_START = 3.442619855899
const LAYER_AREA = 9.91256303526217e-3

function heightAt(x: number): number {
  return Math.exp((-x * x) / 2)
}

export const EDGES = new Float64Array(LAYERS + 1)
EDGES.set([LAYER_AREA / heightAt(TAIL_START), TAIL_START])
for (let i = 2; i < LAYERS; i++) EDGES[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / EDGES[i - 1] + heightAt(EDGES[i - 1])))
const HEIGHTS = EDGES.map(heightAt)

/** Given a point of a layer that is not wholly under the curve. */
export function normalFromEdge(rng: Rng, layer: number, x: number): number {
  if (layer === 0) return Math.sign(x) * (TAIL_START + drawNormalExcess(rng, TAIL_START))
  return HEIGHTS[layer] + rng() * (HEIGHTS[layer + 1] - HEIGHTS[layer]) < heightAt(x) ? x : drawNormal(rng)
}

export function drawQuickNormal(rng: Rng): number {
  const scaled = LAYERS * rng()
  const layer = scaled | 0
  const x = (2 * (scaled - layer) - 1) * EDGES[layer]
  return Math.abs(x) < EDGES[layer + 1] ? x : normalFromEdge(rng, layer, x)
}

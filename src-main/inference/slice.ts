/** Slice sampling in one dimension, by stepping out and shrinking (Neal 2003, Figs. 3 and 5). */
import { drawExponential, drawIndex } from '../numerics/random.ts'
import type { Rng } from '../numerics/rng.ts'

/** The widest bracket, in widths. The move stays exact when it binds. */
const MAX_WIDTHS = 64

/** Up to a constant, and -Infinity outside the support. */
export type LogDensity = (x: number) => number

function heightAt(logDensity: LogDensity, x: number): number {
  const height = logDensity(x)
  if (Number.isNaN(height)) throw new Error(`sliceStep: the log density is NaN at ${x}`)
  return height
}

/** The next value of `x`. Any `width` that does not depend on `x` is right; a few standard deviations is quickest. */
export function sliceStep(rng: Rng, x: number, logDensity: LogDensity, width: number): number {
  const level = heightAt(logDensity, x) - drawExponential(rng)
  if (!Number.isFinite(level)) throw new Error(`sliceStep: the log density is ${level} at the start, ${x}`)
  let left = x - width * rng()
  let right = left + width
  let stepsLeft = drawIndex(rng, MAX_WIDTHS)
  let stepsRight = MAX_WIDTHS - 1 - stepsLeft
  while (stepsLeft-- > 0 && heightAt(logDensity, left) >= level) left -= width
  while (stepsRight-- > 0 && heightAt(logDensity, right) >= level) right += width
  for (;;) {
    const proposal = left + rng() * (right - left)
    if (proposal === x || heightAt(logDensity, proposal) >= level) return proposal
    if (proposal < x) left = proposal
    else right = proposal
  }
}

/**
 * A normal approximation to the likelihood near the posterior mode, to guide the sampler. Each family's shapes are
 * rotated so that the data inform them separately. Its coefficients are independent with one variance, so a rotation
 * leaves the prior exactly as it was.
 */
import { MatrixProducts } from '../../../numerics/matrix-products.ts'
import { mean } from '../../../numerics/statistics.ts'
import { eigenOf, solvePositiveDefinite } from '../../../numerics/symmetric-matrix.ts'
import { CoefficientLikelihood, type GuidedFamily, type Likelihood } from './posterior.ts'
import type { Family } from './prior.ts'

const MAX_NEWTON_STEPS = 40
const MAX_DAMPINGS = 30
/** In log density. */
const NEGLIGIBLE_GAIN = 0.05
const NEGLIGIBLE_INFORMATION = 1e-3
const DIFFERENCE = 1e-5

/** The log-likelihood to second order about `at`. */
interface Expansion {
  at: Float64Array
  value: number
  gradient: Float64Array
  /** Minus the Hessian. */
  information: Float64Array
}

function expand(likelihood: CoefficientLikelihood, at: Float64Array): Expansion {
  const { size } = likelihood
  const gradient = new Float64Array(size)
  const value = likelihood.evaluate(at, gradient)
  const information = new Float64Array(size * size)
  const moved = new Float64Array(size)
  for (let j = 0; j < size; j++) {
    const nearby = at.slice()
    nearby[j] += DIFFERENCE
    likelihood.evaluate(nearby, moved)
    for (let k = 0; k < size; k++) {
      const half = (gradient[k] - moved[k]) / (2 * DIFFERENCE)
      information[j * size + k] += half
      information[k * size + j] += half
    }
  }
  return { at, value, gradient, information }
}

/** Each family's positions among all the coefficients. */
function rangesOf(families: Family[]): [number, number][] {
  let end = 0
  return families.map(({ shapes }) => [end, (end += shapes.length)])
}

/** A Newton step, damped until it gains, or nothing at the mode. Sigma is held at its prior scale or the coefficients' size. */
function climb(likelihood: CoefficientLikelihood, families: Family[], here: Expansion): Float64Array | undefined {
  const { size } = likelihood
  const precisions = new Float64Array(size)
  rangesOf(families).forEach(([first, end], family) => {
    const variance = Math.max(families[family].scale ** 2, mean(here.at.subarray(first, end).map((c) => c * c)))
    precisions.fill(1 / variance, first, end)
  })
  const logPrior = (point: Float64Array): number =>
    point.reduce((total, c, k) => total - 0.5 * precisions[k] * c * c, 0)
  const slope = here.gradient.map((value, k) => value - precisions[k] * here.at[k])
  for (let attempt = 0; attempt < MAX_DAMPINGS; attempt++) {
    const curvature = here.information.slice()
    for (let k = 0; k < size; k++) curvature[k * size + k] += precisions[k] * 4 ** attempt
    const next = solvePositiveDefinite(curvature, slope)?.map((step, k) => here.at[k] + step)
    if (!next) continue
    const gain = likelihood.evaluate(next, new Float64Array(size)) + logPrior(next) - here.value - logPrior(here.at)
    if (gain > NEGLIGIBLE_GAIN) return next
    if (gain > -NEGLIGIBLE_GAIN) return undefined
  }
  return undefined
}

function rotate(family: Family, [first, end]: [number, number], mode: Expansion): GuidedFamily {
  const size = end - first
  const block = new Float64Array(size * size).map(
    (_, at) => mode.information[(first + Math.floor(at / size)) * mode.at.length + first + (at % size)],
  )
  const { values, vectors } = eigenOf(block, NEGLIGIBLE_INFORMATION)
  const rotation = new MatrixProducts(Array.from(values, (_, k) => vectors.subarray(k * size, (k + 1) * size)))
  const rotated = (vector: Float64Array): Float64Array => {
    rotation.byColumn.set(vector)
    rotation.multiply()
    return rotation.byRow.slice()
  }
  const information = values.map((value) => Math.max(0, value))
  const centre = rotated(mode.at.subarray(first, end))
  const pull = rotated(mode.gradient.subarray(first, end)).map((slope, k) => slope + information[k] * centre[k])
  const byBin = Array.from(family.shapes[0], (_, bin) =>
    rotated(Float64Array.from(family.shapes, (shape) => shape[bin])),
  )
  return {
    ...family,
    information,
    pull,
    shapes: family.shapes.map((_, k) => Float64Array.from(byBin, (row) => row[k])),
  }
}

export function guide(binLikelihood: Likelihood, families: Family[]): GuidedFamily[] {
  const likelihood = new CoefficientLikelihood(binLikelihood, families)
  let mode = expand(likelihood, new Float64Array(likelihood.size))
  for (let step = 0; step < MAX_NEWTON_STEPS; step++) {
    const next = climb(likelihood, families, mode)
    if (!next) break
    mode = expand(likelihood, next)
  }
  return rangesOf(families).map((range, family) => rotate(families[family], range, mode))
}

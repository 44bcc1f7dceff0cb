/** Moves that leave the tessellation as it is: of the levels, the roughness and the covariates' coefficients. */
import { RIM } from '../../../geometry/tile.ts'
import { sliceStep } from '../../../inference/slice.ts'
import { drawExponential, drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { gammaLaw, normalLaw, type Quantile } from '../../priors.ts'
import { expectedIn, type Field, type Step } from './field.ts'

/** The inverse-gamma prior of tau^2. */
const ROUGHNESS_SHAPE = 2
const ROUGHNESS_SCALE = 0.05
/** The prior variance of the coefficient of a standardised covariate. */
const COEFFICIENT_VARIANCE = 1
const LEAPFROG_STEPS = 10

export const ROUGHNESS_LAW: Quantile = (probability) => 1 / gammaLaw(ROUGHNESS_SHAPE, ROUGHNESS_SCALE)(1 - probability)
export const COEFFICIENT_LAW = normalLaw(0, Math.sqrt(COEFFICIENT_VARIANCE))

/** About the posterior precision of one level given the rest. It does not depend on the levels. */
function precisionOf({ variance, target }: Field, tile: Step): number {
  return tile.weight / variance + target.power * tile.count
}

/** A random walk of one level: the paper's equation 3.4. */
export function walkLevel(field: Field, tile: Step, rng: Rng): void {
  const change = (8 * (rng() - 0.5)) / Math.sqrt(precisionOf(field, tile))
  const logPrior = (-change * (field.pull(tile, field.mesh.tiles) + (tile.weight * change) / 2)) / field.variance
  const logLikelihood = tile.count * change + expectedIn(tile, tile.level) - expectedIn(tile, tile.level + change)
  if (-drawExponential(rng) < logPrior + field.target.power * logLikelihood) tile.level += change
}

/** All the levels at once, by Hamiltonian Monte Carlo, which moves broad stretches that single steps cannot. */
export function glideLevels(field: Field, rng: Rng): void {
  const { variance, target } = field
  const { tiles } = field.mesh
  const from = tiles.map(({ level }) => level)
  const masses = tiles.map((tile) => precisionOf(field, tile))
  const momenta = masses.map((mass) => Math.sqrt(mass) * drawNormal(rng))
  const energy = (): number =>
    momenta.reduce((total, momentum, k) => total + (momentum * momentum) / (2 * masses[k]), 0) +
    field.quadratic() / (2 * variance) -
    target.power * field.logLikelihood()
  const allowed = energy() + drawExponential(rng)
  const step = (0.4 + 0.9 * rng()) / tiles.length ** 0.25
  for (let leap = 0; leap <= LEAPFROG_STEPS; leap++) {
    const kick = leap === 0 || leap === LEAPFROG_STEPS ? step / 2 : step
    for (let k = 0; k < tiles.length; k++) {
      const tile = tiles[k]
      momenta[k] +=
        kick * (target.power * (tile.count - expectedIn(tile, tile.level)) - field.pull(tile, tiles) / variance)
    }
    if (leap < LEAPFROG_STEPS) for (let k = 0; k < tiles.length; k++) tiles[k].level += (step * momenta[k]) / masses[k]
  }
  // A path that diverges ends with an energy that is infinite or NaN, and is rejected.
  if (!(energy() < allowed)) tiles.forEach((tile, k) => (tile.level = from[k]))
}

/** The powered log likelihood with each level moved by `distance` times its entry in `direction`. */
function logLikelihoodAlong({ mesh: { tiles }, target }: Field, direction: number[], distance: number): number {
  let total = 0
  for (let k = 0; k < tiles.length; k++) {
    const level = tiles[k].level + distance * direction[k]
    total += tiles[k].count * level - expectedIn(tiles[k], level)
  }
  return target.power * total
}

/** sigma^2 given the levels, and then with the levels stretched to match (interweaving: Yu and Meng 2011). */
export function updateRoughness(field: Field, rng: Rng): void {
  const { tiles } = field.mesh
  const scale = ROUGHNESS_SCALE * field.typicalWeight
  const variance = (scale + field.quadratic() / 2) / drawGamma(rng, ROUGHNESS_SHAPE + tiles.length / 2)
  const residuals = tiles.map(({ level, mean }) => level - mean)
  const logDensity = (logStretch: number): number =>
    -2 * ROUGHNESS_SHAPE * logStretch -
    (scale / variance) * Math.exp(-2 * logStretch) +
    logLikelihoodAlong(field, residuals, Math.expm1(logStretch))
  const stretch = Math.exp(sliceStep(rng, 0, logDensity, 0.4))
  field.variance = variance * stretch ** 2
  tiles.forEach((tile, k) => (tile.level = tile.mean + stretch * residuals[k]))
}

/** One coefficient given the levels, and then with the levels following their means. */
export function updateCoefficient(field: Field, index: number, values: Float64Array, rng: Rng): void {
  const { coefficients, variance } = field
  const { tiles } = field.mesh
  const direction = tiles.map(({ site }) => values[site])
  let gradient = -coefficients[index] / COEFFICIENT_VARIANCE
  let precision = 1 / COEFFICIENT_VARIANCE
  tiles.forEach((tile, k) => {
    let stiffness = tile.weight * direction[k]
    for (let side = 0; side < tile.corners; side++) {
      if (tile.across[side] !== RIM)
        stiffness -= field.target.dependence * tile.weights[side] * direction[tile.across[side]]
    }
    gradient += (stiffness * (tile.level - tile.mean)) / variance
    precision += (stiffness * direction[k]) / variance
  })
  const alone = gradient / precision + drawNormal(rng) / Math.sqrt(precision)
  const logDensity = (change: number): number =>
    -((coefficients[index] + alone + change) ** 2) / (2 * COEFFICIENT_VARIANCE) +
    logLikelihoodAlong(field, direction, change)
  const together = sliceStep(rng, 0, logDensity, 0.3)
  coefficients[index] += alone + together
  tiles.forEach((tile, k) => {
    tile.mean += (alone + together) * direction[k]
    tile.level += together * direction[k]
  })
}

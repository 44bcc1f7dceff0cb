/** From the options to a model on the engine's scale. */
import { InputError } from '../../../contract/errors.ts'
import { formatNumber } from '../../../contract/wording.ts'
import type { Parameter, PriorSettings } from '../partition/prior.ts'
import type { Rows } from '../partition/rows.ts'
import type { Mixture } from '../partition/state.ts'
import { CommonVariance, type CommonVarianceLaw } from './common-variance.ts'
import type { CentreLaw } from './correlated-centres.ts'
import { LocationScale, type LocationScaleLaw } from './location-scale.ts'
import type { FullRangeOptions } from './options.ts'

export type KernelLaw = CommonVarianceLaw | LocationScaleLaw

const RANGES: Record<string, [number, number]> = { unknown: [-1, 1], positive: [0, 1], negative: [-1, 0] }

/** Fills in the defaults that depend on the task. */
export function withDefaults(options: FullRangeOptions, task: 'densities' | 'clusters'): FullRangeOptions {
  const resolved = { ...options, task }
  resolved.association ??= options.rho === undefined ? 'unknown' : 'fixed'
  if (options.theta === undefined && !options.thetaPrior) {
    if (task === 'clusters') resolved.theta = 0.1
    else resolved.thetaPrior = [2, 2]
  }
  if (options.jumps === 'additive' && options.z === undefined && !options.zPrior) {
    if (task === 'clusters') resolved.z = 0.5
    else resolved.zPrior = [1, 1]
  }
  return resolved
}

export function priorOf({ jumps, z, zPrior = [1, 1], theta, thetaPrior = [2, 2] }: FullRangeOptions): PriorSettings {
  if (jumps !== 'additive' && z) {
    throw new InputError(
      'The option "z" gives groups clusters of their own, which only the additive model has. Clear it, or set "jumps" to additive.',
    )
  }
  const isGamma = jumps !== 'inverse-gaussian'
  return {
    process: isGamma ? 'dirichlet' : jumps,
    index: isGamma ? 0 : 0.5,
    mass: theta ?? thetaPrior,
    ownShare: jumps === 'additive' ? (z ?? zPrior) : 0,
  }
}

/** `things` is "groups" or "columns". */
export function rhoOf({ association = 'unknown', rho }: FullRangeOptions, count: number, things: string): Parameter {
  if (association !== 'fixed') {
    if (rho === undefined) return RANGES[association]
    throw new InputError(
      `The option "rho" fixes the correlation, but the association is "${association}". Clear one of them.`,
    )
  }
  if (rho === undefined)
    throw new InputError('A fixed association needs its correlation. Set the option "rho", between -1 and 1.')
  const least = -1 / (count - 1)
  if (rho >= least) return rho
  throw new InputError(
    `${count} ${things} cannot all have a correlation of ${rho} with each other. Set "rho" to ${formatNumber(Math.ceil(1000 * least) / 1000)} or more.`,
  )
}

export function kernelOf({ task, variance, variancePrior, spread, lambda, a, b }: FullRangeOptions): KernelLaw {
  return task === 'densities' && variance === undefined
    ? { lambda, a, b }
    : { spread, variance: variance ?? variancePrior }
}

export function mixtureOf(rows: Rows, prior: PriorSettings, law: CentreLaw, kernel: KernelLaw): Mixture {
  return {
    rows,
    prior,
    likelihood: (rng) =>
      'lambda' in kernel ? new LocationScale(rows, law, kernel, rng) : new CommonVariance(rows, law, kernel, rng),
  }
}

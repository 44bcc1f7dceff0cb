/** One arm's data and prior, for the mixture and for the naive comparator. */
import { InputError } from '../../../contract/errors.ts'
import { dot } from '../../../numerics/cholesky.ts'
import { mean } from '../../../numerics/statistics.ts'
import { type KernelFactor, orthogonalFeatures } from './features.ts'
import type { Covariance } from './normal-pair.ts'
import type { SemiCompetingOptions } from './options.ts'
import { censoredRegression } from './regression.ts'
import type { Outcomes } from './trial.ts'

/** The share of the kernel's variance that each patient has alone. */
const NUGGET = 0.01
/** The naive model's prior sd of a coefficient, in residual sds. */
const VAGUE = 5

/** A point is a distinct set of covariate values. A component's means there are centres + features × coefficients. */
export interface ArmModel extends Outcomes {
  pointOf: Int32Array
  rank: number
  /** Point after point. */
  features: Float64Array
  /** For each point, of log progression and of log death. */
  centres: Float64Array
  components: number
  nugget: number
  psi: Covariance
  /** Given only when they are fixed. */
  sigma?: Covariance
  alpha?: number
}

export interface Arm {
  mixture: ArmModel
  naive: ArmModel
}

function covarianceOption(name: string, values?: number[]): Covariance | undefined {
  if (!values) return undefined
  const [progression, both, death] = values
  if (Math.min(progression, death) >= 1e-4 && both * both <= 0.998 * progression * death)
    return [progression, both, death]
  throw new InputError(
    `The option "${name}" must be a variance, a covariance and a variance, with variances of at least 0.0001 and a correlation within ±0.999.`,
  )
}

function correlationOf(first: Float64Array, second: Float64Array): number {
  const [a, b] = [first, second].map((values) => {
    const centre = mean(values)
    return values.map((value) => value - centre)
  })
  return Math.max(-0.9, Math.min(0.9, dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0))
}

/** Each of `points` starts with 1, for the intercept. */
export function armModels(
  outcomes: Outcomes,
  pointOf: Int32Array,
  points: Float64Array[],
  kernel: KernelFactor,
  options: SemiCompetingOptions,
): Arm {
  const size = points[0].length
  const x = Array.from(pointOf, (point) => points[point])
  const progression = censoredRegression(x, outcomes.progression, outcomes.progressed)
  const death = censoredRegression(x, outcomes.death, outcomes.died)
  const beta0 = Float64Array.from(options.beta0 ?? [...progression.coefficients, ...death.coefficients])
  if (beta0.length !== 2 * size)
    throw new InputError(
      `The option "beta0" needs ${2 * size} numbers: the intercept and slopes for progression, then those for death.`,
    )
  const centres = Float64Array.from(points.flatMap((point) => [dot(point, beta0), dot(point, beta0.subarray(size))]))
  const both = correlationOf(progression.residuals, death.residuals) * progression.sd * death.sd
  const residual = (share: number): Covariance => [share * progression.sd ** 2, share * both, share * death.sd ** 2]

  const isPaper = options.preset === 'paper'
  const { a = isPaper ? 1 : 0.25 * death.sd, lambda = isPaper ? 10 : undefined, components, alpha } = options
  const priorSd = (j: number): number =>
    lambda ? Math.sqrt(lambda) : j === 0 ? death.sd : (0.5 * death.sd) / Math.sqrt(size - 1)
  const linear = (sdOf: (term: number) => number): Float64Array[] =>
    Array.from({ length: size }, (_, j) => Float64Array.from(points, (point) => sdOf(j) * point[j]))
  const on = (columns: Float64Array[]): Omit<ArmModel, 'components' | 'nugget' | 'psi'> => ({
    ...outcomes,
    pointOf,
    centres,
    rank: columns.length,
    features: orthogonalFeatures(columns, pointOf),
  })
  return {
    mixture: {
      ...on([...linear(priorSd), ...kernel.columns.map((column) => column.map((value) => a * value))]),
      components,
      nugget: size > 1 ? a * a * (NUGGET + kernel.missed) : 0,
      psi: covarianceOption('psi', options.psi) ?? residual(isPaper ? 1 : 0.5),
      sigma: covarianceOption('sigma', options.sigma),
      alpha,
    },
    naive: {
      ...on(linear(() => VAGUE * Math.max(progression.sd, death.sd))),
      components: 1,
      nugget: 0,
      psi: residual(1),
    },
  }
}

/** Writes the means at a point of the component whose coefficients start at `from`, in pairs. */
export function meansAt(
  { rank, features, centres }: ArmModel,
  coefficients: Float64Array,
  from: number,
  point: number,
  into: Float64Array,
  at: number,
): void {
  let progression = centres[2 * point]
  let death = centres[2 * point + 1]
  for (let k = point * rank, end = k + rank, j = from; k < end; k++, j += 2) {
    progression += features[k] * coefficients[j]
    death += features[k] * coefficients[j + 1]
  }
  into[at] = progression
  into[at + 1] = death
}

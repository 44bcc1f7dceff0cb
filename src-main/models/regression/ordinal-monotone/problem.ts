/** What a chain needs: the distinct rows in order of grade, each with the number of times that it occurs. */
import type { RuleChoice } from '../monotone/options.ts'
import type { OrdinalMonotoneOptions } from './options.ts'

/** A term that is constant within bins, or a cluster's intercept. */
export interface Binned {
  bins: number
  codes: Int32Array
}

/** One entry for each row in every list. */
export interface Cases {
  /** For each predictor, in [0, 1]. */
  places: Float64Array[]
  linear: Float64Array[]
  smooth: Binned[]
  cluster?: Binned
}

export interface Design extends Cases {
  /** From 0. */
  grades: Int32Array
}

export interface Settings
  extends RuleChoice, Pick<OrdinalMonotoneOptions, 'a' | 'b' | 'd' | 'adjusterSd' | 'variancePrior'> {
  /** The number of grades less one. */
  levels: number
  directions: ('increasing' | 'decreasing' | 'unknown')[]
  /** Absent for the identity link. */
  logitRange?: [number, number]
}

export interface Problem extends Design, Settings {
  weights: Float64Array
  /** The first row of each grade, and then the number of rows. */
  starts: number[]
}

export function problemOf(design: Design, settings: Settings): Problem {
  const { grades, places, linear, smooth, cluster } = design
  const keys = [grades, ...places, ...linear, ...[...smooth, ...(cluster ? [cluster] : [])].map(({ codes }) => codes)]
  const compare = (a: number, b: number): number => {
    for (const key of keys) if (key[a] !== key[b]) return key[a] - key[b]
    return 0
  }
  const distinct: number[] = []
  const weights: number[] = []
  for (const row of grades.map((_, i) => i).sort(compare)) {
    if (distinct.length > 0 && compare(row, distinct[distinct.length - 1]) === 0) weights[weights.length - 1]++
    else weights[distinct.push(row) - 1] = 1
  }
  const numbers = (values: Float64Array): Float64Array => Float64Array.from(distinct, (row) => values[row])
  const binned = ({ bins, codes }: Binned): Binned => ({ bins, codes: Int32Array.from(distinct, (row) => codes[row]) })
  return {
    ...settings,
    grades: Int32Array.from(distinct, (row) => grades[row]),
    places: places.map(numbers),
    linear: linear.map(numbers),
    smooth: smooth.map(binned),
    cluster: cluster && binned(cluster),
    weights: Float64Array.from(weights),
    starts: Array.from({ length: settings.levels + 2 }, (_, k) => distinct.filter((row) => grades[row] < k).length),
  }
}

/** A mark as a probability under the identity link, and as odds under the logit. */
export function edgeOf({ logitRange }: Pick<Settings, 'logitRange'>, mark: number): number {
  return logitRange ? Math.exp(logitRange[0] + mark * (logitRange[1] - logitRange[0])) : mark
}

/** Offsets are held to this, so that products of odds stay finite. */
const MAX_OFFSET = 150

export function oddsRatioOf(offset: number): number {
  return Math.exp(Math.max(-MAX_OFFSET, Math.min(MAX_OFFSET, offset)))
}

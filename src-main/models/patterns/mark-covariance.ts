/** Covariances of marks: that of the additive model (Huang 2014, 2.2), its two parts, and the spherical. */
import { z } from 'zod'
import type { OptionMeta } from '../../contract/analysis.ts'
import { InputError } from '../../contract/errors.ts'
import type { Covariance } from './kriging.ts'

/** The correlation of each part, at a distance of `u` times its range. */
export const CORRELATIONS = {
  exponential: (u: number): number => Math.exp(-u),
  /** The overlap of two discs whose radius is the range: the circular model. */
  disc: (u: number): number => (u < 2 ? (2 / Math.PI) * (Math.acos(u / 2) - (u / 2) * Math.sqrt(1 - (u * u) / 4)) : 0),
  spherical: (u: number): number => (u < 1 ? 1 - 1.5 * u + 0.5 * u * u * u : 0),
}
export type Shape = keyof typeof CORRELATIONS

/** Beyond this many ranges, the correlation is under a part in a million. */
const REACHES: Record<Shape, number> = { exponential: 14, disc: 2, spherical: 1 }

export interface Part {
  shape: Shape
  variance: number
  range: number
}

export class MarkCovariance implements Covariance {
  readonly parts: Part[]
  readonly nugget: number
  /** The variance of a mark. */
  readonly sill: number
  /** Marks further apart are uncorrelated. */
  readonly reach: number

  constructor(parts: Part[], nugget: number) {
    this.parts = parts
    this.nugget = nugget
    this.sill = parts.reduce((total, { variance }) => total + variance, nugget)
    this.reach = Math.max(0, ...parts.map(({ shape, variance, range }) => (variance > 0 ? REACHES[shape] * range : 0)))
  }

  at(distance: number): number {
    let total = 0
    for (const { shape, variance, range } of this.parts) {
      if (variance === 0) continue
      const u = distance / range
      // Calls by name can be inlined, unlike a look-up in the table.
      if (shape === 'exponential') total += variance * CORRELATIONS.exponential(u)
      else total += variance * (shape === 'disc' ? CORRELATIONS.disc(u) : CORRELATIONS.spherical(u))
    }
    return total
  }

  /** Half the expected squared difference between the marks of two events. */
  semivariance(distance: number): number {
    return this.sill - this.at(distance)
  }
}

const given = (
  title: string,
  description: string,
): Pick<OptionMeta, 'title' | 'description' | 'advanced' | 'shownWhen'> => ({
  title,
  description,
  advanced: true,
  shownWhen: { covariance: ['given'] },
})

/** For a model whose option `covariance` can be `given`. */
export const givenCovarianceOptions = {
  fieldVariance: z.number().min(0).default(0).meta(given('Variance of the field', 'The exponential part, s1.')),
  fieldRange: z
    .number()
    .positive()
    .optional()
    .meta(given('Range of the field', 'Its correlation is 37% at this distance.')),
  discVariance: z.number().min(0).default(0).meta(given('Variance from neighbours', 'The disc part, s2.')),
  discRadius: z
    .number()
    .positive()
    .optional()
    .meta(given('Radius for neighbours', 'Its correlation ends at twice this.')),
  nuggetVariance: z
    .number()
    .min(0)
    .default(0)
    .meta(given('Nugget', 'The variance that each mark shares with no other.')),
}
type GivenCovariance = z.output<z.ZodObject<typeof givenCovarianceOptions>> & { covariance: string }

/** Nothing unless `covariance` is `given`. */
export function givenCovariance(options: GivenCovariance): MarkCovariance | undefined {
  if (options.covariance !== 'given') return undefined
  const partOf = (shape: Shape, variance: number, range: 'fieldRange' | 'discRadius'): Part[] => {
    if (variance === 0) return []
    if (options[range] === undefined) throw new InputError(`The given covariance also needs the option "${range}".`)
    return [{ shape, variance, range: options[range] }]
  }
  const parts = [
    ...partOf('exponential', options.fieldVariance, 'fieldRange'),
    ...partOf('disc', options.discVariance, 'discRadius'),
  ]
  if (parts.length > 0 || options.nuggetVariance > 0) return new MarkCovariance(parts, options.nuggetVariance)
  throw new InputError('A given covariance needs "fieldVariance", "discVariance" or "nuggetVariance" to be above 0.')
}

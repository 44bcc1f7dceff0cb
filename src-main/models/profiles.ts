/** The values of the covariates that an analyst asks predictions for. */
import { z } from 'zod'
import { InputError } from '../contract/errors.ts'
import { formatNumber, listOf, MOST_CHOICES } from '../contract/wording.ts'
import type { Terms } from './terms.ts'

export const profilesOption = z
  .array(z.record(z.string(), z.union([z.number(), z.string()])))
  .min(1)
  .max(8)
  .optional()
  .meta({
    title: 'Profiles to predict for',
    description: 'Each gives values of the covariates. One that is left out takes its median or commonest value.',
    placeholder: 'Typical subjects who differ in the first covariate',
    input: 'profiles',
  })
export type ProfileValues = Record<string, number | string>

export interface Profile {
  name: string
  /** Of every covariate: the resolved option. */
  values: ProfileValues
  /** One for each term, centred and scaled like the matrix. */
  x: Float64Array
}

function completed({ covariates }: Terms, given: ProfileValues): ProfileValues {
  const unknown = Object.keys(given).find((name) => !covariates.some((covariate) => covariate.name === name))
  if (unknown !== undefined) {
    throw new InputError(
      `The option "profiles" names "${unknown}", which is not among the covariates: ${listOf(
        covariates.map(({ name }) => name),
        MOST_CHOICES,
      )}.`,
    )
  }
  const entries = covariates.map(({ name, typical, levels }) => {
    const value = Object.hasOwn(given, name) ? given[name] : typical
    if (levels ? levels.includes(String(value)) : value !== '' && Number.isFinite(Number(value)))
      return [name, levels ? String(value) : Number(value)]
    throw new InputError(
      `In the option "profiles", "${name}" must be ${levels ? `one of ${listOf(levels, MOST_CHOICES)}` : 'a number'}, not "${value}".`,
    )
  })
  return Object.fromEntries(entries)
}

/** Each is named by the covariates in which the profiles differ. */
export function profilesOf(design: Terms, given?: ProfileValues[]): Profile[] {
  const [first] = design.covariates
  const all = (given ?? first.contrasts.slice(0, 6).map((value) => Object.fromEntries([[first.name, value]]))).map(
    (some) => completed(design, some),
  )
  const names = design.covariates.map(({ name }) => name)
  const telling = all.length === 1 ? names : names.filter((name) => all.some((values) => values[name] !== all[0][name]))
  if (new Set(all.map((values) => JSON.stringify(values))).size < all.length) {
    throw new InputError('Two of the rows in the option "profiles" are the same. Change or remove one.')
  }
  return all.map((values) => ({
    name: telling
      .map((name) => `${name} ${typeof values[name] === 'number' ? formatNumber(values[name], 6) : values[name]}`)
      .join(', '),
    values,
    x: Float64Array.from(design.terms, ({ covariate, level, centre, scale }) => {
      const value = level === undefined ? Number(values[covariate]) : Number(values[covariate] === level)
      return (value - centre) / scale
    }),
  }))
}

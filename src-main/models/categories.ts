/** A column as categories, and the options that name one of them or put them in order. */
import { z } from 'zod'
import type { OptionMeta } from '../contract/analysis.ts'
import type { Variable } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import { numberOfLevel } from '../contract/levels.ts'
import type { Role } from '../contract/reading.ts'
import { listOfNames, MOST_CHOICES } from '../contract/wording.ts'

export interface Categories {
  /** The column's name. */
  name: string
  levels: string[]
  /** For each record asked for, its position in `levels`. */
  codes: Int32Array
}

// Categories are often coded as numbers, which the command line passes as such.
type Name = z.ZodCoercedString

export function categoryOption(of: Role, meta: OptionMeta): z.ZodOptional<Name> {
  return z.coerce
    .string()
    .optional()
    .meta({ ...meta, input: 'category', of })
}

export function orderOption(of: Role, meta: OptionMeta): z.ZodOptional<z.ZodArray<Name>> {
  return z
    .array(z.coerce.string())
    .min(2)
    .optional()
    .meta({ ...meta, input: 'order', of })
}

/** The values that these records have: numbers by size, then words by their letters. None may be missing. */
export function categoriesOf(variable: Variable, records: Int32Array): Categories {
  const keys = variable.type === 'number' ? variable.values : variable.codes
  const present = [...new Set(Array.from(records, (record) => keys[record]))].sort((a, b) => a - b)
  const positions = new Map(present.map((key, position) => [key, position]))
  return {
    name: variable.name,
    levels: present.map((key) => (variable.type === 'number' ? String(key) : variable.levels[key])),
    codes: records.map((record) => positions.get(keys[record]) ?? -1),
  }
}

/** "0.50" in a file and 0.5 on the command line are one category. Gives -1 for none. */
function positionIn(levels: string[], wanted: string): number {
  const exact = levels.indexOf(wanted)
  return exact >= 0 || wanted.trim() === ''
    ? exact
    : levels.findIndex((level) => numberOfLevel(level) === numberOfLevel(wanted))
}

/** The position of the category that an option names. */
export function chosenCategory({ name, levels }: Categories, wanted: string, option: string): number {
  const position = positionIn(levels, wanted)
  if (position >= 0) return position
  throw new InputError(
    `The option "${option}" names "${wanted}", which no row used has in "${name}". Choose from ${listOfNames(levels, MOST_CHOICES)}.`,
  )
}

/**
 * The categories in the order that an option gives. Numbers need none; words are never ordered by their letters.
 * The order may name categories that no record has, and the model decides what to make of those.
 */
export function inOrder(categories: Categories, order: string[] | undefined, option: string): Categories {
  const { name, levels, codes } = categories
  if (!order) {
    if (levels.length < 2 || levels.every((level) => Number.isFinite(numberOfLevel(level)))) return categories
    throw new InputError(
      `The values of "${name}" are words, so their order is not known. Put ${listOfNames(levels, MOST_CHOICES)} in order with the option "${option}".`,
    )
  }
  const positions = levels.map((level) => positionIn(order, level))
  const unplaced = levels.filter((_, code) => positions[code] < 0)
  if (unplaced.length > 0) {
    throw new InputError(
      `The option "${option}" leaves out ${listOfNames(unplaced, MOST_CHOICES)}, which "${name}" holds. Add it.`,
    )
  }
  const twice = order.find((level, position) => order.indexOf(level) < position)
  if (twice !== undefined) throw new InputError(`The option "${option}" names "${twice}" twice. Name it once.`)
  return { name, levels: order, codes: codes.map((code) => positions[code]) }
}

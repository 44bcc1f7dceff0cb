/** The columns that a monotone function depends on, and how their values map to the unit interval. */
import type { Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatNumber, listOf } from '../../../contract/wording.ts'
import { countBelow, countUpTo, sorted } from '../../../numerics/statistics.ts'
import { categoriesOf, inOrder } from '../../categories.ts'
import type { Terms } from '../../terms.ts'

/** The prior has a process of points for every set of predictors: 31 for five. */
const MAX_PREDICTORS = 5
/** A predictor with no more values than this is contrasted at its ends, and any other at its quartiles. */
const FEW_VALUES = 5

export type Scaling = 'rank' | 'range' | 'none'

export interface Predictor {
  name: string
  /** For a column of words, from low to high. Its values are then positions in this list. */
  levels?: string[]
  /** One for each record used. */
  values: Float64Array
  ascending: Float64Array
  /** Values and their places in [0, 1], ascending. Others are interpolated, or held at the nearest end. */
  knots: number[]
  places: number[]
}

export function checkPredictorCount(variables: Variable[], remedy: string): void {
  if (variables.length <= MAX_PREDICTORS) return
  throw new InputError(
    `${variables.length} predictors are chosen, and a monotone surface can take at most ${MAX_PREDICTORS}. ${remedy}`,
    'columns',
  )
}

function valuesOf(variable: Variable, records: Int32Array, order?: string[]): Pick<Predictor, 'levels' | 'values'> {
  if (variable.type === 'number') return { values: Float64Array.from(records, (record) => variable.values[record]) }
  const found = categoriesOf(variable, records)
  const own = order?.filter((level) => found.levels.includes(level))
  const { levels, codes } =
    found.levels.length <= 2 && !own?.length ? found : inOrder(found, own?.length ? own : undefined, 'predictorOrder')
  return { levels, values: Float64Array.from(codes) }
}

export function predictorOf(variable: Variable, records: Int32Array, scaling: Scaling, order?: string[]): Predictor {
  const { name } = variable
  const { levels, values } = valuesOf(variable, records, order)
  const ascending = sorted(values)
  const [least, most] = [ascending[0], ascending[values.length - 1]]
  const common = { name, levels, values, ascending }
  if (scaling === 'none') {
    if (least >= 0 && most <= 1) return { ...common, knots: [0, 1], places: [0, 1] }
    throw new InputError(
      `"${name}" runs from ${formatNumber(least)} to ${formatNumber(most)}, but the option "scaling" says that it lies between 0 and 1. Choose another scaling.`,
    )
  }
  if (least === most) {
    throw new InputError(`"${name}" is the same in every row used, so it has no effect to find. Remove it.`, 'columns')
  }
  if (scaling === 'range') return { ...common, knots: [least, most], places: [0, 1] }
  const knots = [...new Set(ascending)]
  const places = knots.map((knot) => (countBelow(ascending, knot) + countUpTo(ascending, knot)) / (2 * values.length))
  return { ...common, knots, places }
}

export function wordOrderNotices(predictors: Predictor[]): Notice[] {
  return predictors.flatMap(({ name, levels }) => {
    const order = levels?.map((level) => `"${level}"`).join(', then ')
    return order ? { level: 'info', text: `From low to high, "${name}" is taken to run ${order}.` } : []
  })
}

function interpolate(from: number[], to: number[], value: number): number {
  const above = countUpTo(from, value)
  if (above === 0 || above === from.length) return to[Math.max(0, above - 1)]
  return to[above - 1] + ((value - from[above - 1]) / (from[above] - from[above - 1])) * (to[above] - to[above - 1])
}

export function placeOf({ knots, places }: Predictor, value: number): number {
  return interpolate(knots, places, value)
}

export function valueAt({ knots, places }: Predictor, place: number): number {
  return interpolate(places, knots, place)
}

/** An observed value with about this share of the rows below it. */
export function quantileOf({ ascending }: Pick<Predictor, 'ascending'>, share: number): number {
  return ascending[Math.round(share * (ascending.length - 1))]
}

/** At most `size` observed values from the least to the greatest: all of them if there are so few. */
export function gridOf(predictor: Predictor, size: number): number[] {
  const distinct = [...new Set(predictor.ascending)]
  if (distinct.length <= size) return distinct
  return [...new Set(Array.from({ length: size }, (_, i) => quantileOf(predictor, i / (size - 1))))]
}

export function wordsFor({ levels }: Predictor, value: number, digits: number = 4): string {
  return levels ? `"${levels[Math.round(value)]}"` : formatNumber(value, digits)
}

export function axisLabelOf({ name, levels }: Predictor): string {
  return levels ? `${name} (${levels.map((level, position) => `${position} = ${level}`).join(', ')})` : name
}

/** As `profilesOf` wants it. */
export function covariateOf(predictor: Predictor): Terms['covariates'][number] {
  const { name, levels, ascending } = predictor
  const [lower, middle, upper] = [0.25, 0.5, 0.75].map((share) => quantileOf(predictor, share))
  if (levels) return { name, levels, typical: levels[middle], contrasts: levels }
  const isSpread = lower < upper && new Set(ascending).size > FEW_VALUES
  const ends = isSpread ? [lower, upper] : [ascending[0], ascending[ascending.length - 1]]
  return { name, typical: middle, contrasts: [...new Set(ends)] }
}

/** A profile's or a new row's value, which must be a number or one of the levels. */
export function numberFor({ levels }: Predictor, value: number | string): number {
  return levels ? levels.indexOf(String(value)) : Number(value)
}

/** One direction for each predictor, from a list of that length or one word for all. */
export function directionsFor<Word extends string>(words: Word[], variables: Variable[]): Word[] {
  if (words.length === 1) return variables.map(() => words[0])
  if (words.length === variables.length) return words
  const names = listOf(variables.map(({ name }) => `"${name}"`))
  throw new InputError(
    `The option "directions" has ${countOf(words.length, 'entry', 'entries')} for ${countOf(variables.length, 'predictor')} (${names}). Give one for each, or one for all.`,
  )
}

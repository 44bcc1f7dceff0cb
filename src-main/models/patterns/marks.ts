/** A pattern with its numeric marks: what every model of marks starts from. */
import type { Dataset } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import { rowNotices } from '../../contract/notice.ts'
import { countOf } from '../../contract/wording.ts'
import { shuffle } from '../../numerics/random.ts'
import type { Rng } from '../../numerics/rng.ts'
import { type NamedValues, type Transform, transformed, transformOptionFor } from '../transform.ts'
import { type Pattern, patternOf } from './pattern.ts'

export const transformOption = transformOptionFor('mark')

/** The events that have every mark. */
export interface MarkedPattern extends Pattern {
  /** Each has a value for each event, after the transform. */
  marks: NamedValues[]
  /** Those and the events that lack a mark, which still show where events are crowded. */
  all: Pattern
}

export interface MarkNeeds {
  /** The fewest marked events that the model can work with. */
  atLeast: number
  transform: Transform
  /** Also take the second mark, if one was chosen. */
  withSecond?: boolean
  /** The model counts the events that lack a mark, so they are not reported as left out. */
  countsUnmarked?: boolean
}

export function markedPatternOf(data: Dataset, needs: MarkNeeds): MarkedPattern {
  const { atLeast, transform, withSecond, countsUnmarked } = needs
  const { mark = [], secondMark = [] } = data.variables
  const columns = [...mark, ...(withSecond ? secondMark : [])].filter((column) => column.type === 'number')
  if (mark.length === 0) {
    throw new InputError(
      'This analysis needs a number for each event, such as its size. Choose the mark column.',
      'columns',
    )
  }
  const names = columns.map(({ name }) => `"${name}"`).join(' or ')
  const lacksMark = (record: number): boolean => columns.some(({ values }) => !Number.isFinite(values[record]))
  const pattern = patternOf(data, { atLeast, unless: { test: lacksMark, because: `with no ${names}` } })
  const marks = columns.map(({ name, values }) =>
    transformed({ name, values: valuesAt(values, pattern.records) }, transform, 'mark', pattern.rows),
  )
  const all = patternOf(data, { atLeast })
  if (!countsUnmarked) return { ...pattern, marks, all }
  const unmarked = [...all.rows.filter((_, i) => lacksMark(all.records[i]))]
  const text = `Only the place was used for ${countOf(unmarked.length, 'event')} with no ${names}.`
  return { ...pattern, marks, all, notices: rowNotices(unmarked, { level: 'warning', text }) }
}

/** Each event's fold, from 0, at random. The folds' sizes differ by at most 1. */
export function drawFolds(rng: Rng, events: number, folds: number = 5): Int32Array {
  const foldOf = Int32Array.from({ length: events }, (_, i) => i % folds)
  shuffle(rng, foldOf)
  return foldOf
}

/** The positions of the events outside one fold, and of those in it. */
export function splitByFold(foldOf: Int32Array, fold: number): { kept: Int32Array; hidden: Int32Array } {
  const events = foldOf.map((_, i) => i)
  return { kept: events.filter((i) => foldOf[i] !== fold), hidden: events.filter((i) => foldOf[i] === fold) }
}

export function valuesAt(values: Float64Array, positions: Int32Array): Float64Array {
  return Float64Array.from(positions, (position) => values[position])
}

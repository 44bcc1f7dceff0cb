/** The response as totals and sizes, and which rows are held out. */
import type { Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { listOfRows } from '../../../contract/wording.ts'
import { categoriesOf } from '../../categories.ts'
import { type CompleteRows, numbersOf } from '../../complete-rows.ts'
import { keyOf } from '../monotone/new-rows.ts'
import type { FamilyName } from './family.ts'

const YES = ['1', 'true', 'yes', 'y', 't']
const NO = ['0', 'false', 'no', 'n', 'f']

export interface Response {
  family: FamilyName
  totals: Float64Array
  sizes: Float64Array
  /** What the mean of a row of size 1 is called. */
  label: string
  notices: Notice[]
}

/** 1 or 0 for each record, or nothing if the column holds other words. */
function answersOf(variable: Variable, records: Int32Array, yes = YES, no = NO): Float64Array | undefined {
  const { levels, codes } = categoriesOf(variable, records)
  const words = levels.map((level) => keyOf(level.toLowerCase()))
  if (!words.every((word) => yes.includes(word) || no.includes(word))) return undefined
  return Float64Array.from(codes, (code) => Number(yes.includes(words[code])))
}

export function heldOutOf(variable: Variable | undefined, records: Int32Array): Float64Array {
  if (!variable) return new Float64Array(records.length)
  const answers = answersOf(variable, records, [...YES, 'test'], [...NO, 'train', 'training'])
  if (answers?.includes(0)) return answers
  const fault = answers
    ? 'holds out every row, which leaves none to fit'
    : 'must hold only 1 and 0, yes and no, or test and train'
  throw new InputError(`"${variable.name}" ${fault}. Correct it, or choose no column for held-out rows.`, 'columns')
}

export function responseOf(
  { response, trials, exposure }: { response: Variable; trials?: Variable; exposure?: Variable },
  { records, rows }: CompleteRows,
  given?: FamilyName,
): Response {
  const { name } = response
  const answers = answersOf(response, records)
  const family = given ?? (trials ? 'binomial' : exposure ? 'poisson' : answers ? 'binomial' : 'gaussian')
  const idle = (family !== 'binomial' && trials) || (family !== 'poisson' && exposure)
  if (idle) {
    throw new InputError(
      `A ${family} response has no use for "${idle.name}": trials go with a binomial response, and exposure with a Poisson one. Remove that column, or change the option "family".`,
      'columns',
    )
  }
  const read = (variable: Variable): Float64Array => {
    const numbers = numbersOf(variable)
    return Float64Array.from(records, (record) => numbers[record])
  }
  const sizeColumn = trials ?? exposure
  const totals = answers ?? read(response)
  const sizes = sizeColumn ? read(sizeColumn) : totals.map(() => 1)
  const demand = (isRight: (i: number) => boolean, need: string): void => {
    const wrong = [...rows.filter((_, i) => !isRight(i))]
    if (wrong.length === 0) return
    throw new InputError(
      `${need}, which fails in ${listOfRows(wrong)}. Correct or leave out those rows, or change the option "family".`,
    )
  }
  if (family !== 'gaussian') {
    demand(
      (i) => Number.isInteger(totals[i]) && totals[i] >= 0,
      `As a count, "${name}" must be a whole number, 0 or more`,
    )
  }
  if (sizeColumn) demand((i) => sizes[i] > 0, `"${sizeColumn.name}" must be above 0`)
  if (trials) demand((i) => Number.isInteger(sizes[i]), `"${trials.name}" must be a whole number`)
  if (family === 'binomial') {
    const limit = trials ? `"${trials.name}"` : '1 when there is no column of trials'
    demand((i) => totals[i] <= sizes[i], `"${name}" must be at most ${limit}`)
  }
  const text = `"${name}" holds only yes and no, or 1 and 0, so its chance is modelled (a binomial response).`
  return {
    ...{ family, totals, sizes },
    label:
      family === 'binomial' ? `chance of ${name}` : exposure ? `${name} per unit of ${exposure.name}` : `mean ${name}`,
    notices: !given && !sizeColumn && answers ? [{ level: 'info', text }] : [],
  }
}

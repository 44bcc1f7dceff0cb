/** The covariates of subjects in follow-up. */
import type { Variable } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import { type Notice, rowNotices } from '../../contract/notice.ts'
import { countOf } from '../../contract/wording.ts'
import { isMissing, namesOfGappy } from '../complete-rows.ts'
import { type Terms, termsOf } from '../terms.ts'
import { keep, type Subjects } from './follow-up.ts'

export interface Design extends Terms {
  /** Those with every covariate. */
  subjects: Subjects
  notices: Notice[]
}

/** Rows with a missing covariate are left out with a notice. */
export function designOf(variables: Variable[], given: Subjects): Design {
  const [subjects, incomplete] = keep(
    given,
    (i) => !variables.some((variable) => isMissing(variable, given.records[i])),
  )
  const gappy = namesOfGappy(variables, given.records)
  if (subjects.rows.length === 0)
    throw new InputError(`Every row lacks a value among ${gappy}. Use fewer covariates.`, 'columns')
  const text = `The effects of the covariates are estimated without ${countOf(incomplete.length, 'row')} with a missing value among ${gappy}.`
  return {
    subjects,
    ...termsOf(variables, subjects.records),
    notices: rowNotices(incomplete, { level: 'warning', text }),
  }
}

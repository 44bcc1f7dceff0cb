import type { Dataset } from '../../src-main/contract/dataset.ts'
import type { ModelBench } from './model-table.ts'
import { tenfold } from './tenfold.ts'

/** New patients would have scores on the same scale, where jittered copies would each have a score of their own. */
function grow(data: Dataset): Dataset {
  const larger = tenfold(data)
  const covariates = larger.variables.covariates?.map((variable) =>
    variable.type === 'category' ? variable : { ...variable, values: variable.values.map(Math.round) },
  )
  return { ...larger, variables: { ...larger.variables, covariates } }
}

export const model: ModelBench = { seconds: 10, scaling: { grow } }

/** Fetches analyses from a project, to compare them. */
import type { Comparison } from '../../contract/comparison.ts'
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import { describeModel } from '../../models/options.ts'
import { MODELS } from '../../models/registry.ts'
import type { ProjectFile } from '../../project/project-file.ts'
import { compare } from './compare.ts'
import type { Candidate } from './subject.ts'

function candidateOf(project: ProjectFile, id: number): Candidate {
  const { name, dataset, recipe, problem, outOfDate } = project.analysis(id)
  if (!recipe) throw new InputError(problem ?? '')
  const model = MODELS.find((known) => known.id === recipe.model)
  return {
    analysis: id,
    name,
    outOfDate,
    recipe,
    result: project.result(id),
    dataset: dataset === undefined ? undefined : { id: dataset, name: project.dataset(dataset).name },
    info: model && describeModel(model),
  }
}

/** Without ids, all that can be read. */
export function compareStored(project: ProjectFile, ids?: number[]): Comparison {
  const passedOver: Notice[] = []
  const candidates = [...new Set(ids ?? project.analyses().map(({ id }) => id))].flatMap((id) => {
    try {
      return [candidateOf(project, id)]
    } catch (error) {
      if (ids || !(error instanceof InputError)) throw error
      passedOver.push({ level: 'warning', text: `Analysis ${id} is left out. ${error.message}` })
      return []
    }
  })
  if (candidates.length < 2) {
    const remedy = ids ? 'Choose another.' : 'This project has fewer that can be read. Run another first.'
    throw new InputError(`A comparison needs two different analyses. ${remedy}`)
  }
  const comparison = compare(candidates)
  return { ...comparison, notices: [...passedOver, ...comparison.notices] }
}

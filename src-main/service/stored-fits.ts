/** What is needed to fit a stored analysis again. */
import { type Recipe, runSchema } from '../contract/analysis.ts'
import type { DatasetEntry } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'
import type { Result } from '../contract/result.ts'
import { parseInput } from '../contract/validation.ts'
import type { ProjectFile } from '../project/project-file.ts'

export interface StoredFit {
  name: string
  dataset?: DatasetEntry
  /** With the options as they were resolved, so that a later change of defaults changes nothing. */
  recipe: Recipe
  /** The options as the analyst gave them. */
  givenOptions: Recipe['options']
  result: Result
}

export function storedFit(project: ProjectFile, id: number): StoredFit {
  const { name, dataset, recipe, problem } = project.analysis(id)
  if (!recipe) throw new InputError(problem ?? '')
  const result = project.result(id)
  const resolved = { ...recipe, options: result.options }
  return {
    name,
    dataset: dataset === undefined ? undefined : project.dataset(dataset),
    recipe: resolved,
    givenOptions: recipe.options,
    result,
  }
}

/** The same chains, from the same seed, at twice the length. */
export function longerRecipe({ recipe, result, name }: StoredFit): Recipe {
  const finished = result.convergence.run
  if (!finished) throw new InputError(`"${name}" was computed directly, so there are no chains to run longer.`)
  const { run } = recipe
  const longer = run.draws === undefined ? { minIterations: 2 * finished.iterations } : { draws: 2 * run.draws }
  return { ...recipe, run: parseInput(runSchema, { ...run, ...longer }, 'setting') }
}

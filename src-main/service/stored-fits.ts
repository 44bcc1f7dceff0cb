/** What is needed to fit a stored analysis again. */
import { type Recipe, runSchema } from '../contract/analysis.ts'
import type { DatasetEntry } from '../contract/api.ts'
import { NEEDS_FULL_PROJECT } from '../contract/calls/keeping.ts'
import { InputError } from '../contract/errors.ts'
import { type Reading, type Role, VARIABLE_ROLES } from '../contract/reading.ts'
import type { Result } from '../contract/result.ts'
import { parseInput } from '../contract/validation.ts'
import { findModel } from '../models/registry.ts'
import type { ProjectFile, Refit } from '../project/project-file.ts'
import type { Analysed } from './engine.ts'
import { readingFor } from './recipes.ts'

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
  const { name, dataset, recipe, problem, resultsOnly } = project.analysis(id)
  if (resultsOnly) throw new InputError(NEEDS_FULL_PROJECT)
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

/** A further fit of a stored analysis. */
export interface Repeat {
  recipe: Recipe
  /** What to store in place of the last fit. */
  toStore(fit: Analysed): Refit
}

function repeatOf({ givenOptions }: StoredFit, recipe: Recipe, datasetReading?: Reading): Repeat {
  return { recipe, toStore: (fit) => ({ ...fit, recipe: { ...fit.recipe, options: givenOptions }, datasetReading }) }
}

export function sameFit(stored: StoredFit): Repeat {
  return repeatOf(stored, stored.recipe)
}

/** The same chains, from the same seed, at twice the length. */
export function longerFit(stored: StoredFit): Repeat {
  const { recipe, result, name } = stored
  const finished = result.convergence.run
  if (!finished) throw new InputError(`"${name}" was computed directly, so there are no chains to run longer.`)
  const { run } = recipe
  const longer = run.draws === undefined ? { minIterations: 2 * finished.iterations } : { draws: 2 * run.draws }
  return repeatOf(stored, { ...recipe, run: parseInput(runSchema, { ...run, ...longer }, 'setting') })
}

/**
 * The same question of the dataset as it is read now. The analysis keeps its groups, marks and covariates, and
 * defaults that depend on the data are worked out afresh.
 */
export function updatedFit(stored: StoredFit): Repeat {
  const { dataset, recipe, givenOptions } = stored
  if (!dataset) return sameFit(stored)
  if (dataset.problem) throw new InputError(dataset.problem)
  const variables = Object.entries(recipe.reading.columns ?? {}).filter(([role]) =>
    VARIABLE_ROLES.includes(role as Role),
  )
  const reading = readingFor(findModel(recipe.model), dataset.reading, Object.fromEntries(variables))
  return repeatOf(stored, { ...recipe, reading, options: givenOptions }, dataset.reading)
}

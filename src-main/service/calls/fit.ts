/** Calls that queue fits, and deal with their jobs. */
import { type Recipe, runSchema } from '../../contract/analysis.ts'
import type { ParsedArguments } from '../../contract/api.ts'
import { NEEDS_FULL_PROJECT } from '../../contract/calls/keeping.ts'
import { InputError } from '../../contract/errors.ts'
import type { FitControl } from '../../jobs/model-pool.ts'
import { questionOfExample } from '../../models/options.ts'
import { findModel } from '../../models/registry.ts'
import { refitting } from '../../project/edits.ts'
import type { Analysed } from '../engine.ts'
import { checkRecipe, inputsOf, readingFor } from '../recipes.ts'
import { longerFit, type Repeat, type StoredFit, storedFit, updatedFit } from '../stored-fits.ts'
import type { CallContext, Handlers } from './context.ts'

type FitCall = 'fit' | 'fitExample' | 'runLonger' | 'runAgain' | 'saveJob' | 'draft' | 'cancelJob'

export function fitHandlers(context: CallContext): Handlers<FitCall> {
  const { engine, workspace, jobs } = context

  async function analyse(main: string | undefined, recipe: Recipe, control: FitControl): Promise<Analysed> {
    const inputs = await inputsOf(main, recipe, (key) => context.source(key))
    // Cancelling ends the workers, and the next fit should not wait for new ones.
    return engine.analyse(inputs, recipe, control).finally(() => engine.standBy())
  }

  function queueFit({ dataset, window, model, name, columns, ...settings }: ParsedArguments<'fit'>): number {
    const entry = dataset === undefined ? undefined : workspace.project.dataset(dataset)
    if (entry?.problem) throw new InputError(entry.problem)
    if (entry?.resultsOnly) throw new InputError(NEEDS_FULL_PROJECT)
    const datasetReading = entry?.reading ?? { window }
    const recipe = { model, reading: readingFor(findModel(model), datasetReading, columns), ...settings }
    checkRecipe(recipe, entry !== undefined)
    return jobs.add({ dataset, model, name }, async (control) => {
      const fit = await analyse(entry?.source, recipe, control)
      return () => workspace.writable().addAnalysis({ dataset, name, datasetReading, ...fit })
    })
  }

  function queueRepeat(analysis: number, manner: string, plan: (stored: StoredFit) => Repeat): number {
    const stored = storedFit(workspace.project, analysis)
    const { dataset, name } = stored
    const { recipe, toStore } = plan(stored)
    return jobs.add({ dataset: dataset?.id, model: recipe.model, name, replaces: analysis }, async (control) => {
      const fit = toStore(await analyse(dataset?.source, recipe, control))
      return () => {
        workspace.edit(`run “${name}” ${manner}`, refitting(analysis, fit))
        return analysis
      }
    })
  }

  return {
    fit: (args) => ({ job: queueFit(args) }),

    async fitExample({ model: id }) {
      const model = findModel(id)
      const { title, options = {} } = model.example
      const { main, attached, attachments } = await engine.exampleInputs(model)
      const reading = await engine.exampleReading(model)
      for (const source of attached) context.hold(source)
      const dataset =
        main &&
        (workspace.project.findDataset(main.key, reading)?.id ?? (await context.addDataset(main, reading, title)))
      const [name, run] = [questionOfExample(model), runSchema.parse({})]
      return { dataset, job: queueFit({ dataset, window: reading.window, model: id, name, options, attachments, run }) }
    },

    runLonger: ({ analysis }) => ({ job: queueRepeat(analysis, 'longer', longerFit) }),
    runAgain: ({ analysis }) => ({ job: queueRepeat(analysis, 'again', updatedFit) }),

    saveJob({ job }) {
      jobs.saveAgain(({ id }) => id === job)
      const failure = jobs.entries().find(({ id }) => id === job)?.failure
      if (failure) throw new InputError(failure.message)
      return null
    },

    draft: ({ job }) => jobs.draftOf(job) ?? null,
    cancelJob: ({ job }) => context.change(() => jobs.cancel(({ id }) => id === job)),
  }
}

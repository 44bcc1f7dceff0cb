/** What a recipe needs before it can be fitted: its files, its reading, and a check of its model and options. */
import type { AttachmentInfo, Attachments, Recipe } from '../contract/analysis.ts'
import { InputError } from '../contract/errors.ts'
import { type Reading, type Role, type RoleColumns, ROLES_OF_KIND, type Source } from '../contract/reading.ts'
import type { Model } from '../models/model.ts'
import { parseOptions } from '../models/options.ts'
import { findModel } from '../models/registry.ts'
import { sourceFromPaths } from './sources.ts'

/** The files of a fit. */
export interface Inputs {
  /** Absent for a model that needs no data. */
  main?: Source
  /** Those that the recipe's attachments name. */
  attached: Source[]
}

/** Finds the files of a recipe, given the way to find one. */
export async function inputsOf(
  main: string | undefined,
  { attachments = {} }: Recipe,
  find: (key: string) => Promise<Source>,
): Promise<Inputs> {
  const attached = await Promise.all(Object.values(attachments).map(({ source }) => find(source)))
  return { main: main === undefined ? undefined : await find(main), attached }
}

/** Reads files from the disk as the attachments of these names. */
export async function attachFiles(
  paths: Record<string, string>,
): Promise<{ attachments: Attachments; attached: Source[] }> {
  const attached = await Promise.all(Object.values(paths).map((path) => sourceFromPaths([path])))
  const entries = Object.keys(paths).map((name, index) => [name, { source: attached[index].key, reading: {} }])
  return { attachments: Object.fromEntries(entries), attached }
}

/** A dataset's reading as a model needs it: of the model's kind, with the analysis's own choice of columns. */
export function readingFor(model: Model, reading: Reading, columns: RoleColumns = {}): Reading {
  const inherited = Object.entries(reading.columns ?? {}).filter(([role]) =>
    ROLES_OF_KIND[model.data].includes(role as Role),
  )
  return { ...reading, as: model.data, columns: { ...Object.fromEntries(inherited), ...columns } }
}

export function declaredAttachment({ id, attachments = [] }: Model, name: string): AttachmentInfo {
  const declared = attachments.find((attachment) => attachment.name === name)
  if (declared) return declared
  const known =
    attachments.length > 0 ? `Choose from: ${attachments.map((other) => other.name).join(', ')}.` : 'It takes none.'
  throw new InputError(`The model "${id}" has no attachment "${name}". ${known}`)
}

/** Refuses an unknown model, a bad option or missing data before any work is done or queued. */
export function checkRecipe(
  recipe: Pick<Recipe, 'model' | 'options' | 'attachments'>,
  hasData: boolean,
  attached: string[] = Object.keys(recipe.attachments ?? {}),
): void {
  const model = findModel(recipe.model)
  parseOptions(model, recipe.options)
  for (const name of attached) declaredAttachment(model, name)
  const lacking = model.attachments?.find(({ name, required }) => required && !attached.includes(name))
  if (lacking) {
    throw new InputError(`This analysis needs a further file, "${lacking.name}". ${lacking.description} Attach it.`)
  }
  if (!hasData && !model.dataOptional) throw new InputError(`The model "${model.id}" needs data. Give it a data file.`)
}

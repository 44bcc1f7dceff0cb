/** What every model must do. A new one is covered by its line in the registry. */
import { describe, expect, test } from 'vitest'
import type { Recipe } from '../../src-main/contract/analysis.ts'
import { ROLES_OF_KIND } from '../../src-main/contract/reading.ts'
import { describeModel, parseOptions } from '../../src-main/models/options.ts'
import { MODELS } from '../../src-main/models/registry.ts'
import { exampleRunner } from '../support/examples.ts'

const { engine, fitExample } = exampleRunner()

test('no two questions read the same', () => {
  const texts = MODELS.flatMap(({ questions }) => questions.map(({ text }) => text))
  expect(texts).toEqual([...new Set(texts)])
})

/** The conventions of docs/architecture.md that an option breaks. */
function brokenConventions(name: string, option: any): string[] {
  const choices: unknown[] = option.enum ?? option.items?.enum ?? []
  const offers = (...words: string[]) => words.some((word) => choices.includes(word))
  const conventions = {
    'names are in camel case': /^[a-zA-Z][a-zA-Z\d]*$/.test(name),
    'the algorithm is `method`': !/(sampler|algorithm)$/i.test(name),
    '`method` is a choice, titled Method': name !== 'method' || (option.title === 'Method' && choices.length > 1),
    'directions are increasing and decreasing': !offers('rising', 'falling', 'up', 'down'),
    'a choice left to the program is `auto`': !offers('automatic', 'best', 'learn'),
    'the parameters of a prior are one option': !(/.(Shape|Rate|Scale)$/.test(name) && /prior/i.test(option.title)),
    '`xPrior` is a pair': !name.endsWith('Prior') || option.prefixItems?.length === 2,
    'the form of a prior is `prior`': name !== 'priors' && (name !== 'prior' || choices.length > 1),
    '`compare` is a switch': name !== 'compare' || option.type === 'boolean',
    '`folds` is a count': name !== 'folds' || option.type === 'integer',
    '`at` is a list': name !== 'at' || option.type === 'array',
  }
  return Object.entries(conventions).flatMap(([convention, holds]) => (holds ? [] : `${name}: ${convention}`))
}

test.each([
  ['sampler', { enum: ['a', 'b'] }],
  ['method', { title: 'Algorithm', enum: ['a', 'b'] }],
  ['direction', { enum: ['rising', 'falling'] }],
  ['tauRate', { title: 'Prior rate of tau' }],
  ['folds', { type: 'string' }],
])('the conventions refuse an option %s of %o', (name, option) => {
  expect(brokenConventions(name, option)).toHaveLength(1)
})

describe.each(MODELS.map((model) => [model.id, model] as const))('%s', (_, model) => {
  test('is declared in full', () => {
    const info = describeModel(model)
    for (const [name, option] of Object.entries(info.options.properties as Record<string, any>)) {
      expect(option.title, name).toBeTruthy()
    }
    parseOptions(model, model.draftOptions ?? {})
    for (const question of model.questions) parseOptions(model, question.options ?? {})
    expect(ROLES_OF_KIND[model.data]).toEqual(expect.arrayContaining(model.roles.map(({ role }) => role)))
    expect(/simulated/i.test(info.example.title)).toBe(info.example.simulated)
    expect(() => parseOptions(model, { nonesuch: 1 })).toThrow('no option "nonesuch"')
  })

  test('names its options as the other models do', () => {
    const options = Object.entries(describeModel(model).options.properties as Record<string, any>)
    expect(options.flatMap(([name, option]) => brokenConventions(name, option))).toEqual([])
  })

  test('a short run of its example gives findings and a figure, and resolves options that prepare the same fit', async () => {
    const { inputs, given, recipe, result } = await fitExample(model, { warmup: 50, draws: 50, chains: 2 })
    expect(result.findings.length).toBeGreaterThan(0)
    expect(result.blocks.some(({ kind, placement = 'main' }) => kind !== 'table' && placement === 'main')).toBe(true)

    // `rerun` and "run longer" start from what a project stores: the resolved reading and options, through JSON.
    const stored = JSON.parse(JSON.stringify({ ...recipe, options: result.options }))
    const prepare = async (from: Recipe) => {
      const { dataset } = await engine.loadInputs(inputs, from, () => {})
      const prepared = model.prepare(dataset, parseOptions(model, from.options), from.run.draws)
      return JSON.parse(JSON.stringify(prepared, (key, value) => (key === 'notices' ? undefined : value)))
    }
    expect(await prepare(stored)).toEqual(await prepare(given))
  })
})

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

describe.each(MODELS.map((model) => [model.id, model] as const))('%s', (_, model) => {
  test('is declared in full', () => {
    const info = describeModel(model)
    for (const [name, option] of Object.entries(info.options.properties as Record<string, any>)) {
      expect(option.title, name).toBeTruthy()
    }
    for (const question of model.questions) parseOptions(model, question.options ?? {})
    expect(ROLES_OF_KIND[model.data]).toEqual(expect.arrayContaining(model.roles.map(({ role }) => role)))
    expect(/simulated/i.test(info.example.title)).toBe(info.example.simulated)
    expect(() => parseOptions(model, { nonesuch: 1 })).toThrow('no option "nonesuch"')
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

/** What every model must do. A new one is covered by its line in the registry. */
import { afterAll, describe, expect, test } from 'vitest'
import { runSchema } from '../../src-main/contract/analysis.ts'
import { ROLES_OF_KIND } from '../../src-main/contract/reading.ts'
import { describeModel, parseOptions } from '../../src-main/models/options.ts'
import { MODELS } from '../../src-main/models/registry.ts'
import { Engine } from '../../src-main/service/engine.ts'
import { installation } from '../support/product.ts'

const engine = new Engine(installation, 2)
afterAll(() => engine.stop())
const quiet = { onProgress() {} }

describe.each(MODELS.map((model) => [model.id, model] as const))('%s', (id, model) => {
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

  test('converges with its defaults on its example, and its resolved options prepare the same fit', async () => {
    const source = await engine.exampleSource(model)
    const { options = {}, reading } = model.example
    const given = { model: id, reading: { ...reading, as: model.data }, options, run: runSchema.parse({}) }
    const { result, recipe } = await engine.analyse(source, given, quiet)
    expect(result.convergence.status, result.convergence.verdict).not.toBe('unconverged')
    expect(result.findings.length).toBeGreaterThan(0)
    expect(result.blocks.some(({ kind, placement = 'main' }) => kind !== 'table' && placement === 'main')).toBe(true)

    // `rerun` and "run longer" start from what a project stores: the resolved reading and options, through JSON.
    const stored = JSON.parse(JSON.stringify({ reading: recipe.reading, options: result.options }))
    const prepare = async (from: typeof stored) => {
      const { dataset } = await engine.load(source, from.reading, quiet.onProgress)
      const prepared = model.prepare({ ...dataset, notices: [] }, parseOptions(model, from.options))
      return JSON.parse(JSON.stringify(prepared, (key, value) => (key === 'notices' ? undefined : value)))
    }
    expect(await prepare(stored)).toEqual(await prepare(given))
  })
})

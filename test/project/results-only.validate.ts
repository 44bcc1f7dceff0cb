import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { runSchema } from '../../src-main/contract/analysis.ts'
import { MODELS } from '../../src-main/models/registry.ts'
import { fitFile } from '../../src-main/service/batch.ts'
import { shareResults } from '../../src-main/service/copies.ts'
import { Engine } from '../../src-main/service/engine.ts'
import { installation, scratchFolder } from '../support/product.ts'
import { inProject, query } from '../support/projects.ts'
import { disclosedIn } from './disclosure.ts'

const engine = new Engine(installation, 1)
afterAll(() => engine.stop())

/** The ends of a range, and a median or quartile of each group, are aggregates that equal some record's value. */
const MOST_ORDER_STATISTICS = 8

test.each(MODELS.map(({ id }) => id))('the results-only copy of the example of %s holds no records', async (model) => {
  const [full, path] = ['full', 'copy'].map((name) => join(scratchFolder(), `${name}.whenabouts`))
  const run = runSchema.parse({ chains: 2, warmup: 20, draws: 20 })
  const request = { model, example: true, attach: {}, options: {}, reading: {}, run, project: full }
  const result = await fitFile(engine, request, { onProgress() {} })
  inProject(full, (project) => shareResults(project, { path, replace: false }, false))

  const copy = inProject(path, (project) => project.result(1))
  const { source, values, draws } = disclosedIn(path, full)
  expect({ source, draws }).toEqual({ source: [], draws: [] })
  for (const table of ['source_parts', 'attachments', 'draws'])
    expect(query(path, `SELECT 1 FROM ${table}`)).toEqual([])
  expect(JSON.stringify(copy)).not.toMatch(/\brows? \d|"row":/i)
  expect(copy.notices.filter(({ rows }) => rows)).toEqual([])

  // A Kaplan-Meier estimate is also the height of a step, and events recorded on a grid share numbers with its outline.
  const { window } = inProject(full, (project) => project.analysis(1).recipe!.reading)
  const shared = JSON.stringify([result.estimates, window])
  const unexplained = values.filter((value) => !shared.includes(value))
  const holders = copy.blocks.filter(({ columns }) =>
    unexplained.some((value) => JSON.stringify(columns).includes(value)),
  )
  expect(unexplained.length, `in ${holders.map(({ id }) => id)}`).toBeLessThanOrEqual(MOST_ORDER_STATISTICS)
  // Short values cannot be searched for, but a block with a line for each record shows by its length.
  const lengths = copy.blocks.map(({ id, columns }) => [id, Object.values(columns)[0]?.length])
  expect(lengths.filter(([, length]) => length === result.data.used)).toEqual([])

  const { findings, estimates, loo } = JSON.parse(JSON.stringify(result))
  expect(copy).toMatchObject({ findings, estimates, ...(loo && { loo }) })
})

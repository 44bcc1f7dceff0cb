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
  const { findings, estimates } = await fitFile(engine, request, { onProgress() {} })
  inProject(full, (project) => shareResults(project, { path, replace: false }, false))

  const copy = inProject(path, (project) => project.result(1))
  const { source, values, draws } = disclosedIn(path, full)
  const holders = copy.blocks.filter(({ columns }) => values.some((value) => JSON.stringify(columns).includes(value)))
  expect({ source, draws }).toEqual({ source: [], draws: [] })
  expect(values.length, `${values.slice(0, 5)} in ${holders.map(({ id }) => id)}`).toBeLessThanOrEqual(
    MOST_ORDER_STATISTICS,
  )
  for (const table of ['source_parts', 'attachments', 'draws'])
    expect(query(path, `SELECT 1 FROM ${table}`)).toEqual([])
  expect(JSON.stringify(copy)).not.toMatch(/\brows? \d|"rows?":\[/i)
  expect([copy.findings[0], copy.estimates]).toEqual([findings[0], JSON.parse(JSON.stringify(estimates))])
  if (values.length)
    console.log(
      model,
      values,
      holders.map(({ id }) => id),
    )
})

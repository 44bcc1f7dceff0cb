import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { withOptionTables } from '../../scripts/option-tables.ts'
import { listModels } from '../../src-main/service/batch.ts'
import { textOf } from '../../src-renderer/help/markdown.ts'
import { pageAt, PAGES } from './pages.ts'

const PARTS = ['Assumptions', 'Options', 'Reading the result', 'Departures from the paper', 'Citation']
const MODELS = listModels()

describe.for(MODELS)('the page of $id', (model) => {
  const page = pageAt(`docs/models/${model.id}.md`)
  const parts = page?.text.split(/^## /m) ?? []
  const textUnder = (heading: string) =>
    parts.find((part) => part.startsWith(`${heading}\n`))?.slice(heading.length) ?? ''

  test('has its title, its question and every part', () => {
    expect(page, 'the page').toBeDefined()
    const [opening] = page!.sections
    expect.soft(opening.heading).toBe(`${model.title} (${model.id})`)
    expect.soft(textOf(opening.tokens) + textUnder('Question')).toContain('?')
    expect.soft(PARTS.filter((part) => textUnder(part).trim() === '')).toEqual([])
  })

  test('cites the years, volumes and pages that the model does', () => {
    const numbers = model.citation.match(/\d+(-\d+)?/g) ?? []
    expect(numbers.filter((number) => !textUnder('Citation').includes(number))).toEqual([])
  })

  test('has the tables that `npm run docs` would write', () => {
    expect(page!.text).toBe(withOptionTables(page!.text, model))
  })
})

test('no page is left of a model that has gone', () => {
  const names = PAGES.flatMap(({ path }) => /^docs\/models\/(.*)\.md$/.exec(path)?.[1] ?? [])
  expect(names.filter((name) => !MODELS.some(({ id }) => id === name))).toEqual(['survival'])
})

describe('the tables of options', () => {
  const options = z.strictObject({
    size: z.int().min(1).max(2000).default(5).meta({ title: 'Size', description: 'Either a|b or *c*.' }),
    way: z
      .enum(['up', 'down'])
      .optional()
      .meta({
        title: 'Way',
        labels: { up: 'Rising' },
        placeholder: 'Both',
        advanced: true,
        shownWhen: { size: [5, null] },
      }),
    at: z.array(z.number().positive()).max(3).default([]).meta({ title: 'At' }),
  })
  const model = { ...MODELS[0], options: z.toJSONSchema(options, { io: 'input' }) }
  const page = withOptionTables('# Toy\n\n## Options\n\nA note.\n', model)

  test('say what each takes, when it applies and its default', () => {
    expect(page.split('\n').filter((line) => line.startsWith('| `'))).toEqual([
      '| `size` | **Size**. Either a\\|b or \\*c\\*. | A whole number from 1 to 2,000 | 5 |',
      '| `at` | **At** | A list of up to 3, each a number above 0 | Not set |',
      '| `way` | **Way**. Applies when `size` is `5` or not set. | `up` “Rising” or `down` | Both |',
    ])
  })

  test('replace stale ones, and leave the rest of the page alone', () => {
    expect(withOptionTables(withOptionTables(page, MODELS[0]), model)).toBe(page)
    expect(page).toMatch(/^# Toy\n\n## Options\n\n<!--[^]*-->\n\nA note\.\n$/)
  })
})

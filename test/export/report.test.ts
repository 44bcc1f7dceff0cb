import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { runSchema } from '../../src-main/contract/analysis.ts'
import { fitCommand } from '../../src-main/export/report/command.ts'
import { reportOf } from '../../src-main/export/report/report.ts'
import { blockOf, resultOf } from '../renderer/samples.ts'
import { scratchFolder, startService } from '../support/product.ts'
import { AWKWARD, csvText, inShell, numbersOf, reportDocument, textOf, writeIn } from './support.ts'

const FILE = `-${AWKWARD.shell.replace(/[\\*]/g, '')} 東京.csv`
const GROUPS = [AWKWARD.formula, AWKWARD.markup, AWKWARD.scripts]
const columns = { time: [AWKWARD.shell], event: ['a,b'], group: [AWKWARD.sql] }
const DATA = csvText([
  [AWKWARD.shell, 'a,b', AWKWARD.sql, '--site'],
  ...Array.from({ length: 60 }, (_, i) => [
    1 + ((i * 37) % 53),
    i % 4 ? 'dead, "sadly"' : 'alive',
    GROUPS[i % 3],
    i % 7 ? '$HOME' : 'other',
  ]),
])

describe.skipIf(process.platform === 'win32')('the report of a file full of awkward text', () => {
  test('keeps it as text, and its commands give the same numbers through a shell', async () => {
    const folder = scratchFolder()
    const { call, finish } = startService()
    const { source }: any = await call('receivePaths', { paths: [writeIn(folder, FILE, DATA)] })
    const reading = {
      as: 'survival' as const,
      columns,
      event: ['dead, "sadly"'],
      where: [{ column: '--site', values: ['$HOME'] }],
    }
    const { dataset } = await call('addDataset', { source, reading, name: AWKWARD.markup })
    const run = { seed: 7, chains: 2, warmup: 20, draws: 20 }
    const analysis = await finish(
      await call('fit', { dataset, model: 'step-hazard', name: AWKWARD.sql, options: { at: [3, 9] }, run }),
    )
    await call('labelAnalysis', { analysis, note: AWKWARD.markup })
    await call('saveProjectAs', { path: join(folder, "-it's $mine.whenabouts") })
    await call('changeReading', { dataset, reading: { ...reading, where: [] } })
    const stored = await call('result', { analysis })

    const file = await call('exportResult', { analysis, format: 'html' })
    const report = reportDocument(textOf(file))
    const textAt = (selector: string) => report.querySelector(selector).textContent
    expect([file.name, textAt('h1'), textAt('.note')]).toEqual(['x-DROP-TABLE-analyses', AWKWARD.sql, AWKWARD.markup])
    expect(report.querySelectorAll('b, script, link, img, [src]')).toHaveLength(0)
    const words = textAt('main')
    const expected = [
      ...stored.findings,
      ...GROUPS,
      stored.convergence.verdict!,
      'Out of date',
      'Arjas',
      'Vehtari',
      '51 of the 60 rows',
    ]
    for (const text of [...expected, ...stored.notices.map((notice) => notice.text)]) expect(words).toContain(text)
    for (const figure of report.querySelectorAll('figure')) expect(figure.textContent).toContain('Not converged')
    const ids = [...report.querySelectorAll('[id]')].map(({ id }) => id)
    expect(ids).toEqual([...new Set(ids)])

    expect(numbersOf(inShell(textAt('pre.fit'), folder))).toEqual(numbersOf(stored))
    expect(inShell(textAt('pre.rerun'), folder).reproduced).toEqual([true])
  })
})

describe('the fit command', () => {
  const recipe = { model: 'm', reading: {}, options: {}, run: runSchema.parse({}) }

  test('writes switches, rectangles, and text that would be taken for JSON', () => {
    const reading = { ignoreOffset: true, window: { kind: 'rectangle', bounds: [-1, 0, 2, 3] } }
    const command = fitCommand({ ...recipe, reading, options: { level: '1' } } as any, ['a.dbf', 'a.shp'], true)
    expect(command!.replace(/ \\\n */g, ' ')).toBe(
      `whenabouts fit m a.shp --ignore-offset --window -1,0,2,3 --set 'level="1"' --seed 1`,
    )
  })

  test.each([
    ['a drawn window', { reading: { window: { kind: 'polygon', name: 'Drawn', coordinates: 'data', polygons: [] } } }],
    ['an attachment', { attachments: { regions: { source: 'key', reading: {} } } }],
    ['a long selection of rows', { reading: { rows: Array.from({ length: 2000 }, (_, i) => 2 * i + 1).join() } }],
    ['a run made longer', { run: { ...recipe.run, minIterations: 10 } }],
    ['axes that are kept as they are', { reading: { swapAxes: false } }],
    ['a column with an equals sign to filter by', { reading: { where: [{ column: 'a=b', values: ['c'] }] } }],
    ['a line break', { reading: { sheet: 'a\nb' } }],
  ])('gives way to rerun for %s', (_, change) => {
    expect(fitCommand({ ...recipe, ...change } as any, ['a.csv'], true)).toBeUndefined()
  })
})

test('a project’s report goes on past an unreadable result, a broken figure and a long table', () => {
  const entry = { outOfDate: false, revision: 1 }
  const blocks = [blockOf('curve', { x: [1] }), blockOf('table', { row: Array.from({ length: 500 }, (_, i) => i) })]
  const analyses = [
    { analysis: { ...entry, id: 1, name: 'First', problem: 'It is damaged.' }, files: [] },
    { analysis: { ...entry, id: 2, name: 'Second', resultsOnly: true }, files: [], result: resultOf(blocks) },
  ]
  const file = reportOf({ title: 'Study', analyses })
  expect(file.warnings).toEqual(['It is damaged.'])
  for (const text of ['It is damaged.', 'could not be drawn', 'The first 20 of 500 rows', 'holds results only'])
    expect(textOf(file)).toContain(text)
})

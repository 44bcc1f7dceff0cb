import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { runSchema } from '../../src-main/contract/analysis.ts'
import type { WindowChoice } from '../../src-main/contract/reading.ts'
import type { Block, Result } from '../../src-main/contract/result.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { resultWithoutRows } from '../../src-main/project/results-only/result.ts'
import { scratchFolder, startService, whenabouts, whenaboutsJson } from '../support/product.ts'
import { contentsOf, inProject, projectFixture } from '../support/projects.ts'
import { disclosedIn } from './disclosure.ts'

/** Simulated, with digits and names that nothing else has. One row cannot be read, so a notice quotes it. */
function victims() {
  const rng = seededRng(1, 'victims')
  const rows = Array.from({ length: 40 }, (_, i) => {
    const at = (hour: number) => `2024-03-${10 + (i % 15)}T${hour + (i % 5)}:${11 + i}:${10 + Math.floor(49 * rng())}`
    const place = [5000 + 900 * rng(), 7000 + 900 * rng()].map((value) => value.toFixed(5))
    return [`Surname${i}x`, i === 7 ? 'ask Quillfeather' : at(10), at(15), ...place].join(',')
  })
  return ['name,start,end,x,y', ...rows].join('\n')
}

test('a copy of results only holds no row, row-level value or draw, and says why it cannot do more', async () => {
  const { call, finish, receive } = startService()
  const folder = scratchFolder()
  const where = [{ column: 'name', values: Array.from({ length: 38 }, (_, i) => `Surname${i}x`) }]
  const reading = { as: 'intervals' as const, crs: 'planar', where, window: { kind: 'hull' as const } }
  const { dataset } = await call('addDataset', { source: await receive('a.csv', victims()), reading, name: 'Victims' })
  const run = { chains: 2, warmup: 20, draws: 20 }
  for (const [model, options] of [
    ['aoristic-curve', {}],
    ['voronoi-intensity', { resolution: 20 }],
  ] as const) {
    await finish(await call('fit', { dataset, model, name: model, options, run }))
  }
  await call('labelAnalysis', { analysis: 1, note: 'Quillfeather was the witness' })
  const { path: full } = await call('saveProjectAs', { path: join(folder, 'full') })
  const [before, curve, map] = [
    readFileSync(full!),
    await call('result', { analysis: 1 }),
    await call('result', { analysis: 2 }),
  ]

  const { path, removed } = await call('shareResults', { path: join(folder, 'copy') })
  expect(removed.join(' ')).toMatch(/notices about rows.*study windows? drawn round the points.*1 note of your own/)
  expect((await call('previewShare')).removed).toEqual(removed)
  await expect(call('shareResults', { path })).rejects.toThrow('already exists')
  await expect(call('shareResults', { path: full!, replace: true })).rejects.toThrow('never written over')
  expect([readFileSync(full!).equals(before), readdirSync(folder)]).toEqual([
    true,
    ['copy.whenabouts', 'full.whenabouts'],
  ])

  // The same search finds plenty in the project itself.
  for (const found of Object.values(disclosedIn(full!, full!))) expect(found.length).toBeGreaterThan(20)
  expect(disclosedIn(path, full!)).toEqual({ source: [], values: [], draws: [] })
  for (const word of ['Surname', 'Quillfeather']) {
    expect([before.includes(word), readFileSync(path).includes(word)]).toEqual([true, false])
  }

  const view = await call('openProject', { path })
  expect(view).toMatchObject({
    datasets: [{ resultsOnly: true }],
    analyses: [{ resultsOnly: true, outOfDate: false }, {}],
  })
  const shared = await call('result', { analysis: 1 })
  expect(shared).toMatchObject({ findings: curve.findings, estimates: curve.estimates, convergence: curve.convergence })
  expect(shared.blocks[0]).toEqual(curve.blocks[0])
  expect(shared.notices[0]).toMatchObject({ level: 'warning', text: expect.stringMatching(/results only.*warning/) })

  const { blocks, geography } = await call('result', { analysis: 2 })
  const [surface, original] = [blocks[0], map.blocks[0]]
  expect([geography!.window, surface.probe, blocks.some(({ kind }) => kind === 'segments')]).toEqual([
    undefined,
    undefined,
    false,
  ])
  expect({ ...surface.columns, x: 0, y: 0 }).toEqual({ ...original.columns, x: 0, y: 0 })
  const shifts = surface.columns.x.map((x, i) => Math.abs(Number(x) - Number(original.columns.x[i])))
  expect(Math.max(...shifts)).toBeLessThanOrEqual(original.grid!.dx / 2)

  const report = await call('exportProject')
  expect(Buffer.from(report.bytes).toString()).toContain('This copy holds results only')

  const [{ source }] = view.datasets
  for (const refused of [
    () => call('read', { source, reading: {} }),
    () => call('changeReading', { dataset, reading: {} }),
    () => call('fit', { dataset, model: 'aoristic-weights', name: 'x', options: {} }),
    () => call('runLonger', { analysis: 1 }),
    () => call('exportResult', { analysis: 1, format: 'draws' }),
    () => call('runAgain', { analysis: 1 }),
    () => call('trace', { analysis: 1, quantity: curve.convergence.monitors![0].name }),
    () => call('probe', { analysis: 2, x: 5500, y: 7500 }),
  ]) {
    await expect(refused()).rejects.toThrow('holds results only')
  }
})

test('a copy ranks its survival fits as the project does, without the scores of single rows', async () => {
  const { call, finish, receive } = startService()
  const rows = Array.from({ length: 30 }, (_, i) => `${1.1 + 0.731 * i},${i % 4 ? 1 : 0}`)
  const source = await receive('a.csv', ['time,event', ...rows].join('\n'))
  const { dataset } = await call('addDataset', { source, reading: { as: 'survival' }, name: 'Trial' })
  for (const shape of ['free', 'increasing']) {
    const run = { chains: 2, warmup: 50, draws: 100 }
    await finish(await call('fit', { dataset, model: 'step-hazard', name: shape, options: { shape }, run }))
  }
  const scores = async () => (await call('compare', { analyses: [1, 2] })).rankings[0]
  const full = await scores()
  await call('openProject', { path: (await call('shareResults', { path: join(scratchFolder(), 'copy') })).path })
  expect(full[1].differenceSe).toBeGreaterThan(0)
  expect(await scores()).toEqual([full[0], { ...full[1], differenceSe: undefined }])
})

test('whatever names a row, quotes a cell or is not known to be safe is left out', () => {
  const full = inProject(projectFixture(), (project) => project.result(2))
  const block = (id: string, more: Partial<Block>): Block => ({ id, title: id, kind: 'table', columns: {}, ...more })
  const planted = {
    ...full,
    pointwise: [1.5],
    options: { level: 0.9, row: 12 },
    findings: ['In "North", 40 rows agree.', 'Row 12 is an outlier.', 'Look at rows 3 and 4.'],
    notices: [
      { level: 'info', text: '"ward" is "North" for most; see "level".' },
      { level: 'info', text: 'Took "Smith, J" as missing.' },
      { level: 'info', text: 'Kept those from 2024-03-02.', setting: 'from' },
      { level: 'warning', text: 'Left out one.', rows: [4] },
    ],
    estimates: { total: { mean: 1 }, 'time[row 3]': { mean: 2 }, late: { mean: 3, label: 'Time of row 9' } },
    convergence: {
      status: 'unconverged',
      verdict: 'Worst is the time of row 9.',
      monitors: [
        { name: 'total', label: 'Total' },
        { name: 'late', label: 'Time of row 9' },
      ],
    },
    blocks: [
      block('kept', { over: ['flagged', 'layer'] }),
      block('layer', { placement: 'layer', columns: { rows: [1, 5], mean: [77.5, 3] } }),
      block('flagged', { rowLevel: true, over: ['layer', 'stranded'] }),
      block('stranded', { placement: 'layer' }),
      block('rows', { columns: { row: [1] } }),
      block('titled', { title: 'Near row 7' }),
    ],
  } as Result
  const recipe = { model: full.model, reading: {}, options: {}, run: runSchema.parse({}) }
  const { result, removed } = resultWithoutRows(planted, recipe, ['ward'])
  expect(JSON.stringify(result)).not.toMatch(/rows? \d|"row"|Smith|pointwise|2024-03-02|Left out one/i)
  expect(result).toMatchObject({
    findings: [planted.findings[0]],
    notices: [{ level: 'warning' }, planted.notices[0]],
    estimates: { total: { mean: 1 } },
    convergence: { status: 'unconverged', monitors: [{ name: 'total' }] },
    blocks: [
      { id: 'kept', over: ['layer'] },
      { id: 'layer', columns: { rows: [5], mean: [3] } },
    ],
  })
  expect(removed).toMatchObject({ blocks: ['flagged', 'rows', 'Near row 7'], statements: 6 })

  const geography = { plane: { unit: 'units' as const }, window: [] }
  const keepsWindow = (window?: WindowChoice) =>
    'window' in resultWithoutRows({ ...full, geography }, { ...recipe, reading: { window } }, []).result.geography!
  expect([undefined, { kind: 'hull' as const }, { kind: 'rectangle' as const }].map(keepsWindow)).toEqual([
    false,
    false,
    false,
  ])
  expect(keepsWindow({ kind: 'rectangle', bounds: [0, 0, 1, 1] })).toBe(true)
})

test('the command line shares results, with notes if asked, and a result that is out of date stays so', async () => {
  const full = projectFixture(
    "UPDATE analyses SET reading_hash = 'other' WHERE id = 2; UPDATE analyses SET result = '{' WHERE id = 1",
  )
  const path = join(dirname(full), 'shared.whenabouts')
  const { stdout } = await whenabouts(['share', full, path, '--results-only'])
  expect(stdout).toMatch(/Left out.*2 notes of your own.*1 analysis that cannot be read.*Still in the copy.*column/s)
  expect(await whenabouts(['share', full, path])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--replace'),
  })
  await whenaboutsJson(['share', full, path, '--results-only', '--with-notes', '--replace'])
  expect(inProject(path, (project) => project.analyses())).toMatchObject([
    { id: 2, outOfDate: true, note: expect.any(String) },
  ])
  expect(await whenabouts(['rerun', path])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('holds results only'),
  })

  expect((await whenabouts(['share', full, path, '--replace'])).stdout).toContain('holds every row')
  expect(contentsOf(path)).toEqual(contentsOf(full))
})

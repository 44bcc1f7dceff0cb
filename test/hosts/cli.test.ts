import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { expect, onTestFinished, test } from 'vitest'
import {
  INCIDENTS,
  LAUNCHER,
  scratchFolder,
  startService,
  whenabouts,
  whenaboutsJson,
  withoutTiming,
} from '../support/product.ts'
import { fixturePath, lacksShared, sharedPath } from '../support/shared-data.ts'

function fileOf(text: string, name = 'incidents.csv'): string {
  const path = join(scratchFolder(), name)
  writeFileSync(path, text)
  return path
}

test('models lists each model with its roles, options and example', async () => {
  const models = await whenaboutsJson(['models'])
  expect(models[0]).toMatchObject({
    id: 'aoristic-curve',
    question: 'What time of day do these happen?',
    roles: expect.arrayContaining([expect.objectContaining({ role: 'start' })]),
    options: { type: 'object', properties: { cycle: { enum: ['day', 'week', 'none'] } } },
    example: { simulated: true },
  })
  expect((await whenabouts(['models', 'aoristic-curve'])).stdout).toMatch(/exactUpTo +Treat as exact up to/)
})

test('inspect prints the roles and one record for each usable row', async () => {
  const inspected = await whenaboutsJson(['inspect', fileOf(INCIDENTS), '--as', 'intervals', '--where', 'ward=South'])
  expect(inspected).toMatchObject({ rows: 40, used: 10, roles: { start: 'start', end: 'end' } })
  expect(inspected.records[1]).toMatchObject({
    row: 5,
    cells: { ward: 'South' },
    start: '2024-03-05T14:00:00',
    hours: 6.5,
  })
})

test('inspect streams more records than fit in one batch', async () => {
  const rows = Array.from({ length: 4500 }, (_, index) => `${index + 0.5},${index + 2}`)
  const { records } = await whenaboutsJson(['inspect', fileOf(`start,end\n${rows.join('\n')}`), '--as', 'intervals'])
  expect(records.map(({ row }: { row: number }) => row)).toEqual(rows.map((_, index) => index + 1))
})

test('a fit has the same numbers in the service, with any workers, in any zone, when shown and when run again', async () => {
  const file = fileOf(INCIDENTS)
  const project = `${file}.whenabouts`
  const first = await whenaboutsJson(['fit', 'aoristic-curve', file, '--workers', '1', '--project', project], {
    TZ: 'Asia/Kathmandu',
  })
  const second = await whenaboutsJson(['fit', 'aoristic-curve', file, '--workers', '3', '--project', project], {
    LC_ALL: 'de_DE.UTF-8',
  })
  expect(withoutTiming(second)).toEqual(withoutTiming(first))

  const shown = await whenaboutsJson(['show', project])
  expect([shown.datasets.length, shown.results]).toEqual([1, [first, second]])
  expect((await whenaboutsJson(['rerun', project, '--analysis', '2'])).reproduced).toEqual([true])
  expect((await whenabouts(['show', project])).stdout).toContain(first.findings[0])

  const { call, finish, receive } = startService()
  const { dataset } = await call('addDataset', {
    source: await receive('incidents.csv', INCIDENTS),
    reading: {},
    name: 'x',
  })
  const analysis = await finish(await call('fit', { dataset, model: 'aoristic-curve', name: 'x', options: {} }))
  expect(withoutTiming(await call('result', { analysis }))).toEqual(withoutTiming(first))
})

test('a list option takes bare values', async () => {
  for (const [text, at] of [
    ['180,365', [180, 365]],
    ['90', [90]],
    ['[90]', [90]],
  ]) {
    expect(
      (await whenaboutsJson(['fit', 'survival-summaries', '--example', '--set', `at=${text}`])).options.at,
    ).toEqual(at)
  }
})

test('rerun notices numbers that differ from the stored ones', async () => {
  const file = fileOf(INCIDENTS)
  const project = `${file}.whenabouts`
  await whenaboutsJson(['fit', 'aoristic-weights', file, '--project', project])
  new Database(project).exec("UPDATE analyses SET result = json_set(result, '$.blocks[0].id', 'other')").close()
  expect((await whenaboutsJson(['rerun', project, '--save'])).reproduced).toEqual([false])
  expect((await whenaboutsJson(['rerun', project])).reproduced).toEqual([true])
})

test('several commands can start one project at the same time', async () => {
  const file = fileOf(INCIDENTS)
  const project = `${file}.whenabouts`
  await Promise.all(
    ['North', 'South', 'North'].map((ward) =>
      whenaboutsJson(['fit', 'aoristic-weights', file, '--where', `ward=${ward}`, '--project', project]),
    ),
  )
  const { datasets, results } = await whenaboutsJson(['show', project])
  expect([datasets.length, results.length]).toEqual([2, 3])
})

test.each([
  [['fit', 'aoristic-curve', 'FILE', '--col', 'start=begun'], /"begun".*--col/s],
  [['fit', 'aoristic-curve', 'FILE', '--col', 'begin=start'], /no role "begin"/],
  [['fit', 'aoristic-curve', 'FILE', '--where', 'ward=East'], /East.*North/s],
  [['fit', 'aoristic-curve', 'FILE', '--set', 'cycle=month'], /"cycle" must be one of day, week, none/],
  [['fit', 'aoristic-curve', 'FILE', '--set', 'cycle'], /OPTION=VALUE/],
  [['fit', 'aoristic-curve', 'FILE', '--draws', 'many'], /"draws" must be a number/],
  [['fit', 'aoristic-curve', 'FILE', '--window', '0,0,1'], /xmin,ymin,xmax,ymax/],
  [['fit', 'aoristic-curve', 'FILE', '--nonesuch'], /unknown option/],
  [['fit', 'aoristic-curve', 'absent.csv'], /"absent.csv".*no such file/],
  [['fit', 'aoristic-curve'], /--example/],
  [['fit', 'aoristic-curve', fixturePath('inputs/t06-day-month-ambiguous.csv')], /--date-order/],
  [['fit', 'aoristic-curve', fixturePath('inputs/t01-utc-export.csv')], /--zone NAME or --ignore-offset/],
  [['fit', 'nonesuch', 'FILE'], /no model "nonesuch".*aoristic-curve/],
])('%j exits 2 with the cause, and makes no project', async (args, message) => {
  const file = fileOf(INCIDENTS)
  const project = `${file}.whenabouts`
  const { code, stdout, stderr } = await whenabouts([
    ...args.map((arg) => (arg === 'FILE' ? file : arg)),
    '--project',
    project,
  ])
  expect([code, stdout, existsSync(project)]).toEqual([2, '', false])
  expect(stderr).toMatch(message)
  expect(stderr).not.toMatch(/\n\s+at /)
})

test('a file that is no project is neither shown nor written to', async () => {
  const file = fileOf(INCIDENTS)
  for (const args of [
    ['show', file],
    ['rerun', file],
    ['fit', 'aoristic-weights', '--example', '--project', file],
  ]) {
    expect(await whenabouts(args)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('not a Whenabouts project'),
    })
  }
  expect(readFileSync(file, 'utf8')).toBe(INCIDENTS)
})

test('control characters in a file do not reach the terminal', async () => {
  const { stderr } = await whenabouts(['inspect', fileOf(INCIDENTS.replace('ward', 'wa\x1b[2Jrd')), '--where', 'x=1'])
  expect(stderr).toContain('[2Jrd')
  expect(stderr).not.toContain('\x1b')
})

test.runIf(process.platform === 'linux')('with no display the application says so and serves a browser', async () => {
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '', WHENABOUTS_HOME: scratchFolder() }
  const child = spawn(process.execPath, [LAUNCHER], { env })
  onTestFinished(() => void child.kill())
  const [[url], [message]] = await Promise.all([once(child.stdout, 'data'), once(child.stderr, 'data')])
  expect(String(message)).toContain('there is no display')
  expect(await (await fetch(String(url).trim())).text()).toContain('<title>Whenabouts')
  child.kill()
  expect(await once(child, 'exit')).toEqual([0, null])
})

test.skipIf(lacksShared('patterns/dc-burglaries-2016h1.csv')).each([
  ['patterns/dc-burglaries-2016h1.csv', [], 1025, 1025],
  ['patterns/manhattan-burglaries-2019.csv', [], 1233, 1233],
  ['published/dc-crime-30-days-2025.csv', ['--where', 'OFFENSE=BURGLARY', '--zone', 'America/New_York'], 1994, 46],
])('the daily curve converges on %s', async (file, flags, rows, used) => {
  const result = await whenaboutsJson(['fit', 'aoristic-curve', sharedPath(file), ...flags])
  expect(result).toMatchObject({ data: { rows, used }, convergence: { status: 'converged' } })
})

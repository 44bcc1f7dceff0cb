/** Disks that are full, files that are read-only, gone or in use: each gets a message, and nothing is lost. */
import { spawnSync } from 'node:child_process'
import { chmodSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs'
import { dirname, join } from 'node:path'
import Database from 'better-sqlite3'
import { expect, test } from 'vitest'
import type { ProjectView } from '../../src-main/contract/api.ts'
import type { ProjectFile } from '../../src-main/project/project-file.ts'
import { INCIDENTS, LAUNCHER, scratchFolder, startService, whenabouts } from '../support/product.ts'
import { contentsOf, fileIn, inProject, projectFixture, query } from '../support/projects.ts'

const FIT = { dataset: 1, model: 'aoristic-weights', name: 'Late', options: {} }
const PATIENCE = { timeout: 30_000 }
const hasUnixFiles = process.platform !== 'win32'

async function opened(path = projectFixture(), home = scratchFolder()) {
  const started = startService(home)
  await started.call('openProject', { path })
  const announced = () => started.events.findLast((event) => event.type === 'project')!.project as ProjectView
  const { database } = ((started.service as any).workspace.project as ProjectFile).store
  return { ...started, path, home, announced, database }
}

test('on a full disk a finished fit is held, and saved once there is room', async () => {
  const { call, finish, service, path, database, receive } = await opened()
  const before = contentsOf(path)
  database.pragma(`max_page_count = ${database.pragma('page_count', { simple: true })}`)
  const source = await receive('more.csv', INCIDENTS + INCIDENTS.slice(INCIDENTS.indexOf('\n')).repeat(9))
  await expect(call('addDataset', { source, reading: {}, name: 'More' })).rejects.toThrow('the disk is full')

  const job = await call('fit', FIT)
  await expect(finish(job)).rejects.toThrow('the disk is full')
  expect((await call('project')).jobs).toMatchObject([{ state: 'failed', isUnsaved: true }])
  await expect(call('saveJob', job)).rejects.toThrow('the disk is full')
  await expect(call('newProject')).rejects.toThrow('not saved yet')
  expect([service.unfinishedJobs(), contentsOf(path)]).toEqual([1, before])

  database.pragma('max_page_count = 100000')
  await call('saveJob', job)
  expect((await call('result', { analysis: await finish(job) })).estimates.total.mean).toBeCloseTo(40)
  expect(query(path, 'PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }])
})

test('an undo that the disk refuses can be tried again', async () => {
  const { call, path, database } = await opened()
  const before = contentsOf(path)
  await call('removeDataset', { dataset: 1 })
  database.pragma(`max_page_count = ${database.pragma('page_count', { simple: true })}`)
  await expect(call('undo')).rejects.toThrow('the disk is full')
  database.pragma('max_page_count = 100000')
  await call('undo')
  expect(contentsOf(path)).toEqual(before)
})

test('a read-only project says so, and a fit made in it is saved with the project under another name', async () => {
  const path = projectFixture()
  chmodSync(path, 0o444)
  const before = readFileSync(path)
  const { call, finish } = await opened(path)
  expect((await call('project')).condition).toBe('read-only')
  await expect(call('removeAnalysis', { analysis: 1 })).rejects.toThrow('read-only')
  await expect(finish(await call('fit', FIT))).rejects.toThrow('read-only')
  await expect(call('saveProjectAs', { path, replace: true })).rejects.toThrow('read-only')

  const saved = await call('saveProjectAs', { path: join(scratchFolder(), 'mine') })
  expect(saved).toMatchObject({ condition: undefined, jobs: [], analyses: [{}, {}, { name: 'Late' }] })
  expect(await whenabouts(['fit', 'aoristic-weights', '--example', '--project', path])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('read-only'),
  })
  expect(readFileSync(path).equals(before)).toBe(true)
})

test.runIf(hasUnixFiles).each([
  ['deleted', (path: string) => rmSync(path)],
  ['replaced', (path: string) => renameSync(projectFixture('DELETE FROM analyses'), path)],
])('a project whose file is %s says so, and can still be saved whole', async (_, happen) => {
  const { call, path, announced } = await opened()
  const before = contentsOf(path)
  happen(path)
  await expect.poll(() => announced().condition, PATIENCE).toBe('moved')
  await expect(call('labelDataset', { dataset: 1, name: 'x' })).rejects.toThrow('moved, replaced or deleted')
  expect((await call('saveProjectAs', { path, replace: true })).condition).toBeUndefined()
  expect(contentsOf(path)).toEqual(before)
})

test('two instances are told of each other, see each other’s changes, and lose none', async () => {
  const first = await opened()
  const second = await opened(first.path, first.home)
  expect((await second.call('project')).condition).toBe('open-elsewhere')
  await first.call('labelAnalysis', { analysis: 1, name: 'By the first' })
  await second.call('labelAnalysis', { analysis: 1, note: 'By the second' })
  await first.call('undo')
  await first.call('redo')
  await second.finish(await second.call('fit', FIT))
  await expect.poll(() => first.announced().analyses.length, PATIENCE).toBe(3)
  expect(first.announced()).toMatchObject({
    condition: 'open-elsewhere',
    analyses: [{ name: 'By the first', note: 'By the second' }, {}, { name: 'Late' }],
  })

  await second.call('newProject')
  await expect(second.call('saveProjectAs', { path: first.path, replace: true })).rejects.toThrow('open in another')
  await expect.poll(() => first.announced().condition, PATIENCE).toBeUndefined()
})

test('a project that another program holds for writing gets a message, and the fit waits', async () => {
  const { call, finish, path, database } = await opened()
  const other = new Database(path).exec('BEGIN IMMEDIATE')
  // The product waits five seconds.
  database.pragma('busy_timeout = 20')
  const job = await call('fit', FIT)
  await expect(finish(job)).rejects.toThrow('another Whenabouts, is using it')
  other.exec('COMMIT').close()
  await call('saveJob', job)
  expect(inProject(path, (project) => project.analyses().length)).toBe(3)
})

/** `ulimit -f` counts blocks of 512 bytes. */
function withFileLimit(bytes: number, args: string[], home: string) {
  const script = 'ulimit -f "$0" && exec "$@"'
  return spawnSync('sh', ['-c', script, String(Math.ceil(bytes / 512)), process.execPath, LAUNCHER, ...args], {
    env: { ...process.env, WHENABOUTS_HOME: home, TMPDIR: home },
    encoding: 'utf8',
  })
}

test.runIf(hasUnixFiles)('a command that meets a full disk prints the result, and keeps it where it can', async () => {
  const [path, home] = [projectFixture(), scratchFolder()]
  const before = contentsOf(path)
  const fit = ['fit', 'aoristic-weights', fileIn(scratchFolder(), 'a.csv', INCIDENTS), '--project', path, '--json']

  const { status, stdout, stderr } = withFileLimit(statSync(path).size, fit, home)
  expect([status, stderr]).toEqual([2, expect.stringMatching(/the disk is full.*The fit is not lost/)])
  const [{ path: kept }] = (await startService(home).call('project')).recent
  expect(stderr).toContain(kept)
  expect(inProject(kept, (project) => project.result(1))).toEqual(JSON.parse(stdout))

  const nowhere = withFileLimit(8192, fit, scratchFolder())
  expect([nowhere.status, nowhere.stderr]).toEqual([2, expect.stringContaining('keep the result that was printed')])
  expect(JSON.parse(nowhere.stdout).estimates).toEqual(JSON.parse(stdout).estimates)

  const merged = withFileLimit(60_000, ['merge', join(dirname(path), 'all.whenabouts'), path], home)
  expect([merged.status, merged.stderr]).toEqual([2, expect.stringMatching(/all.whenabouts": the disk is full/)])
  inProject(path, () => {})
  expect([contentsOf(path), readdirSync(dirname(path))]).toEqual([before, ['copy.whenabouts']])
})

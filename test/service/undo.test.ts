import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { ProjectFile } from '../../src-main/project/project-file.ts'
import { INCIDENTS, scratchFolder, startService, whenabouts, whenaboutsJson } from '../support/product.ts'
import { contentsOf, inProject, projectFixture } from '../support/projects.ts'

async function opened(path = projectFixture(), home = scratchFolder()) {
  const started = startService(home)
  await started.call('openProject', { path })
  return { ...started, path, home }
}

const SOUTH = { where: [{ column: 'ward', values: ['South'] }] }

test('every step is undone and redone to the very rows that were stored', async () => {
  const { call, path } = await opened()
  const steps = [
    () => call('labelAnalysis', { analysis: 1, name: "  Weights'; --  ", note: '<b>Первая</b>\n=1+1' }),
    () => call('labelDataset', { dataset: 1, note: '' }),
    () => call('changeReading', { dataset: 1, reading: { to: '2024-03-10' } }),
    () => call('removeAnalysis', { analysis: 2 }),
    () => call('removeDataset', { dataset: 1 }),
  ]
  const states = [contentsOf(path)]
  for (const step of steps) {
    await step()
    expect(contentsOf(path)).not.toEqual(states.at(-1))
    states.push(contentsOf(path))
  }
  expect(Object.values(states[5]).flat()).toEqual([])
  expect(await call('project')).toMatchObject({ undo: 'remove “simulated-incidents”', redo: undefined })

  for (const state of states.slice(0, -1).reverse()) {
    await call('undo')
    expect(contentsOf(path)).toEqual(state)
  }
  await expect(call('undo')).rejects.toThrow('nothing to undo')
  expect(await call('redo')).toEqual({ dataset: 1, analysis: 1 })
  expect((await call('project')).analyses[0]).toMatchObject({ name: "Weights'; --", note: '<b>Первая</b>\n=1+1' })
  for (const state of states.slice(2)) {
    await call('redo')
    expect(contentsOf(path)).toEqual(state)
  }
})

test('a change of nothing is no step, new work ends redo, and undo outlasts saving but not leaving', async () => {
  const { call, receive } = await opened()
  const [{ name }] = (await call('project')).analyses
  await call('labelAnalysis', { analysis: 1, name, note: '' })
  await expect(call('labelAnalysis', { analysis: 1, name: ' ' })).rejects.toThrow('"name"')
  await expect(call('removeAnalysis', { analysis: 9 })).rejects.toThrow('no analysis 9')
  expect((await call('project')).undo).toBeUndefined()

  await call('removeDataset', { dataset: 1 })
  await call('saveProjectAs', { path: join(scratchFolder(), 'moved') })
  await call('undo')
  expect((await call('project')).analyses).toHaveLength(2)
  await call('addDataset', { source: await receive('more.csv', INCIDENTS), reading: {}, name: 'More' })
  expect((await call('project')).redo).toBeUndefined()
  await call('removeAnalysis', { analysis: 1 })
  expect((await call('newProject')).undo).toBeUndefined()
})

test('a removed dataset is nowhere on the disk, even while it can be undone', async () => {
  const { call, receive, finish, path, home } = await opened()
  const secret = INCIDENTS.replaceAll('North', 'Quillfeather')
  const source = await receive('informants.csv', secret)
  const reading = { where: [{ column: 'ward', values: ['Quillfeather'] }] }
  const { dataset } = await call('addDataset', { source, reading, name: 'Quillfeather ward' })
  const run = { warmup: 20, draws: 20 }
  const analysis = await finish(await call('fit', { dataset, model: 'aoristic-curve', name: 'x', options: {}, run }))
  await call('labelAnalysis', { analysis, note: 'Quillfeather again' })
  const [{ name }] = (await call('result', { analysis })).convergence.monitors!
  const draws = Buffer.from(inProject(path, (project) => project.draws(analysis, name)!.buffer)).subarray(0, 64)

  const found = () => {
    const files = [dirname(path), home].flatMap((folder) =>
      readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile()),
    )
    const bytes = Buffer.concat(files.map((file) => readFileSync(join(file.parentPath, file.name))))
    return ['Quillfeather', 'informants', source, draws].map((needle) => bytes.includes(needle))
  }
  expect(found()).toEqual([true, true, true, true])
  await call('removeDataset', { dataset })
  expect(found()).toEqual([false, false, false, false])
  await call('undo')
  expect(inProject(path, (project) => Buffer.from(project.sourceFiles(source)[0].bytes).toString())).toBe(secret)
  await call('redo')
  expect(found()).toEqual([false, false, false, false])
})

/** Adds and removes datasets of many sizes, and counts those of which something is left. */
function scrapsAfterChurning(project: ProjectFile) {
  const rng = seededRng(1, 'sizes')
  const facts = { kind: 'table' as const, rows: 0, used: 0, located: 0, onGlobe: false, roles: {}, columns: [] }
  const held = new Map<number, string>()
  let scraps = 0
  for (let step = 0; step < 1200; step++) {
    if (held.size < 10 || rng() < 0.4) {
      const mark = `<secret ${step}>`
      const source = { key: String(rng()), files: [{ name: mark, bytes: Buffer.alloc(20 + 4000 * rng() ** 3, mark) }] }
      const reading = { missing: [mark.repeat(1 + 60 * rng() ** 2)] }
      held.set(project.addDataset({ name: mark, source, reading, facts }), mark)
    } else {
      const [id, mark] = [...held][Math.floor(rng() * held.size)]
      project.remove('dataset', id)
      held.delete(id)
      if (project.store.database.serialize().includes(mark)) scraps++
    }
  }
  project.close()
  return scraps
}

test('no scrap of a removed dataset stays, as some would if rows were only overwritten', () => {
  expect(scrapsAfterChurning(ProjectFile.blank())).toBe(0)
  const unscrubbed = ProjectFile.blank()
  unscrubbed.store.scrub = () => {}
  expect(scrapsAfterChurning(unscrubbed)).toBeGreaterThan(0)
})

test('running again brings a result up to date with the numbers of a fresh fit, and can be undone', async () => {
  const { call, finish, receive } = startService()
  const source = await receive('incidents.csv', INCIDENTS)
  const { dataset } = await call('addDataset', { source, reading: {}, name: 'Incidents' })
  const fit = { dataset, model: 'aoristic-curve', name: 'Curve', options: { windowHours: 3 } }
  const run = { seed: 7, warmup: 20, draws: 20 }
  const analysis = await finish(await call('fit', { ...fit, run }))
  const first = await call('result', { analysis })
  await call('labelAnalysis', { analysis, note: 'Kept' })
  await call('changeReading', { dataset, reading: SOUTH })

  expect(await finish(await call('runAgain', { analysis }))).toBe(analysis)
  const { estimates, blocks, options } = await call('result', {
    analysis: await finish(await call('fit', { ...fit, run })),
  })
  expect(await call('result', { analysis })).toMatchObject({ data: { used: 10 }, estimates, blocks, options })
  expect((await call('project')).analyses[0]).toMatchObject({ outOfDate: false, note: 'Kept', revision: 2 })

  await call('undo')
  expect(await call('result', { analysis })).toEqual(first)
  expect((await call('project')).analyses[0]).toMatchObject({ outOfDate: true, revision: 3 })
})

test('the command line renames, annotates, updates and removes', async () => {
  const path = projectFixture(`UPDATE datasets SET reading = '{"as":"intervals","to":"2024-03-10"}'`)
  await whenabouts(['rename', path, 'Weights', '--analysis', '1'])
  await whenabouts(['note', path, 'From March', '--dataset', '1'])
  expect((await whenabouts(['note', path, '--dataset', '1'])).stdout).toBe('From March\n')
  expect(await whenabouts(['remove', path])).toMatchObject({ code: 2, stderr: expect.stringContaining('--analysis') })
  expect((await whenabouts(['show', path])).stdout).toContain('Weights (out of date')

  await whenabouts(['remove', path, '--analysis', '2'])
  const { results } = await whenaboutsJson(['rerun', path, '--update', '--save'])
  expect(results[0].data.used).toBeLessThan(40)
  inProject(path, (project) => {
    expect(project.analyses()).toMatchObject([{ name: 'Weights', outOfDate: false }])
    expect(project.result(1)).toEqual(results[0])
  })
})

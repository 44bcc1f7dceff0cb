import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { INCIDENTS, scratchFolder, startService } from '../support/product.ts'
import { fixturePath } from '../support/shared-data.ts'

async function withIncidents(home?: string) {
  const started = startService(home)
  const source = await started.receive('incidents.csv', INCIDENTS)
  const { dataset } = await started.call('addDataset', { source, reading: {}, name: 'Incidents' })
  const fit = (model: string, options = {}, run = {}) =>
    started.call('fit', { dataset, model, name: model, options, run })
  return { ...started, source, dataset, fit }
}

test('an untitled project comes back without having been closed, and saving moves it', async () => {
  const [home, folder] = [scratchFolder(), scratchFolder()]
  const first = await withIncidents(home)
  const analysis = await first.finish(await first.fit('aoristic-curve'))
  const result = await first.call('result', { analysis })

  const second = startService(home)
  expect(await second.call('project')).toMatchObject({
    name: 'Untitled',
    path: undefined,
    datasets: [{ name: 'Incidents' }],
  })
  first.service.close()
  expect(await second.call('saveProjectAs', { path: join(folder, 'March') })).toMatchObject({
    name: 'March',
    recent: [],
  })
  expect([readdirSync(folder), readdirSync(join(home, 'untitled'))]).toEqual([['March.whenabouts'], []])

  const third = startService()
  const { datasets } = await third.call('openProject', { path: join(folder, 'March.whenabouts') })
  expect(await third.call('result', { analysis })).toEqual(result)
  expect(
    (await third.call('read', { source: datasets[0].source, reading: datasets[0].reading })).preview.facts.used,
  ).toBe(40)
  const trace = await third.call('trace', { analysis, quantity: result.convergence.monitors![0].name })
  expect(trace.rankCounts.flat().reduce((a, b) => a + b)).toBe(4 * result.convergence.run!.draws)
})

test('an untitled project that is left for a new one is among the recent ones', async () => {
  const { call } = await withIncidents()
  const { datasets, recent } = await call('newProject')
  expect(datasets).toEqual([])
  expect((await call('openProject', { path: recent[0].path })).datasets).toHaveLength(1)
})

test('a dataset that is still being read when the project is left does not land in the next one', async () => {
  const { call, source } = await withIncidents()
  const adding = call('addDataset', { source, reading: {}, name: 'Late' }).then(
    () => 'added',
    () => 'refused',
  )
  await call('newProject')
  expect([await adding, (await call('project')).datasets]).toEqual(['refused', []])
})

test('fits queue, other calls are answered meanwhile, and a cancelled one leaves nothing', async () => {
  const { call, fit, finish, source } = await withIncidents()
  const endless = await fit('aoristic-curve', {}, { warmup: 10_000_000 })
  const waiting = await fit('aoristic-weights')
  expect((await call('tableRows', { source, reading: {}, rows: [2] })).rows[0].cells[2]).toBe('North')
  await call('cancelReading')
  expect((await call('project')).jobs.map(({ state }) => state)).toEqual(['running', 'waiting'])
  await expect(call('newProject')).rejects.toThrow('still running')
  await call('cancelJob', endless)
  await finish(waiting)
  expect(await call('project')).toMatchObject({ jobs: [], analyses: [{ name: 'aoristic-weights', status: 'exact' }] })
})

test('running longer replaces the result with the same chains at twice the length', async () => {
  const { call, fit, finish } = await withIncidents()
  const analysis = await finish(await fit('aoristic-curve', {}, { draws: 20 }))
  expect(await finish(await call('runLonger', { analysis }))).toBe(analysis)
  const direct = await finish(await fit('aoristic-curve', {}, { draws: 40 }))
  const { estimates, blocks, convergence } = await call('result', { analysis: direct })
  expect(await call('result', { analysis })).toMatchObject({ estimates, blocks, convergence })
  expect((await call('project')).analyses.map(({ revision, status }) => [revision, status])).toEqual([
    [2, 'unconverged'],
    [1, 'unconverged'],
  ])
})

test('a changed reading marks results as out of date, until it is changed back', async () => {
  const { call, fit, finish, dataset } = await withIncidents()
  await finish(await fit('aoristic-weights'))
  await call('changeReading', { dataset, reading: { where: [{ column: 'ward', values: ['South'] }] } })
  expect(await call('project')).toMatchObject({ datasets: [{ facts: { used: 10 } }], analyses: [{ outOfDate: true }] })
  await call('changeReading', { dataset, reading: {} })
  expect((await call('project')).analyses[0].outOfDate).toBe(false)
})

test('bad input names its cause and leaves the project as it was', async () => {
  const { call, fit, finish, receive, source, dataset } = await withIncidents()
  const folder = scratchFolder()
  const path = join(folder, 'kept.whenabouts')
  const other = join(folder, 'other.whenabouts')
  const before = await call('saveProjectAs', { path })
  const bytes = readFileSync(path)
  writeFileSync(other, 'start,end\n')
  const empty = await receive('empty.csv', 'start,end\nnever,\n')

  await expect(call('addDataset', { source: empty, reading: { as: 'intervals' }, name: 'x' })).rejects.toThrow(/start/)
  await expect(call('addDataset', { source, reading: { columns: { start: ['begun'] } }, name: 'x' })).rejects.toThrow(
    'begun',
  )
  await expect(call('changeReading', { dataset, reading: { zone: 'Mars/Olympus' } })).rejects.toThrow('Mars/Olympus')
  await expect(fit('aoristic-curve', { level: 7 })).rejects.toThrow('"level" must be at most 0.999')
  await expect(fit('nonesuch')).rejects.toThrow('no model "nonesuch"')
  await expect(call('openProject', { path: other })).rejects.toThrow('not a Whenabouts project')
  await expect(
    call('receiveFiles', { files: [{ name: 'sent.whenabouts', bytes: bytes.subarray(0, 5000) }] }),
  ).rejects.toThrow(/"sent.whenabouts".*damaged/)
  await expect(call('saveProjectAs', { path: other })).rejects.toThrow('already exists')
  await expect(call('saveProjectAs', { path: join(folder, 'no', 'such') })).rejects.toThrow('no such file or folder')
  await expect(call('constructor' as any)).rejects.toThrow('no call')
  const failing = await fit('aoristic-curve', { period: ['1990-01-01', '1990-02-01'] })
  await expect(finish(failing)).rejects.toThrow('No record lies in the study period')
  await call('cancelJob', failing)

  expect(await call('project')).toEqual(before)
  expect(readFileSync(path).equals(bytes)).toBe(true)
  expect(readdirSync(folder).sort()).toEqual(['kept.whenabouts', 'other.whenabouts'])
})

test('an example is added once, however often it is run', async () => {
  const { call, finish } = startService()
  await finish(await call('fitExample', { model: 'aoristic-weights' }))
  await finish(await call('fitExample', { model: 'aoristic-weights' }))
  const { datasets, analyses } = await call('project')
  expect([datasets.length, analyses.length]).toEqual([1, 2])
  expect(datasets[0].name).toMatch(/simulated/i)
})

test('opening a shapefile finds its companions, and the project keeps them', async () => {
  const home = scratchFolder()
  const { call } = startService(home)
  const received = await call('receivePaths', { paths: [fixturePath('inputs/s01-state-plane-feet/events.shp')] })
  if (received.kind !== 'data') throw new Error('Not taken as data.')
  await call('addDataset', { source: received.source, reading: {}, name: received.name })
  const { dataset } = await startService(home).call('read', { source: received.source, reading: {} })
  expect(received.name).toBe('events')
  expect(dataset!.places!.lon![0]).toBeCloseTo(-73.985023, 4)
})

test('nothing is written until there is something to keep', async () => {
  const home = join(scratchFolder(), 'home')
  const { receive } = startService(home)
  await receive('incidents.csv', INCIDENTS)
  expect(existsSync(home)).toBe(false)
})

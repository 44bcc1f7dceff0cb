import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { sum } from '../../src-main/numerics/statistics.ts'
import { EXAMPLE } from '../models/intervals/burglaries.ts'
import { INCIDENTS, scratchFolder, startService, whenabouts, whenaboutsJson } from '../support/product.ts'

test('a selection is saved as a dataset, and its fit is reproduced by rerun and by --rows', async () => {
  const { call, receive, finish } = startService()
  const source = await receive('incidents.csv', INCIDENTS)
  const whole = await call('addDataset', { source, reading: {}, name: 'Incidents' })
  const { dataset } = await call('keepRows', { ...whole, name: 'Some', rows: '3-9,20,31-40' })
  const analysis = await finish(await call('fit', { dataset, model: 'aoristic-weights', name: 'A', options: {} }))
  const { blocks, data } = await call('result', { analysis })
  expect(data).toEqual({ rows: 40, used: 18 })

  const folder = scratchFolder()
  const [path, file] = ['a.whenabouts', 'incidents.csv'].map((name) => join(folder, name))
  await call('saveProjectAs', { path })
  await call('removeDataset', whole)
  await call('newProject')
  expect((await whenabouts(['rerun', path])).stdout).toContain('reproduced exactly')
  writeFileSync(file, INCIDENTS)
  const direct = await whenaboutsJson(['fit', 'aoristic-weights', file, '--rows', '3-9, 20', '--rows', '31-40'])
  expect(direct.blocks).toEqual(blocks)
})

test("hot spots take their weights from a stored curve of the dataset, and move in the example's town", async () => {
  const { call, receive, finish } = startService()
  const source = await receive('burglaries.csv', readFileSync(EXAMPLE, 'utf8'))
  const { dataset } = await call('addDataset', { source, reading: {}, name: 'Burglaries' })
  const fit = async (model: string, options = {}) =>
    finish(await call('fit', { dataset, model, name: model, options, run: { draws: 100 } }))
  const analysis = await fit('aoristic-curve', { shift: [13, 16] })
  const settings = { dataset, cycle: 'day' as const, hours: 3, smoothing: 1 }
  const [posterior, classical] = [await call('hotSpots', { ...settings, analysis }), await call('hotSpots', settings)]

  const { probability } = (await call('result', { analysis })).blocks.find(({ id }) => id === 'events')!.columns
  expect(posterior).toMatchObject({ draws: 400, events: 600 })
  expect(posterior.expected[13]).toBeCloseTo(sum(probability as number[]), 6)
  // The simulation puts about 29% of the events in these hours, which spreading them evenly flattens.
  expect(posterior.expected[13]).toBeGreaterThan(1.25 * classical.expected[13])

  const { frames, grid } = posterior
  const peakAt = (hour: number) => {
    const frame = frames.subarray(hour * grid.across * grid.up, (hour + 1) * grid.across * grid.up)
    return grid.x0 + (frame.indexOf(Math.max(...frame)) % grid.across) * grid.dx
  }
  expect(Math.abs(peakAt(1) - peakAt(13) - 2100)).toBeLessThan(300)

  const other = await fit('aoristic-weights')
  await expect(call('hotSpots', { ...settings, analysis: other })).rejects.toThrow(/not a daily or weekly curve/)
  await call('changeReading', { dataset, reading: { from: '2025-02-01' } })
  await expect(call('hotSpots', { ...settings, analysis })).rejects.toThrow(/has changed since/)
})

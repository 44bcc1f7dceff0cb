import { copyFileSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { mergeProjects } from '../../src-main/service/copies.ts'
import { regionsFile } from '../../src-renderer/forms/drawn-regions.ts'
import { scratchFolder, startService, whenaboutsJson } from '../support/product.ts'
import { contentsOf, fileIn } from '../support/projects.ts'

test('a project with a window file and drawn regions reruns to the same numbers with nothing beside it', async () => {
  const [here, there] = [scratchFolder(), scratchFolder()]
  const { call, finish, service } = startService(join(here, 'home'))
  const rng = seededRng(1, 'points')
  const points = Array.from({ length: 40 }, () => `${1000 + 100 * rng()},${1000 + 100 * rng()}`)
  const received = async (name: string, text: string) =>
    ((await call('receivePaths', { paths: [fileIn(here, name, text)] })) as any).source
  const outline = await received('ward.wkt', 'POLYGON((990 990, 1120 990, 1110 1110, 990 1110, 990 990))')
  const reading = { crs: 'planar', window: await call('readWindow', { source: outline, reading: { crs: 'planar' } }) }
  const source = await received('trees.csv', ['x,y', ...points].join('\n'))
  const { dataset } = await call('addDataset', { source, reading, name: 'Trees' })
  const drawn = regionsFile([
    [
      [
        [
          [1000, 1000],
          [1050, 1000],
          [1050, 1080],
          [1000, 1000],
        ],
      ],
    ],
  ])
  const regions = { source: ((await call('receiveFiles', { files: [drawn] })) as any).source, reading: {} }
  const fit = {
    dataset,
    model: 'voronoi-intensity',
    name: 'Map',
    options: { resolution: 20 },
    attachments: { regions },
  }
  const analysis = await finish(await call('fit', { ...fit, run: { chains: 2, warmup: 20, draws: 20 } }))
  const { path } = await call('saveProjectAs', { path: join(here, 'Trees') })

  // The attached file goes with its analysis, and comes back with it.
  await call('removeAnalysis', { analysis })
  expect(contentsOf(path!).source_parts).toHaveLength(1)
  await call('undo')
  const merged = join(here, 'merged.whenabouts')
  mergeProjects([path!], { path: merged, replace: false })
  expect(contentsOf(merged)).toEqual(contentsOf(path!))

  service.close()
  const sent = join(there, 'sent.whenabouts')
  copyFileSync(path!, sent)
  rmSync(here, { recursive: true })
  const elsewhere = { WHENABOUTS_HOME: join(there, 'home'), TZ: 'Pacific/Chatham', LC_ALL: 'tr_TR.UTF-8' }
  const { reproduced, results } = await whenaboutsJson(['rerun', sent, '--workers', '1'], elsewhere)
  expect([reproduced, readdirSync(there)]).toEqual([[true], ['sent.whenabouts']])
  expect(JSON.stringify(results[0].blocks)).toContain('Region 1')
  expect(results[0].geography.window[0][0]).toContainEqual([1120, 990])
})

import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { expectNear } from '../support/checks.ts'
import { installation, LAUNCHER, scratchFolder, whenaboutsJson, withoutTiming } from '../support/product.ts'
import { fileIn, query } from '../support/projects.ts'

const DISTRICTS = ['North', 'Old Town', "St Mary's & Quay", 'Süd']

const lacksParallel = !spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout?.includes('GNU parallel')
if (lacksParallel) console.warn('SKIPPED: the recipe for many fits, since GNU parallel is not installed.')

test.skipIf(lacksParallel)('the documented recipe gives, under GNU parallel, the numbers of serial runs', async () => {
  const folder = scratchFolder()
  const [header, ...rows] = readFileSync(join(installation.examples, 'simulated-burglaries.csv'), 'utf8')
    .trim()
    .split('\n')
  const lines = [`${header},district`, ...rows.map((row, i) => `${row},${DISTRICTS[i % DISTRICTS.length]}`)]
  const crimes = fileIn(folder, 'crimes.csv', lines.join('\n'))
  fileIn(folder, 'districts.txt', `${DISTRICTS.join('\n')}\n`)
  mkdirSync(join(folder, 'bin'))
  symlinkSync(LAUNCHER, join(folder, 'bin', 'whenabouts'))

  const [, recipe] = /```sh\n(.*?)```/s.exec(readFileSync(join(installation.root, 'docs', 'many-fits.md'), 'utf8'))!
  const PATH = [join(folder, 'bin'), dirname(process.execPath), process.env.PATH].join(delimiter)
  execFileSync('sh', ['-c', recipe], {
    cwd: folder,
    env: { ...process.env, PATH, PARALLEL_HOME: folder },
    stdio: 'pipe',
  })

  const city = join(folder, 'city.whenabouts')
  const { datasets, results } = await whenaboutsJson(['show', city])
  expect(datasets.map(({ name }: any) => name)).toEqual(DISTRICTS.map((district) => `crimes (district = ${district})`))
  expect(query(city, 'SELECT DISTINCT source FROM source_parts')).toHaveLength(1)
  for (const [index, district] of DISTRICTS.entries()) {
    const serial = await whenaboutsJson(['fit', 'aoristic-curve', crimes, '--where', `district=${district}`])
    expect(withoutTiming(results[index])).toEqual(withoutTiming(serial))
    expectNear(
      `Share in the busiest hours, ${district}`,
      results[index].estimates.windowShare.mean,
      serial.estimates.windowShare.mean,
      0,
    )
  }
  expect(new Set(results.map(({ estimates }: any) => estimates.windowShare.mean)).size).toBe(DISTRICTS.length)
})

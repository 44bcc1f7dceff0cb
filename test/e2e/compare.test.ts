import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { drawExponential } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { INCIDENTS } from '../support/product.ts'
import { expectAccessible } from './accessibility.ts'
import { type App, test } from './app.ts'

const BRIEF = { warmup: 30, draws: 60, chains: 2 }
const rng = seededRng(1)

/** Both simulated. */
const FOLLOW_UP = [
  'time,event',
  ...Array.from({ length: 60 }, (_, i) => `${(100 * drawExponential(rng)).toFixed(2)},${+(i % 5 > 0)}`),
]
const PLACES = ['x,y', ...Array.from({ length: 60 }, () => `${rng() ** 2},${rng()}`)]

async function addDataset(app: App, name: string, text: string, reading: object): Promise<number> {
  const path = join(app.folder, `${name}.csv`)
  writeFileSync(path, text)
  const { source } = (await app.call('receivePaths', { paths: [path] })).value
  return (await app.call('addDataset', { source, reading, name })).value.dataset
}

async function fit(app: App, dataset: number, name: string, model: string, options = {}) {
  expect(await app.call('fit', { dataset, name, model, options, run: BRIEF })).toMatchObject({ ok: true })
  await expect.poll(async () => (await app.project()).jobs, { timeout: 60_000 }).toEqual([])
}

const open = (app: App, name: string) => app.tree.getByText(name, { exact: true }).click()
const comparisonOf = (app: App) => app.page.getByRole('region', { name: 'Comparison' })

test('by keyboard, a copy with another prior lands on the comparison; other models and the command line join in', async ({
  app,
}) => {
  const { page } = app
  const comparison = comparisonOf(app)
  const reading = { as: 'survival', timeUnit: 'days' }
  const dataset = await addDataset(app, 'trial', FOLLOW_UP.join('\n'), reading)
  await fit(app, dataset, 'Steps', 'step-hazard', { changes: 20 })
  await open(app, 'Steps')

  await app.unfold('Prior beside posterior')
  const jumps = page
    .getByRole('table', { name: 'Prior beside posterior' })
    .locator('tbody', { hasText: 'Number of changes' })
  // The quantiles of a Poisson count with mean 20.
  expect(await jumps.getByRole('row').first().innerText()).toMatch(/Prior\s+20(\.0)?\s+12(\.0)? to 29(\.0)?/)
  await expectAccessible(page)

  await app.button('Duplicate').focus()
  await page.keyboard.press('Enter')
  await app.sees('A copy of “Steps”')
  await expect
    .poll(() => app.field('Shape of the risk').evaluate((field) => field === document.activeElement))
    .toBe(true)
  await page.keyboard.press('Tab')
  await page.keyboard.type('3')
  await page.keyboard.press('Enter')

  await app.sees('A and B differ only in "Expected number of changes" (A: 20; B: 3).', comparison)
  await app.sees(/The largest change is in "Number of changes in the risk"/, comparison)
  const survival = comparison.getByRole('figure', { name: 'Survival', exact: true })
  await app.sees('A: changes = 20 (not converged)', survival)
  await app.sees('B: changes = 3 (not converged)', survival)
  expect(await survival.getByText('Kaplan-Meier').count()).toBe(1)
  await survival.getByRole('application').focus()
  await page.keyboard.press('ArrowRight')
  await app.sees('100%', survival)
  expect(await comparison.getByRole('region', { name: 'Ranking 1' }).getByRole('row').count()).toBe(3)
  await expectAccessible(page)

  await fit(app, dataset, 'Classical', 'survival-summaries')
  await fit(app, dataset, 'Late start', 'step-hazard', { startTime: 10 })
  await app.button('Choose analyses…').focus()
  await page.keyboard.press('Enter')
  for (const name of [/^Classical/, /^Late start/]) {
    await page.getByRole('checkbox', { name }).focus()
    await page.keyboard.press('Space')
  }
  await expectAccessible(page)
  await page.keyboard.press('Enter')
  await app.sees(/C is not ranked\. Kaplan-Meier and Cox estimates have no posterior/, comparison)
  await app.sees(/D is not ranked\. Its clock starts at 10/, comparison)

  await app.call('changeReading', { dataset, reading: { ...reading, timeUnit: 'weeks' } })
  await app.sees('A is out of date', comparison)

  const path = join(app.folder, 'trial.whenabouts')
  await app.call('saveProjectAs', { path })
  const analyses = (await app.project()).analyses.map(({ id }) => id)
  const { rankings, findings, unranked } = (await app.call('compare', { analyses })).value
  expect(app.commandLine('compare', path)).toMatchObject({ rankings, findings, unranked })
  expect(() => app.commandLine('compare', path, '--analysis', '1')).toThrow('needs two different analyses')

  await app.button('Close comparison').focus()
  await page.keyboard.press('Enter')
  await page.getByRole('tab', { name: 'Diagnostics' }).waitFor()
  expect(await app.button('Compare…').evaluate((button) => button === document.activeElement)).toBe(true)
})

test('maps and heatmaps stand side by side on one colour scale', async ({ app }) => {
  const { page } = app
  const comparison = comparisonOf(app)
  const places = await addDataset(app, 'places', PLACES.join('\n'), { as: 'points', crs: 'planar' })
  for (const bandwidth of [0.05, 0.3])
    await fit(app, places, `Kernel ${bandwidth}`, 'pattern-summaries', { bandwidth, resolution: 32, simulations: 39 })
  await open(app, 'Kernel 0.3')
  await app.button('Compare…').click()
  await app.button('Compare').click()
  const maps = comparison.getByRole('figure').filter({ hasText: 'The panels share one colour scale.' }).first()
  await app.sees('B: bandwidth = 0.3', maps)
  expect(await maps.locator('.leaflet-container').count()).toBe(2)
  expect(await maps.getByRole('group', { name: 'Legend' }).count()).toBe(1)
  await expectAccessible(page)

  const lines = INCIDENTS.split('\n')
  for (const [name, some] of Object.entries({ few: lines, many: [...lines, ...Array(30).fill(lines[1])] }))
    await fit(
      app,
      await addDataset(app, name, some.join('\n'), { as: 'intervals' }),
      `Week of ${name}`,
      'aoristic-weights',
    )
  await open(app, 'Week of few')
  await app.button('Compare…').click()
  await page.getByRole('checkbox', { name: /^Week of many/ }).check()
  await app.button('Compare').click()
  await app.sees('A and B differ only in "Dataset" (A: few; B: many).', comparison)
  const heatmaps = comparison.getByRole('figure').filter({ hasText: 'The panels share one colour scale.' })
  const cells = heatmaps.locator('[aria-label="rect"]')
  await cells.nth(1).waitFor({ state: 'attached' })
  const darkest = await cells.evaluateAll((groups) =>
    groups.map((group) => {
      const reds = Array.from(group.children, (cell) => Number(cell.getAttribute('fill')?.match(/\d+/)?.[0]))
      return { cells: reds.length, red: Math.min(...reds) }
    }),
  )
  // On a scale of its own, each would reach the end of the ramp, whose red is 8.
  expect(darkest.map(({ cells }) => cells)).toEqual([168, 168])
  expect(darkest[1].red).toBe(8)
  expect(darkest[0].red).toBeGreaterThan(100)
})

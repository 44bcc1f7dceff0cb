/** The controls that only some models call for, driven through to the saved result. */
import { fileURLToPath } from 'node:url'
import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { type App, input, test } from './app.ts'

const VETERAN = fileURLToPath(new URL('../../resources/examples/survival/veteran.csv', import.meta.url))

async function runBriefly(app: App) {
  await app.unfold('Advanced')
  await app.page.getByLabel(/^Warm-up/).fill('30')
  await app.page.getByLabel(/^Draws/).fill('30')
  await app.button('Run').click()
  await app.page.getByRole('main').getByRole('figure').first().waitFor()
  const [{ id }] = (await app.project()).analyses
  return (await app.call('result', { analysis: id })).value
}

async function clickMap(app: App, within: 'dialog' | 'main', ...places: number[][]) {
  const map = app.page.getByRole(within).getByRole('application').first()
  const { width, height } = (await map.boundingBox())!
  for (const [x, y] of places) await map.click({ position: { x: x * width, y: y * height } })
}

describe.skipIf(lacksBrowser())('inputs that models ask for', () => {
  test('regions are drawn, a place is picked and the map is probed, and the project reruns with nothing beside it', async ({
    app,
  }) => {
    const rows = Array.from({ length: 49 }, (_, i) => `${4.9 + 0.002 * (i % 7)},${52.35 + 0.001 * Math.floor(i / 7)}`)
    await app.paste(`lon,lat\n${rows.join('\n')}`)
    await app.sees('49 of 49 rows usable')
    await app.add()
    await app.ask(/how sure can we be/)

    await app.button(/^Draw: /).click()
    await clickMap(app, 'dialog', [0.1, 0.97], [0.47, 0.97], [0.47, 0.02], [0.1, 0.02])
    await app.button('Finish').click()
    await app.sees('Outside the window (28)')
    await app.button('Use 1 region').click()
    await expect
      .poll(() => app.page.getByRole('form').getByRole('combobox').first().innerText())
      .toContain('Drawn regions')
    await app.button('Pick on the map…').click()
    await clickMap(app, 'dialog', [0.5, 0.5])
    await app.button('Add 1 place').click()

    const result = await runBriefly(app)
    expect(result.options.at).toEqual([[expect.closeTo(4.906, 3), expect.closeTo(52.353, 3)]])
    // The outline takes in the three western columns of seven.
    expect(result.blocks.find(({ kind }: any) => kind === 'regions').columns.observed).toEqual([21])
    await clickMap(app, 'main', [0.5, 0.5])
    await app.sees(/^This place has about .* events per km²/)
    expect(app.commandLine('rerun', await app.saveAs('Drawn')).reproduced).toEqual([true])
  })

  test('a pattern is simulated with no data, and kept as a dataset', async ({ app }) => {
    await app.button('Simulate without data').click()
    await app.ask(/points kept apart/)
    await app.button('Run').click()
    await app.button('Keep as a dataset').first().click()
    await app.button('Change reading').waitFor()
    const { datasets, analyses } = await app.project()
    const { blocks } = (await app.call('result', { analysis: analyses[0].id })).value
    expect(datasets).toMatchObject([
      {
        name: expect.stringMatching(/simulated/i),
        facts: { kind: 'points', onGlobe: false, used: blocks.find(({ keepAs }: any) => keepAs).columns.x.length },
      },
    ])
  })

  test('interval-censored times are offered only the model that can take them', async ({ app }) => {
    await app.drop(input('v07-interval-censored.csv'))
    await app.add()
    expect((await runBriefly(app)).model).toBe('gp-survival')
    await app.unfold('Questions that need other data')
    await app.sees('some of these lie between two bounds')
  })

  test('profiles are set in a table of the chosen covariates', async ({ app }) => {
    await app.drop(VETERAN)
    await app.sees('137 of 137 rows usable')
    await app.add()
    await app.ask(/Does an effect fade/)
    expect(await app.page.getByRole('checkbox', { name: 'status' }).count()).toBe(0)
    await app.field('Group').selectOption('None')
    for (const name of ['karno', 'celltype']) await app.page.getByRole('checkbox', { name }).first().check()
    await app.button('Add a profile').click()
    await app.field('karno, profile 1').fill('30')
    await app.field('celltype, profile 1').selectOption('large')
    await app.button('Add a profile').click()
    await app.field('karno, profile 2').fill('90')
    expect((await runBriefly(app)).options.profiles).toEqual([30, 90].map((karno) => ({ celltype: 'large', karno })))
  })
})

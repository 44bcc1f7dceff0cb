import { fileURLToPath } from 'node:url'
import type { Browser } from 'playwright-core'
import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { lacksShared, readCsv, sharedPath } from '../support/shared-data.ts'
import { type App, test } from './app.ts'

const DC = 'patterns/dc-burglaries-2016h1.csv'
const EXAMPLE = fileURLToPath(new URL('../../resources/examples/simulated-burglaries.csv', import.meta.url))
const QUESTION = 'What time of day do these happen?'

function findings(app: App) {
  return app.page.getByRole('list', { name: /findings$/i }).getByRole('listitem')
}

async function journey(app: App, browser: Browser, file: string, count: string) {
  await app.drop(file)
  await app.sees(`${count} of ${count} rows usable`)
  expect(await app.field('Earliest time').inputValue()).toBe('start')
  expect(await app.field('Latest time').inputValue()).toBe('end')
  await app.add()

  await app.page.getByRole('heading', { name: `${count} events` }).waitFor()
  await app.page.getByRole('application', { name: new RegExp(`^Map of ${count} `) }).waitFor()
  await app.page.getByRole('application', { name: new RegExp(`^Timeline of ${count} `) }).waitFor()
  expect(await app.page.getByRole('radio', { name: QUESTION }).isChecked()).toBe(true)
  await Promise.all([app.page.getByRole('progressbar', { name: 'Progress' }).waitFor(), app.button('Run').click()])

  const finding = findings(app).first()
  const curve = app.page.getByRole('main').getByRole('figure').first()
  await curve.waitFor()
  expect((await finding.boundingBox())!.y).toBeLessThan((await curve.boundingBox())!.y)
  const shown = await findings(app).allInnerTexts()

  const path = await app.saveAs('Burglaries')
  await app.sees('All changes saved')
  await app.button('New').click()
  await app.sees('Drop a file anywhere')
  await app.stop()

  await app.start(browser)
  await app.button('Open…').click()
  await app.nameProject('Burglaries', 'Open')
  await findings(app).first().waitFor()
  expect(await findings(app).allInnerTexts()).toEqual(shown)
  await app.sees(`${count} events`, app.tree)

  const direct = app.commandLine('fit', 'aoristic-curve', file)
  const [saved] = app.commandLine('show', path).results
  expect(shown).toEqual(direct.findings)
  expect({ ...saved, seconds: 0 }).toEqual({ ...direct, seconds: 0 })
}

describe.skipIf(lacksBrowser())('from a file to a saved, drawn posterior', () => {
  test.skipIf(lacksShared(DC))('the DC burglaries', ({ app, browser }) =>
    journey(app, browser, sharedPath(DC), '1,025'),
  )

  test('the bundled burglaries', ({ app, browser }) =>
    journey(app, browser, EXAMPLE, readCsv(EXAMPLE).length.toLocaleString('en')))

  test('an example runs in one click, and its untitled project comes back after a restart', async ({
    app,
    browser,
  }) => {
    await app.button(new RegExp(`simulated.*${QUESTION}`, 'i')).click()
    await findings(app).first().waitFor()
    const shown = await findings(app).allInnerTexts()
    await app.stop()
    await app.start(browser)
    await findings(app).first().waitFor()
    expect(await findings(app).allInnerTexts()).toEqual(shown)
  })
})

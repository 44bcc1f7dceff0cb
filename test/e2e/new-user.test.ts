/** From a dropped file to a first posterior in three clicks, with no option touched. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { fixturePath, lacksShared, sharedPath } from '../support/shared-data.ts'
import { expectAccessible } from './accessibility.ts'
import { type App, input, test } from './app.ts'

const POLICE = 'published/dc-crime-30-days-2025.csv'
const TEETH = fileURLToPath(new URL('../../resources/examples/ordered/tooth-growth.csv', import.meta.url))
const shapefile = (name: string) => ['shp', 'shx', 'dbf', 'prj'].map((part) => fixturePath(`new-user/${name}.${part}`))

interface Steps {
  /** Answers what the import screen asks. */
  answer?: () => Promise<unknown>
  /** The fields that must show a guess, and its column. */
  guesses?: Record<string, string>
}

async function dropAndRun(app: App, files: string[], { answer, guesses = {} }: Steps = {}) {
  await app.page.evaluate(() => {
    const counter = Object.assign(window, { clicks: 0 })
    addEventListener('pointerdown', () => counter.clicks++, { capture: true })
  })
  await app.drop(...files)
  await answer?.()
  await app.add()
  for (const [label, column] of Object.entries(guesses)) expect(await app.field(label).inputValue()).toBe(column)
  expect(await app.page.getByText('Guessed from the file').count()).toBe(Object.keys(guesses).length)
  await app.button('Run').click()
  expect(await app.page.evaluate('clicks')).toBeLessThanOrEqual(3)
}

async function firstPosterior(app: App, files: string[], steps?: Steps) {
  await dropAndRun(app, files, steps)
  await app.page.getByRole('main').getByRole('figure').first().getByRole('application').waitFor()
  const [analysis] = (await app.project()).analyses
  expect(analysis.status).toBe('converged')
  return { question: analysis.name, ...analysis.recipe!.reading }
}

function findZone(app: App) {
  return async () => {
    await app.field('Search for a time zone').click()
    await app.page.keyboard.type('new york\n')
  }
}

describe.skipIf(lacksBrowser())('a new user', () => {
  test.skipIf(lacksShared(POLICE))('with a police export', async ({ app }) => {
    expect(await firstPosterior(app, [sharedPath(POLICE)], { answer: findZone(app) })).toMatchObject({
      question: 'What time of day do these happen?',
      zone: 'America/New_York',
    })
  })

  test("with times in UTC, from the computer's own zone", async ({ app }) => {
    const answer = () => app.button('Asia/Tokyo, as on this computer').click()
    expect(await firstPosterior(app, [input('t01-utc-export.csv')], { answer })).toMatchObject({ zone: 'Asia/Tokyo' })
  })

  test('with a shapefile and its boundary', async ({ app }) => {
    const answer = () => app.button('pines, with plot as its study window').click()
    await dropAndRun(app, [...shapefile('pines'), ...shapefile('plot')], { answer })
    // These chains take too long to wait for, so the first sight of their map has to do.
    const draft = app.page.getByRole('region', { name: 'Draft of the result' })
    await draft.getByRole('application').first().waitFor()
    await app.sees(/A rough draft, from [\d,]+ draws/, draft)
    expect(await app.project()).toMatchObject({
      datasets: [{ reading: { window: { kind: 'polygon', name: 'plot' } } }],
      jobs: [{ name: 'Where are events dense, and how sure can we be?', state: 'running' }],
    })
  })

  test('with date ranges', async ({ app }) => {
    const year = (value: number) => (value < 1 ? `${1 - value} BC` : `AD ${value}`)
    const finds = Array.from({ length: 40 }, (_, i) => `F${i},${year(9 * i - 150)},${year(9 * i - 120 + 20 * (i % 4))}`)
    const file = join(app.folder, 'finds.csv')
    writeFileSync(file, ['find,earliest,latest', ...finds].join('\n'))
    expect(await firstPosterior(app, [file])).toMatchObject({ question: 'How has the rate changed over time?' })
  })

  test('with a trial in a workbook', async ({ app }) => {
    const guesses = { Group: 'Treatment' }
    expect(await firstPosterior(app, [fixturePath('new-user/trial.xlsx')], { guesses })).toMatchObject({
      question: 'Is one group better off?',
      columns: { group: ['Treatment'] },
    })
  })

  test('with a response and a group', async ({ app }) => {
    const guesses = { Response: 'length', Group: 'supplement' }
    expect(await firstPosterior(app, [TEETH], { guesses })).toMatchObject({
      question: 'How is a measurement distributed in each group?',
      columns: { response: ['length'], group: ['supplement'] },
    })
  })

  test('who adds the boundary afterwards is offered it as the study window', async ({ app }) => {
    await app.button(/^Show all/).click()
    await expectAccessible(app.page)
    for (const name of ['pines', 'plot']) {
      await app.drop(...shapefile(name))
      await app.add()
    }
    await app.button('Use as the study window of pines…').click()
    await app.button('Use this reading').click()
    await app.button(/more questions$/).click()
    await expectAccessible(app.page)
    expect((await app.project()).datasets[0].reading.window).toMatchObject({ kind: 'polygon', name: 'plot' })
  })
})

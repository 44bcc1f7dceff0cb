import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { type App, input, test } from './app.ts'

const WEIGHTS = 'What are the classical aoristic weights by hour of the day?'

async function addIntervals(app: App) {
  await app.drop(input('t03-am-pm.csv'))
  await app.add()
}

async function runToResult(app: App) {
  const before = (await app.project()).analyses.length
  await app.button('Run').click()
  await app.tree
    .getByRole('button', { name: /^Remove / })
    .nth(before + 1)
    .waitFor()
  await app.page.getByRole('list', { name: 'Findings', exact: true }).waitFor()
}

describe.skipIf(lacksBrowser())('analyses', () => {
  test('fits queue, and cancelling them leaves nothing behind', async ({ app }) => {
    const main = app.page.getByRole('main')
    await addIntervals(app)
    await app.unfold('Advanced')
    await app.field('Warm-up').fill('10000000')
    await app.button('Run').click()
    await main.getByRole('progressbar').waitFor()
    await app.button('Run').click()
    await app.sees('Waiting its turn', app.tree)
    await app.sees('Waiting for another analysis', main)

    await app.button('Cancel', main).click()
    await app.page.getByRole('heading', { name: '5 events' }).waitFor()
    expect((await app.project()).jobs).toMatchObject([{ state: 'running' }])

    await app.button('New').click()
    await app.sees('This stops 1 unfinished analysis')
    await app.page.keyboard.press('Escape')
    await app.button(/^Cancel What time/, app.tree).click()
    await app.tree.getByRole('progressbar').waitFor({ state: 'detached' })
    expect(await app.project()).toMatchObject({ jobs: [], analyses: [], datasets: [{ name: 't03-am-pm' }] })
  })

  test('options are checked in place, a failed fit says why, and an analysis shows its options', async ({ app }) => {
    await addIntervals(app)
    await app.unfold('Advanced')
    await app.field('Chains').fill('65')
    await app.sees('Must be at most 64.')
    await app.button('Run').click()
    await app.sees('Correct what is marked')
    expect((await app.project()).jobs).toEqual([])

    await app.field('Chains').fill('2')
    await app.field('Draws per chain').fill('10')
    await app.field('Study period: from').fill('1999-01-01')
    await app.field('Study period: to').fill('1999-02-01')
    await app.button('Run').click()
    await app.sees('No record lies in the study period', app.page.getByRole('main'))
    await app.sees('"Study period"', app.tree)
    await app.button('Dismiss').click()

    await app.field('Study period: from').fill('')
    await app.field('Study period: to').fill('')
    await runToResult(app)
    await app.sees('Not converged', app.tree)

    await app.page.reload()
    await app.unfold('Advanced')
    expect(await app.field('Draws per chain').inputValue()).toBe('10')
    await app.button('Run longer').click()
    await expect
      .poll(async () => (await app.project()).analyses[0].recipe?.run, { timeout: 60_000 })
      .toMatchObject({ chains: 2, draws: 20 })
  })

  test('changing a reading marks results out of date, and removal asks first', async ({ app }) => {
    await app.drop(input('t06-day-month-ambiguous.csv'))
    await app.button(/3 April/).click()
    await app.add()
    await app.ask(WEIGHTS)
    await runToResult(app)

    await app.button(/^t06.* 4 events/, app.tree).click()
    await app.button('Change reading').click()
    await app.unfold('Dates and times')
    await app.field('Order of dates').selectOption('Month first')
    await app.sees('4 Mar 2022 08:00', app.row(1))
    await app.button('Use this reading').click()
    await app.sees('Out of date', app.tree)
    expect((await app.project()).datasets[0].reading).toEqual({ as: 'intervals', dateOrder: 'mdy' })

    await app.button(/^Remove t06/).click()
    await app.sees('with its 1 analysis')
    await app.button('Cancel').click()
    expect((await app.project()).analyses).toHaveLength(1)
    await app.button(/^Remove t06/).click()
    await app.button('Remove').click()
    await app.sees('Drop a file anywhere')
    expect(await app.project()).toMatchObject({ datasets: [], analyses: [] })
  })
})

import { chmodSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { inProject, projectFixture } from '../support/projects.ts'
import { expectAccessible } from './accessibility.ts'
import { type App, test } from './app.ts'

const PATIENCE = { timeout: 60_000 }

async function open(app: App, path: string) {
  await app.call('openProject', { path })
  await app.page.getByRole('list', { name: 'Findings', exact: true }).waitFor()
}

const currentLine = (app: App) => app.tree.locator('[aria-current="true"]')

describe.skipIf(lacksBrowser())('keeping and sharing', () => {
  test('by keyboard, an analysis is named, annotated and removed, and each is undone', async ({ app }) => {
    const { keyboard } = app.page
    const path = projectFixture()
    await open(app, path)
    const last = () => inProject(path, (project) => project.analyses().at(-1)!)
    const original = last()
    expect(await app.button('Undo').isDisabled()).toBe(true)

    await currentLine(app).press('F2')
    await keyboard.type('<b>Nights</b>')
    await keyboard.press('Tab')
    await keyboard.press('Control+a')
    await keyboard.type('For the Tuesday briefing')
    await expectAccessible(app.page)
    await keyboard.press('Shift+Tab')
    await keyboard.press('Enter')
    await app.page.getByRole('heading', { name: '<b>Nights</b>' }).waitFor()
    await app.sees('For the Tuesday briefing', app.tree)

    // In a text field the keys are the field's own.
    await app.page.getByRole('textbox').first().press('Control+z')
    await currentLine(app).press('Delete')
    await app.button('Remove').press('Enter')
    await app.tree.getByText('<b>Nights</b>').waitFor({ state: 'detached' })
    await expect.poll(() => currentLine(app).evaluate((line) => line === document.activeElement), PATIENCE).toBe(true)
    expect(last().id).toBe(1)

    await keyboard.press('Control+z')
    await app.sees('Undone: remove “<b>Nights</b>”.')
    await app.page.getByRole('heading', { name: '<b>Nights</b>' }).waitFor()
    await app.button('Undo').press('Enter')
    await app.sees(/^Undone: rename/)
    expect(last()).toEqual(original)
    await currentLine(app).press('Control+Shift+z')
    await app.sees(/^Redone: rename/)
    expect(last()).toMatchObject({ name: '<b>Nights</b>', note: 'For the Tuesday briefing' })
  })

  test('a note on a result is saved by leaving its field, abandoned by Escape, and kept if the disk refuses', async ({
    app,
  }) => {
    const { keyboard } = app.page
    const path = projectFixture('DELETE FROM notes')
    await open(app, path)
    const shown = app.page.getByRole('main').getByRole('note')
    await app.button('Add a note').press('Enter')
    await keyboard.type('Check <i>March</i>')
    await keyboard.press('Control+Enter')
    await app.sees('Check <i>March</i>', shown)

    await app.button('Edit note').press('Enter')
    await keyboard.type(' or not')
    await keyboard.press('Escape')
    await app.button('Edit note').press('Enter')
    await keyboard.type(' and April')
    await keyboard.press('Tab')
    await app.sees('Check <i>March</i> and April', shown)

    chmodSync(path, 0o444)
    await app.button('Edit note').press('Enter')
    await keyboard.type('!')
    await keyboard.press('Tab')
    await app.sees('it is read-only', app.page.getByRole('alert'))
    expect(await app.field('Note').inputValue()).toBe('Check <i>March</i> and April!')
    expect(inProject(path, (project) => project.analysis(2).note)).toBe('Check <i>March</i> and April')
  })

  test('results only are shared, and the copy draws and says what it lacks', async ({ app }) => {
    await open(app, projectFixture())
    await app.button('Share results only…').press('Enter')
    await app.sees('2 notes of your own', app.page.getByRole('list', { name: 'Left out' }))
    await app.field('Include my notes').press('Space')
    await app.sees('2 notes of your own', app.page.getByRole('list', { name: 'Still in the copy' }))
    await expectAccessible(app.page)
    await app.button('Save a copy…').press('Enter')
    await app.nameProject('For the council', 'Save')
    await app.sees('This project is unchanged')

    const path = join(app.folder, 'For the council.whenabouts')
    expect(readFileSync(path).includes('start,end')).toBe(false)
    await app.drop(path)
    await app.sees('Results only', app.tree)
    await app.sees('A note,', app.tree)
    await app.page.getByRole('figure').first().waitFor()
    await app.page.getByRole('tab', { name: 'Diagnostics' }).click()
    await app.sees('Ask its author for the full project')
    await app.button(/^simulated-incidents/, app.tree).press('Enter')
    await app.sees('The data were not shared')
    expect(await app.button('Run').count()).toBe(0)
    await expectAccessible(app.page)
  })

  test('a result that is out of date is run again, and outlasts a project that is read-only', async ({ app }) => {
    const path = projectFixture("UPDATE analyses SET reading_hash = 'earlier' WHERE id = 1")
    chmodSync(path, 0o444)
    await open(app, path)
    await app.sees('This project is read-only')
    await app.sees('Out of date', app.tree)
    await app.button(/^Run again/, app.tree).press('Enter')
    await app.sees('This analysis finished, but is not saved yet')
    await expectAccessible(app.page)

    await app.button('New').press('Enter')
    await app.sees('discards 1 result that could not be saved')
    await app.page.keyboard.press('Escape')
    await app.button('Save the project elsewhere…').press('Enter')
    await app.nameProject('Mine', 'Save')
    await app.sees('All changes saved')
    await app.page.getByRole('list', { name: 'Findings', exact: true }).waitFor()
    expect(await app.project()).toMatchObject({ jobs: [], analyses: [{ outOfDate: false, revision: 2 }, {}] })
  })
})

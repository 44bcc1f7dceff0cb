import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { input, test } from './app.ts'

describe.skipIf(lacksBrowser())('the project', () => {
  test('bad input gets a message and leaves the project as it was', async ({ app }) => {
    await app.drop(input('t03-am-pm.csv'))
    await app.add()
    const path = await app.saveAs('Mine')
    await app.sees('All changes saved')
    const before = { bytes: readFileSync(path), view: await app.project() }
    const dropFile = async (name: string, content: string | Buffer) => {
      writeFileSync(join(app.folder, name), content)
      await app.drop(join(app.folder, name))
    }

    await dropFile('notes.whenabouts', 'This is no project.')
    await app.sees('notes.whenabouts', app.page.getByRole('alert'))

    await dropFile('cut.xlsx', readFileSync(input('t16-workbook.xlsx')).subarray(0, 900))
    await app.sees('This file cannot be read')
    for (const setting of ['Sheet', 'Layer', 'Encoding', 'Separator']) await app.field(setting).waitFor()
    expect(await app.button('Add to project').isDisabled()).toBe(true)

    await dropFile('backwards.csv', 'start,end\n2024-03-02 10:00,2024-03-01 10:00\n2024-03-05 10:00,2024-03-04 10:00\n')
    await app.sees(/usable|used/, app.page.getByRole('alert'))
    expect(await app.button('Add to project').isDisabled()).toBe(true)
    await app.button('Cancel').click()

    await app.page.getByRole('heading', { name: '5 events' }).waitFor()
    expect({ bytes: readFileSync(path), view: await app.project() }).toEqual(before)
  })

  test('saving over another project asks first, and a lost connection is plain to see', async ({ app }) => {
    await app.drop(input('t03-am-pm.csv'))
    await app.add()
    const path = await app.saveAs('Taken')
    await app.sees('All changes saved')
    await app.page.keyboard.press('Control+Alt+n')
    await app.sees('Recent projects')

    await app.page.keyboard.press('Control+s')
    await app.nameProject('Taken', 'Save')
    await app.button('Cancel', app.page.getByRole('dialog', { name: 'Replace this project?' })).click()
    expect(app.commandLine('show', path).datasets).toHaveLength(1)
    await app.button('Save').click()
    await app.button('Replace').click()
    await app.sees('All changes saved')
    expect(await app.project()).toMatchObject({ path, datasets: [] })

    await app.button('Theme').press('Enter')
    await app.page.keyboard.press('End')
    await app.page.keyboard.press('Enter')
    expect(await app.page.locator('html').getAttribute('data-theme')).toBe('dark')

    await app.stopHost()
    await app.sees('The connection to Whenabouts is lost')
    // The browser itself logs the broken stream.
    expect(app.errors.splice(0).filter((error) => !error.includes('net::ERR_'))).toEqual([])
    await app.page.close()
  })

  test('entries that cannot be read show their problem, and block nothing else', async ({ app }) => {
    const path = join(app.folder, 'Damaged.whenabouts')
    for (const file of ['t03-am-pm.csv', 't12-clock-only.csv'])
      app.commandLine('fit', 'aoristic-weights', input(file), '--project', path)
    new Database(path)
      .exec("UPDATE datasets SET facts = '{' WHERE id = 1; UPDATE analyses SET recipe = '{' WHERE id = 2")
      .close()
    await app.drop(path)
    await app.sees('This result cannot be shown')
    const { datasets, analyses } = await app.project()
    await app.sees(analyses[1].problem!, app.tree)
    await app.tree.getByText(datasets[0].problem!).click()
    await app.sees('This dataset cannot be read')
    await app.button(/^t12.* 5 events/, app.tree).click()
    await app.page.getByRole('application', { name: /^Timeline of 5 / }).waitFor()
  })

  test('on the desktop, files go by path, and dialogs and menus are the host’s', async ({ app }) => {
    const saved = join(app.folder, 'Native.whenabouts')
    await app.asDesktop({ dropped: input('s01-state-plane-feet/events.shp'), saved })
    // Only a path can lead to the .dbf, which holds the dates.
    await app.drop(input('s01-state-plane-feet/events.shp'))
    await app.sees('14 Feb 2023 08:30', app.row(1))
    await app.add()
    await app.page.evaluate(() => (window as any).command({ type: 'menu', item: 'save-as' }))
    await app.sees('All changes saved')
    expect(await app.project()).toMatchObject({ path: saved, datasets: [{ name: 'events' }] })
  })
})

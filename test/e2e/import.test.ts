import { readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { type App, input, test } from './app.ts'

async function search(app: App, label: string, query: string) {
  await app.field(label).fill(query)
  await app.field(label).press('Enter')
}

async function lastReading(app: App) {
  return (await app.project()).datasets.at(-1)!.reading
}

describe.skipIf(lacksBrowser())('the import screen', () => {
  test('questions block adding until they are answered in place', async ({ app }) => {
    const isBlocked = async () => {
      await app.sees(/Answer the .*question/)
      return app.button('Add to project').isDisabled()
    }

    await app.drop(input('t06-day-month-ambiguous.csv'))
    expect(await isBlocked()).toBe(true)
    await app.button(/4 March/).click()
    await app.sees('4 Mar 2022 08:00 to 17:00, 9 h', app.row(1))
    await app.add()
    expect(await lastReading(app)).toEqual({ as: 'intervals', dateOrder: 'mdy' })

    await app.drop(input('t01-utc-export.csv'))
    expect(await isBlocked()).toBe(true)
    await search(app, 'Search for a time zone', 'new york')
    await app.sees('1 Jul 2024 21:30 to 2 Jul 2024 07:00', app.row(1))
    await app.sees('5 of 7 rows usable')
    await app.add()
    expect(await lastReading(app)).toEqual({ as: 'intervals', zone: 'America/New_York' })

    await app.drop(input('s06-code-pages.zip'))
    await app.button(/cpg_1250/).click()
    await app.sees('Łąka Żółta', app.row(1))
    await app.button('Cancel').click()

    await app.drop(input('s04-no-prj.zip'))
    await app.sees('s04-no-prj')
    await app.unfold('Coordinates')
    await search(app, 'Coordinate system', '32618')
    await app.sees('40.7123°N 74.0067°W', app.row(1))
    await app.add()
    expect(await lastReading(app)).toEqual({ as: 'points', crs: 'EPSG:32618' })
  })

  test('a stored selection is shown, and can be removed', async ({ app }) => {
    const [file, project] = ['parts.csv', 'parts.whenabouts'].map((name) => join(app.folder, name))
    writeFileSync(file, 'year,month,day,hour,minute\n2023,4,3,18,5\n2023,4,5,7,30\n2023,4,9,22,0\n')
    app.commandLine('fit', 'aoristic-weights', file, '--rows', '1,3', '--project', project)
    await app.call('openProject', { path: project })
    await app.tree.getByText('parts', { exact: true }).first().click()
    await app.button('Change reading').click()
    await app.sees('3 Apr 2023 18:05', app.row(1))
    await app.unfold('Rows to use')
    await app.sees('A selection of 2 of the 3 rows')
    await app.button('Remove selection').click()
    await app.sees('3 of 3 rows usable')
  })

  test('notices lead to rows and settings, and roles, rows and statuses can be chosen', async ({ app }) => {
    await app.drop(input('t01-utc-export.csv'))
    await search(app, 'Search for a time zone', 'new york')
    await app.sees('1 Jul 2024 21:30', app.row(1))
    const reversed = app.page.getByRole('listitem').filter({ hasText: /before (it|they) start|before (its|the) start/ })
    await app.button('Show row', reversed).click()
    await app.sees('Showing 1 of 7 rows')
    await app.sees('Set aside', app.row(4))
    await app.button('Change', reversed).click()
    await app.page.locator(':focus').selectOption('Swap the two')
    await app.sees('6 of 7 rows usable')

    await app.unfold('Rows to use')
    await app.field('Choose by column').selectOption('OFFENSE')
    await app.page.getByRole('checkbox', { name: 'BURGLARY' }).check()
    await app.sees('rows chosen and usable')
    await app.field('Rows shown').selectOption('Rows set aside')
    await app.sees('Set aside', app.row(2))
    await search(app, 'Starting from', '2024-07-01')
    await app.field('Latest time').selectOption('None')
    await app.sees(/^1 Jul 2024 21:30$/, app.row(1))
    await app.add()
    expect(await lastReading(app)).toMatchObject({
      reversed: 'swap',
      where: [{ column: 'OFFENSE', values: ['BURGLARY'] }],
      from: '2024-07-01',
      columns: { end: [] },
    })

    await app.drop(input('v02-words.csv'))
    await app.sees('3 events. The other values are censored.')
    await app.page.getByRole('checkbox', { name: 'Lost to follow-up' }).check()
    await app.sees('4 events. The other values are censored.')
  })

  test('a shapefile’s parts are dropped together, and a window comes from a file or is drawn', async ({ app }) => {
    const folder = input('s01-state-plane-feet')
    await app.drop(...readdirSync(folder).map((name) => join(folder, name)))
    await app.sees('40.7465°N 73.9850°W', app.row(1))

    await app.drop(input('p02-duplicates.csv'))
    await app.sees('9 of 9 rows usable')
    await app.unfold('Coordinates')
    await search(app, 'Coordinate system', '32631')
    await app.sees('51.4521°N 3.0014°E', app.row(1))
    await app.unfold('Study window')
    await app.choose('From a file…', input('s07-z-m-multipoint.zip'))
    await app.button(/pointz/).click()
    await app.sees('holds no polygon')
    await app.choose('From a file…', input('s09-regions-holes.zip'))
    await app.sees(/outside the window|Set aside/, app.row(4))
    await app.add()
    expect((await lastReading(app)).window).toMatchObject({ kind: 'polygon', name: expect.stringContaining('s09') })

    await app.button('Change reading').click()
    await app.unfold('Study window')
    await app.button('Draw on the map').click()
    await app.page.getByRole('group', { name: 'Drawing the study window' }).waitFor()
    const map = app.page.getByRole('application', { name: /^Map/ })
    const { width, height } = (await map.boundingBox())!
    for (const [x, y] of [
      [0.1, 0.92],
      [0.6, 0.92],
      [0.6, 0.3],
      [0.1, 0.3],
      [0.1, 0.92],
    ]) {
      await map.click({ position: { x: x * width, y: y * height } })
    }
    await app.button('Draw on the map').waitFor()
    await app.button('Use this reading').click()
    await app.button('Change reading').waitFor()
    const drawn: any = (await lastReading(app)).window
    expect(drawn.name).not.toContain('s09')
    expect(new Set(drawn.polygons[0][0].map(String)).size).toBe(4)
  })

  test('a pasted table is read, and markup in its names and cells stays text', async ({ app }) => {
    const markup = '<img src=x onerror=alert(1)>'
    await app.paste(
      `start\tend\t<b>note</b>\t__proto__\n2024-03-01 10:00\t2024-03-01 12:00\t${markup}\ta\n2024-03-02 10:00\t2024-03-02 13:00\t<i>x</i>\tb\n`,
    )
    await app.sees(markup, app.row(1))
    await app.page.getByRole('columnheader', { name: '<b>note</b>' }).waitFor()
    await app.unfold('Rows to use')
    await app.field('Choose by column').selectOption('<b>note</b>')
    await app.page.getByRole('checkbox', { name: markup }).waitFor()
    await app.field('Dataset name').fill(markup)
    expect(await app.page.locator('b, i, img[src=x]').count()).toBe(0)
    await app.add()
    await app.page.getByRole('tab', { name: 'Table' }).click()
    await app.sees(markup, app.row(1))
    await app.sees(markup, app.tree)
    expect(await app.page.locator('b, i, img[src=x]').count()).toBe(0)

    await app.button('Add data').click()
    await app.button('Paste a table…').click()
    await app.field('Table').fill('x,y\n0,0\n5,5\n10,10')
    await app.button('Read the table').click()
    await app.sees('3 of 3 rows usable')
    await app.add()
    await app.page.getByRole('application', { name: /^Map/ }).click()
    await app.button('Show 1 selected row').click()
    await app.sees('x 5, y 5', app.row(2))
    await app.sees('Showing 1 of 3 rows')
  })

  test('an answer to choices that have since changed is never shown', async ({ app }) => {
    const shown = new Set<string>()
    const slow = Promise.withResolvers<null>()
    await app.asDesktop({ dropped: input('t06-day-month-ambiguous.csv') }, async (name, args: any) => {
      if (name === 'read' && args.reading.dateOrder === 'mdy') await slow.promise
      if (name === 'tableRows') shown.add(args.reading.dateOrder)
      return app.call(name, args)
    })
    await app.drop(input('t06-day-month-ambiguous.csv'))
    await app.button(/4 March/).click()
    await app.button(/3 April/).click()
    expect(await app.button('Add to project').isDisabled()).toBe(true)
    slow.resolve(null)
    await expect.poll(() => shown, { timeout: 60_000 }).toContain('dmy')
    await app.sees('3 Apr 2022 08:00', app.row(1))
    expect(shown).not.toContain('mdy')
  })

  test('reading can be stopped, and the table reaches any of two million rows', async ({ app }) => {
    const path = join(app.folder, 'long.csv')
    writeFileSync(path, `label,value\n${Array.from({ length: 2e6 }, (_, i) => `a,${i + 1}`).join('\n')}`)
    await app.choose('Choose files…', path)
    await app.button('Stop reading').click()
    await app.button('Read it again').click()
    const grid = app.page.getByRole('grid')
    await grid.press('End')
    await app.sees('2000000', app.row(2_000_000))
    await app.field('Go to row').fill('1234567')
    await app.sees('1234567', app.row(1_234_567))
    await grid.press('ArrowDown')
    await app.row(1_234_567).waitFor({ state: 'detached' })
    await app.sees('1234568', app.row(1_234_568))
    expect(await app.page.getByRole('row').count()).toBeLessThan(30)
  })
})

import { readFileSync } from 'node:fs'
import type { Locator } from 'playwright-core'
import { describe, expect } from 'vitest'
import { fromLocalIso, MINUTE } from '../../src-main/contract/wall-clock.ts'
import { EXAMPLE } from '../models/intervals/burglaries.ts'
import { lacksBrowser } from '../support/browser.ts'
import { readCsv } from '../support/shared-data.ts'
import { expectAccessible } from './accessibility.ts'
import { type App, test } from './app.ts'

const eventually = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 60_000 })
const figure = (app: App, name: string) => app.page.getByRole('application', { name: new RegExp(`^${name}`) })
const tab = (app: App, name: string) => app.page.getByRole('tab', { name, exact: true })
const count = (app: App) =>
  eventually(() => app.page.getByRole('group', { name: 'Selection' }).getByRole('status').innerText())
const shownRows = (app: App) =>
  eventually(async () => (await app.page.getByRole('rowheader').allInnerTexts()).join(' '))

async function open(app: App, name: string, text: string, reading = {}) {
  const { source } = (await app.call('receiveFiles', { files: [{ name, bytes: Buffer.from(text) }] })).value
  expect(await app.call('addDataset', { source, reading, name })).toMatchObject({ ok: true })
  await app.tree.getByText(name, { exact: true }).click()
  await app.page.getByRole('group', { name: 'Selection' }).waitFor()
}

/** Shares of the width and the height. */
async function at(target: Locator, across = 0.5, down = 0.5): Promise<[number, number]> {
  const { x, y, width, height } = (await target.boundingBox())!
  return [x + across * width, y + down * height]
}

async function drag({ page: { mouse } }: App, from: [number, number], to: [number, number]) {
  await mouse.move(...from)
  await mouse.down()
  await mouse.move(...to, { steps: 2 })
  await mouse.up()
}

async function press(app: App, keys: string) {
  for (const key of keys.split(' ')) await app.page.keyboard.press(key)
}

/** The example's rows, each with the share of its minutes that are in March, on a Saturday or a Sunday. */
function sharesOfMarchWeekends() {
  return readCsv(EXAMPLE).map(({ start, end }, index) => {
    const [from, to] = [start, end].map(fromLocalIso)
    const minutes = Array.from({ length: (to - from) / MINUTE || 1 }, (_, minute) => new Date(from + minute * MINUTE))
    const inside = minutes.filter((time) => time.getUTCMonth() === 2 && time.getUTCDay() % 6 === 0)
    return { row: index + 1, share: inside.length / minutes.length }
  })
}

/** Simulated: nine events on a square lattice, on nine days from a Monday. */
const LATTICE = [
  'start,x,y,loss,ward',
  ...[900, 80, 7, 1000, 60, 5, 400, 30, 2].map(
    (loss, i) =>
      `2024-01-0${i + 1} 0${i % 2}:30,${100 + (i % 3)},${200 + Math.floor(i / 3)},${loss},${i < 6 ? 'Old' : 'New'} Town`,
  ),
].join('\n')
const square = (x: number) => `"POLYGON ((${x} 199, ${x + 1} 199, ${x + 1} 203, ${x} 203, ${x} 199))"`
const STRIPS = ['name,wkt', ...['West', 'Middle', 'East'].map((name, i) => `${name},${square(99.5 + i)}`)].join('\n')

describe.skipIf(lacksBrowser())('exploring', () => {
  test('brushes combine, and the selection becomes a dataset with the same row numbers', async ({ app }) => {
    await open(app, 'Burglaries', readFileSync(EXAMPLE, 'utf8'))
    await count(app).toBe('All 600 events')
    const timeline = figure(app, 'Timeline')
    await drag(app, await at(timeline, 0.1, 0.3), await at(timeline, 0.2, 0.3))
    await app.button(/^Clear \d+ Jan to \d+ Feb 2025$/).waitFor()
    await app.button('Period…').click()
    await app.field('From').fill('2025-03-01')
    await app.field('To').fill('2025-02-30')
    await app.button('Select').click()
    await app.sees('Give two dates')
    await app.field('To').fill('2025-03-31')
    await app.button('Select').click()
    const day = (name: string) => at(app.page.getByRole('columnheader', { name }))
    await drag(app, await day('Sat'), await day('Sun'))

    const shares = sharesOfMarchWeekends()
    const [partly, wholly] = [shares.filter(({ share }) => share > 0), shares.filter(({ share }) => share === 1)]
    expect(wholly.length).toBeLessThan(partly.length)
    await count(app).toBe(`${partly.length} of 600 events selected`)
    await app.field('Intervals that count').selectOption('wholly')
    await count(app).toBe(`${wholly.length} of 600 events selected`)

    await app.button('Rectangle').click()
    await drag(app, await at(figure(app, 'Map'), 0.05, 0.15), await at(figure(app, 'Map'), 0.5, 0.95))
    await count(app).not.toBe(`${wholly.length} of 600 events selected`)
    await expectAccessible(app.page)
    await app.button('Keep as dataset…').click()
    await app.sees('chosen by when they happened')
    await app.field('Dataset name').fill('West at weekends')
    await app.button('Keep').click()
    await count(app).toMatch(/^All \d+ events$/)

    const { source, reading } = (await app.project()).datasets[1]
    const east = Math.max(...(reading.window as any).polygons.flat(2).map(([lon]) => lon))
    const cells = readCsv(EXAMPLE)
    const rows = wholly.map(({ row }) => row).filter((row) => Number(cells[row - 1].lon) <= east)
    const { dataset } = (await app.call('read', { source, reading })).value
    expect([...dataset.rowNumbers]).toEqual(rows)
    await tab(app, 'Table').click()
    await shownRows(app).toContain(rows.slice(0, 5).join(' '))

    await app.tree.getByText('Burglaries', { exact: true }).click()
    await count(app).toBe(`${rows.length} of 600 events selected`)
    await app.button('Clear Rectangle').click()
    await count(app).toBe(`${wholly.length} of 600 events selected`)
    await app.sees('To ask about the selection, keep it as a dataset')
    await app.button('Clear all').click()
    await count(app).toBe('All 600 events')
  })

  test('hot spots play through the hours, on classical weights until one click fits the curve', async ({ app }) => {
    await open(app, 'Burglaries', readFileSync(EXAMPLE, 'utf8'))
    await tab(app, 'Where and when').click()
    await app.sees('Classical weights, not a posterior')
    const slider = app.page.getByRole('slider', { name: 'Hours shown' })
    const legend = () => app.page.getByRole('list', { name: 'Legend' }).innerText()
    const expected = async () => parseFloat(await app.page.getByText(/^\d+ expected$/).innerText())
    /** The share of the map's width at which its darkest blue lies. */
    const peak = () =>
      figure(app, 'Hot spots')
        .locator('canvas')
        .evaluate((canvas: HTMLCanvasElement) => {
          const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height)
          const blueness = (at: number) => (data[at + 3] > 200 && data[at + 2] > data[at] + 50 ? 255 - data[at + 1] : 0)
          let best = 0
          for (let at = 0; at < data.length; at += 4) if (blueness(at) > blueness(best)) best = at
          return ((best / 4) % canvas.width) / canvas.width
        })

    await slider.fill('13')
    const classical = await expected()
    await expectAccessible(app.page)
    await app.button('Fit the daily curve').click()
    await app.sees('Posterior weights.')
    const [{ id, dataset }] = (await app.project()).analyses
    const spots = (await app.call('hotSpots', { dataset, analysis: id, cycle: 'day', hours: 3, smoothing: 1 })).value
    expect(await expected()).toBe(Math.round(spots.expected[13]))
    expect(await expected()).toBeGreaterThan(classical)
    await app.sees(`Of 600 events, ${spots.contributing[13]} could lie in them`)

    const [afternoon, scale] = [await peak(), await legend()]
    expect(scale).toContain('Expected events per km²')
    await slider.press('Home')
    await app.sees('00:00 to 03:00')
    await eventually(peak).toBeGreaterThan(afternoon + 0.1)
    expect(await legend()).toBe(scale)
    await slider.press('Space')
    await eventually(async () => Number(await slider.inputValue())).toBeGreaterThan(1)
    await app.button('Pause').click()

    await slider.fill('23')
    await app.field('Play through').selectOption('week')
    await app.sees('Mon 23:00 to 02:00')
    await app.sees('the daily curve, the same every day')
    await app.field('Weights').selectOption('classical')
    await app.sees('Classical weights, not a posterior')
  })

  test('the timeline, the week grid, the map and the table are all brushed by keyboard', async ({ app }) => {
    await open(app, 'Lattice', LATTICE, { as: 'intervals', crs: 'planar' })
    await figure(app, 'Timeline').focus()
    await press(app, 'ArrowRight ArrowRight Space ArrowRight ArrowRight Space ArrowRight')
    await count(app).toBe('3 of 9 events selected')
    await press(app, 'Escape')

    await app.page.getByRole('grid').focus()
    await press(app, 'Space Shift+ArrowRight Shift+ArrowDown')
    await app.button('Clear Mon–Tue 00:00–02:00').waitFor()
    await count(app).toBe('4 of 9 events selected')
    await press(app, 'Escape')

    const walk = async (key: string) => {
      await press(app, key)
      await app.page.locator('.leaflet-pan-anim').waitFor({ state: 'detached' })
      await app.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))))
    }
    await app.button('Rectangle').press('Enter')
    for (const key of ['ArrowLeft', 'ArrowUp', 'Space', 'Shift+ArrowRight', 'Shift+ArrowDown', 'Space']) await walk(key)
    await count(app).toBe('4 of 9 events selected')

    await tab(app, 'Map and timeline').press('ArrowRight')
    await app.sees('Every event is known to the hour')
    await app.sees('Of 4 events, 4 could lie')
    await press(app, 'ArrowRight')
    await shownRows(app).toBe('2 3 5 6')
    await app.button('Clear Rectangle').press('Enter')
    await app.button('loss').press('Enter')
    await shownRows(app).toBe('9 6 3 8 5 2 7 1 4')
    await press(app, 'Enter')
    await shownRows(app).toBe('4 1 7 2 5 8 3 6 9')

    await app.button('Filter by loss').press('Enter')
    await press(app, '6 0 Tab 9 0 0 Enter')
    await shownRows(app).toBe('1 7 2 5')
    await app.button('Filter by ward').press('Enter')
    await app.page.getByRole('checkbox', { name: 'Old Town' }).press('Space')
    await expectAccessible(app.page)
    await app.button('Apply').press('Enter')
    await shownRows(app).toBe('1 2 5')
    await app.field('Tick row 5').press('Space')
    await app.field('Tick row 1').press('Space')
    await count(app).toBe('2 of 9 events selected')
    await expectAccessible(app.page)
    await app.button('Keep as dataset…').press('Enter')
    await press(app, 'Enter')
    await count(app).toBe('All 2 events')
    expect((await app.project()).datasets[1].reading.rows).toBe('1,5')
  })

  test('regions are clicked, points are taken by region or polygon, and follow-up by when it ended', async ({
    app,
  }) => {
    await open(app, 'Strips', STRIPS, { as: 'regions', crs: 'planar' })
    await count(app).toBe('All 3 regions')
    await figure(app, 'Map').click()
    await app.button('Show 1 selected row').click()
    await shownRows(app).toBe('2')

    await open(app, 'Lattice', LATTICE, { as: 'points', crs: 'planar' })
    await count(app).toBe('All 9 points')
    await app.button('Regions').click()
    await app.sees(/^Region$/)
    await app.page.mouse.click(...(await at(figure(app, 'Map'), 0.5, 0.35)))
    await app.button('Clear Middle').waitFor()
    await count(app).toBe('3 of 9 points selected')
    const map = figure(app, 'Map')
    await app.button('Rectangle').click()
    await drag(app, await at(map, 0.45, 0.4), await at(map, 0.55, 0.6))
    await count(app).toBe('1 of 9 points selected')
    await drag(app, await at(map), await at(map, 0.6))
    await count(app).toBe('0 of 9 points selected')
    expect(await app.button('Keep as dataset…').isDisabled()).toBe(true)
    await app.button('Polygon').click()
    await app.sees('each corner of the area')
    for (const [across, down] of [
      [0.02, 0.2],
      [0.98, 0.2],
      [0.5, 0.6],
    ])
      await app.page.mouse.click(...(await at(figure(app, 'Map'), across, down)))
    await app.button('Finish').click()
    await count(app).toBe('1 of 9 points selected')

    await open(app, 'Trial', 'time,status\n5,1\n12,0\n20,1\n31,1', { as: 'survival' })
    await count(app).toBe('All 4 subjects')
    await drag(app, await at(figure(app, 'Timeline'), 0.3, 0.2), await at(figure(app, 'Timeline'), 0.8, 0.2))
    await app.button('Show 2 selected rows').click()
    await shownRows(app).toBe('2 3')
  })
})

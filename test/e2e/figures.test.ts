import type { Browser, Locator, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest'
import { equalAreaPlane } from '../../src-main/contract/projection/plane.ts'
import { blockOf, datasetOf, planarPoints, resultOf, square, surfaceOf, timesOf } from '../renderer/samples.ts'
import { lacksBrowser, launchBrowser } from '../support/browser.ts'
import { serveFiguresPage } from './figures-page/serve.ts'

const MARKUP = '<img src=x><b>bold</b>'
const axes = { x: { label: MARKUP }, y: { label: MARKUP }, value: { label: MARKUP } }

describe.skipIf(lacksBrowser())('figures', () => {
  let server: Awaited<ReturnType<typeof serveFiguresPage>>
  let browser: Browser
  let page: Page
  const faults: string[] = []

  beforeAll(async () => {
    ;[server, browser] = await Promise.all([serveFiguresPage(), launchBrowser()])
    page = await browser.newPage({ viewport: { width: 700, height: 620 }, timezoneId: 'America/Los_Angeles' })
    page.on('pageerror', (error) => faults.push(error.message))
    page.on('request', (request) => request.url().startsWith(server.address) || faults.push(request.url()))
    await page.goto(server.address)
  })
  afterEach(async () => {
    expect(faults.splice(0)).toEqual([])
    expect(await page.locator('img, b').count()).toBe(0)
  })
  afterAll(() => Promise.all([browser?.close(), server?.close()]))

  const settle = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))))
  async function show(view: string, props: object) {
    await page.evaluate(([view, props]) => (window as any).show(view, props), [view, props])
    await settle()
  }
  const lastCall = () => page.evaluate(() => (window as any).calls.at(-1))
  const figure = () => page.getByRole('application').first()
  const eventually = (read: () => Promise<unknown>) => expect.poll(read, { timeout: 20_000 })
  const textOf = async (locator: Locator) => (await locator.innerText()).replace(/\s+/g, ' ').trim()
  const readout = () => eventually(() => textOf(page.getByRole('tooltip')))

  /** A point of the figure, as shares of its width and height. */
  async function point(across: number, down: number): Promise<[number, number]> {
    const box = (await figure().boundingBox())!
    return [box.x + across * box.width, box.y + down * box.height]
  }

  /** How many of the canvas's pixels are near to a colour. */
  const pixelsOf = (colour: number[]) =>
    figure()
      .locator('canvas')
      .evaluate((canvas: HTMLCanvasElement, colour) => {
        const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height)
        return data.filter(
          (_, i) => i % 4 === 0 && data[i + 3] > 150 && colour.every((part, c) => Math.abs(data[i + c] - part) < 8),
        ).length
      }, colour)
  const [BLUE, BLUE_IN_THE_DARK, ORANGE] = [
    [0, 114, 178],
    [86, 180, 233],
    [213, 94, 0],
  ]

  test('a curve is drawn over its bars in full view, answers the pointer and the keys, and flips to numbers', async () => {
    const bins = {
      x: ['2016-03-13T02:00:00', '2016-03-13T03:00:00'],
      xEnd: ['2016-03-13T03:00:00', '2016-03-13T04:00:00'],
    }
    const curve = blockOf(
      'curve',
      { ...bins, mean: [2, 4], lower: [1, 3], upper: [3, 5] },
      { axes, over: ['bars'], legend: MARKUP, title: MARKUP, caption: MARKUP },
    )
    const bars = blockOf('bars', { ...bins, value: [1, 3] }, { placement: 'layer' })
    await show('ResultView', { result: resultOf([curve, bars], { findings: Array(5).fill(MARKUP.repeat(5)) }) })

    const heights = await figure()
      .locator('[aria-label=rect] rect')
      .evaluateAll((rects) => rects.map((rect) => Number(rect.getAttribute('height'))))
    expect(heights[1] / heights[0]).toBeCloseTo(3)
    expect(await figure().locator('[aria-label=line] path').getAttribute('d')).toMatch(/^M[^M]+L/)
    expect(await figure().locator('svg').textContent()).toContain(MARKUP)
    const whole = (await page.getByRole('figure').boundingBox())!
    expect(whole.y + whole.height).toBeLessThan(620)

    await page.mouse.move(...(await point(0.8, 0.5)))
    await readout().toBe(`2016-03-13 03:00 to 2016-03-13 04:00 ${MARKUP} 4 90% interval 3 to 5 A bars 3`)
    await figure().press('Home')
    await readout().toContain('2016-03-13 02:00 to')
    await page.getByRole('button', { name: 'Show numbers' }).click()
    expect(await textOf(page.locator('tbody').first())).toContain('2016-03-13 02:00 2016-03-13 03:00 2 1 3')
  })

  test('a heatmap has a colour for each value', async () => {
    await show('ResultView', {
      result: resultOf([blockOf('heatmap', { x: ['a', 'b'], y: [MARKUP, MARKUP], value: [0, 8] }, { axes })]),
    })
    const cells = figure().locator('[aria-label=rect] rect')
    expect(await cells.evaluateAll((rects) => rects.map((rect) => rect.getAttribute('fill')))).toEqual([
      'rgb(255, 255, 217)',
      'rgb(8, 29, 88)',
    ])
    await cells.last().hover({ force: true })
    await readout().toBe(`${MARKUP}, b ${MARKUP} 8`)
  })

  test('timeline and points blocks draw, and answer the pointer', async () => {
    await show('ResultView', {
      result: resultOf([blockOf('timeline', { row: [7], start: [0], end: [10], mean: [4] }, { axes })]),
    })
    await eventually(() => pixelsOf(BLUE)).toBeGreaterThan(10)
    await figure().press('ArrowRight')
    await readout().toMatch(/^Row 7 Recorded 0 to 10 .* 4$/)

    await show('ResultView', {
      result: resultOf([blockOf('points', { x: [0, 1, 2], y: [0, 1, 2], value: [0, 8, 1], row: [4, 5, 6] }, { axes })]),
    })
    await eventually(() => pixelsOf([8, 29, 88])).toBeGreaterThan(10)
    await page.mouse.move(...(await point(0.5, 0.5)))
    await readout().toBe(`Row 5 ${MARKUP} 8 x, y 1, 1`)
  })

  /** The colour of the map's pixel at these shares of its height from its middle, rightwards and upwards. */
  const colourAt = (right: number, up: number) =>
    figure()
      .locator('canvas')
      .evaluate(
        (canvas: HTMLCanvasElement, [right, up]) => {
          const [x, y] = [canvas.width / 2 + right * canvas.height, (0.5 - up) * canvas.height]
          return [...canvas.getContext('2d')!.getImageData(x, y, 1, 1).data]
        },
        [right, up],
      )
  const geography = { plane: equalAreaPlane(15, 65), window: [[square(-500, 500), square(-150, 150).reverse()]] }
  const surface = surfaceOf(
    { x0: -500, y0: -500, dx: 100, dy: 100, across: 10, up: 10 },
    { [MARKUP]: (x, y) => (x > 0 && y > 0 ? 8 : 0), Other: (x) => (x > 0 ? 0 : 3) },
    { over: ['points'], probe: MARKUP },
  )
  const events = blockOf(
    'points',
    { x: [-300], y: [-300] },
    { placement: 'layer', legend: 'Centres', keepAs: 'points' },
  )
  const [LEAST, MOST] = [
    [255, 255, 217, 255],
    [8, 29, 88, 255],
  ]

  test('a surface is masked to its window, and its legend recolours, fades and switches it', async () => {
    await show('ResultView', { result: resultOf([surface, events], { geography }) })
    await eventually(() => colourAt(0.25, 0.25)).toEqual(MOST)
    expect([await colourAt(-0.25, 0.25), await colourAt(0.25, -0.25)]).toEqual([LEAST, LEAST])
    // At most the faint grid shows in the hole, which cuts through cells.
    expect((await colourAt(0.09, 0.09))[3]).toBeLessThan(100)

    await page.getByRole('radio', { name: 'Other' }).check()
    await eventually(() => colourAt(-0.25, 0.25)).toEqual(MOST)
    await page.getByLabel('Contours').check()
    expect(await textOf(page.getByLabel('Legend'))).toContain('Contours at 0.5; 1.0; 1.5; 2.0; 2.5')
    await page.getByLabel('Opacity').fill('0.5')
    await eventually(async () => Math.round((await colourAt(-0.25, 0.25))[3] / 25.5)).toBe(5)
    expect(await pixelsOf(ORANGE)).toBeGreaterThan(0)
    await page.getByRole('checkbox', { name: 'Centres' }).uncheck()
    await eventually(() => pixelsOf(ORANGE)).toBe(0)
    await page.getByRole('button', { name: 'Keep as a dataset' }).click()
    expect(await lastCall()).toEqual(['keep', 'points'])
  })

  test('a map asks about a place in the plane, and shows the wait, the answer and a refusal', async () => {
    await show('ResultView', { result: resultOf([surface, events], { geography }) })
    await page.getByRole('radio', { name: 'Other' }).check()
    await figure().press('Enter')
    const [, x, y] = await lastCall()
    expect(Math.hypot(x, y)).toBeLessThan(8)
    const answer = () => eventually(() => textOf(page.getByRole('region', { name: 'At the marked place' })))
    await answer().toContain('Working')
    const probed = {
      findings: [MARKUP],
      blocks: [{ ...surface, id: 'near', title: 'Near by' }, blockOf('table', { n: [41] }, { placement: 'detail' })],
    }
    await page.evaluate((probed) => (window as any).answer(probed), probed)
    await answer().toMatch(/Clear <img.*Near by.*Centres.*A table$/)
    expect(await page.getByRole('radio', { name: 'Other' }).first().isChecked()).toBe(true)

    const { width, height } = (await figure().boundingBox())!
    await figure().click({ position: { x: 0.75 * width, y: 0.6 * height } })
    const [, east, north] = await lastCall()
    expect(east / north).toBeCloseTo((0.25 * width) / (-0.1 * height), 0)
    await page.evaluate(() => (window as any).refuse('That is outside the window.'))
    await answer().toBe('At the marked place Clear That is outside the window.')
  })

  test('places are picked in longitude and latitude, in place of selecting', async () => {
    const [lon, lat] = [Float64Array.of(10, 10.02), Float64Array.of(60, 60)]
    await show('MapView', {
      dataset: datasetOf(2, { places: { x: lon, y: lat, lon, lat } }),
      picking: true,
      places: [[10, 60]],
    })
    await page.mouse.click(...(await point(0.5, 0.5)))
    expect(await lastCall()).toEqual(['picked', [expect.closeTo(10.01, 3), expect.closeTo(60, 3)]])
  })

  test('broken figures show their numbers, and a long table is paged', async () => {
    const long = blockOf('table', { n: Array.from({ length: 1000 }, (_, i) => i + 1) })
    await show('ResultView', {
      result: resultOf([blockOf('curve', { x: [41] }), blockOf('surface', { [MARKUP]: [MARKUP] }), long]),
    })
    expect(await textOf(page.getByRole('figure', { name: 'A curve' }))).toMatch(
      /could not be drawn.*no column "mean".*41/,
    )
    expect(await textOf(page.getByRole('figure', { name: 'A surface' }).locator('td'))).toBe(MARKUP)
    await page.getByLabel('Page').fill('5')
    await page.keyboard.press('Enter')
    await eventually(() => textOf(page.locator('td').last())).toBe('1,000')
    expect(await page.locator('tr').count()).toBeLessThan(300)
  })

  test('an unconverged result says so, and its diagnostics open on the worst quantity', async () => {
    const monitors = [
      { name: 'good', label: 'Good', rhat: 1 },
      { name: 'bad', label: MARKUP, rhat: 1.3 },
    ]
    const trace = {
      iterations: Int32Array.of(1, 2),
      values: [Float64Array.of(1, 2), Float64Array.of(5, 6)],
      rankCounts: [
        [2, 0],
        [0, 2],
      ],
    }
    const result = resultOf([blockOf('bars', { x: ['a'], value: [1] })], {
      convergence: { status: 'unconverged', monitors },
    })
    await show('ResultView', { result, traces: { bad: trace } })
    expect(await textOf(page.getByRole('figure'))).toContain('Not converged')
    await page.getByRole('tab', { name: 'Diagnostics' }).click()
    await eventually(() => figure().locator('[aria-label=line] path').count()).toBe(2)
    await page.getByRole('button', { name: /^Export Trace/ }).click()
    expect(await page.getByRole('menuitem').allInnerTexts()).toEqual([
      'Figure as PNG…',
      'Figure as SVG…',
      'Numbers as CSV',
    ])
    await page.getByRole('button', { name: 'Run longer' }).click()
    expect(await lastCall()).toEqual(['longer'])
    await page.getByRole('button', { name: 'Good' }).click()
    expect(await textOf(page.getByRole('alert'))).toContain('No draws were kept.')
  })

  test('the map selects by click, draws a box, and follows the theme', async () => {
    const type = { name: MARKUP, type: 'category' as const, codes: Int32Array.of(0, 0, 0), levels: [MARKUP] }
    await show('MapView', {
      dataset: planarPoints(
        [
          [0, 0],
          [5, 5],
          [10, 10],
        ],
        { variables: { type: [type] } },
      ),
    })
    await eventually(() => pixelsOf(BLUE)).toBeGreaterThan(40)
    await page.emulateMedia({ colorScheme: 'dark' })
    await eventually(() => pixelsOf(BLUE_IN_THE_DARK)).toBeGreaterThan(40)
    await page.evaluate(() => (document.documentElement.dataset.theme = 'light'))
    await eventually(() => pixelsOf(BLUE_IN_THE_DARK)).toBe(0)

    await page.mouse.click(...(await point(0.5, 0.5)))
    await readout().toBe(`Row 12 ${MARKUP} ${MARKUP} x, y 5, 5`)
    expect(await lastCall()).toEqual(['select', [12]])
    await eventually(() => pixelsOf(ORANGE)).toBeGreaterThan(10)

    await page.keyboard.down('Shift')
    await page.mouse.move(...(await point(0.6, 0.4)))
    await page.mouse.down()
    await page.mouse.move(...(await point(0.01, 0.99)), { steps: 3 })
    await page.mouse.up()
    await page.keyboard.up('Shift')
    const [kind, box] = await lastCall()
    expect([kind, box.left < box.right, box.top < box.bottom]).toEqual(['box', true, true])
  })

  test('a window is drawn across the antimeridian, with a corner undone', async () => {
    const [lon, lat] = [Float64Array.of(177, -177), Float64Array.of(-17, -17)]
    await show('MapView', { dataset: datasetOf(2, { places: { x: lon, y: lat, lon, lat } }), drawing: true })
    for (const [across, down] of [
      [0.5, 0.5],
      [0.8, 0.5],
      [0.1, 0.9],
    ])
      await page.mouse.click(...(await point(across, down)))
    await page.keyboard.press('Backspace')
    await page.mouse.click(...(await point(0.2, 0.2)))
    await page.getByRole('button', { name: 'Finish' }).click()
    const [, window] = await lastCall()
    const ring = window.polygons[0][0]
    expect(window).toMatchObject({ kind: 'polygon', coordinates: 'lonlat' })
    expect(ring.map(([x]) => Math.round(x + 360) % 360)).toEqual([180, 182, 178, 180])
    expect(ring[0][1]).toBeCloseTo(-17, 1)
    // Fiji's islands, from the bundled outlines.
    await eventually(() => pixelsOf([255, 255, 255])).toBeGreaterThan(10_000)
    await page.getByRole('button', { name: 'Cancel' }).click()
    expect(await lastCall()).toEqual(['drawn', null])
  })

  test('the timeline selects by brush, and zooms with the wheel', async () => {
    await show('Timeline', {
      dataset: datasetOf(3, {
        times: timesOf('year', [
          [-500, -400],
          [-100, 100],
          [400, 500],
        ]),
      }),
    })
    await eventually(() => pixelsOf(BLUE)).toBeGreaterThan(500)
    const brush = async () => {
      await page.mouse.move(...(await point(0.4, 0.5)))
      await page.mouse.down()
      await page.mouse.move(...(await point(0.95, 0.5)), { steps: 3 })
      await page.mouse.up()
      return lastCall()
    }
    const [, whole] = await brush()
    expect(whole).toEqual([expect.closeTo(-100, -2), expect.closeTo(470, -2)])
    await page.mouse.move(...(await point(0.5, 0.5)))
    await page.mouse.wheel(0, -600)
    await settle()
    const [, zoomed] = await brush()
    expect((whole[1] - whole[0]) / (zoomed[1] - zoomed[0])).toBeCloseTo(4, 0)
  })
})

import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import type { Page } from 'playwright-core'
import { describe, expect } from 'vitest'
import { AWKWARD, csvText, pngSize, svgTexts, writeIn } from '../export/support.ts'
import { lacksBrowser } from '../support/browser.ts'
import { whenabouts } from '../support/product.ts'
import { expectAccessible } from './accessibility.ts'
import { type App, test } from './app.ts'

const SHORT = ['--chains', '2', '--warmup', '30', '--draws', '30']
const GROUPS = [AWKWARD.formula, AWKWARD.markup, AWKWARD.scripts]

/** Fits on the command line, and opens the project in the page. */
async function show(app: App, rows: (string | number)[][], model: string, ...flags: string[]) {
  const path = `${app.folder}/study.whenabouts`
  const result = app.commandLine(
    'fit',
    model,
    writeIn(app.folder, 'data.csv', csvText(rows)),
    '--project',
    path,
    '--name',
    AWKWARD.markup,
    ...SHORT,
    ...flags,
  )
  await app.call('openProject', { path })
  await app.sees(result.findings[0])
  return result
}

function showSurvival(app: App) {
  const rows = Array.from({ length: 45 }, (_, i) => [1 + ((i * 37) % 53), Number(i % 4 > 0), GROUPS[i % 3]])
  return show(app, [['time', 'status', 'arm'], ...rows], 'step-hazard', '--col', 'group=arm')
}

async function downloaded(page: Page, act: () => Promise<unknown>) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()])
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) }
}

async function pick(app: App, menu: string, item: string) {
  await app.button(menu).click()
  await app.page.getByRole('menuitem', { name: item }).first().click()
}

describe.skipIf(lacksBrowser())('publishing', () => {
  test('a figure is exported by keyboard alone, and is the one that the command line writes', async ({ app }) => {
    const { page } = app
    const { blocks } = await showSurvival(app)
    const { id, title } = blocks.find(({ kind, placement = 'main' }) => kind === 'curve' && placement === 'main')
    const menu = app.button(`Export ${title}`)
    await menu.focus()
    await page.keyboard.press('Enter')
    await expectAccessible(page)
    for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key)
    await page.getByRole('dialog', { name: 'Export the figure as SVG' }).waitFor()
    await expectAccessible(page)
    await page.keyboard.press('ControlOrMeta+A')
    await page.keyboard.type('120')
    const svg = await downloaded(page, () => page.keyboard.press('Enter'))
    expect(await menu.evaluate((button) => button === document.activeElement)).toBe(true)
    expect(svgTexts(String(svg.bytes))).toEqual(expect.arrayContaining([title, ...GROUPS]))
    const written = await whenabouts([
      'export',
      `${app.folder}/study.whenabouts`,
      '--block',
      id,
      '--format',
      'svg',
      '--width',
      '120mm',
    ])
    expect(String(svg.bytes)).toBe(written.stdout)

    const csv = await downloaded(page, () => pick(app, `Export ${title}`, 'Numbers as CSV'))
    expect(String(csv.bytes)).toContain("'=1+1")
    await app.sees('An apostrophe was put in')
    await expectAccessible(page)
    const estimates = await downloaded(page, () => pick(app, 'Export Estimates', 'Numbers as CSV'))
    expect([estimates.name, String(estimates.bytes)]).toEqual([
      'Table-of-estimates.csv',
      expect.stringMatching(/name,label,mean,sd[^]*\.\d{10}/),
    ])
    expect(await page.locator('#mine').count()).toBe(0)

    await page.getByRole('tab', { name: 'Diagnostics' }).click()
    const trace = page.getByRole('figure', { name: /^Trace/ })

    await app.button(/^Export Trace/, trace).click()
    const draws = await downloaded(page, () => page.getByRole('menuitem', { name: 'Numbers as CSV' }).click())
    expect(String(draws.bytes)).toMatch(/^chain,iteration,value\r\nChain 1,31,/)
  })

  test('the report downloads whole, is accessible, prints, and on the desktop is saved', async ({ app, browser }) => {
    const { page } = app
    const { findings } = await showSurvival(app)
    const draws = await downloaded(page, () => pick(app, 'Export the result', 'Draws as CSV'))
    expect(String(draws.bytes)).toMatch(/^\.chain,\.iteration,\.draw,/)
    const { name, bytes } = await downloaded(page, () => pick(app, 'Export the result', 'Report as HTML'))

    const reader = await browser.newPage()
    const requests: string[] = []
    reader.on('request', (request) => requests.push(request.url()))
    const address = pathToFileURL(writeIn(app.folder, name, bytes)).href
    await reader.goto(address)
    expect(await reader.getByRole('heading', { level: 1 }).innerText()).toBe(AWKWARD.markup)
    expect(await reader.getByRole('img').count()).toBeGreaterThan(2)
    await expectAccessible(reader)
    expect([requests, await reader.locator('#mine').count()]).toEqual([[address], 0])
    await reader.close()

    // The frame's own print is replaced before its load event reaches the page's handler.
    await page.evaluate(() =>
      document.addEventListener(
        'load',
        ({ target }: any) =>
          (target.contentWindow.print = () => ((window as any).printed = target.contentDocument.body.textContent)),
        true,
      ),
    )
    await pick(app, 'Export the result', 'Report to print')
    await expect.poll(() => page.evaluate(() => (window as any).printed), { timeout: 60_000 }).toContain(findings[0])

    // On the desktop the file goes to the shell, whose refusal is shown.
    await app.asDesktop({}, async (name, args) =>
      JSON.parse(JSON.stringify(await app.call(name, args), (key, value) => (key === 'bytes' ? [] : value))),
    )
    await app.page.evaluate(() => {
      ;(window as any).whenabouts.desktop.saveFile = async ({ format }: any) =>
        format === 'pdf'
          ? { ok: true, value: '/papers/report.pdf' }
          : { ok: false, code: 'input', message: 'The disk is full.' }
    })
    await pick(app, 'Export the result', 'Report as PDF')
    await app.sees('Saved as /papers/report.pdf')
    await pick(app, 'Export the result', 'Report as HTML')
    await app.sees('The disk is full.', app.page.getByRole('alert'))
  })

  test('a map is exported with the layer in view, and so is the answer to a click on it', async ({ app }) => {
    const { page } = app
    const places = Array.from({ length: 40 }, (_, i) => [-1 + ((i * 7) % 40) / 1000, 52 + i ** 2 / 60_000])
    const { blocks } = await show(app, [['lon', 'lat'], ...places], 'voronoi-intensity')
    const { title, layers } = blocks.find(({ id }) => id === 'intensity')
    const menu = `Export ${title}`
    const figure = page.getByRole('figure', { name: title })
    await figure.getByRole('radio', { name: layers[2].label }).check()
    const contours = await downloaded(page, () => pick(app, menu, 'Contours as GeoJSON'))
    expect(JSON.parse(String(contours.bytes)).features[0].properties.layer).toBe(layers[2].label)
    expect((await downloaded(page, () => pick(app, menu, 'Surface as GeoTIFF'))).name).toMatch(/\.tif$/)

    await pick(app, menu, 'Figure as PNG')
    expect(await app.field('Layer').inputValue()).toBe(layers[2].column)
    await app.field('Measured in').selectOption('px')
    await app.field('Width (pixels)').fill('800')
    await app.field('Height (pixels)').fill('600')
    const png = await downloaded(page, () => app.button('Export', page.getByRole('dialog')).click())
    expect(pngSize(png.bytes)).toMatchObject({ width: 800, height: 600 })

    await figure.getByRole('application').click()
    await app
      .button(/^Export /, page.getByRole('region', { name: 'At the marked place' }))
      .first()
      .click()
    const probed = await downloaded(page, () => page.getByRole('menuitem', { name: 'Numbers as CSV' }).first().click())
    expect(String(probed.bytes).split('\r\n').length).toBeGreaterThan(10)
  })

  test('one of twelve curves is singled out by keyboard, and then has its interval', async ({ app }) => {
    const rows = Array.from({ length: 96 }, (_, i) => [1 + ((i * 37) % 53), 1, `Arm ${i % 12}`])
    await show(app, [['time', 'status', 'arm'], ...rows], 'survival-summaries', '--col', 'group=arm')
    const legend = app.page.getByRole('list', { name: 'Legend' }).first()
    await app.sees('Choose a name to see its interval.', legend)
    await app.button('Arm 7', legend).press('Enter')
    await app.sees(/^95%/, legend)
    await expectAccessible(app.page)
  })
})

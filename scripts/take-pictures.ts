/**
 * Takes the manual's pictures by following its tutorials in the built application, in Chromium:
 * node scripts/take-pictures.ts [burglaries] [point-pattern] [trial]
 */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import type { Locator, Page } from 'playwright-core'
import { launchBrowser } from '../test/support/browser.ts'
import { withPalette } from './palette-png.ts'

const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url))
const VIEWPORT = { width: 1280, height: 800 }
/** Maps and charts draw a frame or two after their elements appear. */
const SETTLING_MS = 1500

/** A layer that is not quite opaque gets no coloured fringes on its text, which would not compress. */
const GREY_TEXT = 'body { opacity: 0.999 }'

class Analyst {
  readonly page: Page

  constructor(page: Page) {
    this.page = page
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true })
  }

  field(label: string): Locator {
    return this.page.getByLabel(label, { exact: true })
  }

  async type(label: string, text: string): Promise<void> {
    await this.field(label).fill(text)
    await this.field(label).blur()
  }

  async unfold(section: string): Promise<void> {
    await this.page.locator('summary', { hasText: section }).click()
  }

  async give(button: string, example: string): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.button(button).click()])
    await chooser.setFiles(fromRoot(`resources/examples/${example}`))
  }

  async ask(question: string): Promise<void> {
    await this.page.getByRole('radio', { name: question, exact: true }).check()
  }

  async run(): Promise<void> {
    await this.button('Run').click()
    await this.button('Duplicate').waitFor()
  }

  async picture(name: string): Promise<void> {
    await this.page.mouse.move(0, 0)
    await this.page.waitForTimeout(SETTLING_MS)
    const png = withPalette(await this.page.screenshot({ animations: 'disabled', style: GREY_TEXT }))
    writeFileSync(fromRoot(`docs/images/${name}.png`), png)
    console.error(`${name}.png: ${Math.round(png.length / 1000)} kB`)
  }
}

const TUTORIALS: Record<string, (analyst: Analyst) => Promise<void>> = {
  async burglaries(analyst) {
    const { page } = analyst
    await analyst.give('Choose files…', 'simulated-burglaries.csv')
    await analyst.button('Add to project').click()
    await analyst.run()
    await analyst.picture('daily-curve')
    await page.getByRole('navigation', { name: 'Project' }).getByText('600 events').click()
    await page.getByRole('tab', { name: 'Where and when' }).click()
    await analyst.field('Hours shown').fill('13')
    await analyst.picture('where-and-when')
  },

  async 'point-pattern'(analyst) {
    const { page } = analyst
    await analyst.give('Choose files…', 'patterns/clmfires.csv')
    await analyst.unfold('Study window')
    await analyst.give('From a file…', 'patterns/clmfires.window.wkt')
    await analyst.unfold('Rows to use')
    await analyst.field('Choose by column').selectOption('cause')
    await page.getByRole('checkbox', { name: 'lightning' }).check()
    await analyst.type('Starting from', '2006-01-01')
    await analyst.type('Up to', '2006-12-31')
    await page.getByText('182 of').first().waitFor()
    await analyst.field('Up to').evaluate((field) => field.scrollIntoView({ block: 'center' }))
    await analyst.picture('study-window')
    await analyst.button('Add to project').click()
    await analyst.ask('Where are events dense, and are they clustered, random or evenly spaced?')
    await analyst.run()
    await analyst.picture('density-map')
  },

  async trial(analyst) {
    await analyst.give('Choose files…', 'survival/leukaemia-freireich.csv')
    await analyst.button('Add to project').click()
    await analyst.run()
    await analyst.picture('survival-curves')
    await analyst.button('Duplicate').click()
    await analyst.type('Expected number of changes', '5')
    await analyst.button('Run and compare').click()
    await analyst.page.getByRole('list', { name: 'Compared analyses' }).waitFor()
    await analyst.picture('comparison')
  },
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TUTORIALS)
const home = mkdtempSync(join(tmpdir(), 'whenabouts-pictures-'))
const host = spawn(process.execPath, [fromRoot('bin/whenabouts.js'), '--browser', '--no-open'], {
  env: { ...process.env, WHENABOUTS_HOME: home },
  stdio: ['ignore', 'pipe', 'inherit'],
})
const exited = once(host, 'exit')
try {
  const [url] = await once(createInterface(host.stdout), 'line')
  await using browser = await launchBrowser()
  const analyst = new Analyst(await browser.newPage({ viewport: VIEWPORT, colorScheme: 'light' }))
  analyst.page.setDefaultTimeout(60_000)
  await analyst.page.goto(url)
  for (const name of names) {
    await TUTORIALS[name](analyst)
    await analyst.button('New').click()
  }
} finally {
  host.kill()
  await exited
  rmSync(home, { recursive: true })
}

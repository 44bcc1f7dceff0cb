/** The built browser host, with a data folder of its own, and a real page on it. */
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { createInterface } from 'node:readline'
import { fileURLToPath } from 'node:url'
import type { Browser, Locator, Page } from 'playwright-core'
import { test as base, expect } from 'vitest'
import type { ProjectView } from '../../src-main/contract/api.ts'
import { decodeMessage, encodeMessage } from '../../src-main/contract/wire.ts'
import { launchBrowser } from '../support/browser.ts'
import { fixturePath } from '../support/shared-data.ts'

const LAUNCHER = fileURLToPath(new URL('../../bin/whenabouts.js', import.meta.url))
const PATIENCE_MS = 60_000

export const input = (name: string) => fixturePath(`inputs/${name}`)

export class App {
  readonly folder = mkdtempSync(join(tmpdir(), 'whenabouts-e2e-'))
  /** Console errors, uncaught exceptions and breaches of the content security policy. Any fails the test. */
  readonly errors: string[] = []
  readonly env = { ...process.env, WHENABOUTS_HOME: join(this.folder, 'home') }
  page!: Page
  url = ''
  stopHost = async () => {}

  async start(browser: Browser) {
    const host = spawn(process.execPath, [LAUNCHER, '--browser', '--no-open'], { env: this.env })
    let log = ''
    host.stderr.on('data', (text) => (log += text))
    const exited = once(host, 'exit')
    this.stopHost = async () => {
      host.kill()
      await exited
    }
    const failed = exited.then(() => Promise.reject(new Error(`The host did not start. Is it built?\n${log}`)))
    ;[this.url] = await Promise.race([once(createInterface(host.stdout), 'line'), failed])

    // A zone and locale unlike any file's, which must change nothing.
    this.page = await browser.newPage({
      viewport: { width: 1280, height: 720 },
      timezoneId: 'Asia/Tokyo',
      locale: 'de-DE',
    })
    this.page.setDefaultTimeout(PATIENCE_MS)
    this.page.on('pageerror', (error) => this.errors.push(error.message))
    this.page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()))
    await this.page.addInitScript(() =>
      addEventListener('securitypolicyviolation', (event) => console.error(`CSP: ${event.violatedDirective}`)),
    )

    await this.page.goto(this.url)
    await this.button('New').waitFor()
  }

  async stop() {
    await this.page?.close()
    await this.stopHost()
  }

  /** Loads the page again with a bridge like the preload script's, which relays to the same service. */
  async asDesktop(
    paths: { dropped?: string; chosen?: string; saved?: string },
    relay = (name: string, args: object) => this.call(name, args),
  ) {
    await this.page.exposeFunction('relay', relay)
    await this.page.addInitScript(({ dropped = '', chosen, saved }) => {
      const host = window as any
      host.whenabouts = {
        // As at Electron's bridge, a proxy cannot be cloned.
        call: (name: string, args: object) => host.relay(name, structuredClone(args)),
        listen(listener: (event: object) => void) {
          host.command = listener
          new EventSource('api/events').onmessage = ({ data }) => listener(JSON.parse(data))
        },
        desktop: { pathOf: () => dropped, chooseDataFiles: async () => [chosen], chooseSavePath: async () => saved },
      }
    }, paths)
    await this.page.reload()
    await this.button('New').waitFor()
  }

  button(name: string | RegExp, within: Page | Locator = this.page) {
    return within.getByRole('button', { name, exact: true })
  }

  field(label: string) {
    return this.page.getByLabel(label, { exact: true })
  }

  get tree() {
    return this.page.getByRole('navigation', { name: 'Project' })
  }

  /** Waits until the text is in view. */
  async sees(text: string | RegExp, within: Page | Locator = this.page) {
    await within.getByText(text).filter({ visible: true }).first().waitFor()
  }

  /** The table's line for a data row. */
  row(number: number) {
    const name = number.toLocaleString('en')
    return this.page.getByRole('row').filter({ has: this.page.getByRole('rowheader', { name, exact: true }) })
  }

  async unfold(section: string) {
    await this.page.locator('details:not([open]) > summary', { hasText: section }).click()
  }

  async drop(...paths: string[]) {
    const files = paths.map((path) => ({ name: basename(path), base64: readFileSync(path, 'base64') }))
    await this.page.evaluate((files) => {
      const dataTransfer = new DataTransfer()
      for (const { name, base64 } of files) {
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name))
      }
      for (const type of ['dragenter', 'drop']) {
        document.body.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }))
      }
    }, files)
  }

  async paste(text: string) {
    await this.page.evaluate((text) => {
      const clipboardData = new DataTransfer()
      clipboardData.setData('text/plain', text)
      document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }))
    }, text)
  }

  async choose(button: string, ...paths: string[]) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), this.button(button).click()])
    await chooser.setFiles(paths)
  }

  async add() {
    await this.button('Add to project').click()
    await this.button('Change reading').waitFor()
  }

  async ask(question: string | RegExp) {
    const choice = this.page.getByRole('radio', { name: question })
    await this.page.getByRole('radiogroup', { name: 'Question' }).waitFor()
    if (!(await choice.isVisible())) await this.button(/more questions?$/).click()
    await choice.check()
  }

  async saveAs(name: string) {
    await this.button('Save as…').click()
    await this.nameProject(name, 'Save')
    return join(this.folder, `${name}.whenabouts`)
  }

  async nameProject(name: string, action: 'Save' | 'Open') {
    await expect.poll(() => this.field('Folder').inputValue(), { timeout: PATIENCE_MS }).not.toBe('')
    await this.field('Folder').fill(this.folder)
    await this.field('Name').fill(name)
    await this.button(action).click()
  }

  /** Asks the service directly, to check what the page has done. */
  async call(name: string, args: object = {}): Promise<any> {
    const response = await fetch(`${this.url}api/call`, {
      method: 'POST',
      body: Buffer.concat(encodeMessage({ name, args })),
    })
    return decodeMessage(new Uint8Array(await response.arrayBuffer()))
  }

  async project(): Promise<ProjectView> {
    return (await this.call('project')).value
  }

  commandLine(...args: string[]) {
    const options = { env: this.env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e8 } as const
    return JSON.parse(execFileSync(process.execPath, [LAUNCHER, ...args, '--json'], options))
  }
}

export const test = base.extend<{ browser: Browser; app: App }>({
  browser: [
    // eslint-disable-next-line no-empty-pattern -- Vitest reads a fixture's needs from this pattern.
    async ({}, use) => {
      const browser = await launchBrowser()
      await use(browser)
      await browser.close()
    },
    { scope: 'file' },
  ],
  app: async ({ browser }, use) => {
    const app = new App()
    try {
      await app.start(browser)
      await use(app)
    } finally {
      await app.stop()
      rmSync(app.folder, { recursive: true })
    }
    expect(app.errors).toEqual([])
  },
})

/** `--smoke-test`: opens the real window, runs an example in it, and exits with 0 if its result is drawn. */
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { App, BrowserWindow } from 'electron'

export const SMOKE_TEST_FLAG = '--smoke-test'
const PATIENCE_MS = 120_000

/** Runs in the page. It clicks the first example, and gives the first finding once a figure has been drawn. */
export const RUN_AN_EXAMPLE = `(async () => {
  const find = async (selector) => {
    for (;;) {
      const found = document.querySelector(selector)
      if (found) return found
      await new Promise((resolve) => setTimeout(resolve, 100))
    }
  }
  const example = await find('[aria-labelledby="examples-title"] button.card')
  example.click()
  await find('main figure [role="application"]')
  return (await find('[aria-label="Findings"] li')).textContent
})()`

export class SmokeTest {
  /** In place of the user's data folder, so that the test touches no project and meets no running instance. */
  readonly home = mkdtempSync(join(tmpdir(), 'whenabouts-smoke-'))
  private readonly app: App
  private readonly deadline = setTimeout(() => this.fail(`Nothing was drawn in ${PATIENCE_MS / 1000} s.`), PATIENCE_MS)

  constructor(app: App) {
    this.app = app
    app.setPath('userData', this.home)
  }

  async run({ webContents }: BrowserWindow, closeService: () => void): Promise<void> {
    const finding: unknown = await webContents.executeJavaScript(RUN_AN_EXAMPLE)
    closeService()
    console.log(`Smoke test passed: ${String(finding)}`)
    this.exit(0)
  }

  fail(reason: string): void {
    console.error(`Smoke test failed: ${reason}`)
    this.exit(1)
  }

  private exit(code: number): void {
    clearTimeout(this.deadline)
    try {
      rmSync(this.home, { recursive: true, force: true })
    } catch {
      // On Windows, Chromium holds its files until the process ends.
    }
    this.app.exit(code)
  }
}

import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { type Browser, chromium } from 'playwright-core'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe', 'msedge.exe']

const executablePath = [
  process.env.WHENABOUTS_CHROMIUM ?? '',
  ...(process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name))),
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
].find((path) => existsSync(path))

/** For `describe.skipIf`: true, with a loud message, when there is no browser. In CI that is a failure instead. */
export function lacksBrowser(): boolean {
  if (executablePath) return false
  const message = 'No Chromium or Chrome was found. Install one, or set WHENABOUTS_CHROMIUM to its path.'
  if (process.env.CI) throw new Error(message)
  console.warn(`\n${'!'.repeat(100)}\nEND-TO-END TESTS SKIPPED. ${message}\n${'!'.repeat(100)}\n`)
  return true
}

/** Playwright's defaults turn off background networking; the resolver rule makes any other host unreachable. */
export function launchBrowser(): Promise<Browser> {
  const args = ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1']
  return chromium.launch({ executablePath, args })
}

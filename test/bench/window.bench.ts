/** How soon the window answers Run and Cancel, how soon the command line starts, and what a second worker gains. */
import type { Browser, Locator, Page } from 'playwright-core'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { startBrowserHost } from '../../src-main/hosts/browser/server.ts'
import { questionOfExample } from '../../src-main/models/options.ts'
import { findModel, MODELS } from '../../src-main/models/registry.ts'
import { installationAt } from '../../src-main/service/installation.ts'
import { Service } from '../../src-main/service/service.ts'
import { lacksBrowser, launchBrowser } from '../support/browser.ts'
import { atLeast, atMost, here, medianRun, type Row, runNode } from './measure.ts'
import { callerOf, longestTask } from './page.ts'

const LAUNCHER = here('../../bin/whenabouts.js')
const DRAFT = 'main [aria-label="Draft of the result"]'
const PICTURE = `:is(${DRAFT}, main figure) [role=application]`
/** Its example runs long enough to be watched and cancelled. */
const SLOW_MODEL = 'semi-competing-risks'

function* commandLineRows(): Iterable<Row> {
  const { seconds } = medianRun(() => runNode([LAUNCHER, 'models']), 5)
  yield atMost('`whenabouts models`, from start to exit', seconds, 0.4, 's')
  // The second has chains of unequal cost, and each chain stays with its worker.
  for (const [model, ...flags] of [['aoristic-curve', '--set', 'cycle=week', '--draws', '6000'], ['gp-survival']]) {
    const fit = [LAUNCHER, 'fit', model, '--example', ...flags, '--json', '--workers']
    const [one, two] = ['1', '2'].map((workers) => runNode([...fit, workers]).seconds)
    const measure = `Two workers against one, on a fit of \`${model}\` that takes one ${formatNumber(one, 2)} s`
    yield atLeast(measure, one / two, 1.7, 'times as fast')
  }
}

/** By the page's own clock, from a click to the first frame in which the element is there, or is not. */
async function secondsAfterClick(page: Page, target: Locator, selector: string, isThere: boolean): Promise<number> {
  await target.scrollIntoViewIfNeeded()
  const timing = page.evaluate(
    async ({ selector, isThere }) => {
      const frame = () => new Promise(requestAnimationFrame)
      await new Promise((resolve) => addEventListener('click', resolve, { once: true, capture: true }))
      const started = performance.now()
      while (Boolean(document.querySelector(selector)) !== isThere) await frame()
      await frame()
      return (performance.now() - started) / 1000
    },
    { selector, isThere },
  )
  await target.click()
  return timing
}

async function* pageRows(browser: Browser, url: string, service: Service): AsyncIterable<Row> {
  const call = callerOf(service)
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } })
  await page.goto(url)

  /** A click on an example reads its file as well, so it asks a little more than Run does. */
  async function runExample(id: string): Promise<number> {
    for (const { id: job } of service.view().jobs) await call('cancelJob', { job })
    await call('newProject', {})
    await page.getByRole('button', { name: /^Show (all|fewer)/ }).waitFor()
    const showAll = page.getByRole('button', { name: /^Show all/ })
    if (await showAll.isVisible()) await showAll.click()
    // As long as an analyst takes to choose.
    await page.waitForTimeout(700)
    return secondsAfterClick(page, page.getByRole('button', { name: questionOfExample(findModel(id)) }), PICTURE, true)
  }

  const waits: { id: string; seconds: number }[] = []
  for (const { id } of MODELS) waits.push({ id, seconds: await runExample(id) })
  waits.sort((a, b) => b.seconds - a.seconds)
  const late = waits.filter(({ seconds }) => seconds > 1)
  yield atMost('From a click to the first picture: the median example', waits[waits.length >> 1].seconds, 1, 's')
  const named = late.map(({ id, seconds }) => `\`${id}\` ${formatNumber(seconds, 2)} s`).join(', ')
  const slowest = atMost('The same for the slowest', waits[0].seconds, 1, 's')
  yield late.length > 0 ? { ...slowest, found: named } : slowest

  await runExample(SLOW_MODEL)
  yield await longestTask(browser, page, 'While chains run and drafts arrive', () => page.waitForTimeout(3000))
  const cancel = page.getByRole('main').getByRole('button', { name: 'Cancel', exact: true })
  const shown = await secondsAfterClick(page, cancel, DRAFT, false)
  yield atMost('From Cancel until the page shows it', shown, 0.5, 's')
  await page.waitForTimeout(Math.max(0, 500 - 1000 * shown))
  const before = process.cpuUsage()
  await page.waitForTimeout(500)
  yield atMost('Cores still at work from half a second after Cancel', process.cpuUsage(before).user / 5e5, 0.5, 'of 2')
}

export default async function* (scratch: string): AsyncIterable<Row> {
  yield* commandLineRows()
  if (lacksBrowser()) return yield { measure: 'The first picture', found: 'no Chromium', verdict: 'not run' }
  const installation = installationAt(here('../..'), 'build')
  const service = new Service({ installation, home: scratch })
  const [host, browser] = await Promise.all([startBrowserHost({ service, page: installation.page }), launchBrowser()])
  try {
    yield* pageRows(browser, host.url, service)
  } finally {
    await browser.close()
    host.close()
    service.close()
  }
}

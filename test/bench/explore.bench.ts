/** Sorting, filtering and scrolling a million rows, and brushing 200,000 points in Chromium with no graphics card. */
import { readFileSync, writeFileSync } from 'node:fs'
import type { Browser, Locator } from 'playwright-core'
import { writeRowList } from '../../src-main/contract/row-list.ts'
import { formatCount } from '../../src-main/contract/wording.ts'
import { startBrowserHost } from '../../src-main/hosts/browser/server.ts'
import { hotSpotsOf } from '../../src-main/models/intervals/hot-spots/hot-spots.ts'
import { drawGamma, drawIndex } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { installationAt } from '../../src-main/service/installation.ts'
import { Service } from '../../src-main/service/service.ts'
import { lacksBrowser, launchBrowser } from '../support/browser.ts'
import { writeIncidents } from './incidents.ts'
import { atMost, here, type Row } from './measure.ts'
import { callerOf, longestTask, settle } from './page.ts'

const [ROWS, POINTS] = [1_000_000, 200_000]
const rng = seededRng(1, 'explore')

/** Both files have a column of 40 different texts, and one in which nearly all differ. */
function writeFiles(scratch: string): { all: string; some: string } {
  const all = writeIncidents(scratch, ROWS)
  const lines = readFileSync(all, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line, i) => `${line},${i === 0 ? 'ward,reference' : `Ward ${drawIndex(rng, 40)},CR-${drawIndex(rng, 1e9)}`}`)
  const some = `${all}.some.csv`
  writeFileSync(all, lines.join('\n'))
  writeFileSync(some, lines.slice(0, POINTS + 1).join('\n'))
  return { all, some }
}

/** The CPU time of all the threads of this process. */
async function cpuRow(measure: string, limit: number, work: () => unknown): Promise<Row> {
  const before = process.cpuUsage()
  await work()
  const { user, system } = process.cpuUsage(before)
  return atMost(measure, (user + system) / 1e6, limit, 'CPU s')
}

async function addFile(service: Service, path: string, name: string) {
  const call = callerOf(service)
  const { source } = (await call('receivePaths', { paths: [path] })) as { source: string }
  const table = { source, reading: { as: 'intervals' as const } }
  return { call, table, ...(await call('addDataset', { ...table, name })) }
}

async function* workerRows(service: Service, path: string): AsyncIterable<Row> {
  const { call, table } = await addFile(service, path, 'Million')
  const sorts = { numbers: 'x_ft', dates: 'end', '40 texts': 'ward', 'texts that all differ': 'reference' }
  for (const [what, column] of Object.entries(sorts)) {
    const sort = () => call('sortRows', { ...table, order: { column, descending: false } })
    yield await cpuRow(`Sorting 1,000,000 rows by ${what}`, column === 'reference' ? 5 : 1, sort)
  }
  for (const filter of [
    { kind: 'values' as const, column: 'ward', values: ['Ward 7'] },
    { kind: 'text' as const, column: 'reference', text: '123' },
    { kind: 'range' as const, column: 'start', from: '2023-03-01', to: '2023-06-30' },
  ])
    yield await cpuRow(`Filtering them by ${filter.kind}`, 1, () => call('filterRows', { ...table, filter }))
  const half = writeRowList(new Uint8Array(ROWS + 1).map(() => Number(rng() < 0.5)))
  yield atMost('A random half of them, as stored in a project', half.length / 1000, 200, 'kB')
}

/** The time does not depend on the values of the draws, so these are made up and not fitted. */
async function* hotSpotRows(service: Service, path: string): AsyncIterable<Row> {
  const { call, table } = await addFile(service, path, 'Points')
  const { dataset } = await call('read', table)
  const shares = Array.from({ length: 24 }, () => new Float64Array(4000).map(() => drawGamma(rng, 50) / 1200))
  for (const cycle of ['day', 'week'] as const) {
    const work = () => hotSpotsOf(dataset!, { cycle, hours: 3, smoothing: 1 }, { options: { cycle: 'day' }, shares })
    yield await cpuRow(`Posterior hot spots of 200,000 events, for every hour of the ${cycle}`, 3, work)
  }
}

async function* pageRows(browser: Browser, url: string): AsyncIterable<Row> {
  const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } })
  page.setDefaultTimeout(180_000)
  await page.goto(url)
  const task = (measure: string, act: () => Promise<unknown>) => longestTask(browser, page, measure, act)
  const button = (name: string) => page.getByRole('button', { name, exact: true })
  const tab = (name: string) => page.getByRole('tab', { name, exact: true })
  const [map, timeline] = [/^Map/, /^Timeline/].map((name) => page.getByRole('application', { name }))
  const grid = page.getByRole('grid')
  const status = page.getByRole('group', { name: 'Selection' }).getByRole('status')
  async function drag(name: string, target: Locator): Promise<Row> {
    const [before, { x, y, width, height }] = [await status.innerText(), (await target.boundingBox())!]
    const row = await task(`Brushing ${name} over ${formatCount(POINTS)} points`, async () => {
      await page.mouse.move(x + 0.2 * width, y + 0.1 * height)
      await page.mouse.down()
      for (let step = 1; step <= 15; step++) {
        await page.mouse.move(x + (0.2 + 0.05 * step) * width, y + (0.1 + 0.05 * step) * height)
        await settle(page)
      }
      await page.mouse.up()
    })
    if ((await status.innerText()) === before) throw new Error(`Brushing ${name} selected nothing.`)
    return row
  }

  await page.getByText('too many to draw one by one').waitFor()
  await tab('Table').click()
  await page.getByRole('gridcell', { name: /^CR-/ }).first().waitFor()
  yield await task('Sorting the table of 1,000,000 rows', async () => {
    await button('end').click()
    await page.locator('[aria-sort=ascending]').waitFor()
  })
  await button('Filter by ward').click()
  await tab('Text').click()
  await page.getByLabel('Contains').fill('ward 1')
  yield await task('Filtering it', async () => {
    await page.keyboard.press('Enter')
    await page.getByText(/^Showing /).waitFor()
  })
  await grid.hover()
  yield await task('Scrolling it', async () => {
    for (let step = 0; step < 30; step++) await page.mouse.wheel(0, 400).then(() => settle(page))
    await grid.press('End')
  })

  await page.getByRole('navigation').getByText('Points', { exact: true }).click()
  await page.getByText('All 200,000 events').waitFor()
  await page.getByText('too many to draw one by one').waitFor()
  await button('Rectangle').click()
  await settle(page)
  yield await drag('a period', timeline)
  yield await drag('hours as well', grid)
  yield await drag('a rectangle as well', map)
  await button('Polygon').click()
  const { x, y, width, height } = (await map.boundingBox())!
  for (let corner = 0; corner < 12; corner++) {
    const angle = (Math.PI * corner) / 6
    await page.mouse.click(x + width * (0.5 + 0.3 * Math.cos(angle)), y + height * (0.5 + 0.4 * Math.sin(angle)))
  }
  yield await task('Closing a polygon round them', () => page.keyboard.press('Enter'))
  await button('Clear Polygon').waitFor()
  await button('Clear all').click()

  await tab('Where and when').click()
  await button('Play').waitFor()
  await settle(page)
  yield await task('Playing their hot spots', async () => {
    await button('Play').click()
    await page.getByText('06:00 to 09:00').waitFor()
  })
}

export default async function* (scratch: string): AsyncIterable<Row> {
  const installation = installationAt(here('../..'), 'build')
  const service = new Service({ installation, home: scratch })
  try {
    const { all, some } = writeFiles(scratch)
    yield* workerRows(service, all)
    yield* hotSpotRows(service, some)
    if (lacksBrowser()) return yield { measure: 'Brushing 200,000 points', found: 'no Chromium', verdict: 'not run' }
    const [host, browser] = await Promise.all([startBrowserHost({ service, page: installation.page }), launchBrowser()])
    try {
      yield* pageRows(browser, host.url)
    } finally {
      await browser.close()
      host.close()
    }
  } finally {
    service.close()
  }
}

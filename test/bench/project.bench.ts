/** Opening a project of 50 analyses: in the service, and in the window until its last result is drawn. */
import { statSync } from 'node:fs'
import { join } from 'node:path'
import { ProjectFile } from '../../src-main/project/project-file.ts'
import { analysisRecord, analysisRows, writeAnalysis } from '../../src-main/project/records.ts'
import { startBrowserHost } from '../../src-main/hosts/browser/server.ts'
import { installationAt } from '../../src-main/service/installation.ts'
import { Service } from '../../src-main/service/service.ts'
import { lacksBrowser, launchBrowser } from '../support/browser.ts'
import { atMost, here, type Row, runFit } from './measure.ts'

const ANALYSES = 50
const MODELS = ['pattern-summaries', 'aoristic-weights', 'survival-summaries', 'step-hazard', 'aoristic-curve']
const TIMES = 3

/** Five examples fitted with their defaults, each stored ten times with all its draws. */
function writeProject(path: string): void {
  for (const model of MODELS) runFit([model, '--example', '--project', path])
  const project = ProjectFile.open(path)
  const records = analysisRows(project.store).map((row) => analysisRecord(project.store, row))
  project.change(() => {
    for (let i = records.length; i < ANALYSES; i++) {
      writeAnalysis(project.store, { ...records[i % records.length], id: null, name: `Analysis ${i + 1}` })
    }
  })
  project.close()
}

async function medianSeconds(prepare: () => Promise<unknown>, work: () => Promise<unknown>): Promise<number> {
  const seconds: number[] = []
  while (seconds.length < TIMES) {
    await prepare()
    const started = performance.now()
    await work()
    seconds.push((performance.now() - started) / 1000)
  }
  return seconds.sort((a, b) => a - b)[Math.floor(TIMES / 2)]
}

export default async function* (scratch: string): AsyncIterable<Row> {
  const path = join(scratch, 'fifty.whenabouts')
  writeProject(path)
  const project = `a project of ${ANALYSES} analyses (${Math.round(statSync(path).size / 1e6)} MB)`
  const installation = installationAt(here('../..'), 'build')
  const service = new Service({ installation, home: join(scratch, 'home') })
  const leave = () => service.call('newProject', {})
  async function open(): Promise<void> {
    const outcome = await service.call('openProject', { path })
    if (!outcome.ok || outcome.value.analyses.length !== ANALYSES) throw new Error('The project did not open.')
  }
  try {
    yield atMost(`Open and list ${project}`, await medianSeconds(leave, open), 1, 's')

    const measure = `Open ${project} in the window, until its last result is drawn`
    if (lacksBrowser()) return yield { measure, found: 'no Chromium', verdict: 'not run' }
    const [host, browser] = await Promise.all([startBrowserHost({ service, page: installation.page }), launchBrowser()])
    try {
      const page = await browser.newPage({ viewport: { width: 1280, height: 720 } })
      const seconds = await medianSeconds(
        async () => {
          await leave()
          await page.goto(host.url)
          await page.getByText('Drop a file anywhere').waitFor()
        },
        async () => {
          await open()
          await page.waitForFunction(() => document.querySelector('main figure :is(canvas, svg[role])'))
        },
      )
      yield atMost(measure, seconds, 1, 's')
    } finally {
      await browser.close()
      host.close()
    }
  } finally {
    service.close()
  }
}

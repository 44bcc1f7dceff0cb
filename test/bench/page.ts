/** The service and its page, as the benchmarks drive them. */
import type { Browser, Page } from 'playwright-core'
import type { Answers, Arguments, CallName } from '../../src-main/contract/api.ts'
import { fromFailure } from '../../src-main/contract/errors.ts'
import type { Service } from '../../src-main/service/service.ts'
import { atMost, type Row } from './measure.ts'

/** The longest task that still feels immediate, in milliseconds. */
const IMMEDIATE = 100

export function callerOf(service: Service) {
  return async function <Name extends CallName>(name: Name, args: Arguments<Name>): Promise<Answers[Name]> {
    const outcome = await service.call(name, args)
    if (!outcome.ok) throw fromFailure(outcome)
    return outcome.value
  }
}

/** The CPU time of the longest task on the page's own thread, which other processes cannot lengthen. */
export async function longestTask(
  browser: Browser,
  page: Page,
  measure: string,
  act: () => Promise<unknown>,
): Promise<Row> {
  await browser.startTracing(page, { categories: ['toplevel', '__metadata'] })
  await act()
  await settle(page)
  const events: any[] = JSON.parse(String(await browser.stopTracing())).traceEvents
  const threads = events.filter(({ args }) => args?.name === 'CrRendererMain').map(({ pid, tid }) => `${pid} ${tid}`)
  const tasks = events.filter(({ pid, tid, tdur }) => tdur && threads.includes(`${pid} ${tid}`))
  if (tasks.length === 0) throw new Error('The trace holds no task of the page.')
  const longest = tasks.reduce((most, { tdur }) => Math.max(most, tdur), 0)
  return atMost(`${measure}: longest task`, longest / 1000, IMMEDIATE, 'ms')
}

export function settle(page: Page) {
  return page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))))
}

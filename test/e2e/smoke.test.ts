import { describe, expect } from 'vitest'
import { RUN_AN_EXAMPLE } from '../../src-main/hosts/electron/smoke-test.ts'
import { lacksBrowser } from '../support/browser.ts'
import { test } from './app.ts'

describe.skipIf(lacksBrowser())("the desktop's smoke test", () => {
  test('its script runs an example in the real page, and gives the first finding', async ({ app }) => {
    const finding = await app.page.evaluate(RUN_AN_EXAMPLE)
    const [{ id }] = (await app.project()).analyses
    expect(finding).toBe((await app.call('result', { analysis: id })).value.findings[0])
  })
})

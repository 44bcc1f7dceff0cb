import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { expectAccessible } from './accessibility.ts'
import { input, test } from './app.ts'

describe.skipIf(lacksBrowser())('accessibility', () => {
  test('the start page, the import screen, a dataset and a result have no serious finding', async ({ app }) => {
    await expectAccessible(app.page)
    await app.drop(input('t06-day-month-ambiguous.csv'))
    await app.button('Add to project').waitFor()
    await expectAccessible(app.page)
    await app.page.reload()
    await app.call('fitExample', { model: 'aoristic-curve' })
    await app.tree
      .getByText(/time of day/i)
      .first()
      .click()
    await app.page.getByRole('main').getByRole('figure').first().waitFor()
    await app.unfold('Advanced')
    await expectAccessible(app.page)
  })

  test('the check finds a button with no name', async ({ app }) => {
    await app.page.evaluate(() => document.body.append(document.createElement('button')))
    await expect(expectAccessible(app.page)).rejects.toThrow('in the dark theme')
  })
})

import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { expectAccessible } from './accessibility.ts'
import { test } from './app.ts'

describe.skipIf(lacksBrowser())('the help', () => {
  test('loads when asked for, and is read and searched by keyboard', async ({ app }) => {
    const { page } = app
    const help = page.getByRole('dialog', { name: 'Help' })
    const article = help.getByRole('article')
    const heading = (name: string) => article.getByRole('heading', { name, exact: true })
    const focused = () => page.evaluate(() => document.activeElement?.textContent?.trim())
    const scrollTop = () => article.evaluate((element) => element.scrollTop)
    const fetched = () => page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name))

    expect((await fetched()).join()).not.toContain('HelpDialog')
    await app.button('Help').focus()
    await page.keyboard.press('F1')
    await heading('The Whenabouts manual').waitFor()
    expect((await fetched()).join()).toContain('HelpDialog')
    await expectAccessible(page)

    await help.getByRole('navigation', { name: 'Contents' }).getByText('Choosing a model').press('Enter')
    await expect.poll(focused).toBe('Choosing a model')
    await article.getByRole('link', { name: 'ranked by how well they predict' }).press('Enter')
    await expect.poll(focused).toBe('Ranking survival fits')
    expect((await heading('Ranking survival fits').boundingBox())!.y).toBeLessThan(120)
    await page.keyboard.press('Alt+ArrowLeft')
    await heading('Follow-up times').waitFor()
    await expect.poll(scrollTop).toBeGreaterThan(300)

    await page.keyboard.press('/')
    await page.keyboard.type('<b>nowhere')
    await app.sees('Nothing found', help)
    await app.field('Search the manual').fill('slurm')
    await expectAccessible(page)
    await page.keyboard.press('Enter')
    await expect.poll(focused).toBe('Slurm')

    await page.keyboard.press('Escape')
    await help.waitFor({ state: 'detached' })
    await expect.poll(focused).toBe('Help')
    await page.keyboard.press('Enter')
    await heading('Slurm').waitFor()
    expect((await fetched()).filter((address) => !address.startsWith(app.url))).toEqual([])
  })

  test('opens from the desktop menu', async ({ app }) => {
    await app.asDesktop({})
    await app.page.evaluate(() => (window as any).command({ type: 'menu', item: 'help' }))
    await app.sees('The Whenabouts manual', app.page.getByRole('article'))
  })
})

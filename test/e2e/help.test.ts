import { join } from 'node:path'
import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { expectAccessible } from './accessibility.ts'
import { test } from './app.ts'

const PATIENTLY = { timeout: 30_000 }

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
    await expect.poll(focused, PATIENTLY).toBe('Choosing a model')
    await article.getByRole('link', { name: 'ranked by how well they predict' }).press('Enter')
    await expect.poll(focused, PATIENTLY).toBe('Ranking survival fits')
    expect((await heading('Ranking survival fits').boundingBox())!.y).toBeLessThan(120)
    await page.keyboard.press('Alt+ArrowLeft')
    await heading('Follow-up times').waitFor()
    await expect.poll(scrollTop, PATIENTLY).toBeGreaterThan(300)

    await page.keyboard.press('/')
    await page.keyboard.type('<b>nowhere')
    await app.sees('Nothing found', help)
    await app.field('Search the manual').fill('slurm')
    await expectAccessible(page)
    await page.keyboard.press('Enter')
    await expect.poll(focused, PATIENTLY).toBe('Slurm')

    await page.keyboard.press('Escape')
    await help.waitFor({ state: 'detached' })
    await expect.poll(focused, PATIENTLY).toBe('Help')
    await page.keyboard.press('Enter')
    await heading('Slurm').waitFor()
    expect((await fetched()).filter((address) => !address.startsWith(app.url))).toEqual([])
  })

  test('opens from the desktop menu, and gives a tutorial its pictures and data', async ({ app }) => {
    await app.asDesktop({})
    await app.page.evaluate(() => (window as any).command({ type: 'menu', item: 'help' }))
    const article = app.page.getByRole('dialog', { name: 'Help' }).getByRole('article')
    await article.getByRole('link', { name: 'When and where burglaries happen' }).click()
    const widths = () => article.getByRole('img').evaluateAll((all) => all.map((img: any) => img.naturalWidth))
    await expect.poll(widths, PATIENTLY).toEqual([1280, 1280])
    await expectAccessible(app.page)

    const link = article.getByRole('link', { name: 'simulated-burglaries.csv' })
    const [download] = await Promise.all([app.page.waitForEvent('download'), link.click()])
    const saved = join(app.folder, download.suggestedFilename())
    await download.saveAs(saved)
    await app.page.evaluate((paths) => (window as any).command({ type: 'open-paths', paths }), [saved])
    await article.waitFor({ state: 'detached' })
    await app.sees('600 of 600 rows')
  })
})

/** The controls whose choices come from the columns of an analysis. */
import { describe, expect } from 'vitest'
import { lacksBrowser } from '../support/browser.ts'
import { expectAccessible } from './accessibility.ts'
import { type App, test } from './app.ts'

const DOSES = ['low', 'mid', 'high']
const ROWS = Array.from({ length: 30 }, (_, i) => [(i % 3) + Math.sin(i), DOSES[i % 3], 'FM'[i % 2], i % 7, i % 5])
const TABLE = ['outcome,treatment,sex,rain,wind', ...ROWS].join('\n')

/** Gives the way to press Run and see what is asked of the service, which is spared the fit. */
async function openTable(app: App) {
  const fits: any[] = []
  await app.asDesktop({}, async (name, args) =>
    name === 'fit' ? { ok: false, code: 'input', message: `Fit ${fits.push(args)}` } : app.call(name, args),
  )
  await app.paste(TABLE)
  await app.add()
  return async () => {
    const next = `Fit ${fits.length + 1}`
    await app.button('Run').click()
    await app.sees(next)
    return fits.at(-1)
  }
}

describe.skipIf(lacksBrowser())('the columns of an analysis', () => {
  test('are ordered, named, given directions and asked for by each question', async ({ app }) => {
    const run = await openTable(app)
    const group = (name: string | RegExp) => app.page.getByRole('group', { name })

    await app.ask(/can only rise, or only fall/)
    expect(await app.field('Direction along the second factor').count()).toBe(0)
    await app.button('Move high later').click()
    await app.page.keyboard.press('Enter')
    await expectAccessible(app.page)
    const ordered = await run()
    expect(ordered.columns).toEqual({ response: ['outcome'], group: ['treatment'] })
    expect(ordered.options.order).toEqual(DOSES)
    expect(ordered.options).not.toHaveProperty('secondDirection')

    await app.field('Second factor').selectOption('sex')
    await app.button('This order is right', group('Order of the second factor')).click()
    expect((await run()).options).toMatchObject({ secondOrder: ['F', 'M'], secondDirection: 'increasing' })

    await app.field('Second factor').selectOption('None')
    await app.ask(/differ from a control/)
    await app.field('Control group').selectOption('low')
    expect((await run()).options).toMatchObject({ shape: 'tree', control: 'low' })
    await app.field('Group').selectOption('sex')
    await app.field('Control group').getByText('F', { exact: true }).waitFor({ state: 'attached' })
    expect((await run()).options).not.toHaveProperty('control')

    await app.ask(/higher grade/)
    const predictors = group('Predictors that push one way')
    for (const name of ['rain', 'wind']) await predictors.getByLabel(name).check()
    await group(/^As each predictor rises/)
      .getByLabel('wind')
      .selectOption('Can only fall')
    expect((await run()).options.directions).toEqual(['unknown', 'decreasing'])
    await predictors.getByLabel('rain').uncheck()
    expect((await run()).options.directions).toEqual(['decreasing'])

    await app.ask(/groups move together/)
    expect((await run()).columns).toEqual({ response: ['outcome'], group: ['sex'] })
    await app.ask(/Which rows belong together/)
    expect((await run()).columns).toEqual({ covariates: ['wind'] })
  })
})

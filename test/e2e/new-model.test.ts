import { describe, expect } from 'vitest'
import { z } from 'zod'
import type { Model } from '../../src-main/models/model.ts'
import { describeModel } from '../../src-main/models/options.ts'
import { lacksBrowser } from '../support/browser.ts'
import { input, test } from './app.ts'

const options = z.strictObject({
  shape: z
    .enum(['free', 'rising'])
    .default('free')
    .meta({ title: 'Shape', labels: { rising: 'Never falls' } }),
  slope: z
    .number()
    .positive()
    .default(1)
    .meta({ title: 'Slope', shownWhen: { shape: ['rising'] } }),
  steps: z
    .union([z.int().min(1), z.literal('auto')])
    .default('auto')
    .meta({ title: 'Steps' }),
  pooled: z.boolean().default(true).meta({ title: 'Pool the groups' }),
  at: z.array(z.number().min(0)).optional().meta({ title: 'Times' }),
  curves: z
    .array(z.enum(['hazard', 'survival']))
    .default(['survival'])
    .meta({ title: 'Curves' }),
  note: z.string().optional().meta({ title: 'Note' }),
  spans: z
    .array(z.tuple([z.number(), z.number()]))
    .optional()
    .meta({ title: 'Spans', advanced: true }),
  prior: z
    .strictObject({ scale: z.number().meta({ title: 'Scale' }) })
    .optional()
    .meta({ title: 'Prior', advanced: true }),
})

/** Declared to the page alone, with every kind of option. */
const stranger = describeModel({
  id: 'stranger',
  title: 'A stranger',
  questions: [{ text: 'Who lasts longest?' }, { text: 'Does the risk rise?', options: { shape: 'rising' } }],
  summary: 'Compares groups.',
  assumptions: [],
  citation: '',
  data: 'survival',
  roles: [
    { role: 'time', required: true },
    { role: 'group', required: true },
    { role: 'covariates', required: false },
  ],
  dataOptional: true,
  attachments: [{ name: 'areas', title: 'Areas', description: 'Where to predict.', kind: 'regions' }],
  options,
  example: { title: 'None', description: '', file: 'none.csv', simulated: true, credit: '' },
} as unknown as Model)

describe.skipIf(lacksBrowser())('a model that the window has never seen', () => {
  test('gets its questions, role pickers and form from its declaration', async ({ app }) => {
    const fits: any[] = []
    await app.asDesktop({ chosen: input('s09-regions-holes.zip') }, async (name, args) => {
      if (name === 'fit') fits.push(args)
      const outcome = await app.call(name, args)
      return name === 'models' ? { ok: true, value: [stranger, ...outcome.value] } : outcome
    })
    await app.drop(input('v01-status-1-2.csv'))
    await app.add()
    await app.unfold('Questions that need other data')
    await app.sees('Needs the time of each event.')

    await app.ask('Who lasts longest?')
    await app.field('Group').selectOption('None')
    await app.button('Run').click()
    await app.field('Group').and(app.page.locator(':focus')).selectOption('sex')
    await app.page.getByRole('group', { name: 'Covariates' }).getByLabel('age').check()
    expect(await app.field('Slope').count()).toBe(0)
    await app.field('Shape').selectOption('Never falls')
    expect(await app.page.getByRole('radio', { name: 'Does the risk rise?' }).isChecked()).toBe(true)
    await app.field('Slope').clear()
    await app.field('Slope').pressSequentially('0.50')
    await app.field('Steps').selectOption('A number…')
    await app.field('Steps: value').fill('2.5')
    await app.sees('Enter a whole number.')
    await app.field('Steps: value').fill('3')
    await app.field('Pool the groups').uncheck()
    await app.field('Times').pressSequentially('1, 2.5')
    await app.field('Hazard').check()
    await app.field('Note').fill('007')
    await app.button('Choose a file: Areas').click()
    await app.field('Areas').getByText('s09-regions-holes').waitFor({ state: 'attached' })
    await app.unfold('Advanced')
    await app.button('Add an entry').click()
    await app.field('Spans: entry 1: value 1').fill('1')
    await app.field('Spans: entry 1: value 2').fill('2')
    await app.field('Scale').fill('9')
    await app.field('Scale').clear()
    await app.field('Seed').fill('7')

    await app.field('Seed').press('Enter')

    // The service does not have the model, and says so.
    await app.sees('stranger', app.page.getByRole('alert'))
    expect(fits).toEqual([
      {
        dataset: 1,
        model: 'stranger',
        name: 'Does the risk rise?',
        attachments: { areas: { source: expect.any(String), reading: {} } },
        columns: { group: ['sex'], covariates: ['age'] },
        options: {
          shape: 'rising',
          slope: 0.5,
          steps: 3,
          pooled: false,
          at: [1, 2.5],
          curves: ['survival', 'hazard'],
          note: '007',
          spans: [[1, 2]],
        },
        run: { seed: 7, chains: 4 },
      },
    ])

    await app.button('Add data').click()
    await app.button('Simulate without data').click()
    await app.field('Study window: Greatest x').fill('20')
    await app.button('Run').click()
    await app.sees('stranger', app.page.getByRole('alert'))
    expect(fits[1]).toMatchObject({ dataset: undefined, window: { kind: 'rectangle', bounds: [0, 0, 20, 1] } })
  })
})

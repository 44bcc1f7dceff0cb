import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { faultyProperties, problemOf } from '../../src-renderer/forms/problems.ts'
import { RUN_FORM } from '../../src-renderer/forms/run-schema.ts'
import { defaultsOf, isTyped, type Schema, shapeOf, shownValues } from '../../src-renderer/forms/schema.ts'
import { textOfValue, valueOfText } from '../../src-renderer/forms/typed-text.ts'
import { describeModel } from '../../src-main/models/options.ts'
import { MODELS } from '../../src-main/models/registry.ts'

const formOf = (schema: z.ZodType) => z.toJSONSchema(schema, { io: 'input' }) as Schema
const time = z.union([z.number(), z.string()]).meta({ input: 'time' })

describe('a form accepts what its zod schema accepts, and nothing else', () => {
  const cases: [string, z.ZodType, unknown[]][] = [
    ['number', z.number().positive().max(5), [0, 1e-9, 5, 5.1, -1, 'abc', Infinity]],
    ['open bound', z.number().min(0).lt(1), [0, 0.99, 1]],
    ['integer', z.int().min(2), [1, 2, 2.5]],
    ['enum', z.enum(['a', 'b']), ['a', 'c']],
    ['text', z.string().min(2).max(3), ['a', 'ab', 'abcd']],
    ['number or word', z.union([z.number().min(1), z.literal('auto')]), ['auto', 1, 0, '', 'x']],
    ['nullable', z.number().nullable(), [null, 3, 'x']],
    ['list', z.array(z.number().min(0)).min(2).max(3), [[1], [1, 2], [1, -2], [1, 'x'], [1, 2, 3, 4]]],
    [
      'tuple',
      z.tuple([z.number(), z.int()]),
      [
        [1.5, 2],
        [1, 2.5],
        [1, undefined],
      ],
    ],
    ['number or pair', z.union([z.number(), z.tuple([z.number(), z.number()])]), [1, [1, 2], [1, undefined], 'x']],
    ['object', z.object({ a: z.number().max(1) }), [{ a: 1 }, { a: 2 }, {}]],
  ]
  test.each(cases)('%s', (_, schema, values) => {
    const accepted = values.map((value) => problemOf(formOf(schema), value) === undefined)
    expect(accepted).toEqual(values.map((value) => schema.safeParse(value).success))
  })
})

test('a problem names the bound', () => {
  expect(problemOf(formOf(z.number().max(0.9995)), 1)).toBe('Must be at most 0.9995.')
  expect(problemOf(RUN_FORM.properties!.draws, 2e6)).toBe('Must be at most 1,000,000.')
})

test('times are dates or numbers, as the data are', () => {
  const period = formOf(z.tuple([time, time]))
  expect(problemOf(period, ['2016-02-01', '2016-03-01 18:00'], 'date-time')).toBeUndefined()
  expect(problemOf(period, ['2016-02-30', '2016-03-01'], 'date-time')).toMatch(/Enter a date/)
  expect(problemOf(period, [-200, 100], 'year')).toBeUndefined()
  expect(problemOf(period, ['2016-02-01', 100], 'year')).toMatch(/Enter a number/)
})

test('typed text becomes a value without guessing', () => {
  const number = formOf(z.number())
  expect(['1.5', '−2', '1e3', '', '1,5', '0x10'].map((text) => valueOfText(number, text))).toEqual([
    1.5,
    -2,
    1000,
    undefined,
    '1,5',
    '0x10',
  ])
  expect(valueOfText(formOf(z.string()), '007')).toBe('007')
  expect(valueOfText(formOf(z.array(z.number())), '1, 2.5; 3,')).toEqual([1, 2.5, 3])
  expect(textOfValue(['2016-02-01T00:00:00', '2016-02-01T18:30:00'])).toBe('2016-02-01, 2016-02-01 18:30')
})

test('lists of plain values are typed, and lists of pairs are not', () => {
  expect(isTyped(formOf(z.array(time)))).toBe(true)
  expect(isTyped(formOf(z.array(z.tuple([z.number(), z.number()]))))).toBe(false)
  expect(shapeOf(formOf(z.union([z.number(), z.enum(['a', 'b'])])))).toMatchObject({
    kind: 'choice',
    words: ['a', 'b'],
  })
})

test('a hidden option is neither checked nor sent', () => {
  const form = formOf(
    z.object({
      cycle: z.enum(['day', 'none']).optional(),
      bins: z
        .int()
        .min(2)
        .default(9)
        .meta({ shownWhen: { cycle: ['none', null] } }),
    }),
  )
  expect(shownValues(form, { cycle: 'day', bins: 1 })).toEqual({ cycle: 'day' })
  expect(faultyProperties(form, { cycle: 'day', bins: 1 })).toEqual([])
  expect(faultyProperties(form, { bins: 1 }).map(({ name }) => name)).toEqual(['bins'])
})

test.each(MODELS.map((model) => [model.id, model] as const))(
  'every question of %s starts with a form that can run',
  (_, model) => {
    const form: Schema = describeModel(model).options
    for (const question of model.questions) {
      const values = { ...defaultsOf(form), ...question.options }
      expect(faultyProperties(form, values)).toEqual([])
      expect(model.options.parse(shownValues(form, values))).toMatchObject(question.options ?? {})
    }
  },
)

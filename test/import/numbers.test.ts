import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import type { Reading } from '../../src-main/contract/reading.ts'
import { parseNumber } from '../../src-main/import/number-text.ts'
import { readText } from './support.ts'

const seeded = { seed: 1, numRuns: 2000 }

test.each([
  ['1,234,567.5', '.', 1234567.5],
  ['12,34,567', '.', 1234567],
  ['1.234.567,5', ',', 1234567.5],
  ["1'234.5", '.', 1234.5],
  ['1\u202f234,5', ',', 1234.5],
  ['\u22124.5', '.', -4.5],
  ['1,5E+03', ',', 1500],
  ['-$1,200', '.', -1200],
  ['12,50\u00a0€', ',', 12.5],
  ['.5', '.', 0.5],
  ['(1,200.5)', '.', -1200.5],
  ['75,5-', ',', -75.5],
  ['１２．５', '.', 12.5],
  ['(-5)', '.', NaN],
  ['1,23', '.', NaN],
  ['1,234.567,8', '.', NaN],
  ['0x10', '.', NaN],
  ['1e999', '.', NaN],
  ['12 30', '.', NaN],
  ['5-7', '.', NaN],
  ['-', '.', NaN],
  ['e5', '.', NaN],
] as const)('%s with the mark "%s" is %d', (text, mark, value) => {
  expect(parseNumber(text, mark)).toBe(value)
})

test('every double is read back exactly', async () => {
  await fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      expect(parseNumber(String(value), '.')).toBe(value + 0)
      expect(parseNumber(String(value).replace('.', ','), ',')).toBe(value + 0)
    }),
    seeded,
  )
})

test('numbers as each country writes them', async () => {
  const locales = fc.constantFrom('en-US', 'en-IN', 'de-DE', 'de-CH', 'fr-FR', 'sv-SE', 'pl-PL')
  await fc.assert(
    fc.property(fc.integer({ min: -1e12, max: 1e12 }), locales, (thousandths, locale) => {
      const mark = (0.5).toLocaleString(locale)[1] as '.' | ','
      expect(parseNumber((thousandths / 1000).toLocaleString(locale), mark)).toBe(thousandths / 1000)
    }),
    seeded,
  )
})

test('mangled text is no number, or has all its digits in the number', async () => {
  await fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'0123456789.,- x'), maxLength: 9 }), (text) => {
      const value = parseNumber(text, '.')
      if (!Number.isNaN(value)) expect(Math.abs(value)).toBe(Number(text.replace(/[, -]/g, '')))
    }),
    seeded,
  )
})

async function column(text: string, reading: Reading = {}) {
  const view = await readText(text, { as: 'table', columns: { response: ['v'] }, ...reading })
  const [variable] = view.dataset.variables.response!
  return { ...view, values: variable.type === 'number' ? [...variable.values] : variable.levels }
}

test.each([
  ['one telling cell decides the column', 'v\tw|1,234\ta|2,5\tb', [1.234, 2.5]],
  ['so does a long number with no thousands mark', 'v\tw|1.234\ta|25000\tb', [1.234, 25000]],
  ['another column is evidence', 'v;w|1.234;0,5|12.000;2,25', [1234, 12000]],
  ['a comma between cells is not also the decimal mark', 'v,w|"1,234",a|"12,000",b', [1234, 12000]],
  ['a semicolon between cells makes way for one', 'v;w|1,234;a|12,000;b', [1.234, 12]],
  ['codes with leading zeros stay text', 'v,w|007,a|12,b', ['007', '12']],
  ['missing markers in any case', 'v,w|na,a|#N/A,a|(NULL),a|.,a|3,a', [NaN, NaN, NaN, NaN, 3]],
])('%s', async (_, text, expected) => {
  const { values, questions } = await column(text)
  expect([values, questions]).toEqual([expected, []])
})

test('a mark that nothing decides is asked about, but only in a column in use', async () => {
  const text = 'v;w|1.234;a|12.000;b'
  const { questions } = await column(text)
  expect(questions).toMatchObject([{ setting: 'decimal' }])
  const answers = await Promise.all(questions[0].choices.map(({ answer }) => column(text, answer)))
  expect(answers.map(({ values }) => values)).toEqual([
    [1.234, 12],
    [1234, 12000],
  ])
  expect((await readText(text)).questions).toEqual([])
})

test('a cell with the other mark is reported, not misread', async () => {
  const { values, notice } = await column('v;w|1,5;a|2,25;a|3.5;a')
  expect([values, notice(/not a number.*"3.5"/).rows]).toEqual([[1.5, 2.25, NaN], [3]])
})

test('a placeholder is pointed out, and once named matches however it is written', async () => {
  const text = 'v,w|1.5,a|-999.0,a|3,a'
  expect((await column(text)).notice(/-999 may mean/)).toMatchObject({ level: 'warning', rows: [2] })
  expect((await column(text, { missing: ['-999'] })).values).toEqual([1.5, NaN, 3])
  expect((await column('v,w|950,a|999,a|700,a')).warnings).toEqual([])
})

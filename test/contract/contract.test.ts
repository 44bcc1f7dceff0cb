import { ESLint } from 'eslint'
import { expect, test } from 'vitest'
import { z } from 'zod'
import { parseInput } from '../../src-main/contract/validation.ts'
import { formatHourOfWeek, formatYear, fromLocalIso, toLocalIso } from '../../src-main/contract/wall-clock.ts'
import { decodeMessage, encodeMessage } from '../../src-main/contract/wire.ts'
import { formatNumber, formatProbability, listOf } from '../../src-main/contract/wording.ts'

test('a message keeps its typed arrays, NaN and look-alike text', () => {
  const value = {
    odd: Uint8Array.of(1, 2, 3),
    deep: [{ x: Float64Array.of(9, NaN, -Infinity).subarray(1) }],
    text: { path: ['odd'], type: 'Uint8Array', bytes: 3 },
  }
  expect(decodeMessage(Buffer.concat(encodeMessage(value)))).toEqual(value)
})

test('a message cannot write outside its own value', () => {
  const json = Buffer.from(
    JSON.stringify({ value: {}, attachments: [{ path: ['__proto__', 'toString'], type: 'Uint8Array', bytes: 0 }] }),
  )
  expect(() => decodeMessage(Buffer.concat([Uint8Array.of(json.length, 0, 0, 0), json]))).toThrow('malformed')
})

test('wall-clock times are written and read back, and impossible ones refused', () => {
  expect(toLocalIso(fromLocalIso('1025-03-13 02:30'))).toBe('1025-03-13T02:30:00')
  expect(['2023-02-30', '2023-01-01 25:00', '1/2/2023'].map(fromLocalIso)).toEqual([NaN, NaN, NaN])
  expect([formatHourOfWeek(38.5), formatYear(0), formatYear(-149), formatYear(14)]).toEqual([
    'Tue 14:30',
    '1 BCE',
    '150 BCE',
    '14 CE',
  ])
})

test('numbers and lists read well', () => {
  expect([1234.5, -1234.5, 0.012345, 2e-7, 0].map((value) => formatNumber(value))).toEqual([
    '1,235',
    '-1,234',
    '0.0123',
    '2.00e-7',
    '0',
  ])
  expect([1, 0.5, 0].map(formatProbability)).toEqual(['over 99%', '50%', 'under 1%'])
  expect(listOf([1, 2, 3, 4], 2)).toBe('1, 2 and 2 more')
})

test.each([
  [{ level: 2 }, 'The option "level" must be at most 1, not 2.'],
  [{ cycle: 'month' }, 'The option "cycle" must be one of day, week, not "month".'],
  [{ eta: 'x' }, 'The option "eta" must be a number or free, not "x".'],
  [{ levle: 1 }, 'There is no option "levle". Choose from: level, cycle, eta.'],
])('%j is refused in plain words', (input, message) => {
  const schema = z.strictObject({
    level: z.number().max(1),
    cycle: z.enum(['day', 'week']),
    eta: z.union([z.number(), z.literal('free')]),
  })
  expect(() => parseInput(schema.partial(), input, 'option')).toThrow(message)
})

test.each([
  ['src-main/numerics/a.ts', '../models/model.ts', 1],
  ['src-main/models/deep/a.ts', '../../import/table.ts', 1],
  ['src-main/jobs/a.ts', '../service/service.ts', 1],
  ['src-main/contract/a.ts', 'node:fs', 1],
  ['src-main/service/a.ts', 'electron', 1],
  ['src-renderer/a.ts', '../src-main/numerics/rng.ts', 1],
  ['src-renderer/a.ts', '../src-main/contract/api.ts', 0],
  ['src-main/models/a.ts', '../inference/draws.ts', 0],
])('the linter: %s importing %s gives %i errors', async (filePath, target, errors) => {
  const [{ errorCount }] = await new ESLint().lintText(`export * from '${target}'\n`, { filePath })
  expect(errorCount).toBe(errors)
})

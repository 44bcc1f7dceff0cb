import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { readRowList, rowListSchema, writeRowList } from '../../src-main/contract/row-list.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'

const maskOf = (rows: number, isListed: (row: number) => boolean) =>
  new Uint8Array(rows + 1).map((_, row) => Number(row > 0 && isListed(row)))

test('a few rows are written as people would, and a bitmap holds the lowest bit first', () => {
  expect(writeRowList(maskOf(60, (row) => row <= 40 || row === 52))).toBe('1-40,52')
  expect(writeRowList(maskOf(1e6, (row) => row > 7))).toBe('8-1000000')
  // F is 000101 and g is 100000.
  expect(readRowList('3:Fg,1', 14)).toEqual({
    isListed: maskOf(14, (row) => [1, 3, 5, 14].includes(row)),
    greatest: 14,
  })
  expect(readRowList('2-9999999999', 3)).toEqual({ isListed: Uint8Array.of(0, 0, 1, 1), greatest: 9_999_999_999 })
})

test('any mixture of runs, gaps and scatter comes back as it was', async () => {
  const stretch = fc.tuple(fc.integer({ min: 1, max: 9000 }), fc.constantFrom(0, 0.002, 0.5, 0.998, 1))
  await fc.assert(
    fc.asyncProperty(fc.array(stretch, { maxLength: 5 }), async (stretches) => {
      const rng = seededRng(1, 'rows')
      const bits = stretches.flatMap(([length, share]) => Array.from({ length }, () => Number(rng() < share)))
      const mask = Uint8Array.from([0, ...bits, 1])
      const { isListed, greatest } = readRowList(rowListSchema.parse(writeRowList(mask)), mask.length - 1)
      return Buffer.from(isListed).equals(mask) && greatest === mask.length - 1
    }),
    { seed: 1, numRuns: 60 },
  )
})

test('half of a million rows, taken at random, need under 170 kB', () => {
  const rng = seededRng(1, 'rows')
  expect(writeRowList(maskOf(1e6, () => rng() < 0.5)).length).toBeLessThan(170_000)
})

test.each(['', '0', '5-3', '1,,2', '1-', 'a', '2:', '2:a=', '1.5'])('"%s" is no list of rows', (text) => {
  expect(rowListSchema.safeParse(text).success).toBe(false)
})

import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import type { RowFilter } from '../../src-main/contract/preview.ts'
import type { Reading } from '../../src-main/contract/reading.ts'
import { Importer } from '../../src-main/import/importer.ts'
import { radixOrder } from '../../src-main/import/query/radix-order.ts'
import { textFile } from './support.ts'

const TABLE = [
  'start;reported;at;loss;ward',
  '13/01/2024 10:00;02/03/2024;9:30 PM;1.200,5;Ward 10',
  '02/02/2024 09:00;01/04/2024;10:15 AM;-3,5;ward 2',
  '25/12/2023 23:00;;1:00 AM;NA;Élan',
  'unknown;03/02/2024;11:45 PM;20,25;',
  '13/01/2024 09:59;02/03/2024;;3,5;Zoo',
]

const queryOf = (
  lines = TABLE,
  reading: Reading = { columns: { start: ['start'], end: [], startTime: [], endTime: [], endDate: [] } },
) => new Importer(textFile(...lines)).query(reading)

describe('sorting', () => {
  test.each([
    ['start', [3, 5, 1, 2, 4], [2, 1, 5, 3, 4]],
    [null, [3, 5, 1, 2, 4], [2, 1, 5, 3, 4]],
    ['reported', [4, 1, 5, 2, 3], [2, 1, 5, 4, 3]],
    ['at', [3, 2, 1, 4, 5], [4, 1, 2, 3, 5]],
    ['loss', [2, 5, 4, 1, 3], [1, 4, 5, 2, 3]],
    ['ward', [3, 2, 1, 5, 4], [5, 1, 2, 3, 4]],
  ])('by %s follows the meaning, with gaps last and ties in order', async (column, up, down) => {
    const query = await queryOf()
    expect([false, true].map((descending) => [...query.sorted({ column, descending })])).toEqual([up, down])
  })

  test('dates with offsets sort as instants, and years BCE run backwards', async () => {
    const stamps = await queryOf(['a,n', '2024-01-01T10:00-05:00,1', '2024-01-01T12:00+01:00,2'], { as: 'table' })
    expect([...stamps.sorted({ column: 'a', descending: false })]).toEqual([2, 1])
    const years = await queryOf(['start,end', '20 BCE,5 CE', '10 CE,40 CE', '300 BCE,100 BCE'], {})
    expect([...years.sorted({ column: 'start', descending: false })]).toEqual([3, 1, 2])
  })

  test('the radix order is that of a stable comparison sort', async () => {
    const key = fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, -1, NaN))
    await fc.assert(
      fc.asyncProperty(fc.array(key), fc.boolean(), async (keys, descending) => {
        const compare = (a: number, b: number) =>
          Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || (descending ? -1 : 1) * (Number(a > b) - Number(a < b))
        const expected = [...keys.keys()].sort((i, j) => compare(keys[i], keys[j]))
        expect([...radixOrder(Float64Array.from(keys), descending)]).toEqual(expected)
      }),
      { seed: 1 },
    )
  })
})

describe('filtering', () => {
  const passing = async (filter: RowFilter) =>
    [...(await queryOf()).filtered(filter).entries()].flatMap(([row, passes]) => (passes ? [row] : []))

  test.each<[RowFilter, number[]]>([
    [{ kind: 'values', column: 'ward', values: ['Zoo', ''] }, [4, 5]],
    [{ kind: 'text', column: 'ward', text: 'WARD' }, [1, 2]],
    [{ kind: 'text', column: 'ward', text: 'ela' }, [3]],
    [{ kind: 'text', column: 'ward', text: '.*' }, []],
    [{ kind: 'range', column: 'loss', from: '3.5', to: '20.25' }, [4, 5]],
    [{ kind: 'range', column: 'start', to: '2024-01-13' }, [1, 3, 5]],
    [{ kind: 'range', column: 'start', from: '2024-01-13 10:00' }, [1, 2]],
    [{ kind: 'range', column: 'at', from: '22:00', to: '06:00' }, [3, 4]],
  ])('%j', async (filter, rows) => {
    expect(await passing(filter)).toEqual(rows)
  })

  test.each<[RowFilter, RegExp]>([
    [{ kind: 'range', column: 'start', from: 'May' }, /must be a date such as/],
    [{ kind: 'range', column: 'loss', from: '5', to: '1' }, /ends before it starts/],
    [{ kind: 'range', column: 'ward', from: '5' }, /holds text/],
    [{ kind: 'text', column: 'wards', text: 'a' }, /Did you mean "ward"/],
  ])('%j is refused', async (filter, message) => {
    await expect(passing(filter)).rejects.toThrow(message)
  })
})

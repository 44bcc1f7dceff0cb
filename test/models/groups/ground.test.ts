import { describe, expect, test } from 'vitest'
import { summarise } from '../../../src-main/inference/draws.ts'
import { chosenCategory, inOrder } from '../../../src-main/models/categories.ts'
import { densityBlocks, densityGrid } from '../../../src-main/models/groups/density-blocks.ts'
import { groupedValuesOf } from '../../../src-main/models/groups/grouped-values.ts'
import { tableOf } from '../../support/tables.ts'

const grouped = (
  response: (number | string | null)[],
  group: (number | string | null)[],
  scale: 'none' | 'log' = 'none',
) => groupedValuesOf(tableOf({ response, group }), scale)

describe('grouped values', () => {
  test('rows that lack a value are named, and a group that only they had is gone', () => {
    const { values, groups, rows, notices } = grouped([1, null, 3, 4], ['a', 'b', null, 'c'])
    expect([[...values], groups.levels, [...groups.codes], [...rows]]).toEqual([
      [1, 4],
      ['a', 'c'],
      [0, 1],
      [1, 4],
    ])
    expect(notices).toMatchObject([{ level: 'warning', rows: [2, 3] }])
  })

  test('text, a constant and the logarithm of 0 are refused with their cause', () => {
    expect(() => grouped([1, 'high'], [1, 2])).toThrow('holds text such as "high"')
    expect(() => grouped([2, 2], [1, 2])).toThrow('the same "response", 2')
    expect(() => grouped([2, 0], [1, 2], 'log')).toThrow('0 or less in row 2')
  })
})

describe('order', () => {
  const { groups } = grouped([1, 2, 3], ['low', 'high', 'mid'])

  test('numbers go by size, and words only as they are told', () => {
    expect(inOrder(grouped([1, 2, 3], [10, 2, 0.5]).groups, undefined, 'order').levels).toEqual(['0.5', '2', '10'])
    expect(() => inOrder(groups, undefined, 'order')).toThrow('their order is not known')
    expect([...inOrder(groups, ['low', 'mid', 'high', 'extreme'], 'order').codes]).toEqual([0, 2, 1])
  })

  test('an order that omits or repeats a value is refused', () => {
    expect(() => inOrder(groups, ['low', 'high'], 'order')).toThrow('leaves out "mid"')
    expect(() => inOrder(groups, ['low', 'mid', 'high', 'low'], 'order')).toThrow('names "low" twice')
  })

  test('a number names its category however the file wrote it', () => {
    const doses = grouped([1, 2], ['0.50', '2.0']).groups
    expect(chosenCategory(doses, '2', 'peak')).toBe(1)
    expect(() => chosenCategory(doses, '3', 'peak')).toThrow('Choose from "0.50" and "2.0"')
  })
})

test('evenly spread rounded values give a flat histogram of area 1', () => {
  const values = Array.from({ length: 600 }, (_, i) => (i % 60) / 10)
  const data = grouped(
    values,
    values.map(() => 'a'),
  )
  const grid = densityGrid(data.values, [2.345])
  expect(grid).toContain(2.345)
  const blocks = densityBlocks(data, grid, [Array.from(grid, () => summarise([1], 0.95))])
  const { x, xEnd, value } = blocks.find(({ id }) => id === 'histogram-1')!.columns as Record<string, number[]>
  expect(value.reduce((area, height, bin) => area + height * (xEnd[bin] - x[bin]), 0)).toBeCloseTo(1, 10)
  for (const height of value.slice(0, -1)) expect(height).toBeCloseTo(1 / 6, 10)
})

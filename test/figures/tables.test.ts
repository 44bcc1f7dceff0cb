import { expect, test } from 'vitest'
import { estimatesTable } from '../../src-figures/estimates.ts'
import { fails, formatMeasure, sortMonitors } from '../../src-figures/monitors.ts'

const monitors = [
  { name: 'fine', label: 'Bin 10', rhat: 1.001, essBulk: 4000, essTail: 3000 },
  { name: 'constant', label: 'Bin 2' },
  { name: 'slow', label: 'Bin 1', rhat: 1.002, essBulk: 900, essTail: 399.9 },
  { name: 'apart', label: 'Bin 3', rhat: 1.0501, essBulk: 500, essTail: 500 },
]
const order = (key, reversed = false) => sortMonitors(monitors, key, reversed).map(({ name }) => name)

test('monitors sort with the worst first and the unmeasured last', () => {
  expect(order('worst')).toEqual(['apart', 'slow', 'fine', 'constant'])
  expect(order('essTail')).toEqual(['slow', 'apart', 'fine', 'constant'])
  expect(order('essTail', true)).toEqual(['fine', 'apart', 'slow', 'constant'])
  expect(order('label')).toEqual(['slow', 'constant', 'apart', 'fine'])
})

test('a figure that fails never reads as one that passes', () => {
  expect([fails(monitors[2], 'essTail'), formatMeasure(monitors[2], 'essTail')]).toEqual([true, '399'])
  const marginal = { name: '', label: '', rhat: 1.0101 }
  expect([fails(marginal, 'rhat'), formatMeasure(marginal, 'rhat')]).toEqual([true, '1.011'])
  expect(fails({ ...marginal, rhat: 1.01 }, 'rhat')).toBe(false)
})

test('each estimate is written in its own format, and unused columns are left out', () => {
  const { columns } = estimatesTable(
    {
      share: { mean: 0.2514, lower: 0.2, upper: 0.3111, format: 'percent', label: 'Share' },
      peak: { mean: 13.5, format: 'hour-of-day' },
    },
    0.9,
  )
  expect(columns.map(({ label, text }) => [label, text(0), text(1)])).toEqual([
    ['Quantity', 'Share', 'peak'],
    ['Estimate', '25.1%', '13:30'],
    ['90% interval', '20.0% to 31.1%', '–'],
  ])
})

import { describe, expect, test } from 'vitest'
import { blockChart } from '../../src-figures/block-chart.ts'
import { groundOf } from '../../src-figures/map/ground.ts'
import { FIRST_LOOK, partsOf } from '../../src-figures/map/parts.ts'
import { seriesColoursOf } from '../../src-figures/series-colours.ts'
import { blockOf, canvas } from '../renderer/samples.ts'

const readout = (probe) => [probe.title, ...probe.lines.map(({ label, value }) => `${label}: ${value}`)]
const axes = { x: { label: 'Dose' }, y: { label: 'Weight' }, value: { label: 'Chance' } }
const curves = (names: string[], id = 'curves') =>
  blockOf(
    'curve',
    {
      series: names.flatMap((name) => [name, name]),
      x: names.flatMap(() => [0, 1]),
      mean: names.flatMap((_, i) => [i + 2, i + 2]),
      lower: names.flatMap((_, i) => [i + 1, i + 1]),
      upper: names.flatMap((_, i) => [i + 3, i + 3]),
    },
    { id, axes },
  )
const twelve = Array.from({ length: 12 }, (_, i) => `G${i + 1}`)
const dots = blockOf(
  'curve',
  { x: [1, 1, 3], mean: [1, 9, 5], row: [7, 8, 9] },
  { shape: 'dots', axes, legend: 'Rats' },
)

describe('dots', () => {
  test('are read by their distance both ways, and visited one by one', () => {
    const chart = blockChart(dots, [], 0.95, canvas)
    expect(readout(chart.probe(1.1, 8))).toEqual(['Rats, row 8', 'Dose: 1', 'Weight: 9'])
    expect(chart.stops.dots!.join(' ')).toBe('1,1 1,9 3,5')
    expect(chart.legend).toMatchObject([{ label: 'Rats', mark: 'dot' }])
  })

  test('beneath a curve are read only from close by', () => {
    const chart = blockChart(blockOf('curve', { x: [1, 3], mean: [4, 6] }, { axes }), [dots], 0.95, canvas)
    expect(readout(chart.probe(1, 4))).toEqual(['1', 'Weight: 4'])
    expect(chart.probe(1, 9)!.title).toBe('Rats, row 8')
  })
})

test('a pile reaches the sum of its series, and reads from the top with their own values', () => {
  const columns = { series: ['a', 'a', 'b', 'b'], x: [0, 1, 0, 1], mean: [2, 3, 5, 7] }
  const chart = blockChart(blockOf('curve', columns, { shape: 'stacked' }), [], 0.95, canvas)
  expect(chart.plot.y!.domain![1]).toBeCloseTo(10, 1)
  expect(readout(chart.probe(1, 0))).toEqual(['1', 'b: 7', 'a: 3'])
})

test('numeric cells are found by their bounds, with nulls named and dots on top, whichever block leads', () => {
  const columns = { x: [0, 2], xEnd: [2, 10], y: [0, 0], yEnd: [10, 10], value: [0.25, null] }
  const grid = blockOf('heatmap', columns, { axes })
  for (const [first, second] of [
    [grid, dots],
    [dots, grid],
  ]) {
    const chart = blockChart(first, [second], 0.95, canvas)
    expect(readout(chart.probe(0.2, 5))).toEqual(['Dose: 0 to 2', 'Weight: 0 to 10', 'Chance: 0.25'])
    expect(readout(chart.probe(3, 5))).toEqual(['Rats, row 9', 'Dose: 3', 'Weight: 5', 'Chance: No estimate'])
    expect(chart.legend.map(({ label }) => label)).toEqual(['No estimate', 'Rats'])
  }
})

describe('many series', () => {
  test('each look different, with a band only for the one singled out', () => {
    const chart = blockChart(curves(twelve), [], 0.95, canvas)
    expect(new Set(chart.legend.map(({ colour, mark }) => colour + mark)).size).toBe(12)
    expect([chart.hidesBands, chart.legend.length]).toEqual([true, 12])
    expect(readout(chart.probe(0, 0))).toContain('G12: 13 (12 to 14)')
    const focused = blockChart(curves(twelve), [], 0.95, { ...canvas, focus: 'G3' })
    expect(focused.legend.at(-1)).toMatchObject({ label: '95% interval', colour: 'series-3' })
  })

  test('keep their colours in every figure of a result, and other names start afresh', () => {
    const map = blockOf('points', { x: [0, 1], y: [0, 1], series: ['G4', 'G2'] })
    const blocks = [curves(twelve), curves(['G5', 'G2'], 'two'), curves(['Prior', 'Posterior'], 'prior'), map]
    const colours = seriesColoursOf(blocks)
    const coloursIn = (block) => blockChart(block, [], 0.95, { ...canvas, colours }).legend.map(({ colour }) => colour)
    expect(coloursIn(blocks[1]).slice(0, 2)).toEqual(['series-5', 'series-2'])
    expect(coloursIn(blocks[2]).slice(0, 2)).toEqual(['series-2', 'series-1'])
    expect(partsOf([map], groundOf([map]), colours)[0].layersOf(FIRST_LOOK)[0].legend).toMatchObject([
      { label: 'G2', colour: 'series-2' },
      { label: 'G4', colour: 'series-4' },
    ])
  })
})

import { expect, test } from 'vitest'
import { blockChart } from '../../src-figures/block-chart.ts'
import { numericScale } from '../../src-figures/chart.ts'
import { fieldsOf } from '../../src-figures/map/fields.ts'
import { seriesColoursOf } from '../../src-figures/series-colours.ts'
import { tableOf } from '../../src-figures/table.ts'
import { onOneScale } from '../../src-renderer/compare/shared-scale.ts'
import { blockOf, canvas, surfaceOf } from '../renderer/samples.ts'

const ticks = [
  { label: '1', from: 0, to: 98, origin: 3 },
  { label: '2', from: 98, to: 99 },
  { label: 'X', from: 99, to: 100, origin: 10 },
]

test('named stretches replace the numbers, and a name that has no room is left out', () => {
  expect(numericScale({ label: 'Chromosome', ticks }, [0, 100], 10).ticks).toEqual([
    { value: 49, label: '1', between: true },
    { value: 98, label: '' },
    { value: 98.5, label: '2', between: true },
    { value: 99, label: '' },
  ])
})

test('a readout gives the position within the named stretch', () => {
  const block = blockOf(
    'curve',
    { x: [20, 99], xEnd: [21, 100], mean: [1, 2] },
    { axes: { x: { label: 'Chromosome', ticks } } },
  )
  const { probe } = blockChart(block, [], 0.95, canvas)
  expect([probe(20.5, 1)?.title, probe(99.5, 1)?.title]).toEqual([
    'Chromosome 1, at 23 to 24',
    'Chromosome X, at 10 to 11',
  ])
})

test('the figure of one group has the colour that the group has among the others', () => {
  const all = blockOf('curve', { x: [1, 1], mean: [1, 2], series: ['a', 'b'] })
  const one = blockOf('curve', { x: [1], mean: [2] }, { ofSeries: 'b' })
  const legends = [all, one].map(
    (block) => blockChart(block, [], 0.95, { ...canvas, colours: seriesColoursOf([all, one]) }).legend,
  )
  expect([legends[0][1].colour, legends[1][0].colour]).toEqual(['series-2', 'series-2'])
})

test('panels side by side give one value one colour, each drawn alone', () => {
  const shared = (blocks: any[]) => onOneScale(blocks.map((block) => ({ block })) as any).map(({ block }) => block)
  const heatmaps = shared([2, 8].map((value) => blockOf('heatmap', { x: ['a'], y: ['b'], value: [value] })))
  expect(heatmaps.map((block) => blockChart(block, [], 0.95, canvas).colourScale?.fractionOf(2))).toEqual([0.25, 0.25])
  const grid = { x0: 0, y0: 0, dx: 1, dy: 1, across: 2, up: 1 }
  const maps = shared([2, 8].map((value) => surfaceOf(grid, { mean: () => value })))
  expect(maps.map((block) => fieldsOf([block])[0][0].scale.fractionOf(2))).toEqual([0.25, 0.25])
})

test('the posterior is blue even when listed second, and two layers of the same groups differ in stroke', () => {
  const curve = (title: string) =>
    blockOf('curve', { x: [1, 1], mean: [1, 2], series: ['Prior', 'Posterior'] }, { title })
  const { legend } = blockChart(curve('own'), [curve('one'), curve('two')], 0.95, canvas)
  expect(legend.filter(({ series }) => series === 'Posterior').map(({ colour, mark }) => `${colour} ${mark}`)).toEqual([
    'series-1 line',
    'series-1 dotted',
    'series-1 dashed',
  ])
})

test('a small value keeps two digits in a column of large ones', () => {
  const [{ text }] = tableOf(blockOf('table', { upper: [0.54, 7.15, 3, 261.2] }), 0.95).columns
  expect([0, 1, 2, 3].map(text)).toEqual(['0.54', '7.2', '3', '261'])
})

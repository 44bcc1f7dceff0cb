import { describe, expect, test } from 'vitest'
import { categoryScale } from '../../src-figures/chart.ts'
import { colourScaleOf } from '../../src-figures/colour-scale.ts'
import { guidesOf, stretchesOf } from '../../src-figures/guides.ts'
import { heatmapChart } from '../../src-figures/heatmap-chart.ts'
import { pathOf, seriesOf } from '../../src-figures/series.ts'
import { tableOf } from '../../src-figures/table.ts'
import { xyChart } from '../../src-figures/xy-chart.ts'
import { blockOf, canvas } from '../renderer/samples.ts'

const hours = Array.from({ length: 24 }, (_, hour) => hour)
const bins = { x: hours, xEnd: hours.map((hour) => hour + 1) }
const vertices = (columns, shape?, format?) =>
  pathOf(seriesOf(blockOf('curve', columns))[0].data, format, shape).map(({ x, y }) => [x, y])
const readout = (probe) => [probe.title, ...probe.lines.map(({ label, value }) => `${label}: ${value}`)]

describe('the path of a curve', () => {
  test('as a line runs through the bin centres to both ends', () => {
    const path = vertices({ ...bins, mean: hours }, 'line')
    expect([...path.slice(0, 3), ...path.slice(-2)]).toEqual([
      [0, 0],
      [0.5, 0],
      [1.5, 1],
      [23.5, 23],
      [24, 23],
    ])
  })

  test('meets itself at midnight', () => {
    const path = vertices({ ...bins, mean: hours }, 'line', 'hour-of-day')
    expect([path[0], path.at(-1)]).toEqual([
      [0, 11.5],
      [24, 11.5],
    ])
  })

  test('on bins is otherwise steps, broken where bins do not meet', () => {
    expect(vertices({ x: [0, 1, 7], xEnd: [1, 5, 8], mean: [3, 2, 1] })).toEqual([
      [0, 3],
      [1, 3],
      [1, 2],
      [5, 2],
      [1, NaN],
      [7, 1],
      [8, 1],
    ])
  })

  test('as steps holds each value until the next x, and is read there', () => {
    const columns = { x: [0, 2, 10], mean: [1, 0.5, 0.25] }
    expect(vertices(columns, 'step').join(' ')).toBe('0,1 2,1 2,0.5 10,0.5 10,0.25')
    const chart = xyChart(blockOf('curve', columns, { shape: 'step' }), [], 0.95, canvas)
    expect([1.9, 2, 9.9].map((x) => chart.probe(x, 0)!.lines[0].value)).toEqual(['1', '0.5', '0.5'])
    expect(chart.probe(10.1, 0)).toBeUndefined()
  })

  test('keeps a null as a gap', () => {
    expect(vertices({ x: [0, 1, 2], mean: [1, null, 1] })[1]).toEqual([1, NaN])
  })
})

describe('curves and bars', () => {
  const all = (value: number) => hours.map(() => value)
  const bars = blockOf('bars', { ...bins, value: all(0.3) }, { legend: 'Weights' })
  const curve = blockOf(
    'curve',
    { ...bins, share: all(0.125), lower: all(0.1), upper: all(0.2), innerLower: all(0.11), innerUpper: all(0.15) },
    {
      legend: 'Estimate',
      channels: { mean: 'share' },
      axes: { x: { label: 'Hour', format: 'hour-of-day' }, y: { label: 'Share', format: 'percent' } },
    },
  )

  test('the axes hold zero and every layer, and the legend names each mark', () => {
    const { plot, legend } = xyChart(curve, [bars], 0.9, canvas)
    expect(plot.x!.domain).toEqual([0, 24])
    expect(plot.y!.domain).toEqual([0, expect.closeTo(0.315)])
    expect(legend.map(({ label }) => label)).toEqual(['Estimate', '50% interval', '90% interval', 'Weights'])
    expect(legend[3].colour).toBe('familiar')
  })

  test('the readout gives the bin under the pointer', () => {
    expect(readout(xyChart(curve, [bars], 0.9, canvas).probe(23.9, 0))).toEqual([
      '23:00 to 24:00',
      'Estimate: 12.5%',
      '50% interval: 11.0% to 15.0%',
      '90% interval: 10.0% to 20.0%',
      'Weights: 30%',
    ])
  })

  test('a band goes by its own name in the legend, the readout and the table', () => {
    const envelope = { ...curve, band: 'Global envelope', legend: 'Random' }
    const chart = xyChart(curve, [envelope], 0.9, canvas)
    expect(chart.legend.map(({ label }) => label)).toEqual(expect.arrayContaining(['Global envelope', '90% interval']))
    expect(readout(chart.probe(1, 0)).at(-1)).toBe('Global envelope: 10.0% to 20.0%')
    expect(tableOf(envelope, 0.9).columns[3].label).toBe('Global envelope, from')
  })

  test('a log axis leaves out what it cannot show, and zero can be declined', () => {
    const columns = { x: [0, 1, 100], mean: [10, 20, 30] }
    const axes = { x: { label: 'x', log: true }, y: { label: 'y', zero: false } }
    const { plot } = xyChart(blockOf('curve', columns, { axes }), [], 0.95, canvas)
    expect(plot.x).toMatchObject({ type: 'log', domain: [1, expect.closeTo(100)] })
    expect(plot.y!.domain).toEqual([9, 31])
  })

  test('series and categories may have any names, and a series keeps its colour in a layer', () => {
    const top = blockOf('bars', {
      x: ['b', 'a', 'b'],
      value: [1, 2, 3],
      series: ['__proto__', '__proto__', 'constructor'],
    })
    const layer = blockOf('curve', { x: ['a'], mean: [5], series: ['constructor'] }, { legend: 'Old' })
    const chart = xyChart(top, [layer], 0.95, canvas)
    expect(chart.legend.map(({ label, colour }) => [label, colour])).toEqual([
      ['__proto__', 'series-1'],
      ['constructor', 'series-2'],
      ['Old: constructor', 'series-2'],
    ])
    expect(readout(chart.probe(0.5, 0))).toEqual(['b', '__proto__: 1', 'constructor: 3'])
  })

  test('a missing column is named', () => {
    expect(() => xyChart(blockOf('curve', { x: [1] }), [], 0.95, canvas)).toThrow('no column "mean"')
  })

  test('a shaded stretch can pass midnight', () => {
    const [guide] = guidesOf({ ...curve, guides: [{ axis: 'x', from: 22, to: 2, label: 'Night' }] })
    expect(stretchesOf(guide, [0, 24])).toEqual([
      [22, 24],
      [0, 2],
    ])
  })

  test('its numbers are headed by its axes, and limits have the precision of their estimate', () => {
    const { columns } = tableOf(curve, 0.9)
    expect(columns.slice(0, 4).map(({ label, text }) => [label, text(23)])).toEqual([
      ['Hour', '23:00'],
      ['Until', '24:00'],
      ['Share', '12.5%'],
      ['90% interval, from', '10.0%'],
    ])
  })
})

test('names of categories are wrapped before they are slanted, and numbers are thinned', () => {
  const names = ['Age at diagnosis', 'Sex']
  expect(categoryScale('', names, 160).ticks[0].label).toBe('Age at\ndiagnosis')
  expect(categoryScale('', names, 80).slanted).toBe(true)
  expect(categoryScale('', hours.map(String), 100).ticks.map(({ label }) => label)).toEqual(['0', '6', '12', '18'])
})

test('a heatmap reads its channels, with the first row on top', () => {
  const block = blockOf(
    'heatmap',
    { day: ['Tue', 'Tue', 'Mon', 'Mon'], hour: [0, 1, 0, 1], weight: [1, 2, 3, null] },
    { channels: { x: 'hour', y: 'day', value: 'weight' }, axes: { x: { label: 'Hour', format: 'hour-of-day' } } },
  )
  const chart = heatmapChart(block, 0.95, canvas)
  expect(chart.plot.y!.domain).toEqual([2, 0])
  expect(readout(chart.probe(1.2, 0.9))).toEqual(['Tue, 01:00', 'weight: 2'])
  expect(readout(chart.probe(1.2, 1.1))).toEqual(['Mon, 01:00', 'weight: No estimate'])
})

test.each([
  [[2, 8], {}, 4, 0.5],
  [[2, 8], { zero: false }, 5, 0.5],
  [[1, 100], { log: true }, 10, 0.5],
  [[-1, 4], {}, 0, 0.5],
  [[3, 3], {}, 3, 1],
])('on a colour scale for %j with %j, %d lies at %d', (values, axis, value, fraction) => {
  expect(colourScaleOf(Float64Array.from(values), { label: '', ...axis }).fractionOf(value)).toBeCloseTo(fraction)
})

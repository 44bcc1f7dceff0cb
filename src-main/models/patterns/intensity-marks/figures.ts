/** The maps and curves of a fit. Every draw given here holds the field. */
import type { Block } from '../../../contract/result.ts'
import { formatLevel } from '../../../contract/wording.ts'
import { bandColumns, summarise, type Summary } from '../../../inference/draws.ts'
import { extent, mean } from '../../../numerics/statistics.ts'
import { kernelIntensity, leaveOneOutBandwidth } from '../kernel-intensity.ts'
import { krige } from '../kriging.ts'
import { surfaceBlock } from '../raster.ts'
import { cellsOf } from './field.ts'
import { marginalCovariance, predictMarks } from './predict.ts'
import type { PreparedFit } from './prepare.ts'
import { type Draw, forMark } from './sampler.ts'

const LINE_STEPS = 40
const MOST_GROUPS = 12

/** The intensity's posterior at each site. */
export function intensityOf({ problem, options }: PreparedFit, draws: Draw[]): Summary[] {
  const values = new Float64Array(draws.length)
  return Array.from(problem.field.area, (_, site) => {
    for (let d = 0; d < draws.length; d++) values[d] = draws[d].intensity[site]
    return summarise(values, options.level)
  })
}

export function intensityMap({ problem, raster, pattern, options }: PreparedFit, bySite: Summary[]): Block {
  const { area, areaSize } = pattern.units
  const level = formatLevel(options.level)
  const of = (name: keyof Summary): number[] => Array.from(problem.field.siteOf, (site) => bySite[site][name])
  const kernel = kernelIntensity(pattern.all, leaveOneOutBandwidth(pattern.all), raster).map(
    (value) => value * areaSize,
  )
  const caption = 'How crowded the events are, judged from both their places and their marks.'
  return surfaceBlock(
    raster,
    { id: 'intensity', title: 'Intensity', caption, over: ['events'] },
    [
      { column: 'mean', label: `Events per ${area}`, values: of('mean') },
      { column: 'lower', label: `Lower ${level} limit (per ${area})`, values: of('lower') },
      { column: 'upper', label: `Upper ${level} limit (per ${area})`, values: of('upper') },
      { column: 'kernel', label: `Kernel estimate (per ${area})`, values: kernel },
    ].map((layer) => ({ ...layer, group: 'intensity' })),
  )
}

export function markMaps({ problem, raster }: PreparedFit, draws: Draw[]): Block[] {
  return predictMarks(problem, draws, raster, problem.field.siteOf).map((predicted, k) => {
    const { name, values } = problem.marks[k]
    const kriged = krige(problem.events, values, marginalCovariance(problem, draws, k), raster).prediction
    const block = {
      id: forMark('prediction', k),
      title: `Predicted ${name}`,
      caption: 'The mark to expect of a new event at each place, from the intensity there and the marks nearby.',
      over: ['events'],
      placement: problem.marks.length === 1 ? 'main' : 'detail',
    } satisfies Partial<Block>
    return surfaceBlock(raster, block, [
      { column: 'mean', label: `Predicted ${name}`, group: 'mark', values: predicted.mean },
      { column: 'sd', label: `Standard deviation of a new ${name}`, values: predicted.sd },
      { column: 'kriging', label: `Kriged ${name}`, group: 'mark', values: kriged },
    ])
  })
}

/** At the places asked for, and at the events that lack a mark. */
export function predictionTables({ problem, raster, pattern, asked, options }: PreparedFit, draws: Draw[]): Block[] {
  const { all } = pattern
  const marked = new Set(pattern.records)
  const unmarked = [...all.records.keys()].filter((i) => !marked.has(all.records[i]))
  const tables = [
    {
      id: 'predicted-at',
      title: 'Predicted marks at the places asked for',
      places: asked,
      columns: { place: (options.at ?? []).map((place) => place.join(', ')) },
      headings: { place: { label: 'Place' } },
    },
    {
      id: 'predicted-missing',
      title: 'Predicted marks of the events that lack one',
      places: { x: Float64Array.from(unmarked, (i) => all.x[i]), y: Float64Array.from(unmarked, (i) => all.y[i]) },
      columns: { row: unmarked.map((i) => all.rows[i]) },
      headings: { row: { label: 'Row', format: 'integer' } },
    },
  ] as const
  return tables
    .filter(({ places }) => places.x.length > 0)
    .map(({ id, title, places, ...table }) => {
      const columns: Block['columns'] = { ...table.columns }
      const headings: Block['headings'] = { ...table.headings }
      const sites = cellsOf(raster, places).map((cell) => problem.field.siteOf[cell])
      predictMarks(problem, draws, places, sites).forEach((predicted, k) => {
        columns[forMark('mean', k)] = [...predicted.mean]
        columns[forMark('sd', k)] = [...predicted.sd]
        headings[forMark('mean', k)] = { label: `Predicted ${problem.marks[k].name}` }
        headings[forMark('sd', k)] = { label: 'SD' }
      })
      return { id, title, kind: 'table', placement: id === 'predicted-at' ? 'main' : 'detail', columns, headings }
    })
}

/** The line a + b Lambda for mark k, over the mean marks of equal groups of events. */
export function relationBlocks(
  { problem, pattern, options }: PreparedFit,
  draws: Draw[],
  atEvents: Float64Array,
  k: number,
): Block[] {
  const { name, values } = problem.marks[k]
  const order = [...atEvents.keys()].sort((i, j) => atEvents[i] - atEvents[j])
  const count = Math.max(2, Math.min(MOST_GROUPS, Math.floor(order.length / 10)))
  const groups = [...Map.groupBy(order, (_, rank) => Math.floor((rank * count) / order.length)).values()]
  const meansOf = (column: Float64Array): number[] => groups.map((group) => mean(group.map((i) => column[i])))
  const [least, greatest] = extent(atEvents)
  const x = Array.from({ length: LINE_STEPS + 1 }, (_, step) => least + ((greatest - least) * step) / LINE_STEPS)
  const lineAt = (intensity: number): number[] =>
    draws.map(({ coefficients }) => coefficients[2 * k] + coefficients[2 * k + 1] * intensity)
  const axes = { x: { label: `Intensity (events per ${pattern.units.area})` }, y: { label: name, zero: false } }
  const observed = forMark('observed', k)
  return [
    {
      id: forMark('relation', k),
      title: `How ${name} changes with crowding`,
      kind: 'curve',
      legend: 'Fitted mean',
      caption:
        'The fitted line allows for nearby events having similar marks, and the observed means do not. Where they ' +
        'differ, the model puts the gap down to patches of large or small marks and not to the intensity itself.',
      columns: { x, ...bandColumns(x.map((intensity) => summarise(lineAt(intensity), options.level))) },
      axes,
      over: [observed],
    },
    {
      id: observed,
      title: `Observed ${name} by estimated intensity`,
      kind: 'curve',
      legend: `Observed mean, in ${count} equal groups`,
      placement: 'layer',
      columns: { x: meansOf(atEvents), mean: meansOf(values) },
      axes,
    },
  ]
}

export function contrastBlocks({ contrast, problem: { field }, pattern }: PreparedFit): Block[] {
  const x = [...contrast.distances]
  const axes = { x: { label: `Distance (${pattern.units.length})` }, y: { label: 'Pair correlation' } }
  return [
    {
      id: 'contrast',
      title: 'The clustering, and its fit',
      kind: 'curve',
      legend: 'Model',
      placement: 'detail',
      caption: 'The variance and range of the log intensity rest on this curve. Random events would give 1 throughout.',
      columns: { x, mean: x.map((r) => Math.exp(field.variance * Math.exp(-r / field.range))) },
      guides: [{ axis: 'y', from: 1, label: 'Random' }],
      axes,
      over: ['g'],
    },
    {
      id: 'g',
      title: 'Pair correlation',
      kind: 'curve',
      legend: 'Observed',
      placement: 'layer',
      columns: { x, mean: [...contrast.pairCorrelation] },
      axes,
    },
  ]
}

import type { Block, Cell } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { type Envelope, envelopeBlocks } from '../envelope.ts'
import type { Pattern } from '../pattern.ts'
import { surfaceBlock } from '../raster.ts'
import { centredL } from '../second-order.ts'
import type { KernelMap } from './map.ts'
import type { Summaries } from './prepare.ts'
import type { Curves } from './tasks.ts'

/** All absent with no simulations. That of K serves L too, since the two rank curves alike. */
export type Envelopes = Partial<Record<'K' | 'g' | 'G', Envelope>>

export function averageIntensity({ x, window, units }: Pattern): number {
  return (x.length * units.areaSize) / window.area
}

export function describeBandwidth({ sigmas: [alongX, alongY] }: KernelMap, { units }: Pattern): string {
  return `${formatNumber(alongX)}${alongX === alongY ? '' : ` by ${formatNumber(alongY)}`} ${units.length}`
}

export function mapBlock(pattern: Pattern, map: KernelMap): Block {
  const average = averageIntensity(pattern)
  const caption = `Each event is spread over a Gaussian kernel of bandwidth ${describeBandwidth(map, pattern)}. Random events make peaks too, so this map is no test.`
  return surfaceBlock(map.raster, { id: 'intensity', title: 'Density of events', caption, over: ['events'] }, [
    { column: 'intensity', label: `Events per ${pattern.units.area}`, values: map.intensity },
    { column: 'relative', label: 'Times the average density', values: map.intensity.map((value) => value / average) },
  ])
}

function plainCurve(block: Omit<Block, 'kind' | 'columns'>, x: Float64Array, values: Float64Array): Block {
  const known = (cells: Float64Array): Cell[] => [...cells.filter((_, i) => !Number.isNaN(values[i]))]
  return { legend: 'Observed', ...block, kind: 'curve', columns: { x: known(x), mean: known(values) } }
}

export function curveBlocks(prepared: Summaries, observed: Curves, envelopes: Envelopes): Block[] {
  const { distances, nearDistances, pattern, options } = prepared
  const { length } = pattern.units
  const x = { label: `Distance r (${length})` }
  const figure = (
    block: Omit<Block, 'kind' | 'columns'>,
    at: Float64Array,
    values: Float64Array,
    envelope?: Envelope,
  ): Block[] =>
    envelope ? envelopeBlocks(block, at, values, envelope, 'Random events') : [plainCurve(block, at, values)]
  const reference = envelopes.K ? 'the envelope' : 'the line for random events'
  const randomAt = (from: number): Block['guides'] => (envelopes.K ? [] : [{ axis: 'y', from, label: 'Random events' }])
  const envelopeOfL = envelopes.K && {
    ...envelopes.K,
    lower: centredL(envelopes.K.lower, distances),
    upper: centredL(envelopes.K.upper, distances),
    centre: centredL(envelopes.K.centre, distances),
  }
  const g = observed.g.map((value, i) =>
    distances[i] >= options.halfWidth || options.at.includes(distances[i]) ? value : NaN,
  )
  const density = pattern.x.length / pattern.window.area
  const layer = (id: string, legend: string, at: Float64Array, values: Float64Array): Block =>
    plainCurve({ id, title: legend, legend, placement: 'layer' }, at, values)

  const L = {
    id: 'L',
    title: 'Clustering by distance (L function)',
    caption: `Above ${reference}, events have more neighbours within that distance than chance would give; below it, fewer. A trend in density, or people living in towns, also reads as clustering.`,
    axes: { x, y: { label: `L(r) − r (${length})` } },
    guides: randomAt(0),
  }
  const pairCorrelation = {
    id: 'pair-correlation',
    title: 'Pairs at each distance (pair correlation g)',
    caption:
      'How many times as common pairs of events are at that very distance as among random events. Where the curve falls to 1 hints at the size of the clusters.',
    axes: { x, y: { label: 'g(r), times as common as at random' } },
    guides: randomAt(1),
  }
  const G: Omit<Block, 'kind' | 'columns'> = {
    id: 'nearest-neighbour',
    title: 'Distance to the nearest neighbour (G function)',
    caption: `The share of events with another within that distance. Above ${reference}, neighbours are closer than chance would put them.`,
    legend: 'Observed (Kaplan-Meier)',
    axes: { x, y: { label: 'G(r), share of events', format: 'percent' } },
    over: ['nearest-neighbour-theory', 'nearest-neighbour-border'],
    placement: 'detail',
  }
  const K: Omit<Block, 'kind' | 'columns'> = {
    id: 'K',
    title: "Ripley's K function",
    caption: `The mean number of other events within that distance, divided by the density, with the ${options.correction} edge correction.`,
    axes: { x, y: { label: `K(r) (${length}²)` } },
    over: ['K-theory'],
    placement: 'detail',
  }
  const theory = 'Random events, in theory'
  return [
    ...figure(L, distances, centredL(observed.K, distances), envelopeOfL),
    ...(g.every(Number.isNaN) ? [] : figure(pairCorrelation, distances, g, envelopes.g)),
    ...figure(G, nearDistances, observed.kaplanMeier, envelopes.G),
    layer('nearest-neighbour-border', 'Observed (border method)', nearDistances, observed.border),
    layer(
      'nearest-neighbour-theory',
      theory,
      nearDistances,
      nearDistances.map((r) => -Math.expm1(-density * Math.PI * r * r)),
    ),
    ...figure(K, distances, observed.K, envelopes.K),
    layer(
      'K-theory',
      theory,
      distances,
      distances.map((r) => Math.PI * r * r),
    ),
  ]
}

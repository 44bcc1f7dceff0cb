import type { Axis, Block, Cell } from '../../../contract/result.ts'
import { formatLevel, formatNumber } from '../../../contract/wording.ts'
import { mean, sorted } from '../../../numerics/statistics.ts'
import { eventsBlock } from '../pattern.ts'
import { type Layer, surfaceBlock } from '../raster.ts'
import type { LocalPrepared } from './prepare.ts'
import type { Limits, Reading, Readings } from './readings.ts'
import { sizeOf } from './sizes.ts'

/** Sizes are not mapped where they rest on fewer events than this, in effect. */
export const FEWEST_EFFECTIVE = 10
const QUANTILES = 200

export interface Labels {
  /** Such as " per year", or nothing when the length of the period is unknown. */
  perTime: string
  rate: string
  size: string
  large: string
}

export function labelsOf({ sizes, period }: LocalPrepared): Labels {
  const perTime = period.duration === undefined ? '' : ` per ${period.unit}`
  return {
    perTime,
    rate: `per ${sizes.pattern.units.area}${perTime}`,
    size: `${sizes.isLog ? 'Geometric mean' : 'Mean'} "${sizes.name}"`,
    large: `"${sizes.name}" of ${formatNumber(sizes.largeSize, 4)} or more`,
  }
}

export function mapBlocks(prepared: LocalPrepared, { cells }: Readings): Block[] {
  const { raster, sizes, options } = prepared
  const labels = labelsOf(prepared)
  const percent = formatLevel(options.level)
  const valuesOf = (name: 'rate' | 'largeRate' | 'size' | 'theta', part: keyof Limits): number[] =>
    cells.map((cell) => (name === 'rate' || cell.effectiveEvents >= FEWEST_EFFECTIVE ? cell[name][part] : NaN))
  // Limits have scales of their own: where events are few they are so wide that they would flatten the estimate's.
  const layersOf = (name: 'rate' | 'largeRate' | 'size', label: string): Layer[] => [
    { column: 'mean', label, values: valuesOf(name, 'mean') },
    { column: 'lower', label: `Lower ${percent} confidence limit`, values: valuesOf(name, 'lower') },
    { column: 'upper', label: `Upper ${percent} confidence limit`, values: valuesOf(name, 'upper') },
    { column: 'se', label: 'Standard error', values: valuesOf(name, 'sd') },
  ]
  const blank = `Hatched where fewer than ${FEWEST_EFFECTIVE} events, in effect, are near.`
  const over = ['events']
  return [
    surfaceBlock(
      raster,
      { id: 'rate', title: 'Where events are frequent', caption: 'Corrected for the edge of the window.', over },
      layersOf('rate', `Events ${labels.rate}`),
    ),
    surfaceBlock(raster, { id: 'size', title: 'Where events tend to be large', caption: blank, over }, [
      ...layersOf('size', labels.size).map((layer) => ({ ...layer, zero: false })),
      {
        column: 'theta',
        label: 'Theta (small where events are large)',
        zero: false,
        values: valuesOf('theta', 'mean'),
      },
      { column: 'thetaSe', label: 'Standard error of theta', values: valuesOf('theta', 'sd') },
      {
        column: 'effectiveEvents',
        label: 'Effective number of events',
        values: cells.map((cell) => cell.effectiveEvents),
      },
    ]),
    surfaceBlock(
      raster,
      {
        id: 'large-rate',
        title: `Where to expect events with ${labels.large}`,
        caption: `The rate, times the share of events that would be so large. ${blank}`,
        over,
      },
      layersOf('largeRate', `Large events ${labels.rate}`),
    ),
    eventsBlock(sizes.pattern),
  ]
}

export function placesBlock(prepared: LocalPrepared, { places }: Readings): Block {
  const { at } = prepared.options
  const labels = labelsOf(prepared)
  const columns: Record<string, Cell[]> = { place: at.map((place) => place.join(', ')) }
  const headings: Block['headings'] = { place: { label: 'Place' } }
  const add = (column: string, label: string, read: (place: Reading) => number): void => {
    columns[column] = places.map(read).map((value) => (Number.isNaN(value) ? null : value))
    headings[column] = { label }
  }
  const named = {
    rate: `Events ${labels.rate}`,
    size: labels.size,
    theta: 'Theta',
    largeRate: `Large events ${labels.rate}`,
  }
  for (const name of ['rate', 'size', 'theta', 'largeRate'] as const) {
    add(name, named[name], (place) => place[name].mean)
    add(`${name}Se`, 'Standard error', (place) => place[name].sd)
  }
  add('effectiveEvents', 'Effective number of events', (place) => place.effectiveEvents)
  add('kernelMass', 'Share of the kernel in the window', (place) => place.mass)
  return { id: 'places', title: 'At the chosen places', kind: 'table', columns, headings }
}

/** Observed sizes against the quantiles of one exponential distribution, in steps that are even along the axis. */
export function quantileBlocks({ sizes }: LocalPrepared): Block[] {
  const ascending = sorted(sizes.excess)
  const { length } = ascending
  const fromTop = new Set(Array.from({ length: QUANTILES + 1 }, (_, k) => Math.round(length ** (1 - k / QUANTILES))))
  const meanExcess = mean(ascending)
  const x = [...fromTop].map((rank) => sizeOf(sizes, -meanExcess * Math.log((rank - 0.5) / length)))
  if (!x.every(Number.isFinite)) return []
  const axis = (label: string): Axis => ({ label: `${label} "${sizes.name}"`, log: sizes.isLog, zero: false })
  const shared = { kind: 'curve', axes: { x: axis('Expected'), y: axis('Observed') } } as const
  return [
    {
      ...shared,
      id: 'quantiles',
      title: 'Do the sizes follow the assumed law?',
      caption:
        'Close to the line if they do. Below it at the right, the model expects more very large events than occur; ' +
        'above it, fewer. Sizes that vary from place to place lift the curve a little.',
      legend: 'Observed',
      placement: 'detail',
      rowLevel: true,
      over: ['quantiles-line'],
      columns: { x, mean: [...fromTop].map((rank) => sizeOf(sizes, ascending[length - rank])) },
    },
    {
      ...shared,
      id: 'quantiles-line',
      title: 'Assumed law',
      legend: sizes.isLog ? 'Power law' : 'Exponential',
      placement: 'layer',
      columns: { x, mean: x },
    },
  ]
}

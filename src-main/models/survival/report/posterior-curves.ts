/** Curves with bands, from draws of survival paths. */
import type { Block } from '../../../contract/result.ts'
import { dot } from '../../../numerics/cholesky.ts'
import { mean } from '../../../numerics/statistics.ts'
import { centralLimits } from '../../../numerics/tails.ts'
import { columnsFrom, type Row } from '../../columns.ts'
import type { Path } from '../paths.ts'
import { type CrossSection, crossSectionOf } from './cross-section.ts'
import { hazardAxis, type Settings, SURVIVAL_AXIS, timeAxis } from './settings.ts'

/** The posterior of one group or profile. */
export interface PosteriorCurve<Drawn extends Path = Path> {
  /** Empty when it is the only one. */
  name: string
  /** Equally many in every curve, and the i-th of each from the same joint draw. Chain after chain, if from chains. */
  paths: Drawn[]
  /** Posterior means that are known exactly, and then replace the averages of the paths. */
  exact?: Partial<Omit<Path, 'median'>>
}

export interface Band {
  mean: number
  sd: number
  lower: number
  upper: number
}

export function bandOfValues(values: Float64Array, level: number): Band {
  const count = values.length
  // Measured from one of them, equal values keep their mean exactly.
  let shift = 0
  for (let draw = 1; draw < count; draw++) shift += values[draw] - values[0]
  const mean = values[0] + shift / count
  let squares = 0
  for (let draw = 0; draw < count; draw++) squares += (values[draw] - mean) * (values[draw] - mean)
  const { lower, upper } = centralLimits(values, level)
  return { mean, sd: Math.sqrt(squares / Math.max(1, count - 1)), lower, upper }
}

/** The band of a value that is worked out for each of `count` draws. */
export function bandOf(count: number, level: number, valueOf: (draw: number) => number): Band {
  const values = new Float64Array(count)
  for (let draw = 0; draw < count; draw++) values[draw] = valueOf(draw)
  return bandOfValues(values, level)
}

/** A curve block's rows: one for each time and curve. */
export function curveColumns<Curve extends { name: string }>(
  { times }: Settings,
  curves: Curve[],
  rowAt: (curve: Curve, time: number) => Row,
): Block['columns'] {
  return columnsFrom(
    curves.flatMap((curve) => Array.from(times, (x) => ({ x, ...rowAt(curve, x), series: curve.name || undefined }))),
  )
}

function withMean(band: Band, mean: number = band.mean): Band {
  return { ...band, mean }
}

function blockOf(settings: Settings, block: Omit<Block, 'kind' | 'axes'>, y: NonNullable<Block['axes']>['y']): Block {
  return { kind: 'curve', legend: 'Posterior mean', axes: { x: timeAxis(settings.followUp), y }, ...block }
}

/** For one figure from each reader, in a single pass through the times of each curve. */
export function readCurves(
  { times }: Settings,
  curves: PosteriorCurve[],
  ...readers: ((section: CrossSection, time: number, curve: PosteriorCurve) => Row | Band)[]
): Block['columns'][] {
  const figures = readers.map((): Row[] => [])
  for (const curve of curves) {
    const section = crossSectionOf(curve.paths)
    const series = curve.name || undefined
    for (const x of times) readers.forEach((read, i) => figures[i].push({ x, ...read(section, x, curve), series }))
  }
  return figures.map(columnsFrom)
}

/** A path that has reached 0 has an infinite cumulative hazard, which leaves a gap in that figure. */
export function survivalBlocks(settings: Settings, curves: PosteriorCurve[]): [Block, Block] {
  const { level } = settings
  const [survival, cumulative] = readCurves(
    settings,
    curves,
    (section, time, { exact }) => withMean(bandOfValues(section.survival(time), level), exact?.survival?.(time)),
    (section, time) => bandOfValues(section.cumulativeHazard(time), level),
  )
  return [
    blockOf(settings, { id: 'survival', title: 'Survival', columns: survival }, SURVIVAL_AXIS),
    blockOf(
      settings,
      { id: 'cumulative-hazard', title: 'Cumulative hazard', placement: 'detail', columns: cumulative },
      { label: 'Cumulative hazard' },
    ),
  ]
}

function predictiveAt(section: CrossSection, time: number): Row {
  const [survivals, hazards] = [section.survival(time), section.hazard(time)]
  return { density: dot(survivals, hazards) / survivals.length, survival: mean(survivals) }
}

export function hazardBlocks(settings: Settings, curves: PosteriorCurve[]): [Block, Block, Block] {
  const { followUp, level } = settings
  const [hazard, { density, survival, ...places }] = readCurves(
    settings,
    curves,
    (section, time, { exact }) => withMean(bandOfValues(section.hazard(time), level), exact?.hazard?.(time)),
    predictiveAt,
  )
  const predictive = density.map((value, i) =>
    value === null || !survival[i] ? null : Number(value) / Number(survival[i]),
  )
  const ofNewSubject = { legend: 'For a new subject', placement: 'detail' } as const
  return [
    blockOf(
      settings,
      {
        id: 'hazard',
        title: 'Risk over time',
        caption: 'The hazard is the rate of events among those still at risk.',
        columns: hazard,
      },
      hazardAxis(followUp),
    ),
    blockOf(
      settings,
      {
        ...ofNewSubject,
        id: 'predictive-hazard',
        title: 'Predictive hazard',
        caption:
          'The risk for a new subject who has lasted this long. Lasting is itself evidence of low risk, so it can differ in shape from the mean hazard.',
        columns: { ...places, mean: predictive },
      },
      hazardAxis(followUp),
    ),
    blockOf(
      settings,
      {
        ...ofNewSubject,
        id: 'density',
        title: 'Predictive density of the event time',
        columns: { ...places, mean: density },
      },
      { label: 'Density' },
    ),
  ]
}

function differenceBand(values: Float64Array, base: Float64Array, into: Float64Array, level: number): Band {
  for (let draw = 0; draw < into.length; draw++) into[draw] = values[draw] - base[draw]
  return bandOfValues(into, level)
}

function ratioBand(values: Float64Array, base: Float64Array, into: Float64Array, level: number): Row {
  for (let draw = 0; draw < into.length; draw++) into[draw] = Math.log(values[draw] / base[draw])
  const logs = bandOfValues(into, level)
  return { mean: Math.exp(logs.mean), lower: Math.exp(logs.lower), upper: Math.exp(logs.upper) }
}

function contrastColumns(
  { times, level }: Settings,
  [{ paths }, ...others]: PosteriorCurve[],
  measure: keyof CrossSection,
  compare: typeof ratioBand | typeof differenceBand,
): Block['columns'] {
  const work = new Float64Array(paths.length)
  const rows = others.flatMap((curve) => {
    const [own, base] = [crossSectionOf(curve.paths), crossSectionOf(paths)]
    const series = curve.name || undefined
    return Array.from(times, (x) => ({ x, ...compare(own[measure](x), base[measure](x), work, level), series }))
  })
  return columnsFrom(rows)
}

/** Each curve against the first. Hazards are compared at `ratioTimes`, if there are any. */
export function contrastBlocks(
  settings: Settings,
  curves: PosteriorCurve[],
  ratioTimes: Float64Array = settings.times,
): Block[] {
  if (curves.length < 2) return []
  const [reference] = curves
  const difference = blockOf(
    settings,
    {
      id: 'survival-difference',
      title: `Difference in survival from "${reference.name}"`,
      guides: [{ axis: 'y', from: 0, label: 'No difference' }],
      columns: contrastColumns(settings, curves, 'survival', differenceBand),
    },
    { label: 'Difference in survival', format: 'percent' },
  )
  if (!reference.paths[0].hazard || ratioTimes.length === 0) return [difference]
  const ratio = {
    id: 'hazard-ratio',
    title: `Hazard ratio against "${reference.name}"`,
    legend: 'Posterior geometric mean',
    placement: 'detail' as const,
    guides: [{ axis: 'y' as const, from: 1, label: 'Equal risk' }],
    columns: contrastColumns({ ...settings, times: ratioTimes }, curves, 'hazard', ratioBand),
  }
  return [difference, blockOf(settings, ratio, { label: 'Hazard ratio', log: true })]
}

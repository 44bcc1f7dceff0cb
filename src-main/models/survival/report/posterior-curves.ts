/** Curves with bands, from draws of survival paths. */
import type { Block } from '../../../contract/result.ts'
import { quantileOfSorted } from '../../../numerics/statistics.ts'
import type { Path } from '../paths.ts'
import { hazardAxis, type Settings, SURVIVAL_AXIS, timeAxis } from './settings.ts'
import { columnsFrom, type Row } from './tables.ts'

/** Means use every draw. Sorting more than this many for a band would not change the picture. */
const MAX_BAND_DRAWS = 3000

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

/** The band of a value that is worked out for each of `count` draws. */
export function bandOf(count: number, level: number, valueOf: (draw: number) => number): Band {
  const stride = Math.ceil(count / MAX_BAND_DRAWS)
  const some = new Float64Array(Math.ceil(count / stride))
  let mean = 0
  let squares = 0
  for (let draw = 0; draw < count; draw++) {
    const value = valueOf(draw)
    const change = value - mean
    mean += change / (draw + 1)
    squares += change * (value - mean)
    if (draw % stride === 0) some[draw / stride] = value
  }
  some.sort()
  const [lower, upper] = [(1 - level) / 2, (1 + level) / 2].map((share) => quantileOfSorted(some, share))
  return { mean, sd: Math.sqrt(squares / Math.max(1, count - 1)), lower, upper }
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

function blockOf(settings: Settings, block: Omit<Block, 'kind' | 'axes'>, y: NonNullable<Block['axes']>['y']): Block {
  return { kind: 'curve', legend: 'Posterior mean', axes: { x: timeAxis(settings.followUp), y }, ...block }
}

/** A path that has reached 0 has an infinite cumulative hazard, which leaves a gap in that figure. */
export function survivalBlocks(settings: Settings, curves: PosteriorCurve[]): [Block, Block] {
  const { level } = settings
  const survival = curveColumns(settings, curves, ({ paths, exact }, time) => {
    const band = bandOf(paths.length, level, (draw) => paths[draw].survival(time))
    return { ...band, mean: exact?.survival?.(time) ?? band.mean }
  })
  const cumulative = curveColumns(settings, curves, ({ paths }, time) => ({
    ...bandOf(paths.length, level, (draw) => 0 - Math.log(paths[draw].survival(time))),
  }))
  return [
    blockOf(settings, { id: 'survival', title: 'Survival', columns: survival }, SURVIVAL_AXIS),
    blockOf(
      settings,
      { id: 'cumulative-hazard', title: 'Cumulative hazard', placement: 'detail', columns: cumulative },
      { label: 'Cumulative hazard' },
    ),
  ]
}

function hazardOf(path: Path, time: number): number {
  return path.hazard?.(time) ?? NaN
}

export function hazardBlocks(settings: Settings, curves: PosteriorCurve[]): [Block, Block, Block] {
  const { followUp, level } = settings
  const hazard = curveColumns(settings, curves, ({ paths, exact }, time) => {
    const band = bandOf(paths.length, level, (draw) => hazardOf(paths[draw], time))
    return { ...band, mean: exact?.hazard?.(time) ?? band.mean }
  })
  const { density, survival, ...places } = curveColumns(settings, curves, ({ paths }, time) => {
    const totals = { density: 0, survival: 0 }
    for (const path of paths) {
      const share = path.survival(time) / paths.length
      totals.survival += share
      totals.density += share * hazardOf(path, time)
    }
    return totals
  })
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

/** Each curve against the first. */
export function contrastBlocks(settings: Settings, [reference, ...others]: PosteriorCurve[]): Block[] {
  if (others.length === 0) return []
  const { level } = settings
  const base = reference.paths
  const difference = blockOf(
    settings,
    {
      id: 'survival-difference',
      title: `Difference in survival from "${reference.name}"`,
      guides: [{ axis: 'y', from: 0, label: 'No difference' }],
      columns: curveColumns(settings, others, ({ paths }, time) => ({
        ...bandOf(paths.length, level, (draw) => paths[draw].survival(time) - base[draw].survival(time)),
      })),
    },
    { label: 'Difference in survival', format: 'percent' },
  )
  if (!base[0].hazard) return [difference]
  const ratios = curveColumns(settings, others, ({ paths }, time) => {
    const logs = bandOf(paths.length, level, (draw) =>
      Math.log(hazardOf(paths[draw], time) / hazardOf(base[draw], time)),
    )
    return { mean: Math.exp(logs.mean), lower: Math.exp(logs.lower), upper: Math.exp(logs.upper) }
  })
  const ratio = {
    id: 'hazard-ratio',
    title: `Hazard ratio against "${reference.name}"`,
    legend: 'Posterior geometric mean',
    placement: 'detail' as const,
    guides: [{ axis: 'y' as const, from: 1, label: 'Equal risk' }],
    columns: ratios,
  }
  return [difference, blockOf(settings, ratio, { label: 'Hazard ratio', log: true })]
}

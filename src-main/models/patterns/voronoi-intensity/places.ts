/** The posterior of the intensity at single places (the paper's Figures 5, 6 and 8). */
import type { Block, Probed } from '../../../contract/result.ts'
import { formatNumber, formatProbability } from '../../../contract/wording.ts'
import { diagnose } from '../../../inference/diagnostics.ts'
import { summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { mean, quantileOfSorted, sorted } from '../../../numerics/statistics.ts'
import { intervalText } from '../../estimates.ts'
import { type Units, unitsOf } from '../pattern.ts'
import { isInDomain } from './frame.ts'
import type { VoronoiOptions } from './options.ts'
import type { PreparedVoronoi } from './prepare.ts'
import { intensityAt } from './surfaces.ts'

const DENSITY_POINTS = 120
const TRACE_POINTS = 500
/** The memo holds this many numbers, unless that would leave it too few surfaces. */
const MEMO_NUMBERS = 500_000
const FEWEST_IN_MEMO = 400
const MEMO_HEADER = 7

export interface PlaceDraws {
  name: string
  /** As reported, chain after chain. */
  intensities: Float64Array
}

type Curve = Record<string, number[]>

/** Smoothed on the log scale, so that no mass falls below 0, with Silverman's bandwidth. */
function densityOf(intensities: Float64Array): Curve {
  const logs = sorted(intensities.map(Math.log))
  const at = (probability: number): number => quantileOfSorted(logs, probability)
  const bandwidth = Math.max(1e-9, (0.9 * (at(0.75) - at(0.25))) / 1.34 / logs.length ** 0.2)
  const [from, to] = [at(0.001) - 2 * bandwidth, at(0.997) + 2 * bandwidth]
  const grid = Array.from({ length: DENSITY_POINTS }, (_, i) => from + ((to - from) * i) / (DENSITY_POINTS - 1))
  const height = (log: number): number => mean(logs.map((other) => Math.exp(-0.5 * ((log - other) / bandwidth) ** 2)))
  return {
    x: grid.map(Math.exp),
    mean: grid.map((log) => height(log) / (Math.sqrt(2 * Math.PI) * bandwidth * Math.exp(log))),
  }
}

function shownDraws({ length }: Float64Array): number[] {
  const shown = Math.min(length, TRACE_POINTS)
  return Array.from({ length: shown }, (_, i) => Math.ceil(((i + 1) * length) / shown))
}

function traceOf(intensities: Float64Array): Curve {
  const x = shownDraws(intensities)
  return { x, mean: x.map((draw) => intensities[draw - 1]) }
}

/** The paper's equations 4.2 and 4.3, with the variance from Geyer's (1992) initial monotone sequence. */
function runningMeanOf(intensities: Float64Array): Curve {
  const error = diagnose(intensities, 1).mcse || 0
  let total = 0
  const totals = intensities.map((value) => (total += value))
  const x = shownDraws(intensities)
  const band = (sign: number): number[] =>
    x.map((draws) => Math.max(0, totals[draws - 1] / draws + 2 * sign * error * Math.sqrt(totals.length / draws)))
  return { x, mean: band(0), lower: band(-1), upper: band(1) }
}

export function placeBlocks(places: PlaceDraws[], units: Units): Block[] {
  const columnsOf = (curveOf: (intensities: Float64Array) => Curve): Block['columns'] => {
    const curves = places.map(({ intensities }) => curveOf(intensities))
    const columns = Object.keys(curves[0]).map((name) => [name, curves.flatMap((curve) => curve[name])])
    const series = curves.flatMap(({ x }, i) => x.map(() => places[i].name))
    return { ...Object.fromEntries(columns), ...(places.length > 1 && { series }) }
  }
  const intensity = { label: `Events per ${units.area}`, zero: false }
  const draw = { label: 'Draw, chain after chain', format: 'integer' as const }
  return [
    {
      id: 'place-density',
      title: 'Posterior of the intensity',
      caption: 'Two peaks mean that the place lies on an edge, and could belong to either side.',
      kind: 'curve',
      axes: { x: intensity, y: { label: 'Probability density' } },
      columns: columnsOf(densityOf),
    },
    {
      id: 'place-trace',
      title: 'Draws of the intensity',
      caption: 'These should look like noise, with no drift and no long stays at one height.',
      kind: 'curve',
      placement: 'detail',
      axes: { x: draw, y: intensity },
      columns: columnsOf(traceOf),
    },
    {
      id: 'place-running-mean',
      title: 'Running mean of the intensity',
      band: 'Two Monte Carlo errors',
      caption: 'The band is two Monte Carlo errors each way. It shows the precision of the run, not of the data.',
      kind: 'curve',
      placement: 'detail',
      axes: { x: draw, y: intensity },
      columns: columnsOf(runningMeanOf),
    },
  ]
}

export function placeFinding({ name, intensities }: PlaceDraws, options: VoronoiOptions, units: Units): string {
  const { level, threshold } = options
  const { mean, lower, upper } = summarise(intensities, level)
  const interval = intervalText({ lower, upper }, level)
  const estimate = `${name} has about ${formatNumber(mean)} events per ${units.area} (${interval}).`
  if (threshold === undefined) return estimate
  const chance = intensities.filter((value) => value > threshold).length / intensities.length
  return `${estimate} The chance that it has over ${formatNumber(threshold)} is ${formatProbability(chance)}.`
}

/** The frame's six numbers; 1 if the plane is in metres; then each surface's length and its numbers. */
export function memoOf({ frame, pattern }: PreparedVoronoi, all: Float64Array[]): Float64Array {
  const affordable = Math.floor(MEMO_NUMBERS / mean(all.map(({ length }) => length)))
  const surfaces = evenlySpaced(all, Math.max(FEWEST_IN_MEMO, affordable))
  const memo = new Float64Array(surfaces.reduce((total, { length }) => total + 1 + length, MEMO_HEADER))
  const { x0, y0, scale, width, height, perArea } = frame
  memo.set([x0, y0, scale, width, height, perArea, Number(pattern.plane.unit === 'm')])
  let at = MEMO_HEADER
  for (const surface of surfaces) {
    memo[at++] = surface.length
    memo.set(surface, at)
    at += surface.length
  }
  return memo
}

export function probePlace(memo: Float64Array, options: VoronoiOptions, planeX: number, planeY: number): Probed {
  const [x0, y0, scale, width, height, perArea, isInMetres] = memo
  const [x, y] = [(planeX - x0) / scale, (planeY - y0) / scale]
  if (!isInDomain({ x0, y0, scale, width, height, perArea }, x, y))
    return { findings: ['This place lies beyond the area that was mapped.'], blocks: [] }
  const intensities: number[] = []
  for (let at = MEMO_HEADER; at < memo.length; at += 1 + memo[at])
    intensities.push(perArea * intensityAt(memo.subarray(at + 1, at + 1 + memo[at]), x, y))
  const place = { name: 'This place', intensities: Float64Array.from(intensities) }
  const units = unitsOf({ unit: isInMetres ? 'm' : 'units' })
  return { findings: [placeFinding(place, options, units)], blocks: placeBlocks([place], units) }
}

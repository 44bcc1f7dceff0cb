/** Draws a marked pattern from the model: a field, Poisson events in each cell, then their marks. */
import { InputError } from '../../../contract/errors.ts'
import type { Block } from '../../../contract/result.ts'
import { formatCount } from '../../../contract/wording.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import { choleskyOf } from '../../../numerics/cholesky.ts'
import { drawNormal, drawPoisson, shuffle } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Transform } from '../../transform.ts'
import { pointsAt } from '../kriging.ts'
import type { Pattern } from '../pattern.ts'
import type { Raster } from '../raster.ts'
import { type Candidate, jointCorrelation, rhoMax } from './correlation.ts'
import type { Field } from './field.ts'
import { nearestEarlier, nearestFactor, singularError } from './nearest-factor.ts'

/** Beyond this many marks in all, their residuals are drawn by the nearest-neighbour approximation. */
const MOST_EXACT = 1500
const PARENTS = 32
const MOST_SIMULATED = 100_000

export interface Truth {
  field: Field
  /** One for each mark. */
  intercepts: number[]
  slopes: number[]
  sds: number[]
  candidate: Candidate
  rho: number
}

export interface Simulated extends Points {
  marks: Float64Array[]
  /** By cell of the raster, and at each event. */
  intensity: Float64Array
  atEvents: Float64Array
}

export function checkRho(rho: number, candidate: Candidate): void {
  if (Math.abs(rho) < rhoMax(candidate)) return
  const limit = Math.floor(1000 * rhoMax(candidate)) / 1000
  throw new InputError(`With these ranges the option "simulatedRho" must lie between -${limit} and ${limit}.`)
}

/** In standard deviations, with each event's marks side by side. */
function drawResiduals(events: Points, { candidate, rho, sds }: Truth, rng: Rng): Float64Array {
  const count = sds.length
  const eventOf = new Int32Array(count * events.x.length).map((_, t) => t / count)
  const joint = jointCorrelation(events, candidate, rho)
  const among = (s: number, t: number): number => joint(eventOf[s], s % count, eventOf[t], t % count)
  const factor =
    eventOf.length > MOST_EXACT
      ? nearestFactor(nearestEarlier(pointsAt(events, eventOf), PARENTS), among)
      : choleskyOf(eventOf.length, among)
  if (!factor) throw singularError()
  return factor.multiplyLower(Float64Array.from(eventOf, () => drawNormal(rng)))
}

/** Gives nothing when the field that was drawn would have more than MOST_SIMULATED events. */
export function simulate(
  { window, units }: Pick<Pattern, 'window' | 'units'>,
  raster: Raster,
  truth: Truth,
  rng: Rng,
): Simulated | undefined {
  const { field, intercepts, slopes, sds } = truth
  const { dx, dy } = raster.grid
  const bySite = field.prior.multiplyLower(field.area.map(() => drawNormal(rng)))
  const intensity = Float64Array.from(field.siteOf, (site) => Math.exp(field.mean + bySite[site]))
  const expected = intensity.map((value, cell) => (value * raster.area[cell]) / units.areaSize)
  if (!(expected.reduce((total, value) => total + value, 0) <= MOST_SIMULATED)) return undefined

  const drawn: [x: number, y: number, intensity: number][] = []
  intensity.forEach((value, cell) => {
    // Events fall on the whole cell, and those outside the window are dropped.
    for (let left = drawPoisson(rng, (value * dx * dy) / units.areaSize); left > 0; left--) {
      const [x, y] = [raster.x[cell] + (rng() - 0.5) * dx, raster.y[cell] + (rng() - 0.5) * dy]
      if (window.contains(x, y)) drawn.push([x, y, value])
    }
  })
  shuffle(rng, drawn)
  const [x, y, atEvents] = [0, 1, 2].map((column) => Float64Array.from(drawn, (event) => event[column]))
  const residuals = drawResiduals({ x, y }, truth, rng)
  const marks = sds.map((sd, k) =>
    atEvents.map((value, i) => intercepts[k] + slopes[k] * value + sd * residuals[sds.length * i + k]),
  )
  return { x, y, marks, intensity, atEvents }
}

export const TOO_MANY = `The simulated intensity would give over ${formatCount(MOST_SIMULATED)} events`

export function simulatedBlock(
  { x, y, marks }: Simulated,
  transform: Transform,
  block: Pick<Block, 'caption' | 'placement'>,
): Block {
  const [mark, secondMark] = marks.map((values) => [...(transform === 'log' ? values.map(Math.exp) : values)])
  if (![...mark, ...(secondMark ?? [])].every(Number.isFinite)) {
    throw new InputError('The simulated marks are too large to hold. On the log scale, a and b are for log marks.')
  }
  return {
    id: 'simulated',
    title: 'Simulated events and marks',
    kind: 'points',
    legend: 'Simulated event',
    keepAs: 'points',
    columns: { x: [...x], y: [...y], mark, ...(secondMark && { secondMark }) },
    channels: { value: 'mark' },
    axes: { value: { label: 'Simulated mark' } },
    ...block,
  }
}

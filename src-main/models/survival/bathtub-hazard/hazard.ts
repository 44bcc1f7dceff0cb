/** One bathtub hazard: a floor at the change point, and a step up at each atom on the way out from it. */
import { drawExponential, drawGamma } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import { StepHazardPath } from '../paths.ts'
import type { Exposure } from './exposure.ts'
import type { Side } from './side.ts'

/** The share of the gamma process's mass that its stick-breaking leaves out. */
const LAST_STICK = 1e-7

/** An atom that explains `events` events. */
export interface Cluster {
  position: number
  events: number
}

/** An atom, with the events and the exposure before it. */
export interface Atom {
  readonly position: number
  readonly mass: number
  readonly events: number
  readonly exposure: number
}

export interface Hazard {
  theta: number
  floor: number
  /** In order of position. */
  atoms: Atom[]
}

export function atomAt(exposure: Exposure, position: number, mass: number): Atom {
  return { position, mass, events: countUpTo(exposure.eventTimes, position), exposure: exposure.upTo(position) }
}

export function atomsBefore(atoms: Atom[], time: number): number {
  let count = 0
  while (count < atoms.length && atoms[count].position < time) count++
  return count
}

/** With the change point anywhere between the first `early` atoms and the rest, which makes no difference. */
export function logLikelihood(exposure: Exposure, { floor, atoms }: Hazard, early: number): number {
  const last = atoms.length
  const all = exposure.eventTimes.length
  const { total } = exposure
  let sum = -floor * total
  for (let j = early, level = floor; j >= 0; j--) {
    const events = (j < last ? atoms[j].events : all) - (j > 0 ? atoms[j - 1].events : 0)
    if (events > 0) sum += events * Math.log(level)
    if (j === 0) break
    level += atoms[j - 1].mass
    sum -= atoms[j - 1].mass * atoms[j - 1].exposure
  }
  for (let j = early, level = floor; j < last; j++) {
    const events = (j + 1 < last ? atoms[j + 1].events : all) - atoms[j].events
    level += atoms[j].mass
    sum -= atoms[j].mass * (total - atoms[j].exposure)
    if (events > 0) sum += events * Math.log(level)
  }
  return sum
}

/** Theorem 1 of Ho (2009): a gamma mass for each cluster, plus a gamma process of rate G that explains no event. */
export function drawHazard(rng: Rng, [early, late]: Side[], theta: number, clusters: Cluster[]): Hazard {
  const { exposure } = early
  const { start, tau, a0, b, c } = exposure.prior
  const atomOf = (position: number, size: number): Atom =>
    atomAt(exposure, position, size / (position < theta ? early : late).rateAt(position))
  const atoms = clusters.map(({ position, events }) => atomOf(position, drawGamma(rng, events)))
  const shape = c * (tau - start)
  const total = drawGamma(rng, shape)
  for (let stick = 1; stick > LAST_STICK;) {
    const piece = -stick * Math.expm1(-drawExponential(rng) / shape)
    atoms.push(atomOf(start + rng() * (tau - start), total * piece))
    stick -= piece
  }
  const unexplained = clusters.reduce((left, { events }) => left - events, exposure.eventTimes.length)
  const floor = a0 > 0 ? drawGamma(rng, a0 + unexplained) / (b + exposure.total) : 0
  return { theta, floor, atoms: atoms.sort((one, other) => one.position - other.position) }
}

/** The level before the first atom, and after each. */
export function levelsOf({ theta, floor, atoms }: Hazard): Float64Array {
  const early = atomsBefore(atoms, theta)
  const levels = new Float64Array(atoms.length + 1).fill(floor)
  for (let j = early - 1; j >= 0; j--) levels[j] = levels[j + 1] + atoms[j].mass
  for (let j = early; j < atoms.length; j++) levels[j + 1] = levels[j] + atoms[j].mass
  return levels
}

/** What a result keeps of a hazard: theta, the floor, the knots of its steps from the start, and their levels. */
export function pack(hazard: Hazard, start: number): Float64Array {
  const { theta, floor, atoms } = hazard
  const packed = new Float64Array(4 + 2 * atoms.length)
  packed.set([theta, floor, start])
  atoms.forEach(({ position }, j) => (packed[3 + j] = position))
  packed.set(levelsOf(hazard), 3 + atoms.length)
  return packed
}

export const THETA = 0
export const FLOOR = 1

export function stepsOf(packed: Float64Array): { knots: Float64Array; levels: Float64Array } {
  const middle = 1 + packed.length / 2
  return { knots: packed.subarray(2, middle), levels: packed.subarray(middle) }
}

export function pathOf(packed: Float64Array, ratio: number = 1): StepHazardPath {
  const { knots, levels } = stepsOf(packed)
  return new StepHazardPath(knots, ratio === 1 ? levels : levels.map((level) => level * ratio))
}

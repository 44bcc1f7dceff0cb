/** The priors of both models, simulated with no code of theirs, and a posterior made from those draws alone. */
import { diagnose } from '../../../../src-main/inference/diagnostics.ts'
import type { Extensions } from '../../../../src-main/models/regression/monotone/extensions.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, variance } from '../../../../src-main/numerics/statistics.ts'
import { expectNear } from '../../../support/checks.ts'
import type { Statistics } from '../../../support/sampler-kit.ts'
import { readCsv, sharedPath } from '../../../support/shared-data.ts'
import { tableOf } from '../../../support/tables.ts'

export interface Marked {
  place: number[]
  marks: number[]
}

export function placeOn(face: number, axes: number, rng: Rng): number[] {
  return Array.from({ length: axes }, (_, j) => ((face >> j) & 1 ? rng() : 0))
}

/** The number of ways to rank the marks that are not yet among `taken`, and the marks that may come next. */
export function rankings(places: number[][], levels: number) {
  const isBelow = (a: number[], b: number[]) => a !== b && a.every((x, j) => x <= b[j])
  const all = places.flatMap((place) => Array.from({ length: levels }, (_, level) => ({ place, level })))
  const needs = all.map((mark) =>
    all.reduce((bits, { place, level }, i) => {
      const isLower = place === mark.place ? level > mark.level : level === mark.level && isBelow(place, mark.place)
      return bits | (Number(isLower) << i)
    }, 0),
  )
  const next = (taken: number) => [...all.keys()].filter((i) => !((taken >> i) & 1) && (needs[i] & ~taken) === 0)
  const known = new Map([[2 ** all.length - 1, 1]])
  function ways(taken: number): number {
    if (!known.has(taken))
      known.set(
        taken,
        next(taken).reduce((total, i) => total + ways(taken | (1 << i)), 0),
      )
    return known.get(taken)!
  }
  return { ways, next }
}

/** Uniform marks that respect the order: a uniform ranking, filled with sorted uniforms. */
export function withPriorMarks(places: number[][], levels: number, rng: Rng): Marked[] {
  const { ways, next } = rankings(places, levels)
  const points = places.map((place) => ({ place, marks: new Array(levels) }))
  let taken = 0
  for (const value of new Float64Array(places.length * levels).map(rng).sort()) {
    let left = rng() * ways(taken)
    const mark = next(taken).find((i) => (left -= ways(taken | (1 << i))) <= 0)!
    points[Math.floor(mark / levels)].marks[mark % levels] = value
    taken |= 1 << mark
  }
  return points
}

export function heightOf(points: Marked[], site: number[], level = 0): number {
  return Math.max(0, ...points.filter(({ place }) => place.every((x, j) => x <= site[j])).map((p) => p.marks[level]))
}

/** An independence sampler that proposes from the prior. Its draws often repeat, so each takes several `steps`. */
export function weighedPrior(propose: (rng: Rng) => { logWeight: number; statistics: Statistics }, steps: number) {
  let now: ReturnType<typeof propose> | undefined
  return (rng: Rng): Statistics => {
    for (let step = 0; step < steps; step++) {
      const next = propose(rng)
      if (!now || Math.log(rng()) < next.logWeight - now.logWeight) now = next
    }
    return now!.statistics
  }
}

/** Limits on standard errors: for each statistic, the same share of its own posterior standard deviation. */
export function sharesOfSpread(next: (rng: Rng) => Statistics, share: number): Statistics {
  const rng = seededRng(1, 'spread')
  const draws = Array.from({ length: 3000 }, () => next(rng))
  return Object.fromEntries(
    Object.keys(draws[0]).map((name) => [name, share * Math.sqrt(variance(draws.map((draw) => draw[name])))]),
  )
}

export interface Average {
  mean: number
  se: number
}

/** The mean of each quantity over one chain, with its standard error. */
export function averagesOf(chain: { step(adapting: boolean): void }, sweeps: number, read: () => number[]): Average[] {
  for (let i = 0; i < Math.min(500, sweeps / 10); i++) chain.step(true)
  const draws = Array.from({ length: sweeps }, () => (chain.step(false), read()))
  return draws[0].map((_, q) => {
    const values = Float64Array.from(draws, (draw) => draw[q])
    return { mean: mean(values), se: diagnose(values, 1).mcse }
  })
}

/** Against a figure with a Monte Carlo error of its own, which `allowance` covers. A vaguer chain gains nothing. */
export function expectAverage(what: string, found: Average, expected: number, allowance: number): void {
  expectNear(what, found.mean, expected, allowance + 4 * Math.min(allowance, found.se))
}

/** Leaves every ratio of volumes to the shadow marks, as on a large fit. */
export function neverCount(extensions: Extensions): void {
  extensions.logVolume = () => NaN
  extensions.isQuick = () => false
}

/** Columns of a reference file, by role. */
export function sharedTable(file: string, roles: Record<string, string[]>, rows = Infinity) {
  const all = readCsv(sharedPath(`regression/${file}`)).slice(0, rows)
  const column = (name: string) => all.map((row) => (Number.isNaN(Number(row[name])) ? row[name] : Number(row[name])))
  const columnsOf = (names: string[]) => Object.fromEntries(names.map((name) => [name, column(name)]))
  return tableOf(Object.fromEntries(Object.entries(roles).map(([role, names]) => [role, columnsOf(names)])))
}

/** The models written out from their definitions, sharing no code with the samplers. */
import { drawPoisson } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { statisticsOf } from './drawing.ts'

export interface Item {
  x: number
  y: number
  type: number
  length: number
  angle: number
}

export interface Definition {
  /** As a share of the proposals' intensity. */
  weight(item: Item): number
  /** The pair's factor, and its place in the tally (0 for none). */
  pair(a: Item, b: Item): [factor: number, kind: number]
}

const apart = (a: { x: number; y: number }, b: { x: number; y: number }) =>
  Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2)

export function typed(
  weights: number[],
  range: number[][],
  factor: (i: number, j: number, d: number) => number,
): Definition {
  return {
    weight: ({ type }) => weights[type],
    pair(a, b) {
      const d = apart(a, b)
      return [factor(a.type, b.type, d), d > range[a.type][b.type] ? 0 : a.type === b.type ? 1 : 2]
    },
  }
}

export function candy(longest: number, gammaR: number, gammaO: number, delta: number, tau: number): Definition {
  const ends = ({ x, y, length, angle }: Item) =>
    [-0.5, 0.5].map((side) => ({ x: x + side * length * Math.cos(angle), y: y + side * length * Math.sin(angle) }))
  const joins = (a: Item, b: Item) =>
    ends(a).filter((end) => ends(b).some((other) => apart(end, other) <= b.length / 4)).length === 1
  return {
    weight: ({ length }) => Math.exp(length / longest - 1),
    pair(a, b) {
      const rho = Math.min(Math.abs(a.angle - b.angle), Math.PI - Math.abs(a.angle - b.angle))
      if (apart(a, b) <= Math.max(a.length, b.length) / 2)
        return Math.abs(rho - Math.PI / 2) > delta ? [gammaR, 1] : [1, 0]
      return rho > tau && (joins(a, b) || joins(b, a)) ? [gammaO, 2] : [1, 0]
    },
  }
}

function judged(items: Item[], { weight, pair }: Definition) {
  const tally = [items.length, 0, 0, 0, 0, 0]
  let density = 1
  items.forEach((item, i) => {
    density *= weight(item)
    tally[3 + item.type]++
    for (let j = 0; j < i; j++) {
      const [factor, kind] = pair(item, items[j])
      density *= factor
      if (kind > 0) tally[kind]++
    }
  })
  return { density, statistics: statisticsOf(tally) }
}

/** Poisson points in the window HOLED. */
function poissonInHoled(intensity: number, rng: Rng) {
  return Array.from({ length: drawPoisson(rng, 1.25 * intensity) }, () => ({ x: 1.25 * rng(), y: rng() })).filter(
    ({ x, y }) => (x > 1 ? x > 1.05 && y < 0.4 : Math.abs(x - 0.5) > 0.2 || Math.abs(y - 0.5) > 0.1),
  )
}

/** Exact draws in HOLED: a Poisson pattern is kept with its density as the probability. */
export function byRejection(definition: Definition, intensity: number, types = 1, [shortest, longest] = [0, 0]) {
  return (rng: Rng) => {
    for (;;) {
      const items = poissonInHoled(intensity, rng).map(({ x, y }) => ({
        x,
        y,
        type: Math.floor(types * rng()),
        length: shortest + (longest - shortest) * rng(),
        angle: Math.PI * rng(),
      }))
      const { density, statistics } = judged(items, definition)
      if (rng() < density) return statistics
    }
  }
}

/**
 * The same for area interaction, with no areas worked out. A Poisson(|eta|) number of probes in each disc all miss its
 * bare part with probability exp(-|eta| g), and all miss its covered part with probability exp(-|eta| (1 - g)).
 */
export function areaByRejection(beta: number, r: number, eta: number) {
  const pairs = typed([1], [[2 * r]], () => 1)
  return (rng: Rng) => {
    for (;;) {
      const items = poissonInHoled(beta * Math.exp(Math.max(0, -eta)), rng)
      const isKept = items.every(({ x, y }, i) => {
        for (let probes = drawPoisson(rng, Math.abs(eta)); probes > 0; probes--) {
          const [radius, angle] = [r * Math.sqrt(rng()), 2 * Math.PI * rng()]
          const probe = { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) }
          if (items.some((other, j) => j < i && apart(other, probe) <= r) !== eta > 0) return false
        }
        return true
      })
      if (isKept)
        return judged(
          items.map((item) => ({ ...item, type: 0, length: 0, angle: 0 })),
          pairs,
        ).statistics
    }
  }
}

/** Exact means on a lattice in the unit square, over every state. `odds` is that of a class at full weight. */
export function byEnumeration(definition: Definition, mesh: number, marks: Partial<Item>[], odds: number) {
  const sums: Record<string, number> = {}
  let total = 0
  const visit = (site: number, items: Item[]) => {
    if (site < mesh * mesh) {
      const centre = { x: ((site % mesh) + 0.5) / mesh, y: (Math.floor(site / mesh) + 0.5) / mesh }
      visit(site + 1, items)
      for (const mark of marks) visit(site + 1, [...items, { ...centre, type: 0, length: 0, angle: 0, ...mark }])
      return
    }
    const { density, statistics } = judged(items, definition)
    const weight = density * odds ** items.length
    total += weight
    for (const [name, value] of Object.entries(statistics)) sums[name] = (sums[name] ?? 0) + weight * value
  }
  visit(0, [])
  return Object.fromEntries(Object.entries(sums).flatMap(([name, sum]) => (sum > 0 ? [[name, sum / total]] : [])))
}

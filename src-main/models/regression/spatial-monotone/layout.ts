/** What all chains of a problem share: each region's pooled rows, and the nodes at which neighbours are compared. */
import { extent } from '../../../numerics/statistics.ts'
import { Extensions } from '../monotone/extensions.ts'
import { Sites } from '../monotone/sites.ts'
import { type Problem, rowsByRegion, siteOf } from './problem.ts'

/** By the number of predictors. Powers of 2, so that the nodes integrate boxes with binary corners exactly. */
const LEAST_NODES = [0, 256, 256, 1024, 2048, 2048]
const MOST_NODES = 4096
const PRIMES = [2, 3, 5, 7]

/** Rows with the same predictors are one site. */
export interface Pooled {
  sites: Sites
  totals: Float64Array
  sizes: Float64Array
  rows: number
  /** Of the totals of the rows. */
  sumOfSquares: number
}

export interface Link {
  pair: [number, number]
  weight: number
  /** Those that the pair is compared at. */
  nodes: Int32Array
}

export interface Layout {
  problem: Problem
  pooled: Pooled[]
  nodes: Sites
  links: Link[]
  /** For each region, its own. */
  linksOf: Link[][]
  extensions: Extensions
}

/** A curve is free between nodes, so they must be as dense as the rows that could place a neighbour's threshold. */
export function nodeCountFor(axes: number, mostRows: number): number {
  return Math.max(LEAST_NODES[axes], Math.min(MOST_NODES, 2 ** Math.ceil(Math.log2(mostRows))))
}

/** The Hammersley set, with each node in the middle of its cell. */
function hammersley(axes: number, count: number): Float64Array {
  return new Float64Array(count * axes).map((_, at) => {
    const [node, axis] = [Math.floor(at / axes), at % axes]
    let inverse = 0.5 / count
    if (axis === 0) return inverse + node / count
    const base = PRIMES[axis - 1]
    for (let rest = node, unit = 1 / base; rest > 0; rest = Math.floor(rest / base), unit /= base) {
      inverse += (rest % base) * unit
    }
    return Math.min(1, inverse)
  })
}

function pool({ rows }: Problem, own: number[]): Pooled {
  const groups = [...Map.groupBy(own, (row) => siteOf(rows, row).join()).values()]
  const sums = (values: Float64Array): Float64Array =>
    Float64Array.from(groups, (group) => group.reduce((total, row) => total + values[row], 0))
  const coordinates = Float64Array.from(groups.flatMap(([row]) => [...siteOf(rows, row)]))
  return {
    sites: new Sites(coordinates, rows.places.length, groups.length),
    totals: sums(rows.totals),
    sizes: sums(rows.sizes),
    rows: own.length,
    sumOfSquares: own.reduce((total, row) => total + rows.totals[row] ** 2, 0),
  }
}

export function layoutOf(problem: Problem): Layout {
  const { rows, regionCount, borders, domain, nodeCount } = problem
  const axes = rows.places.length
  const coordinates = hammersley(axes, nodeCount)
  const all = Int32Array.from({ length: nodeCount }, (_, node) => node)
  const byRegion = rowsByRegion(rows, regionCount)
  // A region with no rows has no range of its own, and takes the whole.
  const boxes = byRegion.map((own) =>
    rows.places.map((column) => (own.length > 0 ? extent(own.map((row) => column[row])) : [0, 1])),
  )
  const [outer, inner] = domain === 'union' ? [Math.min, Math.max] : [Math.max, Math.min]
  const links = borders.map(({ pair, weight }): Link => {
    const [one, other] = pair.map((region) => boxes[region])
    const isInside = (node: number): boolean =>
      one.every(([from, to], j) => {
        const place = coordinates[node * axes + j]
        return place >= outer(from, other[j][0]) && place <= inner(to, other[j][1])
      })
    return { pair, weight, nodes: domain === 'common' ? all : all.filter(isInside) }
  })
  const linksOf = byRegion.map((): Link[] => [])
  for (const link of links) for (const region of link.pair) linksOf[region].push(link)
  return {
    ...{ problem, links, linksOf },
    pooled: byRegion.map((own) => pool(problem, own)),
    nodes: new Sites(coordinates, axes, all.length),
    extensions: new Extensions(1),
  }
}

/** The bivariate normal distribution of the two log times: its censored likelihood, and draws from its tails. */
import { drawNormalExcess } from '../../../numerics/normal-tail.ts'
import { unitRule } from '../../../numerics/quadrature.ts'
import { drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { normalCdf } from '../../../numerics/special.ts'
import { drawQuickNormal } from '../../../numerics/ziggurat.ts'

/** Variance of log progression, covariance, and variance of log death. */
export type Covariance = [number, number, number]

const PEAK = 1 / Math.sqrt(2 * Math.PI)
const LOWEST = -37
const HIGHEST = 8.5
const STEPS = 256
const TABLE = new Float64Array((HIGHEST - LOWEST) * STEPS + 2).map((_, i) => normalCdf(LOWEST + i / STEPS))

/** The normal distribution function from a table: within 5e-7, and within a share 2e-6 z² in the lower tail. */
export function below(z: number): number {
  if (z <= LOWEST) return 0
  if (z >= HIGHEST) return 1
  const place = (z - LOWEST) * STEPS
  const cell = place | 0
  return TABLE[cell] + (place - cell) * (TABLE[cell + 1] - TABLE[cell])
}

const DECAY_END = 40
const DECAY_STEPS = 32
const DECAYS = new Float64Array(DECAY_END * DECAY_STEPS).map((_, i) => Math.exp(-i / DECAY_STEPS))

/** exp(-x) for x >= 0, within a share 1e-7. Math.exp would take a third of the whole fit. */
export function decay(x: number): number {
  if (x >= DECAY_END) return Math.exp(-x)
  const cell = (x * DECAY_STEPS) | 0
  const rest = x - cell / DECAY_STEPS
  return DECAYS[cell] * (1 - rest * (1 - rest * (0.5 - rest * (1 / 6))))
}

export function density(z: number): number {
  return PEAK * decay(0.5 * z * z)
}

/** Beyond this bound, too few half-normal draws are accepted. */
const TAIL_BOUND = 1.2

/** A standard normal above a bound. */
function drawAbove(rng: Rng, bound: number): number {
  while (bound < TAIL_BOUND) {
    const drawn = drawQuickNormal(rng)
    const z = bound < 0 ? drawn : Math.abs(drawn)
    if (z > bound) return z
  }
  return bound + drawNormalExcess(rng, bound)
}

/** Keeps products and logs finite for a patient whom a component cannot explain. */
export const LEAST_LIKELIHOOD = 1e-150
const MAX_TRIES = 30
const CELLS = 200
const cellMasses = new Float64Array(CELLS)
/** The largest correlation that each rule serves to about 1e-6. */
const RULES = [
  [0.3, 3],
  [0.7, 5],
  [0.9, 7],
  [0.97, 12],
  [1, 32],
].map(([most, points]) => ({ most, nodes: unitRule(points) }))

/** For each node of Drezner and Wesolowsky's (1990) integral over the angle: its weight, sine, and 1/cos². */
function nodesFor(correlation: number): Float64Array {
  const angle = Math.asin(correlation)
  // A negative correlation cancels most of the leading term, which needs a finer rule.
  const size = correlation < 0 ? Math.sqrt(-correlation) : correlation
  const { nodes } = RULES.find(({ most }) => size <= most) ?? RULES[0]
  return Float64Array.from(
    nodes.flatMap(([node, weight]) => {
      const sine = Math.sin(angle * node)
      return [(weight * angle) / (2 * Math.PI), sine, 1 / (1 - sine * sine)]
    }),
  )
}

/** Cells crowd towards the bound, where the density can fall steeply. */
function cellEdge(bound: number, cell: number): number {
  return bound + (Math.max(0, -bound) + 7) * (cell / CELLS) ** 2
}

/** Genz's (2004) series about a correlation of 1, in powers of `rest`. What it leaves out is under 5e-6. */
function bothAboveWhenClose(a: number, b: number, rest: number): number {
  const gap = Math.abs(a - b)
  const tail = below(-Math.max(a, b))
  if (gap > 6 * rest) return tail
  const product = a * b
  const c = (4 - product) / 8
  const d = (12 - product) / 80
  const factor = 1 - (c * gap * gap * (1 - d * gap * gap)) / 3
  const series = factor + c * rest * rest * ((1 - d * gap * gap) / 3 + d * rest * rest)
  const z = gap / rest
  const scale = product >= 0 ? decay(product / 2) : 1 / decay(-product / 2)
  return tail - PEAK * scale * (rest * density(z) * series - gap * below(-z) * factor)
}

export class NormalPair {
  readonly sdProgression: number
  readonly sdDeath: number
  readonly correlation: number
  /** The sd of one standardised time given the other. */
  readonly rest: number
  /** Made when first needed, which for most pairs is never. */
  private nodes?: Float64Array

  constructor([progression, both, death]: Covariance) {
    this.sdProgression = Math.sqrt(progression)
    this.sdDeath = Math.sqrt(death)
    this.correlation = both / Math.sqrt(progression * death)
    this.rest = Math.sqrt(1 - this.correlation ** 2)
  }

  /** The probability that the standardised times exceed a and b. */
  bothAbove(a: number, b: number): number {
    const { rest } = this
    if (this.correlation > 0.94 && a * b * rest * rest < 2) return bothAboveWhenClose(a, b, rest)
    const independent = below(-a) * below(-b)
    if (this.correlation >= 0 && (a < -5 || b < -5)) return independent
    const nodes = (this.nodes ??= nodesFor(this.correlation))
    const squares = (a * a + b * b) / 2
    let total = independent
    for (let j = 0; j < nodes.length; j += 3) total += nodes[j] * decay((squares - nodes[j + 1] * a * b) * nodes[j + 2])
    // A negative correlation subtracts, and far in the tail nothing accurate is left.
    return total >= 1e-3 * independent ? total : this.fillCells(Math.max(a, b), Math.min(a, b))
  }

  /** Of a patient whose log times lie this far above the means. */
  likelihood(progression: number, death: number, progressed: number, died: number): number {
    const { sdProgression, sdDeath, correlation, rest } = this
    const a = progression / sdProgression
    const b = death / sdDeath
    if (!progressed)
      return (
        LEAST_LIKELIHOOD + (died ? (density(b) / sdDeath) * below((correlation * b - a) / rest) : this.bothAbove(a, b))
      )
    const gap = (correlation * a - b) / rest
    return LEAST_LIKELIHOOD + (density(a) / sdProgression) * (died ? density(gap) / (rest * sdDeath) : below(gap))
  }

  /** One standardised time above its bound, given the other. */
  drawGiven(rng: Rng, other: number, bound: number): number {
    const centre = this.correlation * other
    return centre + this.rest * drawAbove(rng, (bound - centre) / this.rest)
  }

  /** The standardised time with the higher bound, given that both exceed their bounds. */
  drawHigher(rng: Rng, higher: number, lower: number): number {
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const z = drawAbove(rng, higher)
      if (rng() < below((this.correlation * z - lower) / this.rest)) return z
    }
    const cell = this.fillCells(higher, lower) > 0 ? drawWeighted(rng, cellMasses) : 0
    return cellEdge(higher, cell + rng())
  }

  private fillCells(higher: number, lower: number): number {
    let total = 0
    for (let cell = 0; cell < CELLS; cell++) {
      const z = cellEdge(higher, cell + 0.5)
      const width = cellEdge(higher, cell + 1) - cellEdge(higher, cell)
      total += cellMasses[cell] = width * density(z) * below((this.correlation * z - lower) / this.rest)
    }
    return total
  }
}

/** Exact answers for a few rows, by listing every partition. It shares no code with the engine. */
import { logGamma } from '../../../../src-main/numerics/special.ts'

export type Blocks = number[][]
export type Law = { process: 'dirichlet' | 'stable' | 'inverse-gaussian'; c: number; z: number; sigma?: number }
export type Weighted = { blocks: Blocks; chance: number }[]

const gamma = (x: number) => Math.exp(logGamma(x))
export const total = (values: number[]) => values.reduce((a, b) => a + b, 0)
const product = (values: number[]) => values.reduce((a, b) => a * b, 1)

function partitionsOf(rows: number): Blocks[] {
  if (rows === 0) return [[]]
  return partitionsOf(rows - 1).flatMap((blocks) => [
    ...blocks.map((_, k) => blocks.map((block, j) => (j === k ? [...block, rows - 1] : block))),
    [...blocks, [rows - 1]],
  ])
}

function formulas({ process, sigma = 0 }: Law) {
  if (process === 'dirichlet') return { psi: Math.log1p, t: (q: number, u: number) => gamma(q) * (1 + u) ** -q }
  if (process === 'stable') {
    const t = (q: number, u: number) => ((sigma * gamma(q - sigma)) / gamma(1 - sigma)) * u ** (sigma - q)
    return { psi: (u: number) => u ** sigma, t }
  }
  const t = (q: number, u: number) => (2 ** (q - 1) * gamma(q - 0.5)) / (Math.sqrt(Math.PI) * (1 + 2 * u) ** (q - 0.5))
  return { psi: (u: number) => Math.sqrt(1 + 2 * u) - 1, t }
}

/** The prior probability of every partition, by the trapezoid rule in each log u from `from` to `to`. */
export function priorOver(groups: number[], law: Law, from = -20, to = 20, step = 0.5): Weighted {
  const { c, z } = law
  const { psi, t } = formulas(law)
  const sizes = [...new Set(groups)].map((group) => groups.filter((each) => each === group).length)
  const axis = Array.from({ length: Math.round((to - from) / step) + 1 }, (_, i) => Math.exp(from + i * step))
  const points = sizes.reduce((all: number[][]) => all.flatMap((u) => axis.map((next) => [...u, next])), [[]])
  const base = Float64Array.from(
    points,
    (u) =>
      product(u.map((own, g) => ((step * own ** sizes[g]) / gamma(sizes[g])) * Math.exp(-c * z * psi(own)))) *
      Math.exp(-c * (1 - z) * psi(total(u))),
  )
  const weights = new Map<string, Float64Array>()
  const chances = new Map<string, number>()
  const keyOf = (block: number[]) => {
    const [q, g] = [block.length, groups[block[0]]]
    const isPure = block.every((row) => groups[row] === g)
    const key = `${q} in ${isPure ? g : 'several'}`
    const k = (u: number[]) => c * ((1 - z) * t(q, total(u)) + (isPure ? z * t(q, u[g]) : 0))
    if (!weights.has(key)) weights.set(key, Float64Array.from(points, k))
    return key
  }
  return partitionsOf(groups.length).map((blocks) => {
    const keys = blocks.map(keyOf).sort()
    if (!chances.has(String(keys))) {
      const terms = base.slice()
      for (const k of keys.map((key) => weights.get(key)!)) for (let i = 0; i < terms.length; i++) terms[i] *= k[i]
      chances.set(
        String(keys),
        terms.reduce((a, b) => a + b),
      )
    }
    return { blocks, chance: chances.get(String(keys))! }
  })
}

/** One value of the likelihood's parameters: its prior weight, L(C) there, and the statistics to average. */
export interface Setting {
  weight?: number
  likelihood(block: number[]): number
  statistics?(blocks: Blocks): Record<string, number>
}

export function posteriorOver(prior: Weighted, settings: Setting[]) {
  let evidence = 0
  const sums: Record<string, number> = {}
  for (const { weight = 1, likelihood, statistics } of settings) {
    const known = new Map<string, number>()
    const cached = (block: number[]) =>
      known.get(String(block)) ?? known.set(String(block), likelihood(block)).get(String(block))!
    for (const { blocks, chance } of prior) {
      const mass = weight * chance * product(blocks.map(cached))
      evidence += mass
      for (const [name, value] of Object.entries(statistics?.(blocks) ?? {}))
        sums[name] = (sums[name] ?? 0) + mass * value
    }
  }
  return { evidence, means: Object.fromEntries(Object.entries(sums).map(([name, value]) => [name, value / evidence])) }
}

/** The marginal likelihood of values under V ~ InverseGamma(s, S), M | V ~ N(m, tau V). */
export function conjugateLikelihood(x: number[], { m, tau, s, S }: Record<'m' | 'tau' | 's' | 'S', number>) {
  const q = x.length
  const mean = total(x) / q
  const B = S + total(x.map((each) => (each - mean) ** 2)) / 2 + (q * (mean - m) ** 2) / (2 * (1 + tau * q))
  return (
    ((2 * Math.PI) ** (-q / 2) * S ** s * gamma(s + q / 2)) / (Math.sqrt(1 + tau * q) * gamma(s) * B ** (s + q / 2))
  )
}

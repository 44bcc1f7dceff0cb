/** Small posteriors with known answers, and chains on them. */
import { SpatialChain } from '../../../../src-main/models/regression/spatial-monotone/chain.ts'
import { type Layout, layoutOf } from '../../../../src-main/models/regression/spatial-monotone/layout.ts'
import { spatialMonotoneOptions } from '../../../../src-main/models/regression/spatial-monotone/options.ts'
import { prepare } from '../../../../src-main/models/regression/spatial-monotone/prepare.ts'
import { tuningOf } from '../../../../src-main/models/regression/spatial-monotone/tuning.ts'
import { drawGamma, drawNormal } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, priorRecovery, type Statistics } from '../../../support/sampler-kit.ts'
import { tableOf } from '../../../support/tables.ts'
import { heightOf, type Marked, placeOn, sharesOfSpread, weighedPrior, withPriorMarks } from '../monotone/oracle.ts'

const UNIT = {
  scaling: 'none',
  directions: 'increasing',
  family: 'gaussian',
  deltaMax: 1,
  intercept: 0,
  omega: 0,
}

export function chainOf(data: any, options: object, rng: Rng, change?: (layout: Layout) => void) {
  const prepared = prepare(data, spatialMonotoneOptions.parse(options))
  const layout = layoutOf(prepared.problem)
  change?.(layout)
  const chain = new SpatialChain(layout, tuningOf(prepared, []), rng, 100)
  return {
    chain,
    levelAt: (k: number, ...site: number[]) => prepared.centre + chain.levelAt(k, Float64Array.from(site)),
  }
}

interface Case {
  table: object
  options: object
  read(started: ReturnType<typeof chainOf>): Statistics
  expected: Statistics
}

const countOf = ({ regions }: SpatialChain, k: number) => regions[k].points.count

/** By quadrature: at the top corner the function is the greatest of N uniforms. */
export const ONE_ROW: Case = {
  table: { response: [0.3], group: ['a'], covariates: { x1: [1], x2: [1] } },
  options: { ...UNIT, eta: 5, noiseSd: 0.1 },
  read: ({ chain, levelAt }) => ({
    points: countOf(chain, 0),
    none: Number(countOf(chain, 0) === 0),
    top: levelAt(0, 1, 1),
  }),
  expected: { points: 1.6754, none: 0.03, top: 0.3124 },
}

/** Proposition 1 of the paper. The one row is too noisy to say anything. */
export function priorCase(eta: number, mean: number, variance: number): Case {
  return {
    table: { response: [0.5], group: ['a'], covariates: { x: [0.5] } },
    options: { ...UNIT, eta, noiseSd: 1e6 },
    read: ({ chain, levelAt }) => ({
      ...{ middle: levelAt(0, 0.5), spread: (levelAt(0, 0.5) - mean) ** 2 },
      ...{ none: Number(countOf(chain, 0) === 0), top: levelAt(0, 1) },
    }),
    expected: { middle: mean, spread: variance, none: 1 / eta, top: 1 - Math.log(eta) / (eta - 1) },
  }
}

/** From 400,000 weighed draws of the prior, with D integrated exactly. Standard errors 0.002, and 0.014 for counts. */
function twoRegions(omega: number, p: number, answers: number[]): Case {
  const names = ['rich', 'poor', 'poorLow', 'points', 'poorPoints', 'none']
  return {
    table: {
      response: [0.1, 0.5, 0.2, 0.9, 0.4],
      group: [1, 1, 1, 1, 2],
      covariates: { x1: [0.3, 0.8, 0.3, 0.8, 0.8], x2: [0.3, 0.3, 0.8, 0.8, 0.8] },
    },
    options: { ...UNIT, eta: 3, noiseSd: 0.25, omega, p },
    read: ({ chain, levelAt }) => ({
      ...{ rich: levelAt(0, 0.8, 0.8), poor: levelAt(1, 0.8, 0.8), poorLow: levelAt(1, 0.3, 0.3) },
      ...{ points: countOf(chain, 0), poorPoints: countOf(chain, 1), none: Number(countOf(chain, 1) === 0) },
    }),
    expected: Object.fromEntries(names.map((name, i) => [name, answers[i]])),
  }
}
export const TWO_REGIONS = [
  twoRegions(0, 1, [0.709, 0.357, 0.12, 3.93, 2.22, 0.215]),
  twoRegions(10, 1, [0.664, 0.403, 0.131, 3.89, 2.62, 0.126]),
  twoRegions(10, 0.5, [0.676, 0.423, 0.142, 3.99, 2.79, 0.093]),
]

export function exactScores(
  { table, options, read, expected }: Case,
  iterations: number,
  change?: (layout: Layout) => void,
) {
  const start = (rng: Rng) => {
    const started = chainOf(tableOf(table), options, rng, change)
    return (adapting: boolean) => (started.chain.step(adapting), read(started))
  }
  const maxError = Object.fromEntries(Object.keys(expected).map((name) => [name, /points/i.test(name) ? 0.12 : 0.012]))
  return exactAnswer({ start, iterations, warmup: 100, expected, maxError })
}

type Family = 'gaussian' | 'binomial' | 'poisson'
const [X, REGION] = [
  [0.1, 0.5, 0.9, 0.3, 0.7],
  [0, 0, 0, 1, 1],
]
const RESPONSES = { gaussian: [-0.6, 0.2, 1.1, 0.3, 0.1], binomial: [0, 2, 2, 1, 1], poisson: [0, 2, 4, 1, 2] }
const SIZES = [2, 3, 2, 3, 1]
const FREE = {
  scaling: 'none',
  directions: 'increasing',
  deltaMin: -1,
  deltaMax: 1,
  eta: 2.5,
  omega: 1.5,
  p: 2,
  a: 4,
  b: 2,
  tauPrior: [4, 2],
}

/** The integral of (f² - g²)(f - g) from `from` to `to`, piece by piece, for marks that span 2. */
function exactDiscrepancy(f: Marked[], g: Marked[], from: number, to: number): number {
  const cuts = [from, to, ...[...f, ...g].map(({ place }) => place[0])]
    .filter((x) => x >= from && x <= to)
    .sort((a, b) => a - b)
  return cuts.slice(1).reduce((total, end, i) => {
    const [u, v] = [f, g].map((points) => 2 * heightOf(points, [cuts[i]]))
    return total + (end - cuts[i]) * (u * u - v * v) * (u - v)
  }, 0)
}

function freePrior(family: Family, range: [number, number], rng: Rng) {
  const functions = [0, 1].map(() => {
    const count = Math.floor(Math.log(rng()) / Math.log(1 - 1 / FREE.eta))
    return withPriorMarks(
      Array.from({ length: count }, () => placeOn(1, 1, rng)),
      1,
      rng,
    )
  })
  const tau = drawGamma(rng, 4) / 2
  const variances = [0, 1].map(() => 2 / drawGamma(rng, 4))
  // The common level has a flat prior, so it is proposed from a wide normal and weighed back.
  const common = drawNormal(rng)
  const mu = [0.5 + common, 0.5 + common + drawNormal(rng) / Math.sqrt(tau)]
  const levelAt = (k: number, x: number) => mu[k] - 1 + 2 * heightOf(functions[k], [x])
  let logWeight = common ** 2 / 2 - FREE.omega * exactDiscrepancy(functions[0], functions[1], ...range)
  RESPONSES[family].forEach((y, i) => {
    const [level, variance] = [levelAt(REGION[i], X[i]), variances[REGION[i]]]
    if (family === 'gaussian') logWeight -= (y - level) ** 2 / (2 * variance) + Math.log(variance) / 2
    else logWeight += y * level - SIZES[i] * (family === 'poisson' ? Math.exp(level) : Math.log(1 + Math.exp(level)))
  })
  const levels = { low: levelAt(0, 0.1), high: levelAt(0, 0.9), other: levelAt(1, 0.9) }
  const statistics = {
    ...levels,
    tau,
    points: functions[0].length,
    ...(family === 'gaussian' && { variance: variances[1] }),
  }
  return { logWeight, statistics }
}

/**
 * Free intercepts and variances, p = 2 and delta min below 0, against weighed draws from the prior. Standard errors may
 * be `precision` posterior standard deviations.
 */
export function freeScores(
  family: Family,
  domain: 'common' | 'intersection',
  iterations: number,
  precision: number,
  wrong = {},
) {
  const sizes = family === 'gaussian' ? {} : { [family === 'binomial' ? 'trials' : 'exposure']: SIZES }
  const data = tableOf({ response: RESPONSES[family], group: REGION, covariates: { x: X }, ...sizes })
  const start = (rng: Rng) => {
    const { chain, levelAt } = chainOf(data, { ...FREE, family, domain, noise: 'each', ...wrong }, rng)
    return (adapting: boolean) => {
      chain.step(adapting)
      const levels = { low: levelAt(0, 0.1), high: levelAt(0, 0.9), other: levelAt(1, 0.9) }
      return { ...levels, tau: chain.tau, points: countOf(chain, 0), variance: chain.regions[1].variance }
    }
  }
  const drawPrior = weighedPrior((rng) => freePrior(family, domain === 'common' ? [0, 1] : [0.3, 0.7], rng), 3)
  return priorRecovery({ start, drawPrior, iterations, warmup: 100, maxError: sharesOfSpread(drawPrior, precision) })
}

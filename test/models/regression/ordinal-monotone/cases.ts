/** Small posteriors with known answers, and chains on them. */
import { OrdinalChain, type Shared, sharedOf } from '../../../../src-main/models/regression/ordinal-monotone/chain.ts'
import { ordinalMonotoneOptions } from '../../../../src-main/models/regression/ordinal-monotone/options.ts'
import { prepare } from '../../../../src-main/models/regression/ordinal-monotone/prepare.ts'
import { drawGamma, drawNormal, drawPoisson } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, priorRecovery, type Statistics } from '../../../support/sampler-kit.ts'
import { tableOf } from '../../../support/tables.ts'
import { heightOf, placeOn, sharesOfSpread, weighedPrior, withPriorMarks } from '../monotone/oracle.ts'

interface Case {
  /** A place, and how many rows of each grade lie there. */
  cells: [number[], number[]][]
  options: object
  expected: Statistics
}

// By quadrature or in closed form: whatever the places, the least and greatest marks are the extremes of uniforms.
// prettier-ignore
export const CASES: Record<string, Case> = {
  'no effect': {
    cells: [[[0], [10, 10]], [[1], [10, 10]]],
    options: { a: 4, b: 1 },
    expected: { points: 0.9072, none: 0.4411, 'S2 first': 0.4568, 'S2 last': 0.5432 },
  },
  'a strong effect': {
    cells: [[[0, 0], [10, 0]], [[1, 1], [0, 10]]],
    options: { a: 4, b: 4 },
    expected: { points: 4.4465, 'S2 first': 0.0647, 'S2 last': 0.9353 },
  },
  'four grades against the grain': {
    cells: [[[0, 0], [0, 0, 0, 1]], [[1, 1], [2, 0, 0, 0]]],
    options: { a: 4, b: 4 },
    expected: { points: 0.9279, none: 0.4832, 'S2 last': 0.6607 },
  },
}

export function tableOfCells(cells: Case['cells']) {
  const rows = cells.flatMap(([place, counts]) =>
    counts.flatMap((count, k) => Array(count).fill({ place, grade: k + 1 })),
  )
  const covariates = Object.fromEntries(cells[0][0].map((_, j) => [`x${j + 1}`, rows.map(({ place }) => place[j])]))
  const options = { scaling: 'none', directions: 'increasing', order: cells[0][1].map((_, k) => k + 1) }
  return { data: tableOf({ response: rows.map(({ grade }) => grade), covariates }), options }
}

interface Tampering {
  options?: object
  shared?(shared: Shared): void
  chain?(chain: OrdinalChain): void
}

export function chainOf(data: any, options: object, rng: Rng, tampering: Tampering = {}) {
  const shared = sharedOf(prepare(data, ordinalMonotoneOptions.parse({ ...options, ...tampering.options })).problem)
  tampering.shared?.(shared)
  const chain = new OrdinalChain(shared, rng)
  tampering.chain?.(chain)
  return chain
}

export function withBirthsTimes(factor: number): Tampering {
  return {
    chain({ settings }) {
      const right = settings.intensity
      settings.intensity = (onFace, total) => factor * right(onFace, total)
    },
  }
}

export function exactScores({ cells, options, expected }: Case, iterations: number, tampering: Tampering = {}) {
  const table = tableOfCells(cells)
  const start = (rng: Rng) => {
    const chain = chainOf(table.data, { ...table.options, ...options }, rng, tampering)
    const { points } = chain
    return (adapting: boolean) => {
      chain.step(adapting)
      const [first, last] = [cells[0], cells.at(-1)!].map(([place]) => points.valueAt(place, 0))
      return { points: points.count, none: Number(points.count === 0), 'S2 first': first, 'S2 last': last }
    }
  }
  const maxError = { points: 0.05, none: 0.015, 'S2 first': 0.005, 'S2 last': 0.005 }
  return exactAnswer({ start, iterations, warmup: 100, expected, maxError })
}

const ALL_TERMS = {
  response: [1, 1, 2, 3, 3, 2, 3],
  covariates: { x1: [0.2, 0.3, 0.5, 0.8, 0.9, 0.4, 0.9], x2: [0.9, 0.6, 0.5, 0.3, 0.6, 0.8, 0.6] },
  adjusters: { z: [0, 1, 0, 1, 1, 0, 1], ofCluster: [0, 0, 0, 0, 1, 1, 1] },
  smoothAdjusters: { w: [1, 2, 3, 1, 3, 2, 3] },
  cluster: ['a', 'a', 'b', 'b', 'c', 'c', 'c'],
}
const ALL_PRIORS = {
  a: 2,
  b: 5,
  adjusterSd: 0.7,
  variancePrior: [4, 1.5],
  logitRange: [-2, 2],
  scaling: 'none',
}

function priorOfAllTerms(rng: Rng) {
  const { response, covariates, adjusters, smoothAdjusters, cluster } = ALL_TERMS
  const faces = [1, 2, 3].flatMap((face) => Array(drawPoisson(rng, drawGamma(rng, 2) / 5)).fill(face))
  const points = withPriorMarks([[0, 0], ...faces.map((face) => placeOn(face, 2, rng))], 2, rng)
  const falls = [rng() < 0.5, rng() < 0.5]
  const [phi, tau2] = [1.5 / drawGamma(rng, 4), 1.5 / drawGamma(rng, 4)]
  const beta = [0.7 * drawNormal(rng), 0.7 * drawNormal(rng)]
  const steps = [0, Math.sqrt(phi) * drawNormal(rng)]
  steps.push(steps[1] + Math.sqrt(phi) * drawNormal(rng))
  const effects = [0, 1, 2].map(() => Math.sqrt(tau2) * drawNormal(rng))
  const terms = response.map(
    (_, i) => beta[0] * adjusters.z[i] + beta[1] * adjusters.ofCluster[i] + steps[smoothAdjusters.w[i] - 1],
  )
  const centre = terms.reduce((a, b) => a + b) / terms.length
  const heightAt = (site: number[], level: number) =>
    heightOf(
      points,
      site.map((x, j) => (falls[j] ? 1 - x : x)),
      level,
    )
  let logWeight = 0
  response.forEach((grade, i) => {
    const offset = terms[i] - centre + effects['abc'.indexOf(cluster[i])]
    const atLeast = [0, 1].map(
      (k) => 1 / (1 + Math.exp(2 - 4 * heightAt([covariates.x1[i], covariates.x2[i]], k) - offset)),
    )
    logWeight += Math.log([1, ...atLeast][grade - 1] - [...atLeast, 0][grade - 1])
  })
  const statistics = {
    ...{
      points: faces.length,
      falls: Number(falls[0]),
      height: heightAt([0.8, 0.3], 1),
      fitPerRow: logWeight / response.length,
    },
    ...{ beta: beta[0], betaSquared: beta[0] ** 2, ofCluster: beta[1], step: steps[2], phi, tau2, effect: effects[2] },
  }
  return { logWeight, statistics }
}

/**
 * Unknown directions with linear, smooth and cluster terms, against weighed draws from the prior. Standard
 * errors may be `precision` posterior standard deviations.
 */
export function allTermScores(iterations: number, precision: number, tampering: Tampering = {}) {
  const start = (rng: Rng) => {
    const chain = chainOf(tableOf(ALL_TERMS), ALL_PRIORS, rng, tampering)
    const { points, adjusters, clusters, likelihood } = chain
    return (adapting: boolean) => {
      chain.step(adapting)
      const [beta, ofCluster, , step] = adjusters.coefficients
      return {
        ...{ points: points.count, falls: points.falling & 1, height: points.valueAt([0.8, 0.3], 1) },
        ...{ fitPerRow: likelihood.total() / ALL_TERMS.response.length, beta, betaSquared: beta ** 2, ofCluster, step },
        ...{ phi: adjusters.variances[0], tau2: clusters!.variance, effect: clusters!.effects[2] },
      }
    }
  }
  const drawPrior = weighedPrior(priorOfAllTerms, 4)
  return priorRecovery({ start, drawPrior, iterations, warmup: 200, maxError: sharesOfSpread(drawPrior, precision) })
}

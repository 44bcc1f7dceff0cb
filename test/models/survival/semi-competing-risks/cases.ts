import { expect } from 'vitest'
import { settled } from '../../../../src-main/contract/preview.ts'
import { Importer } from '../../../../src-main/import/importer.ts'
import { ArmChain } from '../../../../src-main/models/survival/semi-competing-risks/arm-chain.ts'
import type { ArmModel } from '../../../../src-main/models/survival/semi-competing-risks/arm-model.ts'
import {
  type Mixture,
  packedLength,
  survivalAt,
  unpack,
} from '../../../../src-main/models/survival/semi-competing-risks/mixture.ts'
import { type Covariance, NormalPair } from '../../../../src-main/models/survival/semi-competing-risks/normal-pair.ts'
import { semiCompetingOptions } from '../../../../src-main/models/survival/semi-competing-risks/options.ts'
import { prepare } from '../../../../src-main/models/survival/semi-competing-risks/prepare.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { expectNear } from '../../../support/checks.ts'

const ROLES = ['group', 'progressionTime', 'progression', 'time', 'event']

/** Lines of arm, progression time and status, death time and status, and then the covariates. */
export async function trialFrom(lines: string[], covariates: string[] = []) {
  const columns = { ...Object.fromEntries(ROLES.map((role) => [role, [role]])), covariates }
  const bytes = Buffer.from([[...ROLES, ...covariates].join(), ...lines].join('\n'))
  return settled(
    await new Importer([{ name: 'a.csv', bytes }]).read({ as: 'survival', columns, delimiter: ',', headerRow: 1 }),
  ).dataset
}

export async function preparedFrom(lines: string[], covariates: string[] = [], options = {}) {
  return prepare(await trialFrom(lines, covariates), semiCompetingOptions.parse(options))
}

/** Records the one that is furthest out. */
export function expectAllNear(what: string, found: ArrayLike<number>, expected: ArrayLike<number>, within: number) {
  const gaps = Array.from(expected, (value, j) => Math.abs(found[j] - value))
  expect([found.length, gaps.every(Number.isFinite)]).toEqual([expected.length, true])
  const worst = gaps.indexOf(Math.max(...gaps))
  expectNear(gaps.length > 1 ? `${what}, the worst of ${gaps.length}` : what, found[worst], expected[worst], within)
}

export function mixtureOf(weights: number[], means: (point: number) => number[], sigma: Covariance): Mixture {
  return { weights, pair: new NormalPair(sigma), meansAt: (point) => Float64Array.from(means(point)) }
}

export function scenarioMeans(arm: number, x1: number, x2: number) {
  return [1.5 * arm + 0.6 * x1 + 2 * x2, 4 * arm + 0.3 * x1 + x2 + 1.5]
}

/** Simulated: Scenario 1 of Xu et al. (2022), with covariates x1 and x2. */
export function scenarioLines(patients: number, seed = 1, unit = 1): string[] {
  const rng = seededRng(seed, 'scenario')
  return Array.from({ length: patients }, () => {
    const [arm, x2] = [Number(rng() < 0.5), Number(rng() < 0.4)]
    let x1 = 0
    while (x1 < 2 || x1 > 7.5) x1 = 4.5 + drawNormal(rng)
    const [means, noise, censored] = [scenarioMeans(arm, x1, x2), drawNormal(rng), 8 + 2 * rng()]
    const progression = means[0] + noise
    const exit = Math.min(censored, means[1] + 0.75 * noise + Math.sqrt(1 - 0.75 ** 2) * drawNormal(rng))
    return [
      arm,
      unit * Math.exp(Math.min(progression, exit)),
      Number(progression < exit),
      unit * Math.exp(exit),
      Number(exit < censored),
      x1,
      x2,
    ].join()
  })
}

/** Four patients, one for each pattern of censoring, whose posterior is known by summing over their partitions. */
export async function fourPatients() {
  const rows = [
    [1, 1, 2, 1, -1],
    [1.5, 1, 2.5, 0, 0],
    [4, 0, 4, 1, 0.5],
    [3, 0, 3, 0, 1],
  ]
  const lines = ['a', 'b'].flatMap((arm) =>
    rows.map(([first, delta, second, xi, x]) => [arm, Math.exp(first), delta, Math.exp(second), xi, x].join()),
  )
  const options = {
    standardise: false,
    a: 1,
    l: 1,
    lambda: 1,
    beta0: [2, 0.5, 3, 0.5],
    sigma: [0.5, 0.2, 0.4],
    alpha: 1,
  }
  return (await preparedFrom(lines, ['x'], options)).mixture[0]
}

export const FOUR_PATIENTS = { occupied: 2.117, together: 0.456, at2: 0.876, at3: 0.623, at4: 0.284 }

/** On 4 degrees of freedom, from the definition. */
export function drawInverseWishart(rng: Rng, psi: Covariance): Covariance {
  const determinant = psi[0] * psi[2] - psi[1] ** 2
  const wishart = [0, 0, 0]
  for (let degree = 0; degree < 4; degree++) {
    const u = Math.sqrt(psi[2] / determinant) * drawNormal(rng)
    const v = (-psi[1] / psi[2]) * u + drawNormal(rng) / Math.sqrt(psi[2])
    ;[u * u, u * v, v * v].forEach((product, j) => (wishart[j] += product))
  }
  const scale = wishart[0] * wishart[2] - wishart[1] ** 2
  return [wishart[2] / scale, -wishart[1] / scale, wishart[0] / scale]
}

export function drawSticks(rng: Rng, components: number, alpha: number): number[] {
  let left = 1
  return Array.from({ length: components }, (_, h) => {
    const weight = left * (h < components - 1 ? 1 - rng() ** (1 / alpha) : 1)
    left -= weight
    return weight
  })
}

export function chainOn(model: ArmModel) {
  return (rng: Rng) => {
    const chain = new ArmChain(model, rng)
    const packed = new Float64Array(packedLength(model))
    return () => {
      chain.step()
      chain.pack(packed)
      const [mixture] = unpack([model], packed)
      const [at2, at3, at4] = [2, 3, 4].map((time) => survivalAt(mixture, mixture.meansAt(model.pointOf[1]), time))
      const { labels, counts, weights } = chain
      return {
        occupied: counts.filter(Boolean).length,
        together: Number(labels[0] === labels[1]),
        at2,
        at3,
        at4,
        alpha: weights.alpha,
        logVariance: Math.log(packed[2]),
        correlation: mixture.pair.correlation,
      }
    }
  }
}

import { test } from 'vitest'
import { ArmChain } from '../../../../src-main/models/survival/semi-competing-risks/arm-chain.ts'
import type { ArmModel } from '../../../../src-main/models/survival/semi-competing-risks/arm-model.ts'
import { effectsOf } from '../../../../src-main/models/survival/semi-competing-risks/effects.ts'
import {
  type Mixture,
  packedLength,
  unpack,
} from '../../../../src-main/models/survival/semi-competing-risks/mixture.ts'
import { semiCompetingRisks } from '../../../../src-main/models/survival/semi-competing-risks/model.ts'
import { semiCompetingOptions } from '../../../../src-main/models/survival/semi-competing-risks/options.ts'
import { populationOf } from '../../../../src-main/models/survival/semi-competing-risks/population.ts'
import { prepare, type PreparedTrial } from '../../../../src-main/models/survival/semi-competing-risks/prepare.ts'
import { MixturePath } from '../../../../src-main/models/survival/semi-competing-risks/survival-path.ts'
import { integrate } from '../../../../src-main/numerics/quadrature.ts'
import { drawExponential, drawNormal, drawWeighted } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { normalCdf } from '../../../../src-main/numerics/special.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectBelow } from '../../../support/checks.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { lacksShared, sharedPath } from '../../../support/shared-data.ts'
import { examplePath, readSurvival } from '../../../support/survival.ts'
import {
  chainOn,
  drawInverseWishart,
  drawSticks,
  expectAllNear,
  FOUR_PATIENTS,
  fourPatients,
  preparedFrom,
  scenarioLines,
  scenarioMeans,
} from './cases.ts'

function drawsOf(models: ArmModel[], warmup: number, count: number, thin: number): Mixture[][] {
  const chains = models.map((model, arm) => new ArmChain(model, seededRng(1, arm)))
  return Array.from({ length: count }, (_, draw) =>
    chains.flatMap((chain, arm) => {
      for (let step = draw === 0 ? -warmup : 0; step < thin; step++) chain.step()
      const packed = new Float64Array(packedLength(models[arm]))
      chain.pack(packed)
      return unpack([models[arm]], packed)
    }),
  )
}

function survivalOf({ everyone }: PreparedTrial, draws: Mixture[][], arm: number, times: number[]) {
  const paths = draws.map((arms) => new MixturePath(arms[arm], everyone))
  return times.map((time) => mean(paths.map((path) => path.survival(time))))
}

test('four patients match the sum over their partitions', async () => {
  expectPass(
    exactAnswer({
      start: chainOn(await fourPatients()),
      iterations: 12_000,
      warmup: 50,
      expected: FOUR_PATIENTS,
      maxError: 0.015,
    }),
  )
})

/** One draw from the prior of a model with no covariates, weighted by its likelihood. It shares no move with the chain. */
function weightedPriorDraw(rng: Rng, { psi, nugget, components, centres, features, ...seen }: ArmModel) {
  const sigma = drawInverseWishart(rng, psi)
  const [first, second] = [sigma[0], sigma[2]].map((variance) => Math.sqrt(variance + nugget))
  const correlation = sigma[1] / (first * second)
  const rest = Math.sqrt(1 - correlation ** 2)
  const alpha = drawExponential(rng)
  const weights = drawSticks(rng, components, alpha)
  const means = weights.map(() => [0, 1].map((j) => centres[j] + features[0] * drawNormal(rng)))
  const labels = Array.from(seen.death, () => drawWeighted(rng, weights))
  let weight = 1
  labels.forEach((h, i) => {
    const [a, b] = [(seen.progression[i] - means[h][0]) / first, (seen.death[i] - means[h][1]) / second]
    const bell = (z: number) => Math.exp((-z * z) / 2)
    if (seen.progressed[i])
      weight *=
        (bell(a) / first) *
        (seen.died[i] ? bell((b - correlation * a) / rest) / (rest * second) : normalCdf((correlation * a - b) / rest))
    else if (seen.died[i]) weight *= (bell(b) / second) * normalCdf((correlation * b - a) / rest)
    else {
      const z = drawNormal(rng)
      weight *= z > a ? normalCdf((correlation * z - b) / rest) : 0
    }
  })
  return {
    weight,
    statistics: { occupied: new Set(labels).size, alpha, logVariance: 2 * Math.log(second), correlation },
  }
}

test('with the covariance and concentration free, the chain matches importance sampling from the prior', async () => {
  const lines = ['a', 'b'].flatMap((arm) =>
    ['3,1,8,1', '4,1,9,0', '12,0,12,1', '10,0,10,0'].map((line) => `${arm},${line}`),
  )
  const { mixture } = await preparedFrom(lines, [], {
    components: 4,
    lambda: 0.4,
    beta0: [2, 2.4],
    psi: [0.8, 0.4, 0.6],
  })
  const model = { ...mixture[0], nugget: 0.1 }
  const rng = seededRng(1, 'prior')
  const expected = { occupied: 0, alpha: 0, logVariance: 0, correlation: 0 }
  let total = 0
  for (let draw = 0; draw < 1_000_000; draw++) {
    const { weight, statistics } = weightedPriorDraw(rng, model)
    if (weight === 0) continue
    total += weight
    for (const name of Object.keys(expected) as (keyof typeof expected)[])
      expected[name] += (weight / total) * (statistics[name] - expected[name])
  }
  const check = { iterations: 10_000, warmup: 50, expected, maxError: 0.02 }
  expectPass(exactAnswer({ ...check, start: chainOn(model) }))
  expectCaught(exactAnswer({ ...check, iterations: 3000, start: chainOn({ ...model, nugget: 0 }) }))
})

test('the colon trial agrees with an independent implementation', async () => {
  const { reading, options } = semiCompetingRisks.example
  const prepared = prepare(
    await readSurvival(examplePath('colon.csv'), {}, reading),
    semiCompetingOptions.parse(options),
  )
  const draws = drawsOf(prepared.mixture, 100, 200, 2)
  const days = [365, 1095, 1826]
  expectAllNear('Survival under observation', survivalOf(prepared, draws, 0, days), [0.915, 0.676, 0.54], 0.025)
  expectAllNear('Survival under treatment', survivalOf(prepared, draws, 1, days), [0.909, 0.759, 0.666], 0.025)
  const times = [365, 730, 1095]
  const taus = effectsOf(draws, prepared.everyone, { times, rhos: [0.5], level: 0.95 }).map(([{ tau }]) => tau.median)
  expectAllNear('Median tau for rho 0.5', taus, [0.41, 0.4, 0.42], 0.07)

  const unmerged = populationOf(prepared.mixture.flatMap(({ pointOf }) => [...pointOf]))
  const [exact, found] = [unmerged, prepared.everyone].map((population) =>
    effectsOf(draws, population, { times: [90, ...times, 2500], rhos: [0.8], level: 0.95 }).flatMap(
      ([{ tau, risks }]) => [tau.lower, tau.median, tau.upper, risks[0].mean],
    ),
  )
  const errors = found.map((value, j) => Math.abs(value / exact[j] - 1))
  expectBelow(
    'Largest relative change in tau, its band or a risk from merging like patients',
    Math.max(...errors),
    0.02,
  )
})

const SIMULATED = 'groups/semi-competing-simulated.csv'
test.skipIf(lacksShared(SIMULATED))("the authors' simulated trial gives their saved results", async () => {
  const columns = {
    time: ['death_days'],
    event: ['death'],
    progressionTime: ['progression_days'],
    progression: ['progression'],
    group: ['arm'],
    covariates: ['x1', 'x2'],
  }
  const prepared = prepare(
    await readSurvival(sharedPath(SIMULATED), columns),
    semiCompetingOptions.parse({ preset: 'paper' }),
  )
  const draws = drawsOf(prepared.mixture, 100, 400, 2)
  const survivalAt = (arm: number, logs: number[], expected: number[]) =>
    expectAllNear(`Survival in arm ${arm}`, survivalOf(prepared, draws, arm, logs.map(Math.exp)), expected, 0.02)
  survivalAt(0, [1.8, 2.7, 3.6, 4.5], [0.842, 0.619, 0.353, 0.149])
  survivalAt(1, [6.3, 7.2, 8.1], [0.77, 0.523, 0.274])
  const logs = [2, 3, 4]
  const effects = effectsOf(draws, prepared.everyone, { times: logs.map(Math.exp), rhos: [0.2, 0.8], level: 0.95 })
  const [weak, strong] = [0, 1].map((r) => effects.map((row) => row[r].tau.mean))
  expectAllNear('Mean tau for rho 0.2', weak, [0.184, 0.38, 0.568], 0.07)
  expectAllNear('Mean tau for rho 0.8', strong, [0.079, 0.132, 0.187], 0.04)
})

test("survival in the paper's first scenario is as accurate as in its Table 1", async () => {
  const logs = Array.from({ length: 34 }, (_, j) => 0.3 * j)
  const over = (f: (x1: number) => number) => integrate((x1) => Math.exp(-((x1 - 4.5) ** 2) / 2) * f(x1), 2, 7.5)
  const truth = (arm: number, log: number) =>
    over(
      (x1) => 0.6 * normalCdf(scenarioMeans(arm, x1, 0)[1] - log) + 0.4 * normalCdf(scenarioMeans(arm, x1, 1)[1] - log),
    ) / over(() => 1)
  const errors = [0, 0]
  for (let seed = 1; seed <= 20; seed++) {
    const prepared = await preparedFrom(scenarioLines(500, seed), ['x1', 'x2'], { preset: 'paper' })
    const draws = drawsOf(prepared.mixture, 30, 50, 1)
    for (const arm of [0, 1])
      errors[arm] +=
        Math.sqrt(
          mean(
            survivalOf(prepared, draws, arm, logs.map(Math.exp)).map((found, j) => (found - truth(arm, logs[j])) ** 2),
          ),
        ) / 20
  }
  for (const arm of [0, 1])
    expectBelow(`Root mean squared error of survival in arm ${arm} (published: 0.012)`, errors[arm], 0.017)
})

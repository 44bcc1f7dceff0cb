import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { type ArmModel, meansAt } from '../../../../src-main/models/survival/semi-competing-risks/arm-model.ts'
import { Censoring } from '../../../../src-main/models/survival/semi-competing-risks/censoring.ts'
import { ComponentMeans } from '../../../../src-main/models/survival/semi-competing-risks/component-means.ts'
import { drawCovariance } from '../../../../src-main/models/survival/semi-competing-risks/covariance.ts'
import { Glide } from '../../../../src-main/models/survival/semi-competing-risks/glide.ts'
import { MarginalLikelihood } from '../../../../src-main/models/survival/semi-competing-risks/marginal-likelihood.ts'
import { type Covariance, NormalPair } from '../../../../src-main/models/survival/semi-competing-risks/normal-pair.ts'
import { Weights } from '../../../../src-main/models/survival/semi-competing-risks/weights.ts'
import * as gammaDraws from '../../../../src-main/numerics/gamma-draws.ts'
import { preferTwins } from '../../../../src-main/numerics/native.ts'
import { drawNormal, drawWeighted } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass, priorRecovery } from '../../../support/sampler-kit.ts'
import { drawInverseWishart, drawSticks, fourPatients, preparedFrom } from './cases.ts'

/** Simulated: 23 patients in each arm, with every pattern of censoring. */
async function smallArm(): Promise<ArmModel> {
  const rng = seededRng(1)
  const lines = Array.from({ length: 46 }, (_, i) => {
    const [progressed, died, exit] = [Number(i % 3 === 0), Number(i % 5 < 2), Math.exp(drawNormal(rng))]
    return [i % 2, progressed ? exit * rng() : exit, progressed, exit, died, rng(), rng()].join()
  })
  return (await preparedFrom(lines, ['x1', 'x2'], { components: 3 })).mixture[0]
}

function meansFor(model: ArmModel, rng: Rng): ComponentMeans {
  const means = new ComponentMeans(model)
  means.coefficients.set(means.coefficients.map(() => drawNormal(rng) / 2))
  means.refresh()
  return means
}

function useTwins(isTwin: boolean) {
  preferTwins(isTwin)
  onTestFinished(() => preferTwins(false))
}

describe.each([
  ['WebAssembly', false],
  ['its twin', true],
])('%s', (_, isTwin) => {
  test('gives the gaps from the means of any components', async () => {
    useTwins(isTwin)
    const model = await smallArm()
    const means = meansFor(model, seededRng(1))
    means.asked.set(means.asked.map((_, i) => i % 3))
    const expected = new Float64Array(means.gaps.length)
    model.pointOf.forEach((point, i) =>
      meansAt(model, means.coefficients, 2 * (i % 3) * model.rank, point, expected, 2 * i),
    )
    expect([...means.fillGaps()]).toEqual(
      Array.from(expected, (mean, j) => expect.closeTo((j % 2 ? model.death : model.progression)[j >> 1] - mean, 11)),
    )
  })

  test.each([-0.6, 0.3, 0.9])(
    'gives the gradient of the marginal likelihood at correlation %d',
    async (correlation) => {
      useTwins(isTwin)
      const [model, rng] = [await smallArm(), seededRng(1)]
      const censoring = new Censoring(model)
      censoring.contrasts.set(censoring.contrasts.map(() => drawNormal(rng)))
      const likelihood = new MarginalLikelihood(censoring, meansFor(model, rng), 3, 3)
      likelihood.choose(
        [2, 0],
        model.pointOf.map((_, i) => i % 3),
      )
      const pairAt = (at: number[]) => {
        likelihood.parameters.set(at.slice(3).map((value, n) => (n % 7 ? value : Math.exp(value))))
        return new NormalPair([Math.exp(2 * at[0]), at[2] * Math.exp(at[0] + at[1]), Math.exp(2 * at[1])])
      }
      const at = [0.7, 0.5, correlation, ...Array.from({ length: 14 }, () => drawNormal(rng) / 4)]
      const gradient = new Float64Array(at.length)
      likelihood.gradient(pairAt(at), gradient)
      at.forEach((value, n) => {
        const [up, down] = [0.002, -0.002].map((step) => likelihood.logValue(pairAt(at.with(n, value + step))))
        expect(Math.abs(gradient[n] - (up - down) / 0.004)).toBeLessThan(0.02 + 0.005 * Math.abs(gradient[n]))
      })
    },
  )

  test('lets patients whom nothing explains pull on no component', async () => {
    useTwins(isTwin)
    const model = await smallArm()
    const far = { ...model, death: model.death.map(() => 1e9), progression: model.death.map(() => 1e9) }
    const likelihood = new MarginalLikelihood(new Censoring(far), meansFor(far, seededRng(1)), 3, 1)
    likelihood.choose([0], new Int32Array(far.death.length))
    likelihood.parameters[0] = 1
    const gradient = new Float64Array(6)
    likelihood.gradient(new NormalPair([1e-4, 0.999e-4, 1e-4]), gradient)
    expect([...gradient.subarray(3).map(Math.abs)]).toEqual([0, 0, 0])
  })
})

test.each([1e-6, 1, 1e6])('WebAssembly draws the coefficients that its twin does, at precision %d', async (size) => {
  const model = await smallArm()
  const [native, twin] = [false, true].map((isTwin) => {
    useTwins(isTwin)
    const rng = seededRng(1)
    const means = meansFor(model, rng)
    means.members.set(means.members.map((_, m) => (5 * m) % 23))
    means.residuals.set(means.residuals.map(() => drawNormal(rng)))
    means.draw(rng, 0, 0, 1, 1, [size, 0, size])
    means.draw(rng, 2, 1, 22, model.rank, [2 * size, -size, size])
    return [...means.coefficients, ...means.residuals]
  })
  expect(native).toEqual(twin.map((value) => expect.closeTo(value, 8)))
})

test.each([-0.7, 0.95])(
  'contrasts integrate to the joint tail, and imputed ones weigh by it, at correlation %d',
  (c) => {
    const [none, zero] = [new Uint8Array(1), new Float64Array(1)]
    const censoring = new Censoring({ progressed: none, died: none, progression: zero, death: zero })
    const pair = new NormalPair([4, 2 * c, 1])
    const [gaps, residuals, found] = [Float64Array.of(-0.6, 0.2), new Float64Array(2), new Float64Array(1)]
    let [total, moment] = [0, 0]
    for (let v = -7; v < 7; v += 0.01) {
      censoring.contrasts[0] = v
      censoring.likelihoodsGivenContrasts(pair, gaps, found)
      const mass = (0.01 * found[0] * Math.exp((-v * v) / 2)) / Math.sqrt(2 * Math.PI)
      total += mass
      moment += v * mass
    }
    expect(total).toBeCloseTo(pair.bothAbove(-0.3, 0.2), 4)
    const start = (rng: Rng) => () => {
      censoring.impute(rng, pair, gaps, residuals)
      censoring.holdContrasts(pair, residuals)
      return { contrast: censoring.contrasts[0] }
    }
    expectPass(exactAnswer({ start, iterations: 20_000, expected: { contrast: moment / total }, maxError: 0.01 }))
  },
)

const PSI: Covariance = [0.8, 0.4, 0.6]
const shapeOf = ([a, b, c]: Covariance) => ({ logA: Math.log(a), logC: Math.log(c), correlation: b / Math.sqrt(a * c) })

/** Two normals with this covariance and a nugget. */
function drawPair(rng: Rng, [a, b, c]: Covariance, nugget: number): number[] {
  const first = Math.sqrt(a + nugget) * drawNormal(rng)
  return [first, (b / (a + nugget)) * first + Math.sqrt(c + nugget - (b * b) / (a + nugget)) * drawNormal(rng)]
}

describe('the covariance, drawn in turn with new residuals', () => {
  const scoresOf = (patients: number, believedNugget: number) =>
    priorRecovery({
      iterations: 20_000,
      maxError: 0.03,
      drawPrior: (rng) => shapeOf(drawInverseWishart(rng, PSI)),
      start(rng) {
        let sigma = PSI
        return () => {
          const residuals = Float64Array.from(Array.from({ length: patients }, () => drawPair(rng, sigma, 0.5)).flat())
          return shapeOf((sigma = drawCovariance(rng, { psi: PSI, nugget: believedNugget }, sigma, residuals)))
        }
      },
    })
  test.each([1, 2, 3, 6])('keeps its prior with %i patients', (patients) => expectPass(scoresOf(patients, 0.5)))
  test('is caught with the wrong nugget', () => expectCaught(scoresOf(6, 0.4)))
})

describe('trades of weight', () => {
  const LIKELIHOODS = [
    Float64Array.of(1, 0.1, 0.5),
    Float64Array.of(0.1, 1, 0.1),
    Float64Array.of(0.2, 0.2, 2),
    Float64Array.of(1, 1, 0.1),
  ]
  const statisticsOf = (weights: ArrayLike<number>, leading: number) => ({
    leading,
    first: weights[0],
    third: weights[2],
    last: weights[3],
    square: weights[1] ** 2,
  })
  // The first three components are equally likely to break the stick in any order.
  const rng = seededRng(1, 'sticks')
  const expected = { leading: 0, first: 0, third: 0, last: 0, square: 0 }
  for (let draw = 0, total = 0; draw < 180_000; draw++) {
    const sticks = drawSticks(rng, 4, 1.5)
    const weights = sticks.map((stick, h) => (h < 3 ? sticks[(draw + (draw % 2 ? h : 3 - h)) % 3] : stick))
    const mass = [0, 1, 2].reduce(
      (product, i) => product * weights.reduce((sum, w, h) => sum + w * LIKELIHOODS[h][i], 0),
      1,
    )
    total += mass
    for (const [name, value] of Object.entries(statisticsOf(weights, sticks[0])))
      expected[name] += (mass / total) * (value - expected[name])
  }
  const scoresOf = () =>
    exactAnswer({
      expected,
      iterations: 8000,
      maxError: 0.006,
      start(rng) {
        const weights = new Weights(rng, 4, 3, 1.5)
        const counts = new Int32Array(4)
        return () => {
          counts.fill(0)
          for (const i of [0, 1, 2])
            counts[
              drawWeighted(
                rng,
                weights.values.map((w, h) => w * LIKELIHOODS[h][i]),
              )
            ]++
          weights.drawGivenCounts(rng, counts)
          weights.drawGivenLikelihoods(rng, LIKELIHOODS)
          return statisticsOf(weights.values, weights.values[weights.order[0]])
        }
      },
    })
  test('match importance sampling from the prior', () => expectPass(scoresOf()))
  test('are caught when the clocks of the order ignore the weights', () => {
    const planted = vi.spyOn(gammaDraws, 'drawTruncatedExponential').mockImplementation((rng) => rng())
    onTestFinished(() => planted.mockRestore())
    expectCaught(scoresOf())
  })
})

/** Each draw starts from the prior, with data simulated there, so the state after a correct move has the prior too. */
describe('a glide', () => {
  async function scoresOf() {
    const base = await fourPatients()
    const model = { ...base, components: 3, psi: PSI, sigma: undefined, nugget: 0.1 }
    const drawState = (rng: Rng) => ({
      sigma: drawInverseWishart(rng, PSI),
      weights: new Weights(rng, 3, 4, 1.5),
      coefficients: new Float64Array(6 * model.rank).map(() => drawNormal(rng)),
    })
    const statisticsOf = ({ sigma, weights, coefficients }: ReturnType<typeof drawState>) => ({
      ...shapeOf(sigma),
      first: weights.values[0],
      logLast: Math.log(weights.values[2]),
      square: coefficients[0] ** 2,
    })
    useTwins(true)
    return priorRecovery({
      iterations: 4000,
      maxError: 0.04,
      drawPrior: (rng) => statisticsOf(drawState(rng)),
      start: (rng) => () => {
        const { sigma, weights, coefficients } = drawState(rng)
        const labels = model.pointOf.map(() => drawWeighted(rng, weights.values))
        const residuals = Float64Array.from(Array.from(labels, () => drawPair(rng, sigma, 0.1)).flat())
        const times = residuals.slice()
        labels.forEach((h, i) => meansAt(model, coefficients, 2 * h * model.rank, model.pointOf[i], times, 2 * i))
        const [progression, death] = [0, 1].map((j) =>
          model.death.map((_, i) => times[2 * i + j] + residuals[2 * i + j]),
        )
        const seen = {
          ...model,
          progression: progression.map((time) => Math.min(time, 2)),
          progressed: Uint8Array.from(progression, (time) => Number(time < 2)),
          death: death.map((time) => Math.min(time, 3)),
          died: Uint8Array.from(death, (time) => Number(time < 3)),
        }
        const [censoring, means] = [new Censoring(seen), new ComponentMeans(seen)]
        censoring.holdContrasts(new NormalPair([sigma[0] + 0.1, sigma[1], sigma[2] + 0.1]), residuals)
        means.coefficients.set(coefficients)
        means.refresh()
        const moved = new Glide(seen, rng, censoring, means, weights).move(sigma, labels)
        return statisticsOf({ sigma: moved, weights, coefficients: means.coefficients })
      },
    })
  }
  test('keeps the prior', async () => expectPass(await scoresOf()))
  test('is caught without the prior of the weights', async () => {
    const planted = vi.spyOn(Weights.prototype, 'logPrior').mockReturnValue(0)
    onTestFinished(() => planted.mockRestore())
    expectCaught(await scoresOf())
  })
})

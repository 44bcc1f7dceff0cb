import { describe, expect, it } from 'vitest'
import { baselineAt, BaselineDraw } from '../../../../src-main/models/survival/logistic-risk/baseline.ts'
import { Marginal } from '../../../../src-main/models/survival/logistic-risk/marginal.ts'
import { pathOf } from '../../../../src-main/models/survival/logistic-risk/remaining-life.ts'
import { groundworkOf, sampler, unpack } from '../../../../src-main/models/survival/logistic-risk/sampler.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { survivalOf } from '../../../support/survival.ts'
import { FIVE_OPTIONS, fiveSubjects, prepared } from './cases.ts'

const five = prepared(await fiveSubjects(), { ...FIVE_OPTIONS, profiles: [{ x: 1 }] })
const [{ scale }] = five.design.terms
const readings = (draw) => ({
  baseline: baselineAt(draw, 2.5),
  survival: pathOf(five, draw, five.profiles[0].x).survival(2.5),
})

function chainOf(fit, read) {
  return (rng) => {
    const kernel = sampler(fit, [groundworkOf(fit)]).init(rng, 100)
    return (adapting) => {
      kernel.step(adapting)
      return read(unpack(kernel.snapshot!(), fit.design.terms.length))
    }
  }
}

describe('the baseline given gamma', () => {
  const check = (plant = (draw) => draw) => {
    const [marginal, gamma] = [new Marginal(five.cohort, five.grid), Float64Array.of(scale)]
    const start = (rng) => () => {
      const listener = new BaselineDraw(five.grid, 5, rng)
      marginal.logLikelihood(gamma, plant(listener))
      const draw = { gamma, ...listener.result() }
      // After follow-up the prior holds: A gains a0 in each unit of time.
      return {
        ...readings(draw),
        later: baselineAt(draw, 6) - baselineAt(draw, 4),
        far: baselineAt(draw, 30) - baselineAt(draw, 20),
      }
    }
    return exactAnswer({
      start,
      iterations: 12_000,
      expected: { baseline: 1.455288, survival: 0.30994, later: 1, far: 5 },
    })
  }

  it('has the means of Theorem 1', () => expectPass(check()))

  it('is caught if the jumps between events ignore who was at risk', () => {
    expectCaught(
      check((draw) => ({
        fixed: draw.fixed.bind(draw),
        free: (stretch, kept) =>
          draw.free(
            stretch,
            kept.map(() => 1),
          ),
      })),
    )
  })
})

describe('the joint sampler', () => {
  const check = (fit) =>
    exactAnswer({
      start: chainOf(fit, (draw) => ({
        ...readings(draw),
        gamma: draw.gamma[0] / scale,
        square: (draw.gamma[0] / scale) ** 2,
      })),
      warmup: 100,
      iterations: 12_000,
      maxError: { gamma: 0.013, square: 0.03, baseline: 0.007, survival: 0.004 },
      expected: { gamma: 0.3764, square: 0.3764 ** 2 + 1.1284 ** 2, baseline: 1.4222, survival: 0.4374 },
    })

  it('matches quadrature on five subjects', () => expectPass(check(five)))

  it('matches it with the same prior given as a table', async () => {
    const knots = Array.from({ length: 161 }, (_, i) => i / 10 - 8)
    const density = knots.map((knot) => Math.exp(-(knot ** 2) / 8))
    expectPass(
      check(prepared(await fiveSubjects(), { ...FIVE_OPTIONS, prior: 'table', priorSd: undefined, knots, density })),
    )
  })

  it('is caught if the prior is counted twice', () => {
    expectCaught(check({ ...five, prior: { ...five.prior, logDensity: (gamma) => 2 * five.prior.logDensity(gamma) } }))
  })

  it('matches a grid with two covariates', async () => {
    const data = await survivalOf('time,event,x,z', '1,1,1,2', '2,1,0.5,1', '2,1,-1,0', '3,0,0,-1', '4,1,-0.5,-2')
    const fit = prepared(data, { prior: 'normal', priorSd: [1] })
    const marginal = new Marginal(fit.cohort, fit.grid)
    const moments = ([a, b]: Float64Array) => ({ a, b, aa: a * a, ab: a * b, bb: b * b })
    const axis = Array.from({ length: 41 }, (_, i) => 0.4 * (i - 20))
    const points = axis.flatMap((a) => axis.map((b) => Float64Array.of(a, b)))
    const weights = points.map((gamma) => Math.exp(marginal.logLikelihood(gamma) + fit.prior.logDensity(gamma)))
    const total = (read) => points.reduce((sum, gamma, i) => sum + weights[i] * read(gamma), 0)
    const expected = Object.fromEntries(
      ['a', 'b', 'aa', 'ab', 'bb'].map((name) => [name, total((gamma) => moments(gamma)[name]) / total(() => 1)]),
    )
    expect(expected.b).toBeGreaterThan(0.3)
    expectPass(
      exactAnswer({
        start: chainOf(fit, ({ gamma }) => moments(gamma)),
        warmup: 100,
        iterations: 12_000,
        maxError: 0.03,
        expected,
      }),
    )
  })
})

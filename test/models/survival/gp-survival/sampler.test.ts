import { describe, expect, test } from 'vitest'
import { Features } from '../../../../src-main/models/survival/gp-survival/features.ts'
import { Posterior } from '../../../../src-main/models/survival/gp-survival/gradient-walker.ts'
import { gpOptions } from '../../../../src-main/models/survival/gp-survival/options.ts'
import { prepare } from '../../../../src-main/models/survival/gp-survival/prepare.ts'
import { startingParameters } from '../../../../src-main/models/survival/gp-survival/problem.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { BRACKETED, RIGHT_CENSORED, scoresOf, withUnknownKernels } from './cases.ts'

test.each([0.1, 0.3, 1, 3, 10])(
  'the features give the kernel of length scale %d, at lags up to the usual follow-up',
  (phi) => {
    const features = new Features(50, 1)
    features.tune(1, phi)
    const lags = Array.from({ length: 41 }, (_, i) => (Math.min(8, 10 * phi) * i) / 40)
    const [basis, values, covariances] = [features.basisAt(lags), new Float64Array(41), new Float64Array(41)]
    for (let k = 0; k < features.size; k++) {
      features.evaluate(basis, new Float64Array(features.size).with(k, 1), 0, values)
      values.forEach((value, i) => (covariances[i] += value * values[0]))
    }
    lags.forEach((lag, i) => expect(Math.abs(covariances[i] - Math.exp(-((lag / phi) ** 2) / 2))).toBeLessThan(0.001))
  },
)

test.each(['interaction', 'additive'] as const)(
  'the gradient is that of the log density, with the %s kernel',
  async (kernel) => {
    const { data, options } = await withUnknownKernels(kernel, 1)
    const { problem } = prepare(data, gpOptions.parse({ ...options, m: 20 }))
    const rng = seededRng(1)
    const posterior = new Posterior(problem, startingParameters(problem, rng))
    const position = new Float64Array(posterior.size).map(() => drawNormal(rng))
    const [gradient, spare] = [position.slice(), position.slice()]
    posterior.logDensity(position, gradient)
    position.forEach((value, i) => {
      const [up, down] = [1e-5, -1e-5].map((step) => posterior.logDensity(position.with(i, value + step), spare))
      expect(gradient[i]).toBeCloseTo((up - down) / 2e-5, 5)
    })
  },
)

describe.each(['quadrature', 'thinning'])('%s', (method) => {
  test('has the known posterior of right-censored times', () => expectPass(scoresOf(RIGHT_CENSORED, method, 2000)))
  test('has the known posterior with every kind of censoring', () => expectPass(scoresOf(BRACKETED, method, 1500)))
  test('is caught when events are put at the ends of their intervals', () => {
    const scores = scoresOf(BRACKETED, method, 1000, ({ problem }) => {
      for (const one of problem.cases) if (one.right < Infinity) one.left = one.right
    })
    expectCaught(scores)
  })
})

test('thinning with the exact kernel has the known posterior', () => {
  expectPass(scoresOf({ ...RIGHT_CENSORED, options: { ...RIGHT_CENSORED.options, cells: 20 } }, 'thinning-exact', 2000))
})

test('with no variance the rate is Gamma(6, 9.4)', () => {
  const options = { ...RIGHT_CENSORED.options, s2: [1e-12], m: 20, cells: 10 }
  expectPass(scoresOf({ ...RIGHT_CENSORED, options, expected: { b: 6 / 9.4, 'S(1|0)': 0.545214 } }, 'quadrature', 1500))
})

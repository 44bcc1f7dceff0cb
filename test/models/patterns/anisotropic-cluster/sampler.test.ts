import { describe, expect, test } from 'vitest'
import { GaussianMass } from '../../../../src-main/geometry/gaussian-mass.ts'
import { Window } from '../../../../src-main/geometry/window.ts'
import { Ellipse } from '../../../../src-main/models/patterns/anisotropic-cluster/ellipse.ts'
import { Jumps } from '../../../../src-main/models/patterns/anisotropic-cluster/jumps.ts'
import { Prior } from '../../../../src-main/models/patterns/anisotropic-cluster/prior.ts'
import { ClusterState } from '../../../../src-main/models/patterns/anisotropic-cluster/state.ts'
import {
  BIRTH,
  DEATH,
  MERGE,
  MOVE,
  SPLIT,
  Tally,
} from '../../../../src-main/models/patterns/anisotropic-cluster/tally.ts'
import { WindowMass } from '../../../../src-main/models/patterns/anisotropic-cluster/window-mass.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { UNIT_SQUARE } from '../../../support/patterns.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { DESIGNS, jointLaw } from './joint-law.ts'
import { withError } from './planted-error.ts'
import { knownStart, meanCentres, POSTERIORS, sixEvents, wholePosterior } from './six-events.ts'

const SINGLE = [BIRTH, DEATH, MOVE]
/** Splits and merges alone pass too seldom between one centre and two. */
const PAIRED = [SPLIT, MERGE, SPLIT, MERGE, SPLIT, MERGE, SPLIT, MERGE, ...SINGLE]

test('the likelihood of two known centres', () => {
  const state = new ClusterState(sixEvents({}).problem, knownStart())
  expect(3 * state.mass).toBeCloseTo(5.9277, 5)
  expect(state.logLikelihood()).toBeCloseTo(18.561616, 5)
})

test('the quick mass in a rectangle equals that in a general polygon', () => {
  const window = new Window({ polygons: UNIT_SQUARE })
  const [quick, general] = [new WindowMass(window), new GaussianMass(window)]
  const rng = seededRng(1)
  let worst = 0
  for (let turn = 0; turn < 5000; turn++) {
    const [x, y, a, b, rho] = [
      1.6 * rng() - 0.3,
      1.6 * rng() - 0.3,
      0.01 + 0.3 * rng(),
      0.01 + 0.3 * rng(),
      1.98 * rng() - 0.99,
    ]
    worst = Math.max(
      worst,
      Math.abs(quick.at(x, y, new Ellipse().set(a * a, b * b, rho * a * b)) - general.at(x, y, a, b, rho)),
    )
  }
  expect(worst).toBeLessThan(1e-7)
})

test('the sums kept through many jumps equal sums made afresh', () => {
  const state = new ClusterState(sixEvents({ margin: 0.3, covariates: ['x'] }).problem, {
    ...knownStart(),
    shape: Float64Array.of(-2.6, 0.3, 0, 0.3, -0.2),
  })
  new Jumps(state, seededRng(1), new Tally()).run(5000, [...SINGLE, ...PAIRED])
  const kept = state.logLikelihood()
  state.rebuild()
  expect(kept).toBeCloseTo(state.logLikelihood(), 8)
})

describe('the mean number of centres, with the parameters known', () => {
  test.each([
    ['birth and death', SINGLE, {}, 2.2318],
    ['mostly split and merge', PAIRED, {}, 2.2318],
    ['tilted clusters', [...SINGLE, ...PAIRED], { rho: 0.6 }, 2.2466],
    ['centres beyond the window', [...SINGLE, ...PAIRED], { margin: 0.4 }, 6.2563],
  ])('%s', (_, mix, settings, expected) =>
    expectPass(meanCentres(mix, settings, expected, 'margin' in settings ? 40_000 : 10_000)),
  )

  test.each([
    [1.3, 'logBirthRatio', SINGLE],
    [2, 'logSplitRatio', PAIRED],
  ])('catches a factor of %s in %s', (factor, method, mix) => {
    withError(
      Jumps.prototype,
      method,
      () => Math.log(factor),
      () => expectCaught(meanCentres(mix, {}, 2.2318, 10_000)),
    )
  })
})

describe('the whole posterior of six events', () => {
  test.each(Object.entries(POSTERIORS))('with kappa %s', (_, posterior) =>
    expectPass(wholePosterior(posterior, 15_000)),
  )

  test('catches a uniform prior on alpha without its Jacobian', () => {
    withError(
      Prior.prototype,
      'ofLogAlpha',
      (logAlpha) => -logAlpha,
      () => expectCaught(wholePosterior(POSTERIORS.free, 2000)),
    )
  })
})

test('the joint law of parameters and events is kept, with a covariate in a window with a hole', () => {
  expectPass(jointLaw(DESIGNS['any direction, a covariate, a hole and an island'], 6000))
})

import { describe, expect, test } from 'vitest'
import { Flanks } from '../../../../src-main/models/regression/qtl-mapping/flanks.ts'
import { Mixture } from '../../../../src-main/models/regression/qtl-mapping/mixture.ts'
import { State } from '../../../../src-main/models/regression/qtl-mapping/state.ts'
import { integrate } from '../../../../src-main/numerics/quadrature.ts'
import { drawNormal, shuffle } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { sum } from '../../../../src-main/numerics/statistics.ts'
import { expectNear } from '../../../support/checks.ts'
import { expectCaught, expectPass, priorRecovery } from '../../../support/sampler-kit.ts'
import {
  againstEnumeration,
  chainOn,
  datasetOf,
  haldane,
  prepareWith,
  SMALL,
  SMALL_PRIOR,
  type Sweep,
} from './crosses.ts'
import { againstWeighting, drawPrior, GAPPY, GAPPY_PRIOR, statisticsOf } from './reference.ts'

describe('direct sums on the small case', () => {
  const { problem } = prepareWith(datasetOf(SMALL), SMALL_PRIOR)
  const flanks = new Flanks(problem.chromosomes[0])
  const trait = Float64Array.from(SMALL.trait)
  const none = new State({ ...problem, trait, intercept: 0, variance: 0.5 }, [flanks]).logLikelihood()
  const chancesAt = (position: number, left?: { position: number; genotypes: Uint8Array }) => {
    const chances = new Float64Array(8)
    flanks.fill(chances, position, left)
    return chances
  }
  const logRatio = (chances: Float64Array, effect: number) => {
    const mixture = new Mixture(8)
    mixture.weigh(trait, effect, 0, 0.5)
    return mixture.logRatio(chances)
  }

  test('genotype probabilities between markers', () => {
    expectNear('P(genotype 1) at 25 cM, between markers that differ', chancesAt(25)[1], 0.169421, 5e-6)
    expectNear('P(genotype 1) at 25 cM, between markers that agree', chancesAt(25)[2], 0.987912, 5e-6)
  })

  test('log likelihoods of no locus, one, and two in one interval', () => {
    expectNear('Log likelihood of no locus', none, -19.17892, 5e-6)
    expectNear('Log likelihood of one locus', none + logRatio(chancesAt(25), 1.5), -6.352613, 5e-6)
    const pick = (chance: number, genotype: number) => (genotype ? chance : 1 - chance)
    const likelihoods = SMALL.trait.map((y, i) => {
      const terms = [0, 1].flatMap((first) => {
        const next = chancesAt(40, { position: 25, genotypes: new Uint8Array(8).fill(first) })[i]
        return [0, 1].map(
          (second) => pick(chancesAt(25)[i], first) * pick(next, second) * Math.exp(-((y - first - second / 2) ** 2)),
        )
      })
      return sum(terms) / Math.sqrt(Math.PI)
    })
    expectNear('Log likelihood of two loci', sum(likelihoods.map(Math.log)), -6.496327, 5e-6)
  })

  test('the Bayes factor of one locus against none', () => {
    const overEffects = (position: number) =>
      integrate((effect) => Math.exp(logRatio(chancesAt(position), effect) - effect ** 2 / 2), -1, 5, 60)
    const factor = (integrate(overEffects, 0, 20) + integrate(overEffects, 20, 50)) / 50 / Math.sqrt(2 * Math.PI)
    expectNear('Bayes factor', factor, 23215, 1.58)
  })

  test("a locus that is nearer than any typed marker sets the chance, by Haldane's function", () => {
    const untyped = new Flanks({ ...problem.chromosomes[0], signs: new Int8Array(24) })
    const chances = new Float64Array(8)
    untyped.fill(chances, 30, { position: 10, genotypes: new Uint8Array(8) })
    expect(chances[0]).toBeCloseTo(0.16484, 6)
    untyped.fill(chances, 3, undefined, { position: 45, genotypes: new Uint8Array(8).fill(1) })
    expect(chances[0]).toBeCloseTo(1 - haldane(42), 12)
  })
})

describe('the enumerated posterior', () => {
  test('guided births', () => expectPass(againstEnumeration({}, 40_000, 0.01)))
  test("the paper's blind births", () => expectPass(againstEnumeration({ method: 'blind', tau2: 2 }, 40_000, 0.01)))

  /** One jump, then each locus in turn with its own effect. */
  const siteBySite =
    (isShuffled: boolean): Sweep =>
    (moves, state, rng) => {
      moves.birthOrDeath()
      if (isShuffled) shuffle(rng, state.loci)
      for (const locus of state.loci) {
        moves.move(locus)
        state.apply(locus, -1)
        const total = sum(state.residuals.map((residual, i) => residual * locus.genotypes[i]))
        const precision = sum(locus.genotypes) / state.variance + state.problem.effectSd ** -2
        locus.effect = total / state.variance / precision + drawNormal(rng) / Math.sqrt(precision)
        state.apply(locus, 1)
      }
    }
  test('a scan in shuffled order is right, and the same scan in stored order is caught', () => {
    expectPass(againstEnumeration({}, 150_000, 0.01, siteBySite(true)))
    expectCaught(againstEnumeration({}, 150_000, 0.01, siteBySite(false)))
  })

  test('a birth without its Jacobian is caught', () => {
    const sweep: Sweep = (moves) => {
      moves.birthOf = (...given) => ({ ...Object.getPrototypeOf(moves).birthOf.apply(moves, given), logJacobian: 0 })
      moves.sweep()
    }
    expectCaught(againstEnumeration({}, 5000, 0.03, sweep))
  })
})

describe('two chromosomes with missing markers', () => {
  test('with the likelihood off, the loci and their genotypes follow the prior', () => {
    const prepared = prepareWith(datasetOf(GAPPY), GAPPY_PRIOR)
    const flat = { ...prepared, problem: { ...prepared.problem, variance: 1e12 } }
    const start = (rng: () => number) => {
      const { state, moves } = chainOn(flat, rng)
      return () => (moves.sweep(), statisticsOf(state.loci, prepared.trait.scale))
    }
    expectPass(
      priorRecovery({ iterations: 20_000, maxError: 0.03, start, drawPrior: (rng) => statisticsOf(drawPrior(rng)) }),
    )
  })

  test('with mu and sigma2 unknown, the posterior is that of weighted prior draws', () =>
    expectPass(againstWeighting({}, 20_000, 0.04)))

  test('a variance that is never updated is caught', () => {
    const sweep: Sweep = (moves, state) => {
      state.updateVariance = () => {}
      moves.sweep()
    }
    expectCaught(againstWeighting({}, 20_000, 0.04, sweep))
  })

  test('the residuals stay those of the state through births, deaths and moves', () => {
    const { state, moves } = chainOn(prepareWith(datasetOf(GAPPY), { expectedLoci: 6 }), seededRng(1))
    for (let i = 0; i < 200; i++) moves.birthOrDeath()
    for (const locus of state.loci) moves.move(locus)
    expect(state.loci.length).toBeGreaterThan(0)
    state.problem.trait.forEach((y, i) => {
      const fit = state.intercept + sum(state.loci.map(({ effect, genotypes }) => effect * genotypes[i]))
      expect(state.residuals[i]).toBeCloseTo(y - fit, 10)
    })
  })
})

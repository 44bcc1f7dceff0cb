import { describe, expect, onTestFinished, test } from 'vitest'
import { Effects } from '../../../../src-main/models/survival/bathtub-hazard/effects.ts'
import { Exposure } from '../../../../src-main/models/survival/bathtub-hazard/exposure.ts'
import { FiniteAtoms } from '../../../../src-main/models/survival/bathtub-hazard/finite-atoms.ts'
import { pathOf } from '../../../../src-main/models/survival/bathtub-hazard/hazard.ts'
import { drawByImportance } from '../../../../src-main/models/survival/bathtub-hazard/importance.ts'
import { SPath } from '../../../../src-main/models/survival/bathtub-hazard/s-path.ts'
import { sidesOf } from '../../../../src-main/models/survival/bathtub-hazard/side.ts'
import { gammaCdf } from '../../../../src-main/numerics/special.ts'
import { expectNear } from '../../../support/checks.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { survivalOf, timesOf } from '../../../support/survival.ts'
import { AT, CASES, chainOf, FLOORED, PAPER, problemOf, TINY } from './cases.ts'
import { allPaths, enumerate, phiOf, weightedPrior } from './references.ts'

/** Changes what a method returns, for the rest of one test. */
function plant(owner: any, method: string, change: (value: any, ...args: any[]) => any) {
  const original = owner[method]
  owner[method] = function (...args) {
    return change(original.apply(this, args), ...args)
  }
  onTestFinished(() => void (owner[method] = original))
}

describe('against the list of all paths', () => {
  const { rows, prior } = problemOf(PAPER)
  const listed = [
    [0.1, 0.3, 0.6],
    [3.8, 3.5, 3.1, 2.2],
  ].map((events) => enumerate([...rows.exit], events, 1.5, prior))
  const totals = listed.map((paths) => paths.reduce((total, { phi }) => total + phi, 0))

  function check(side: number, method: 'sweep' | 'sequential') {
    const chances = listed[side].map(({ key, phi }) => [key, phi / totals[side]] as const)
    const common = chances.filter(([, chance]) => chance > 0.002)
    const path = new SPath(sidesOf(new Exposure(rows, prior))[side])
    path.reset(1.5)
    path.logRest = Float64Array.of(0, ...Array(7).fill(-Infinity))
    const start = (rng) => () => {
      if (method === 'sweep') path.sweep(rng)
      const weight = method === 'sweep' ? 1 : Math.exp(path.drawSequentially(rng)) / totals[side]
      const now = path.values.subarray(0, path.events.length + 1).join('')
      return Object.fromEntries(common.map(([key]) => [`S${key}`, key === now ? weight : 0]))
    }
    const expected = Object.fromEntries(common.map(([key, chance]) => [`S${key}`, chance]))
    return exactAnswer({ start, expected, iterations: 15_000, maxError: 0.01 })
  }

  test('the list has the Catalan and Bell numbers of Ho (2009, table 1), and the known sums', () => {
    const paths = allPaths(10)
    expectNear('Pairs of paths', paths.length ** 2, 282_105_616, 0)
    const partitions = paths.reduce((total, path) => total + phiOf(path, () => 1), 0)
    expectNear('Pairs of partitions', partitions ** 2, 13_450_200_625, 0)
    expect([totals[0] / 2.853548e-4, totals[1] / 3.862417e-5]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)])
    expect(listed[0].map(({ phi }) => phi / totals[0])).toEqual(
      [0.862351, 0.035934, 0.046081, 0.051206, 0.004428].map((chance) => expect.closeTo(chance, 6)),
    )
  })

  describe.each(['sweep', 'sequential'] as const)('%s', (method) => {
    test.each([0, 1])('gives the paths of side %i their chances', (side) => expectPass(check(side, method)))
    test('a factor that is 20% too large is caught', () => {
      plant(SPath.prototype, 'logFactor', (log, _, from, to) => log + (to > from ? Math.log(1.2) : 0))
      expectCaught(check(1, method))
    })
  })
})

describe('against the exact recursion', () => {
  async function check({ options, hazard, theta, increasing }: any, method: string, iterations: number) {
    const start = chainOf(await timesOf(TINY), { ...options, method }, AT)
    const expected = { ...hazard, ...(theta && { theta: theta[0], rising: increasing / (1 - increasing) }) }
    return exactAnswer({ start, expected, iterations, warmup: 100, maxError: 0.035 })
  }
  const floored = CASES['a floor, unknown change point']

  describe.each(Object.entries(CASES))('%s', (_, known) => {
    test('Gibbs', async () => expectPass(await check(known, 'gibbs', 3000)))

    test('importance', () => {
      const problem = problemOf(known.options)
      const iterations = known.theta ? 5000 : 2000
      const start = (rng) => {
        const { logWeights, hazards } = drawByImportance(rng, problem, problem.shape, iterations)
        let draw = 0
        return () => {
          const weight = Math.exp(logWeights[draw] - known.logZ)
          const path = pathOf(hazards[draw++])
          return { ...AT.map((time) => weight * path.hazard(time)), Z: weight } as any
        }
      }
      expectPass(exactAnswer({ start, expected: { ...known.hazard, Z: 1 }, iterations, maxError: 0.05 }))
    })
  })

  test('the approximation comes close', async () => expectPass(await check(floored, 'approximate', 1200)))
})

describe('with no data, the approximation keeps its prior', () => {
  function check() {
    const { rows, prior } = problemOf({ ...FLOORED, c: 0.25 }, '0+')
    const start = (rng) => {
      const moves = new FiniteAtoms(rng, new Exposure(rows, prior), 1, 20)
      return () => {
        moves.step()
        const { atoms, floor } = moves.hazard
        const squares = atoms.reduce((total, { mass }) => total + mass ** 2, 0)
        return {
          count: atoms.length,
          squares,
          floor,
          middle: atoms.filter(({ position }) => Math.abs(position - 2) < 1).length,
        }
      }
    }
    const count = 20 * (1 - gammaCdf(0.003, 0.05))
    const expected = { count, middle: count / 2, squares: (20 * 0.05 * 1.05) / 4, floor: 0.5 }
    return exactAnswer({ start, expected, iterations: 2500, warmup: 20, maxError: 0.06 })
  }

  test('in counts, places and masses', () => expectPass(check()))
  test.each(['logBirthRatio', 'logSplitRatio'])('a wrong %s is caught', (ratio) => {
    plant(FiniteAtoms.prototype, ratio, (log) => log + Math.log(2))
    expectCaught(check())
  })
})

describe('with a covariate, delayed entry and ties, against weighted prior draws', () => {
  const rows = [
    [0, 0.2, 1, 1],
    [0, 0.2, 1, 1],
    [0, 1, 0, 0],
    [1.5, 3, 1, 1],
    [2, 3.7, 1, 0],
    [2, 4, 0, 0],
  ]
  const prior = { ...FLOORED, c: 0.5, effectSd: 1 }
  const centred = rows.map(([entry, exit, event, x]) => [entry, exit, event, x - 0.5])
  const { theta, floor, beta, betaSquared, rising } = weightedPrior(centred, prior, 60_000)

  async function check(method: string, iterations: number) {
    const data = await survivalOf('entry,time,event,x', ...rows.map((row) => row.join()))
    const truth = { theta, floor, beta, betaSquared, rising }
    // The reference's own error is left out of the scores, which only makes them harder to pass.
    const expected = Object.fromEntries(Object.entries(truth).map(([name, { mean }]) => [name, mean]))
    return exactAnswer({
      start: chainOf(data, { ...prior, method }, []),
      expected,
      iterations,
      warmup: 100,
      maxError: 0.05,
    })
  }

  test.each(['gibbs', 'approximate'])('%s', async (method) =>
    expectPass(await check(method, method === 'gibbs' ? 3000 : 5000)),
  )

  test('a log density that is halved is caught', async () => {
    plant(Effects.prototype, 'pointAt', (point) => ({ ...point, logDensity: point.logDensity / 2 }))
    expectCaught(await check('gibbs', 2000))
  })
})

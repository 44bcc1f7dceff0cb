import { afterEach, expect, test, vi } from 'vitest'
import { JointMoves } from '../../../../src-main/models/survival/ordered-survival/joint-moves.ts'
import { orderedSurvivalOptions } from '../../../../src-main/models/survival/ordered-survival/options.ts'
import { Hazard } from '../../../../src-main/models/survival/ordered-survival/pair.ts'
import { prepare } from '../../../../src-main/models/survival/ordered-survival/prepare.ts'
import { Fit } from '../../../../src-main/models/survival/ordered-survival/sampler.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { melanoma, PAPER_PRIOR, tiny, TINY_PRIOR } from './cases.ts'

const data = await tiny()
const cellsOf = (cells: number) => prepare(data, orderedSurvivalOptions.parse({ ...TINY_PRIOR, cells })).cells

/** Survival at 1, 2 and 3 in each group with three cells, from 2,000,000 independent pairs. */
const FREE = { ...[0.7049, 0.5555, 0.4414, 0.6893, 0.4607, 0.3164] }
const ORDERED = { ...[0.6103, 0.4273, 0.3033, 0.7755, 0.5949, 0.464] }

function threeCells(isConstrained: boolean, method: string, expected: object, iterations = 5000) {
  return exactAnswer({
    iterations,
    warmup: 50,
    maxError: 0.006,
    expected: expected as any,
    start(rng) {
      const fit = new Fit(rng, cellsOf(3), isConstrained, method === 'joint' ? 'sweep' : (method as any))
      const joint = new JointMoves(rng, fit.pair)
      return () => {
        if (method === 'joint') joint.sweep()
        else fit.step()
        const survival = [fit.pair.shorter, fit.pair.longer].flatMap((hazard) =>
          [1, 2, 3].map((time) => Math.exp(-hazard.cumulative(time / 3))),
        )
        return { ...survival, inOrder: fit.inOrder } as any
      }
    },
  })
}

afterEach(() => vi.restoreAllMocks())

test.each(['sweep', 'single-site'])('%s has the exact answers for three cells', (method) => {
  expectPass(threeCells(false, method, { ...FREE, inOrder: 0.228 }))
  expectPass(threeCells(true, method, ORDERED))
})

test('the joint moves alone have them too', () => {
  expectPass(threeCells(false, 'joint', FREE, 20_000))
  expectPass(threeCells(true, 'joint', ORDERED, 20_000))
})

test('coupling leaves each unconstrained margin as it is', () => {
  expectPass(threeCells(false, 'coupled', FREE))
})

test('the check catches too weak a pull from the next level', () => {
  const { pull } = Hazard.prototype
  vi.spyOn(Hazard.prototype, 'pull').mockImplementation(function (this: Hazard, k) {
    return 0.8 * pull.call(this, k)
  })
  expectCaught(threeCells(true, 'sweep', ORDERED))
})

test('the check catches a shift without its Jacobian', () => {
  const moves = JointMoves.prototype as any
  const { tryChanges } = moves
  vi.spyOn(moves, 'tryChanges').mockImplementation(function (this: unknown, ...given: unknown[]) {
    tryChanges.call(this, ...given.slice(0, 6), 0)
  })
  expectCaught(threeCells(true, 'joint', ORDERED))
})

test('one cell has the closed-form answers', () => {
  const check = (isConstrained: boolean, expected: Record<string, number>) =>
    exactAnswer({
      iterations: 10_000,
      expected,
      start(rng) {
        const fit = new Fit(rng, cellsOf(1), isConstrained, 'sweep')
        return () => {
          fit.step()
          return { one: fit.pair.shorter.levels[0] / 3, two: fit.pair.longer.levels[0] / 3, inOrder: fit.inOrder }
        }
      },
    })
  expectPass(check(false, { one: 5 / 15.4, two: 6 / 14.7, inOrder: 0.348691 }))
  expectPass(check(true, { one: 0.436281, two: 0.291243 }))
})

test.each(['sweep', 'single-site', 'coupled'] as const)('%s keeps every melanoma draw in order', async (method) => {
  const { cells } = prepare(await melanoma(), orderedSurvivalOptions.parse(PAPER_PRIOR))
  const fit = new Fit(seededRng(1), cells, true, method)
  let accepted = 0
  for (let step = 0; step < 100; step++) {
    fit.step()
    accepted += fit.acceptance / 100
    expect(fit.pair.measureGaps()).toBeGreaterThan(-1e-12)
  }
  // Arjas and Gasbarra (1996, section 4) accepted 78%.
  expect(Math.abs(accepted - 0.78)).toBeLessThan(0.01)
})

import { describe, expect, test } from 'vitest'
import { Conditionals } from '../../../../src-main/models/groups/ordered-densities/conditionals.ts'
import { decay } from '../../../../src-main/models/groups/ordered-densities/decay.ts'
import { Pair } from '../../../../src-main/models/groups/ordered-densities/pair.ts'
import { sampler } from '../../../../src-main/models/groups/ordered-densities/sampler.ts'
import { curvesOf } from '../../../../src-main/models/groups/ordered-densities/snapshots.ts'
import { SplitMerge } from '../../../../src-main/models/groups/ordered-densities/split-merge.ts'
import { Trajectory } from '../../../../src-main/models/groups/ordered-densities/trajectory.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { EXACT, prepared, scoresOf } from './cases.ts'

/** Runs `work` with a method replaced by one that is given the right method, the object and the arguments. */
function withMethod<Answer>(
  type: any,
  name: string,
  wrong: (right: any, self: any, ...args: any[]) => unknown,
  work: () => Answer,
) {
  const right = type.prototype[name]
  type.prototype[name] = function (...args: unknown[]) {
    return wrong(right.bind(this), this, ...args)
  }
  try {
    return work()
  } finally {
    type.prototype[name] = right
  }
}

describe.each(['A', 'B', 'C'] as const)('exact case %s', (name) => {
  test('split-merge', () => expectPass(scoresOf(EXACT[name], 'split-merge', 12_000)))
  test('gibbs', () => expectPass(scoresOf(EXACT[name], 'gibbs', 30_000)))
})

describe('the same checks catch', () => {
  test("the paper's step 7, with no half on the sum of squares", () => {
    const printed = (right: any, { mixture }: any, name: string, count: number, squares: number) => {
      if (name === 'tau') return right(name, count, squares)
      // The paper sums over all of its 20 components, the empty ones too.
      for (let h = mixture.components.length; h < 20; h++) {
        if (Math.log(mixture.rng()) < mixture.logStill[0]) continue
        count++
        squares += drawNormal(mixture.rng) ** 2 / mixture.kappa
      }
      return right(name, count, 2 * squares)
    }
    expectCaught(withMethod(Conditionals, 'drawPrecision', printed, () => scoresOf(EXACT.B, 'gibbs', 10_000)))
  })

  test("the paper's step 4(b), in which every group pulls on a shift", () => {
    const printed = (right: any, _: unknown, component: unknown) => right(component, 0)
    expectCaught(withMethod(Conditionals, 'residualBeyond', printed, () => scoresOf(EXACT.A, 'gibbs', 10_000)))
  })

  test('a split that miscounts the pairs', () => {
    const wrong = (right: any, _: unknown, ...args: any[]) => right(args[0], args[1], args[2], args[3] - 1)
    expectCaught(withMethod(SplitMerge, 'logSplitRatio', wrong, () => scoresOf(EXACT.C, 'split-merge', 12_000)))
  })

  test('a split with no Jacobian', () => {
    expectCaught(
      withMethod(
        Pair,
        'logJacobian',
        () => 0,
        () => scoresOf(EXACT.C, 'split-merge', 4000),
      ),
    )
  })

  test('a trajectory with no Jacobian for log tau', () => {
    const wrong = (right: any, self: any) => right() - Math.log(self.mixture.tau)
    expectCaught(withMethod(Trajectory, 'logTarget', wrong, () => scoresOf(EXACT.B, 'split-merge', 12_000)))
  })
})

test("the trajectory's gradient matches finite differences", () => {
  const ready = prepared(EXACT.C.data, { shape: 'umbrella', turningPoint: 2 })
  const kernel = sampler(ready).init(seededRng(1), 0)
  let checked = 0
  const check = (right: any, self: any, stepSize: number) => {
    self.findSlope()
    for (let i = 0; i < self.size; i++) {
      if (self.inverseMass[i] === 0) continue
      const [above, below] = [1e-6, -1e-6, 0].map((change) => {
        self.moveTo(self.start.map((value: number, j: number) => (j === i ? value + change : value)))
        self.set.refresh()
        return self.logTarget()
      })
      expect(self.slope[i]).toBeCloseTo((above - below) / 2e-6, 3)
      checked++
    }
    return right(stepSize)
  }
  withMethod(Trajectory, 'travel', check, () => {
    for (let i = 0; i < 30; i++) kernel.step(false)
  })
  expect(checked).toBeGreaterThan(100)
})

test('every draw has its distribution functions in order', () => {
  const ready = prepared(EXACT.C.data, EXACT.C.options)
  const kernel = sampler(ready).init(seededRng(1), 0)
  const grid = Float64Array.from({ length: 15 }, (_, i) => i / 2 - 3)
  for (let i = 0; i < 100; i++) {
    kernel.step(false)
    const [first, peak, last] = [0, 1, 2].map((group) => curvesOf(ready, [kernel.snapshot!()], grid, group).cumulative)
    expect(peak.every(({ mean }, x) => mean <= Math.min(first[x].mean, last[x].mean) + 1e-12)).toBe(true)
  }
})

test('the tabulated exponential is accurate', () => {
  let worst = 0
  for (let x = 0; x < 400; x += 0.0137) worst = Math.max(worst, Math.abs(decay(x) * Math.exp(x) - 1))
  expect(worst).toBeLessThan(1e-11)
  expect([decay(400), decay(Infinity)]).toEqual([0, 0])
})

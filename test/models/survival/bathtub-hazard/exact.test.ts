import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { Effects } from '../../../../src-main/models/survival/bathtub-hazard/effects.ts'
import { fitExactly } from '../../../../src-main/models/survival/bathtub-hazard/exact.ts'
import { Exposure } from '../../../../src-main/models/survival/bathtub-hazard/exposure.ts'
import { pathOf, THETA } from '../../../../src-main/models/survival/bathtub-hazard/hazard.ts'
import { sidesOf } from '../../../../src-main/models/survival/bathtub-hazard/side.ts'
import { Sweep } from '../../../../src-main/models/survival/bathtub-hazard/sweep.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { expectNear } from '../../../support/checks.ts'
import { columnsOf } from '../../../support/fit.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { lacksShared, sharedPath } from '../../../support/shared-data.ts'
import { curveAt, readSurvival, survivalOf, timesOf } from '../../../support/survival.ts'
import { expectAllNear } from '../table-checks.ts'
import { AT, CASES, fit, PAPER, problemOf, quantileLines, TINY } from './cases.ts'

const FEW = { draws: 20 }
const hazardsAt = (result, times) => times.map((time) => curveAt(result, 'hazard', time).mean)
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits))

describe.each(Object.entries(CASES))('%s', (_, { options, logZ, hazard, survival, theta, increasing }) => {
  test('has the known evidence and means', async () => {
    const result = await fit(await timesOf(TINY), { ...options, at: AT }, FEW)
    const { estimates } = result
    expect(result.options.method).toBe('exact')
    expectNear('Log marginal likelihood', estimates[`logEvidence[${options.shape ?? 'bathtub'}]`].mean, logZ, 5e-6)
    expectAllNear('Mean hazard', hazardsAt(result, AT), hazard, 5e-6)
    if (survival) expect(AT.map((time) => estimates[`survival[${time}]`].mean)).toEqual(near(survival, 5))
    if (options.a0 === 0) expect(estimates['logEvidence[decreasing]'].mean).toBeCloseTo(-19.734017, 5)
    if (!theta) return
    expect([estimates.changePoint.mean, estimates.changePoint.sd]).toEqual(near(theta, 5))
    expect(estimates['probabilityAgainstBathtub[increasing]'].mean).toBeCloseTo(increasing, 5)
    expect(columnsOf(result, 'change-point').mean.reduce((total, density) => total + density * 0.1, 0)).toBeCloseTo(
      1,
      9,
    )
  })

  function sampledBackwards() {
    const draws = 4000
    const { hazards } = fitExactly(seededRng(1), problemOf(options), { times: new Float64Array(0), draws })
    const expected = { ...hazard, ...(survival && { S: survival[2] }), ...(theta && { theta: theta[0] }) }
    let draw = 0
    const start = () => () => {
      const path = pathOf(hazards[draw])
      return { ...AT.map((time) => path.hazard(time)), S: path.survival(2.5), theta: hazards[draw++][THETA] } as any
    }
    return exactAnswer({ start, expected, iterations: draws, maxError: 0.018 })
  }

  test('is sampled backwards to the same means', () => expectPass(sampledBackwards()))

  test('a search that leaps too far for the next atom is caught', () => {
    const sweep = Sweep.prototype as any
    const { lastCellBelow } = sweep
    const spy = vi.spyOn(sweep, 'lastCellBelow').mockImplementation(function (this: Sweep, level: any, ...rest) {
      return lastCellBelow.call(this, level - 1, ...rest)
    })
    onTestFinished(() => spy.mockRestore())
    expectCaught(sampledBackwards())
  })
})

test('428 events overflow nothing', async () => {
  const at = [0.25, 1, 2.5, 3.5]
  const result = await fit(await survivalOf('time,event', ...quantileLines(500)), { ...PAPER, theta: 1.75, at }, FEW)
  expect(result.estimates['logEvidence[bathtub]'].mean).toBeCloseTo(-673.58736, 4)
  expect(hazardsAt(result, at)).toEqual(near([0.98476, 0.37441, 0.4086, 0.43782], 5))
})

test.skipIf(lacksShared('hazards/aarset.csv'))("Aarset's devices, with the defaults", async () => {
  const at = [0.5, 10, 40, 70, 84.5]
  const result = await fit(await readSurvival(sharedPath('hazards/aarset.csv')), { at }, { draws: 200 })
  const { estimates } = result
  const logs = ['bathtub', 'increasing', 'decreasing'].map((shape) => estimates[`logEvidence[${shape}]`].mean)
  expectAllNear('Log marginal likelihood of a shape', logs, [-223.5894, -228.9295, -247.0914], 5e-4)
  expect([estimates.changePoint.mean, estimates.changePoint.sd]).toEqual(near([31.65, 13.67], 2))
  const known = [0.06375, 0.01484, 0.01112, 0.02725, 0.23637]
  expectAllNear('Mean hazard', hazardsAt(result, at), known, 1e-5)
  expect(estimates['probabilityAgainstBathtub[increasing]'].mean).toBeCloseTo(0.00477, 5)
  expect(result.findings[0]).toMatch(/^The data favour a risk that falls and then rises/)
})

test('without a floor, a constant hazard looks increasing', async () => {
  const times = Array.from({ length: 60 }, (_, i) => -Math.log(1 - (i + 0.5) / 60))
  const data = await timesOf(times.map((time) => (time < 2 ? time : '2+')).join(' '))
  const b = times.reduce((total, time) => total + Math.min(2, time), 0) / times.filter((time) => time < 2).length
  const chances: number[] = []
  for (const a0 of [0, 1]) {
    const { estimates } = await fit(data, { tau: 2, c: 2, b, a0, at: [1] }, FEW)
    chances.push(estimates['probabilityAgainstBathtub[increasing]'].mean)
  }
  expect(chances).toEqual(near([0.75, 0.36], 2))
})

test('a hazard ratio of 2 weighs as a second, censored copy of the row', () => {
  const { rows, prior } = problemOf(PAPER)
  const x = rows.exit.map((_, i) => i % 2)
  const weighted = new Exposure(rows, prior)
  new Effects(seededRng(1), weighted, rows, { columns: [x], priorSd: 1, guess: [Math.LN2], spread: [0] })
  const copied = new Exposure(problemOf(PAPER, `${TINY} 0.3+ 2.2+ 3.5+ 4+`).rows, prior)
  const [found, expected] = [weighted, copied].map((exposure) =>
    sidesOf(exposure).flatMap((side, i) => {
      const stations = Float64Array.of(4 * i, ...side.eventsOutside(1.5), 1.5)
      return [...new Sweep(side, stations).unexplained(stations.length - 1)]
    }),
  )
  expect(found).toEqual(near(expected, 10))
})

test('an event at the change point is the limit of one beside it', () => {
  const [at, before, after] = [2.2, 2.2 - 1e-9, 2.2 + 1e-9].map((theta) => {
    const problem = problemOf({ ...PAPER, a0: 1, theta })
    const { logEvidence, exact } = fitExactly(seededRng(1), problem, {
      times: Float64Array.of(1, 2.2),
      draws: 1,
    })
    return [logEvidence!.bathtub.mean, ...exact!.hazard.values()]
  })
  expect(at).toEqual(near(before, 5))
  expect(at).toEqual(near(after, 5))
})

import { describe, expect, test } from 'vitest'
import { runSchema } from '../../../../src-main/contract/analysis.ts'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { InputError } from '../../../../src-main/contract/errors.ts'
import type { Result } from '../../../../src-main/contract/result.ts'
import { rectangleRing } from '../../../../src-main/geometry/rings.ts'
import { Window } from '../../../../src-main/geometry/window.ts'
import { datasetWithoutFile } from '../../../../src-main/import/without-file.ts'
import { OverBudget } from '../../../../src-main/inference/dominated-cftp.ts'
import { FitSession } from '../../../../src-main/jobs/fit-session.ts'
import { runFit } from '../../../../src-main/jobs/fit.ts'
import { perfectSimulation } from '../../../../src-main/models/patterns/perfect-simulation/model.ts'
import { FAMILIES, METHODS } from '../../../../src-main/models/patterns/perfect-simulation/options.ts'
import { runPilot } from '../../../../src-main/models/patterns/perfect-simulation/pilot.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, variance } from '../../../../src-main/numerics/statistics.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { pointsOf } from '../../../support/patterns.ts'
import { drawsOf, HOLED, simulationOf } from './drawing.ts'

const simulate = (options: object, data = pointsOf([]), run = {}) => fitHere(perfectSimulation, data, options, run)
const words = ({ findings, notices }: Result) => [...findings, ...notices.map(({ text }) => text)].join('\n')

/** A result's mapped pattern as observed events. */
function observed(result: Result): Dataset {
  const { x, y, type } = columnsOf(result, 'pattern')
  const data = pointsOf(x.map((_, i) => [x[i], y[i]]))
  if (!type) return data
  const levels = [...new Set(type)].sort()
  const codes = Int32Array.from(type, (name) => levels.indexOf(name))
  return { ...data, variables: { type: [{ name: 'kind', type: 'category', codes, levels }] } }
}

test('Strauss draws have the moments of long birth-death runs and of spatstat', async () => {
  const result = await simulate({ beta: 100, gamma: 0.5, r: 0.05 }, undefined, { draws: 2000 })
  const { count, pairs } = result.estimates
  expect(Math.abs(count.mean - 74.69)).toBeLessThan(4 * Math.hypot(count.mcse!, 0.05))
  expect(Math.abs(pairs.mean - 11.28)).toBeLessThan(4 * Math.hypot(pairs.mcse!, 0.02))
  expect(Math.abs(count.sd! - 7.56)).toBeLessThan((4 * 7.56) / Math.sqrt(4000))
  expect(count.mcse).toBeCloseTo(count.sd! / Math.sqrt(2000), 12)
  expect(columnsOf(result, 'draws').count).toHaveLength(2000)
  expect(result.options).toMatchObject({ draws: 2000, types: 1, method: 'cftp' })
  expect(result.convergence.status).toBe('exact')
})

describe.each(Object.keys(FAMILIES))('%s', (family) => {
  test.each(Object.keys(METHODS))('runs with its defaults under %s, and says how exact that is', async (method) => {
    const fit = simulate({ family, method, beta: 12, draws: 3 }, pointsOf([], HOLED))
    if (method === 'lattice-monotone' && family !== 'widom-rowlinson' && family !== 'cauchy')
      return expect(fit).rejects.toThrow('two types that interact only with each other')
    const result = await fit
    const { x, y } = columnsOf(result, 'pattern')
    const window = new Window({ polygons: HOLED })
    expect(x.filter((_, i) => window.contains(x[i], y[i]))).toHaveLength(columnsOf(result, 'draws').count[0])
    const { title } = result.blocks.find(({ keepAs }) => keepAs === 'points')!
    const label = method === 'birth-death' ? 'not exact' : method.startsWith('lattice') ? 'approximate' : 'exact'
    expect(title).toContain(`Simulated pattern 1 (${label}`)
    expect(result.findings[0]).toContain(label)
    expect(result.convergence.status === 'exact').toBe(method !== 'birth-death')
    expect(simulationOf(result.options, pointsOf([], HOLED)).options).toEqual(result.options)
  })
})

test('the numbers depend on neither the number of workers nor the number of later draws', async () => {
  const run = runSchema.parse({})
  const options = { family: 'candy', length: 0.1, minLength: 0.05, draws: 40, shown: 19 }
  const sessions = [1, 2, 3].map(() => new FitSession(perfectSimulation, pointsOf([]), options, run))
  const { result } = await runFit('perfect-simulation', run, sessions, () => {})
  expect(result.blocks).toEqual((await simulate(options)).blocks)
  const fewer = await simulate({ ...options, draws: 20 })
  expect(columnsOf(fewer, 'segments')).toEqual(columnsOf(result, 'segments'))
  expect(columnsOf(fewer, 'draws').jumps).toEqual(columnsOf(result, 'draws').jumps.slice(0, 20))
  const { x, y, xEnd, yEnd } = columnsOf(result, 'segments')
  expect(x).toHaveLength(columnsOf(result, 'draws').count[18])
  columnsOf(result, 'pattern').length.forEach((length, i) =>
    expect(Math.hypot(xEnd[i] - x[i], yEnd[i] - y[i])).toBeCloseTo(length, 12),
  )
})

test.each(Object.keys(FAMILIES))('%s gives the same draws in other units, far from the origin', async (family) => {
  const far = pointsOf([], [[rectangleRing([5e6, 5e6, 5e6 + 100, 5e6 + 100])]])
  const [here, there] = [await simulate({ family, draws: 5 }), await simulate({ family, draws: 5 }, far)]
  expect(columnsOf(there, 'draws').count).toEqual(columnsOf(here, 'draws').count)
  expect(there.options.beta).toBeCloseTo(0.01, 9)
})

test('on the globe, beta is per km² and r is in metres', async () => {
  const data = datasetWithoutFile({ window: { kind: 'rectangle', bounds: [5, 52, 5.03, 52.02] }, crs: 'EPSG:4326' })
  const km2 = data.window!.area / 1e6
  const { count } = (await simulate({ beta: 10, gamma: 1, r: 50, draws: 400 }, data)).estimates
  expect(Math.abs(count.mean - 10 * km2)).toBeLessThan(4 * count.mcse!)
  const { x, y, lon } = columnsOf(await simulate({ family: 'hard-core', beta: 30, r: 100, draws: 1 }, data), 'pattern')
  const least = Math.min(...x.flatMap((_, i) => x.slice(0, i).map((_, j) => Math.hypot(x[i] - x[j], y[i] - y[j]))))
  expect(least).toBeGreaterThan(100)
  expect(least).toBeLessThan(110)
  expect(lon.every((value) => value >= 5 && value <= 5.03)).toBe(true)
})

test('parts of a window that lie very far apart cost no more', async () => {
  const islands = pointsOf([], [[rectangleRing([0, 0, 1, 1])], [rectangleRing([1e5, 1e5, 1e5 + 1, 1e5 + 1])]])
  const { count } = (await simulate({ beta: 100, r: 0.05, draws: 200 }, islands)).estimates
  expect(Math.abs(count.mean - 2 * 74.69)).toBeLessThan(4 * count.mcse!)
})

test('the loss shown for a lattice is the loss that it makes', async () => {
  const result = await simulate({ types: 2, gamma: 1, r: 0.01, method: 'lattice-monotone', mesh: 20, draws: 200 })
  expect(result.estimates.latticeLoss.mean).toBeCloseTo(0.2, 12)
  expect(words(result)).toContain('80 points on average, not 100')
  expect(Math.abs(result.estimates.count.mean - 80)).toBeLessThan(4 * result.estimates.count.mcse!)
})

test.each(['cftp', 'metropolis-hastings'])('the bounds of %s start apart and end at the draw', async (method) => {
  const result = await simulate({ method, draws: 1 })
  const { x, mean } = columnsOf(result, 'coalescence')
  const [upper, lower] = [mean.slice(0, mean.length / 2), mean.slice(mean.length / 2)]
  expect([x[0], x.at(-1)]).toEqual([-result.estimates.jumps.mean, 0])
  expect(lower[0]).toBe(0)
  expect(upper[0]).toBeGreaterThan(50)
  expect([upper.at(-1), lower.at(-1)]).toEqual([result.estimates.count.mean, result.estimates.count.mean])
  expect(result.estimates.count.sd).toBeUndefined()
})

test('the cost study grows with intensity, and leaves out what is over budget', async () => {
  const options = { family: 'widom-rowlinson', beta: 40, method: 'clan-range', budget: 20_000 }
  const { jumps, beta, range } = columnsOf(await simulate({ ...options, costStudy: true, draws: 1 }), 'cost')
  expect(beta.slice(0, 6)).toEqual([10, 20, 30, 40, 50, 60])
  expect(range.at(-1)).toBeCloseTo(1.5 / Math.sqrt(40), 12)
  expect(jumps[5]).toBeGreaterThan(4 * jumps[0])
  expect(jumps.at(-1)).toBeNull()
})

describe('an observed pattern', () => {
  test('of types that avoid each other rejects independence through cross-K, and not its own model', async () => {
    const model = { family: 'widom-rowlinson', beta: 150, r: 0.07 }
    const data = observed(await simulate({ ...model, draws: 1 }, undefined, { seed: 2 }))
    const independent = await simulate({ gamma: 1 }, data)
    expect(independent.estimates.p.mean).toBeLessThanOrEqual(0.05)
    expect(independent.findings[0]).toContain('fewer pairs of "Type 1" and "Type 2"')
    const { x, mean } = columnsOf(independent, 'cross-K')
    expect(mean.filter((_, i) => x[i] < 0.07).every((value) => value === 0)).toBe(true)
    const own = await simulate(model, data)
    expect(own.estimates.p.mean).toBeGreaterThan(0.05)
    expect(own.data.used).toBe(data.rows)
    expect((await simulate({ types: 1, draws: 5 }, data)).blocks.map(({ id }) => id)).not.toContain('cross-K')
  })

  test.each(Object.keys(FAMILIES))('sets a beta for %s that gives about its count', async (family) => {
    const data = observed(await simulate({ types: 3, gamma: 1, draws: 1 }))
    const result = await simulate({ family, draws: 60 }, data)
    expect(Math.abs(result.estimates.count.mean / data.rows - 1)).toBeLessThan(0.08)
    expect(simulationOf(result.options, data).options).toEqual(result.options)
  })

  test('sets a beta that allows for strong bunching', async () => {
    const data = observed(await simulate({ beta: 50, gamma: 1, draws: 1 }))
    const draw = drawsOf({ family: 'area-interaction', eta: 3, method: 'birth-death' }, data)(seededRng(1))
    const counts = Array.from({ length: 110 }, () => draw().count).slice(10)
    expect(Math.abs(mean(counts) - data.rows)).toBeLessThan(Math.sqrt(variance(counts)))
  })

  test('with a count that the model seldom gives, or too few draws to test, is told so', async () => {
    const data = observed(await simulate({ beta: 30, draws: 1 }))
    expect(words(await simulate({ beta: 100 }, data))).toContain('Adjust beta')
    expect(words(await simulate({ draws: 10 }, data))).toContain('can never reject')
  })

  test('at one repeated place is tested against patterns that may be empty', async () => {
    const result = await simulate({ beta: 0.5, r: 0.1 }, pointsOf(new Array(5).fill([0.5, 0.5])))
    expect(result.estimates.p.mean).toBe(0.01)
  })
})

describe('refuses', () => {
  test.each(Object.keys(METHODS).filter((method) => method !== 'birth-death'))(
    'the whole batch when %s cannot coalesce',
    async (method) => {
      const mesh = method.startsWith('lattice') ? 40 : undefined
      const fit = simulate({ family: 'widom-rowlinson', beta: 1000, r: 0.3, method, mesh, budget: 50_000 })
      await expect(fit).rejects.toThrow(InputError)
      await expect(fit).rejects.toThrow(/budget of 50,000 events.*"birth-death", which is not exact/)
    },
  )

  test.each(['cftp', 'metropolis-hastings', 'lattice-multigamma'])(
    'a large hopeless pattern from a pilot of %s',
    (method) => {
      const pilot = (r: number, height = 1) => {
        const strip = pointsOf([], [[rectangleRing([0, 0, 1 / height, height])]])
        const mesh = method === 'lattice-multigamma' ? 400 / height : undefined
        const { law, pattern, algorithm } = simulationOf(
          { beta: 20_000, gamma: 0, r, method, mesh, budget: 5e6 },
          strip,
        )
        runPilot(law, pattern.window, algorithm)
      }
      expect(() => pilot(0.012)).toThrow(OverBudget)
      expect(() => pilot(0.003)).not.toThrow()
      // The same range is easy in a strip much narrower than it.
      if (method === 'cftp') expect(() => pilot(0.012, 0.002)).not.toThrow()
    },
  )

  test('a draw whose events are few but slow', async () => {
    await expect(simulate({ beta: 3000, gamma: 0.9999, r: 2, budget: 100_000 })).rejects.toThrow('did not coalesce')
  })

  test.each([
    [{ beta: 1e9 }, 'Lower the option "beta"'],
    [{ beta: 1e308 }, 'Lower the option "beta"'],
    [{ beta: 1e-300 }, 'Raise the option "beta"'],
    [{ beta: 1e5, draws: 1e6 }, 'at most 2,000 draws'],
    [{ beta: [1, 2], types: 3 }, 'one for each type'],
    [
      {
        gamma: [
          [1, 0.5],
          [0.4, 1],
        ],
      },
      'symmetric',
    ],
    [{ gamma: [[1, 0.5]] }, '1 row of 1'],
    [{ family: 'widom-rowlinson', types: 1 }, 'at least two types'],
    [{ family: 'candy', beta: [1, 2] }, 'has 1 type'],
    [{ family: 'candy', length: 0.1, minLength: 0.2 }, 'at most "length"'],
    [{ method: 'metropolis-hastings', beta: 50, mesh: 21 }, 'at least 22'],
    [{ method: 'lattice-multigamma', r: 1e-6 }, 'cells'],
    [{ method: 'birth-death', costStudy: true }, 'no cost to study'],
    [{ shown: 100 }, 'at most 99'],
  ])('%j', (options, message) => {
    expect(() => simulationOf(options)).toThrow(InputError)
    expect(() => simulationOf(options)).toThrow(message)
  })

  test('events with no types for a model of two, and a lone event', () => {
    const three = pointsOf([0.1, 0.2, 0.3].map((at) => [at, at]))
    expect(() => simulationOf({ family: 'widom-rowlinson' }, three)).toThrow("each event's type")
    expect(() => simulationOf({}, pointsOf([[0.5, 0.5]]))).toThrow('at least 2 events')
  })
})

test('an option that the family does not read is pointed out', async () => {
  const result = await simulate({ family: 'cauchy', r: 0.2, mesh: 5, draws: 1 })
  expect(words(result)).toContain('Not used by the Cauchy model with this method: "r" and "mesh"')
  expect(result.options).not.toHaveProperty('r')
})

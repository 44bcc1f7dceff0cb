import { describe, expect, test } from 'vitest'
import { perfectSimulation } from '../../../../src-main/models/patterns/perfect-simulation/model.ts'
import { Simulator } from '../../../../src-main/models/patterns/perfect-simulation/samplers.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, variance } from '../../../../src-main/numerics/statistics.ts'
import { expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { pointsOf } from '../../../support/patterns.ts'
import { expectWithin } from '../marked-support.ts'
import { CONTINUOUS, simulationOf } from './drawing.ts'

const simulate = (options: object, data = pointsOf([]), seed = 1) => fitHere(perfectSimulation, data, options, { seed })

/** Means and their standard errors, from millions of birth-death steps of separate code, or from spatstat.random 3.1-3. */
const REFERENCES: { options: object; sd: number; means: Record<string, number[]>; beyond?: string[] }[] = [
  { options: { gamma: 0.5, r: 0.05 }, sd: 7.56, means: { count: [74.69, 0.05], pairs: [11.28, 0.02] } },
  { options: { family: 'hard-core', r: 0.05 }, sd: 6.13, means: { count: [59.91, 0.1], pairs: [0, 0] } },
  { options: { gamma: 0.5, r: 0.07, hardCore: 0.02 }, sd: 6.21, means: { count: [60.11, 0.14], pairs: [13.61, 0.1] } },
  {
    options: { family: 'widom-rowlinson', r: 0.05 },
    sd: 7.76,
    means: { count: [75.9, 0.06], pairsBetween: [0, 0], pairsWithin: [12.75, 0.03] },
  },
  {
    options: { types: 2, gamma: 0.5, r: 0.1 },
    sd: 6.75,
    means: { count: [64.22, 0.04], pairsBetween: [13.62, 0.02], pairsWithin: [33.87, 0.06] },
    beyond: ['clan-range'],
  },
  {
    options: { family: 'cauchy', sigma: 0.03 },
    sd: 8.02,
    means: { count: [78.81, 0.05], pairsBetween: [26.46, 0.04], pairsWithin: [38.14, 0.06] },
    beyond: ['clan-range'],
  },
  {
    options: { family: 'candy', length: 0.12 },
    sd: 6.24,
    means: { count: [59.78, 0.05], crossingPairs: [10.17, 0.02], misalignedPairs: [5.92, 0.02] },
    beyond: ['clan-range'],
  },
]

describe.each(REFERENCES)('$options', ({ options, sd, means, beyond = [] }) => {
  test.each(CONTINUOUS)('%s', async (method) => {
    const draws = method === 'cftp' ? 5000 : method.startsWith('clan') ? 500 : 2000
    const fit = simulate({ ...options, beta: 100, method, draws })
    if (beyond.includes(method)) return expect(fit).rejects.toThrow('did not coalesce')
    const { estimates } = await fit
    const figures = Object.entries(means).map(([name, [expected, error]]) => {
      const { mean: found, mcse = 0, label } = estimates[name]
      return { what: `${label}: mean`, found, expected, allowed: 4 * Math.hypot(mcse, error) }
    })
    const allowed = 4 * sd * Math.sqrt(1 / (2 * draws) + 1 / 4000)
    figures.push({ what: 'Standard deviation of the count', found: estimates.count.sd!, expected: sd, allowed })
    const shareOf = ({ found, expected, allowed }) => (found === expected ? 0 : Math.abs(found - expected) / allowed)
    expect(figures.map(shareOf)).not.toContain(NaN)
    const [worst] = figures.toSorted((one, other) => shareOf(other) - shareOf(one))
    expectNear(`${worst.what} (worst of ${figures.length})`, worst.found, worst.expected, worst.allowed)
  })
})

test('Tables 1 and 2 of van Lieshout and Stoica (2006) reproduce within 10%', async () => {
  const table = columnsOf(await simulate({ paperTables: true, draws: 1 }), 'paper-tables')
  expect(table.mesh).toEqual([71, 22, 13, 8, 25, 30, 35, 40])
  expectWithin(table.time, table.publishedTime, 0.1, 'Mean coalescence time')
  expectWithin(table.jumps, table.publishedJumps, 0.1, 'Mean jumps')
  expectWithin(table.count, new Array(8).fill(50), (4 * Math.sqrt(50 / 500)) / 50, 'Mean count')
})

test.each([
  [0.05, 'cftp', 1930],
  [0.05, 'clan-range', 1860],
  [0.05, 'clan-index', 1460],
  [0.08, 'cftp', 2720],
  [0.08, 'clan-range', 18_400],
  [0.08, 'clan-index', 3220],
])('Widom-Rowlinson at range %f takes %s about %i jumps, as in 40 runs of separate code', (r, method, expected) => {
  const { law, pattern, algorithm } = simulationOf({ family: 'widom-rowlinson', beta: 100, r, method })
  const [simulator, rng] = [new Simulator(law, pattern.window, algorithm, 1), seededRng(1)]
  const jumps = Array.from({ length: 400 }, () => simulator.draw(rng).jumps)
  expectNear('Mean jumps', mean(jumps), expected, 4 * Math.sqrt(variance(jumps) * (1 / 400 + 1 / 40)))
})

test('the envelope test rejects its own model as often as its level says', async () => {
  const options = { beta: 40, gamma: 0.3, r: 0.08 }
  const runs = 600
  let rejected = 0
  for (let run = 0; run < runs; run++) {
    const { x, y } = columnsOf(await simulate({ ...options, draws: 1 }, undefined, runs + run), 'pattern')
    const data = pointsOf(x.map((_, i) => [x[i], y[i]]))
    rejected += Number((await simulate({ ...options, draws: 39 }, data, run)).estimates.p.mean <= 0.1)
  }
  expectNear('False alarms at 10%', rejected / runs, 0.1, 4 * Math.sqrt(0.09 / runs))
})

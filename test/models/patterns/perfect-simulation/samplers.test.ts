import { describe, expect, test } from 'vitest'
import { rectangleRing } from '../../../../src-main/geometry/rings.ts'
import { FAMILIES } from '../../../../src-main/models/patterns/perfect-simulation/options.ts'
import { Simulator } from '../../../../src-main/models/patterns/perfect-simulation/samplers.ts'
import { Process } from '../../../../src-main/models/patterns/perfect-simulation/process.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { pointsOf } from '../../../support/patterns.ts'
import { exactAnswer, expectCaught, expectPass, priorRecovery, type Statistics } from '../../../support/sampler-kit.ts'
import { areaByRejection, byEnumeration, byRejection, candy, typed } from './by-definition.ts'
import { CONTINUOUS, drawsOf, HOLED, simulationOf } from './drawing.ts'

const maxError = { count: 0.05, squared: 0.5, n1: 0.04, n2: 0.04, first: 0.08, second: 0.04, empty: 0.008 }
const against = (expected: Statistics, start: ReturnType<typeof drawsOf>, iterations = 4000) =>
  exactAnswer({ start, expected, iterations, warmup: 10, maxError })
const all = (value: number, types = 2) => Array.from({ length: types }, () => new Array(types).fill(value))

// With range 1.5 all pairs interact, so the law of the counts is a series.
const WIDOM = { family: 'widom-rowlinson', beta: [6, 4], r: 1.5 }
const WIDOM_SERIES = { n1: 2.27602, n2: 0.5582, squared: 2.74588 + 2.83422 ** 2, empty: 0.037772 }
const STRAUSS = { beta: [6, 4], gamma: 0.5, r: 1.5 }
const STRAUSS_SERIES = { n1: 2.13426, n2: 0.78856, squared: 2.31247 + 2.92282 ** 2, empty: 0.027437 }

const GAMMA = [
  [0.8, 0.2, 1],
  [0.2, 1, 0.5],
  [1, 0.5, 0.3],
]
const R = [
  [0.3, 0.35, 0.2],
  [0.35, 0.2, 0.25],
  [0.2, 0.25, 0.3],
]
const THREE_TYPES = { beta: [5, 4, 3], gamma: GAMMA, r: R, hardCore: 0.08 }
const threeTypes = typed([1, 0.8, 0.6], R, (i, j, d) => (d <= 0.08 ? 0 : d <= R[i][j] ? GAMMA[i][j] : 1))
const cauchy = (sigma: number) =>
  typed([1, 1], all(3 * sigma), (i, j, d) => (i === j || d > 3 * sigma ? 1 : 1 - 1 / (1 + (d / sigma) ** 2)))
const CANDY = { family: 'candy', gammaCrossing: 0.6, gammaAlignment: 0.2, delta: 0.4, tau: 0.3 }

/** Draws once for all the samplers. */
function reused(draw: (rng: () => number) => Statistics, count: number) {
  let made: Statistics[] | undefined
  let next = 0
  return (rng: () => number) => (made ??= Array.from({ length: count }, () => draw(rng)))[next++ % count]
}

const DRAWS = 7000
const IN_POLYGON = [
  ['three types with a hard core', THREE_TYPES, byRejection(threeTypes, 5, 3), ['n1', 'n2', 'second']],
  ['Cauchy', { family: 'cauchy', beta: 4, sigma: 0.13 }, byRejection(cauchy(0.13), 4, 2), ['n1', 'second']],
  [
    'Candy',
    { ...CANDY, beta: 4, minLength: 0.2, length: 0.45 },
    byRejection(candy(0.45, 0.6, 0.2, 0.4, 0.3), 4, 1, [0.2, 0.45]),
    ['second'],
  ],
  ['attraction', { family: 'area-interaction', beta: 4, r: 0.2, eta: 1 }, areaByRejection(4, 0.2, 1), []],
  ['repulsion by area', { family: 'area-interaction', beta: 1.5, r: 0.2, eta: -1 }, areaByRejection(1.5, 0.2, -1), []],
].map(([name, options, draw, more]: any[]) => ({ name, options, more, drawPrior: reused(draw, DRAWS) }))

function againstRejection({ options, drawPrior, more }: (typeof IN_POLYGON)[number], method: string, plant?: any) {
  const start = drawsOf({ ...options, method }, pointsOf([], HOLED), plant)
  const scores = priorRecovery({ start, drawPrior, iterations: DRAWS, warmup: 10, maxError })
  return scores.filter(({ name }) => ['count', 'squared', 'first', 'empty', ...more].includes(name))
}

describe.each(CONTINUOUS)('%s', (method) => {
  test('matches the series for two types', () => {
    expectPass(against(WIDOM_SERIES, drawsOf({ ...WIDOM, method }), method === 'birth-death' ? 20_000 : 4000))
    expectPass(against(STRAUSS_SERIES, drawsOf({ ...STRAUSS, method })))
  })

  test('matches hard rods, in a window as thin as a line', () => {
    const line = pointsOf([], [[rectangleRing([0, 0, 1, 1e-5])]])
    const start = drawsOf({ family: 'hard-core', beta: 1e6, r: 0.1, method }, line)
    expectPass(against({ count: 3.74993, squared: 1.58021 + 3.74993 ** 2 }, start))
  })

  test.each(IN_POLYGON)('matches rejection sampling in a polygon with a hole and an island: $name', (model) => {
    expectPass(againstRejection(model, method))
  })
})

/** Samplers that are given one seed see one history of the dominating process. */
function seededDraws(options: object, firstTime?: number, isSignWrong = false) {
  const { law, pattern, algorithm } = simulationOf(options, pointsOf([], HOLED))
  const simulator = new Simulator(law, pattern.window, algorithm, firstTime)
  const { interaction } = simulator.process
  if (isSignWrong) Object.assign(interaction, { isAttractive: !interaction.isAttractive })
  return Array.from({ length: 10 }, (_, seed) => (simulator.draw(seededRng(seed)), simulator.process.pattern().sort()))
}

test.each(Object.keys(FAMILIES))('%s gives one draw however far back it starts, and by either clan', (family) => {
  const options = { family, beta: 40 }
  const fromAfar = seededDraws(options, 40)
  expect(seededDraws(options, 0.1)).toEqual(fromAfar)
  expect(seededDraws({ ...options, method: 'clan-range' })).toEqual(fromAfar)
  expect(seededDraws({ ...options, method: 'clan-index' })).toEqual(fromAfar)
})

test.each([
  { family: 'area-interaction', beta: 30, r: 0.26, eta: 4 },
  { family: 'hard-core', beta: 60, r: 0.11 },
])('the start matters to a dense $family pattern only if the bounds take the wrong sign', (options) => {
  const fromAfar = seededDraws(options, 100)
  expect(seededDraws(options, 0.1)).toEqual(fromAfar)
  expect(seededDraws(options, 0.1, true)).not.toEqual(fromAfar)
})

const LATTICE_WIDOM = { family: 'widom-rowlinson', beta: [12, 8], r: 0.4, mesh: 3 }
const LATTICE_WIDOM_EXACT = { n1: 2.48043, n2: 1.02652, empty: 0.004417 }

describe.each(['lattice-monotone', 'lattice-multigamma'])('%s', (method) => {
  test('matches the enumeration of a 3 by 3 lattice', () => {
    expectPass(against(LATTICE_WIDOM_EXACT, drawsOf({ ...LATTICE_WIDOM, method })))
    const strauss = drawsOf({ beta: [12, 8], gamma: 0.5, r: 0.5, mesh: 3, method })
    expectPass(against({ n1: 2.5416, n2: 1.23178, empty: 0.003398 }, strauss))
    const exact = byEnumeration(cauchy(0.25), 2, [{ type: 0 }, { type: 1 }], 5 / 4 / 2)
    expectPass(against(exact, drawsOf({ family: 'cauchy', beta: 5, sigma: 0.25, mesh: 2, method })))
  })

  test('counts cells exactly a range apart as close, in any units', () => {
    for (const side of [1, 0.3, 700]) {
      const square = pointsOf([], [[rectangleRing([5e6, 5e6, 5e6 + 100 * side, 5e6 + 100 * side])]])
      const beta = [12, 8].map((value) => value / (100 * side) ** 2)
      const start = drawsOf({ ...LATTICE_WIDOM, beta, r: (100 * side) / 3, method }, square)
      const [draw, same] = [start, drawsOf({ ...LATTICE_WIDOM, method })].map((each) => each(seededRng(1)))
      for (let i = 0; i < 30; i++) expect(draw()).toEqual(same())
    }
  })

  test('the check catches odds a tenth too high', () => {
    const start = drawsOf({ ...LATTICE_WIDOM, method }, undefined, (_, gibbs) => (gibbs.greatestOdds *= 1.1))
    expectCaught(against({ count: 2.48043 + 1.02652 }, start))
  })
})

test('the multigamma sampler matches the enumerations for segments and for three types', () => {
  const method = 'lattice-multigamma'
  const angles = [1, 3, 5, 7, 9].map((tenths) => ({ length: 1.1, angle: (tenths * Math.PI) / 10 }))
  const segments = byEnumeration(candy(1.1, 0.6, 0.2, 0.4, 0.3), 2, angles, 6 / 4 / 5)
  expect(segments.second).toBeGreaterThan(0)
  expectPass(against(segments, drawsOf({ ...CANDY, beta: 6, length: 1.1, mesh: 2, method })))
  const r = all(0.6, 3)
  const three = typed([1, 0.8, 0.6], r, (i, j, d) => (d <= 0.6 ? GAMMA[i][j] : 1))
  const exact = byEnumeration(three, 2, [{ type: 0 }, { type: 1 }, { type: 2 }], 5 / 4 / 3)
  expectPass(against(exact, drawsOf({ beta: [5, 4, 3], gamma: GAMMA, r, mesh: 2, method })))
})

test('the bare share of a disc agrees with counting on a fine grid', () => {
  const rng = seededRng(1)
  const { law, pattern } = simulationOf({ family: 'area-interaction', r: 0.25, eta: 1 })
  for (let discs = 1; discs <= 12; discs++) {
    const { grid, interaction } = new Process(law, pattern.window)
    const centres = Array.from({ length: discs }, () => [rng(), rng()])
    centres.forEach(([x, y], point) => (grid.place(point, x, y), grid.insert(point, 0)))
    grid.place(discs, 0.5, 0.5)
    let bare = 0
    for (let x = 0.251; x < 0.75; x += 0.002) {
      for (let y = 0.251; y < 0.75; y += 0.002) {
        const covers = (centre: number[]) => (x - centre[0]) ** 2 + (y - centre[1]) ** 2 <= 0.0625
        if (covers([0.5, 0.5]) && !centres.some(covers)) bare += 0.002 ** 2 / (Math.PI * 0.0625)
      }
    }
    expect(Math.abs(-Math.log(interaction.givenLower(grid, discs, 0)) - bare)).toBeLessThan(0.001)
  }
})

describe('the checks catch', () => {
  test('bounds that do not cross over', () => {
    const plant = (process: any) => (process.interaction.isAttractive = true)
    expectCaught(against(WIDOM_SERIES, drawsOf(WIDOM, undefined, plant)))
  })

  test('fresh numbers at each doubling', () => {
    const plant = (process: any, { history }: any) => {
      const extendTo = history.extendTo.bind(history)
      history.extendTo = (time: number, rng: () => number) => {
        process.clear()
        history.restart(rng)
        extendTo(time, rng)
      }
    }
    expectCaught(against(STRAUSS_SERIES, drawsOf(STRAUSS, undefined, plant), 12_000))
  })

  test('a clan that leaves out its ancestors', () => {
    const plant = (_: unknown, clan: any) => (clan.adoptAncestors = () => {})
    expectCaught(against(WIDOM_SERIES, drawsOf({ ...WIDOM, method: 'clan-index' }, undefined, plant)))
  })

  test("Metropolis-Hastings that deletes only the dominating chain's point", () => {
    const plant = (_: unknown, cells: any) => {
      const die = cells.die.bind(cells)
      cells.die = (first: number) => die(first, first)
    }
    const options = { ...STRAUSS, method: 'metropolis-hastings', birthProbability: 0.3 }
    expectPass(against(STRAUSS_SERIES, drawsOf(options)))
    expectCaught(against(STRAUSS_SERIES, drawsOf(options, undefined, plant)))
  })

  test('a birth ratio a tenth too high', () => {
    const plant = (process: any) => (process.expected *= 1.1)
    expectCaught(against(STRAUSS_SERIES, drawsOf({ ...STRAUSS, method: 'birth-death' }, undefined, plant)))
  })
})

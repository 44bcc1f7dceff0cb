import { describe, expect, test } from 'vitest'
import { LatentTimes } from '../../../../src-main/models/intervals/aoristic/latent-times.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import {
  exactAnswer,
  expectCaught,
  expectPass,
  geweke,
  priorRecovery,
  type Statistics,
} from '../../../support/sampler-kit.ts'
import { coveredBy, drawByRejection, recordsOf, TOY, TOY_ANSWERS } from './reference.ts'

type Move = (times: LatentTimes, i: number, eta: number) => void

const MOVES: Record<string, Move> = {
  'Algorithm 1': (times, i, eta) => times.propose(i, eta),
  'the conditional draw': (times, i, eta) => times.redraw(i, eta),
  'the swap, with Algorithm 1': (times, i, eta) => {
    times.propose(i, eta)
    times.swap(i)
  },
}

function chainOf(pairs: number[][], r: number, eta: number, move: Move, report: (times: LatentTimes) => Statistics) {
  return (rng: () => number) => {
    const records = recordsOf(pairs)
    const times = new LatentTimes(records, r, rng)
    return () => {
      for (let i = 0; i < records.from.length; i++) move(times, i, eta)
      return report(times)
    }
  }
}

const EDGE = [[0.3], [-0.1, 0.4], [0.2, 0.7]]
const EDGE_ANSWERS = [
  { eta: 2, first: 0.25051, second: 0.35854, covered: 0.33238 },
  { eta: -2, first: 0.14914, second: 0.53363, covered: 0.50164 },
]

function checkEdge(move: Move, { eta, ...expected }: (typeof EDGE_ANSWERS)[number]) {
  const report = (times: LatentTimes) => ({
    first: times.timeOf(0),
    second: times.timeOf(1),
    covered: times.pattern.covered,
  })
  return exactAnswer({ start: chainOf(EDGE, 0.1, eta, move, report), expected, iterations: 100_000 })
}

/** Three times from the prior, each seen as an interval of length 0.4 placed uniformly round it. */
function checkJointly(move: Move) {
  const [eta, r] = [2, 0.15]
  return geweke<number[], number[][]>({
    iterations: 30_000,
    maxError: 0.01,
    drawPrior: (rng) => drawByRejection(() => 3, eta, r, rng),
    drawData: (times, rng) => times.map((time) => time - 0.4 * rng()).map((from) => [from, from + 0.4]),
    sweep(state, data, rng) {
      const order = [0, 1, 2].sort((a, b) => data[a][0] - data[b][0])
      const times = new LatentTimes(
        recordsOf(order.map((i) => data[i])),
        r,
        rng,
        order.map((i) => state[i]),
      )
      for (let i = 0; i < 3; i++) move(times, i, eta)
      return state.map((_, i) => times.timeOf(order.indexOf(i)))
    },
    statistics: (times, data) => ({
      covered: coveredBy(times, r),
      spread: (times[0] - 0.5) ** 2,
      residual: (times[0] - data[0][0] - 0.2) ** 2,
    }),
  })
}

describe.each(Object.entries(MOVES))('%s', (_, move) => {
  const tooStrong: Move = (times, i, eta) => move(times, i, 1.2 * eta)

  test.each(TOY_ANSWERS)('matches quadrature on the toy at eta = $eta', ({ eta, mean, sd, median, pieces }) => {
    const start = chainOf(TOY, 0.1, eta, move, (times) => {
      const x = times.timeOf(0)
      const [a, b, c, d] = [x < 0.51, x >= 0.51 && x < 0.58, x >= 0.58 && x < 0.78, x >= 0.78].map(Number)
      return { mean: x, variance: (x - mean) ** 2, belowMedian: Number(x < median), a, b, c, d }
    })
    const [a, b, c, d] = pieces
    const expected = { mean, variance: sd ** 2, belowMedian: 0.5, a, b, c, d }
    expectPass(exactAnswer({ start, expected, iterations: 100_000, maxError: 0.003 }))
  })

  test.each(EDGE_ANSWERS)('matches quadrature with an edge and two unknowns at eta = $eta', (answer) => {
    expectPass(checkEdge(move, answer))
    expectCaught(checkEdge(tooStrong, answer))
  })

  test('recovers the prior from intervals that span the period', () => {
    const statistics = (first: number, covered: number) => ({ first, square: first ** 2, covered })
    const check = (tried: Move) =>
      priorRecovery({
        iterations: 50_000,
        start: chainOf(new Array(4).fill([0, 1]), 0.15, -2, tried, (t) => statistics(t.timeOf(0), t.pattern.covered)),
        drawPrior(rng) {
          const times = drawByRejection(() => 4, -2, 0.15, rng)
          return statistics(times[0], coveredBy(times, 0.15))
        },
      })
    expectPass(check(move))
    expectCaught(check(tooStrong))
  })

  test("passes Geweke's test", () => {
    expectPass(checkJointly(move))
  })
})

test("Geweke's test catches a ratio with half of eta", () => {
  expectCaught(checkJointly((times, i, eta) => times.propose(i, eta / 2)))
})

test('a swap that looks at only one of the two intervals is caught', () => {
  const careless: Move = (times, i, eta) => {
    times.holds = (record, time) => record === 1 || LatentTimes.prototype.holds.call(times, record, time)
    MOVES['the swap, with Algorithm 1'](times, i, eta)
  }
  expectCaught(checkEdge(careless, EDGE_ANSWERS[0]))
})

test('a conditional draw within part of a crowded interval matches quadrature', () => {
  const atoms = Array.from({ length: 24 }, (_, i) => (i / 24) ** 2)
  const [eta, r, points] = [5, 0.02, 20_000]
  const grid = Array.from({ length: points }, (_, i) => (i + 0.5) / points)
  const weights = grid.map((x) => Math.exp((-eta * coveredBy([...atoms, x], r)) / (2 * r)))
  const moment = (power: number) => grid.reduce((total, x, i) => total + weights[i] * x ** power, 0)
  const expected = { mean: moment(1) / moment(0), square: moment(2) / moment(0) }
  const report = (times: LatentTimes) => ({ mean: times.timeOf(0), square: times.timeOf(0) ** 2 })
  const check = (used: number) => {
    const start = chainOf([...atoms.map((atom) => [atom]), [0, 1]], r, used, MOVES['the conditional draw'], report)
    return exactAnswer({ start, expected, iterations: 100_000, maxError: 0.003 })
  }
  expectPass(check(eta))
  expectCaught(check(0.8 * eta))
})

test('sweeps that redraw only some of many records match quadrature', () => {
  // Copies of one atom and one interval, too far apart to interact.
  const [copies, eta, points] = [100, 5, 20_000]
  const grid = Array.from({ length: points }, (_, i) => 0.3 + (0.4 * (i + 0.5)) / points)
  const weights = grid.map((x) => Math.exp((-eta * coveredBy([0.4, x], 0.1)) / 0.2))
  const moment = (power: number) => grid.reduce((total, x, i) => total + weights[i] * x ** power, 0)
  const pairs = Array.from({ length: copies }, (_, k) =>
    [[0.4], [0.3, 0.7]].map((pair) => pair.map((x) => (k + x) / copies)),
  ).flat()
  const check = (errorInRedraws: number) =>
    exactAnswer({
      iterations: 5000,
      warmup: 100,
      expected: { mean: moment(1) / moment(0) },
      start(rng) {
        const times = new LatentTimes(recordsOf(pairs), 0.1 / copies, rng)
        times.redraw = (i, used) => LatentTimes.prototype.redraw.call(times, i, errorInRedraws * used)
        return () => {
          times.sweep(eta)
          let total = 0
          for (let k = 0; k < copies; k++) total += copies * times.timeOf(k) - k
          return { mean: total / copies }
        }
      },
    })
  expectPass(check(1))
  expectCaught(check(0.8))
})

test('near a hard core, sweeps reorder two times where single moves cannot', () => {
  const check = (move: Move) => {
    const report = (times: LatentTimes) => ({ inOrder: Number(times.timeOf(0) < times.timeOf(1)) })
    const start = chainOf(
      [
        [0.3, 0.55],
        [0.3, 0.55],
      ],
      0.1,
      -900,
      move,
      report,
    )
    return exactAnswer({ start, expected: { inOrder: 0.5 }, warmup: 200, iterations: 5000, maxError: 0.02 })
  }
  expectPass(check((times, _, eta) => times.sweep(eta)))
  expectCaught(check(MOVES['Algorithm 1']))
})

test.each([-30, -1, 3, 30])(
  'after many sweeps at eta = %d, A is as recomputed and each time in its interval',
  (eta) => {
    const rng = seededRng(1)
    const starts = Array.from({ length: 300 }, rng).sort((a, b) => a - b)
    const records = recordsOf(starts.map((from, i) => (i % 4 ? [from, from + 0.2 * rng() ** 3] : [from])))
    const times = new LatentTimes(records, 0.002, rng)
    for (let sweep = 0; sweep < 200; sweep++) times.sweep(eta)
    const drawn = records.from.map((_, i) => times.timeOf(i))
    expect(times.pattern.covered).toBeCloseTo(coveredBy([...records.atoms, ...drawn], 0.002), 11)
    expect(drawn.every((time, i) => time >= records.from[i] && time <= records.to[i])).toBe(true)
  },
)

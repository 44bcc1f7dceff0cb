/** Simulated records with a known rhythm, and how near each method comes to it. */
import { DAY, FIRST_MONDAY, HOUR, toLocalIso, WEEK } from '../../../../src-main/contract/wall-clock.ts'
import { aoristicCurve } from '../../../../src-main/models/intervals/aoristic-curve/model.ts'
import { drawGamma, drawIndex } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, sum } from '../../../../src-main/numerics/statistics.ts'
import { columnsOf, fitHere, intervalsOf } from '../../../support/fit.ts'

const WEEKS = 52
const START = FIRST_MONDAY + 2400 * WEEK

interface Design {
  cycle: 'day' | 'week'
  records: number
  /** At an hour of the cycle; under 2. */
  rate(hour: number): number
  /** The recorded interval round a time, in hours. */
  censor(time: number, rng: Rng): number[]
}

const between = (rng: Rng, low: number, high: number) => low + (high - low) * rng()
const bump = (hour: number, peak: number) => Math.exp(6 * (Math.cos((2 * Math.PI * (hour - peak)) / 24) - 1))

function renewal(time: number, rng: Rng, scale = 5) {
  if (rng() < 0.2) return [time, time]
  const length = scale * drawGamma(rng, 2)
  const from = time - rng() * length
  return [from, from + length]
}

function dailyChecks(time: number, rng: Rng) {
  if (rng() < 0.1) return [time, time]
  const midnight = 24 * Math.floor(time / 24)
  const checks = [-24, 0, 24].flatMap((day) =>
    [between(rng, 7, 9), between(rng, 17, 19)].map((h) => midnight + day + h),
  )
  const next = checks.findIndex((check) => check > time)
  return [checks[next - 1], checks[next]]
}

/** The chance that an absence from U(6, 10) to U(15, 19), 9 hours on average, covers an hour. */
function awayAt(hour: number) {
  const ramp = (x: number) => Math.min(1, Math.max(0, x / 4))
  return ramp(hour - 6) * ramp(19 - hour)
}

function whileAway(time: number, rng: Rng) {
  const hour = time % 24
  if (rng() * (0.2 / 24 + (0.8 / 9) * awayAt(hour)) < 0.2 / 24) return [time, time]
  return [between(rng, 6, Math.min(10, hour)), between(rng, Math.max(15, hour), 19)].map((h) => time - hour + h)
}

const A: Design = { cycle: 'day', records: 500, rate: (h) => 0.15 + bump(h, 14) + 0.6 * bump(h, 2), censor: renewal }

export const DESIGNS = {
  A,
  B: { ...A, rate: (h) => 0.15 + bump(h, 10) + 0.6 * bump(h, 23), censor: dailyChecks },
  C: { ...A, rate: () => 1 },
  D: { ...A, rate: (h) => 10 * (0.2 / 24 + (0.8 / 9) * awayAt(h)), censor: whileAway },
  E: { ...A, records: 100 },
  W: {
    ...A,
    cycle: 'week',
    records: 1000,
    rate: (h) => 0.15 + (h < 120 ? bump(h, 14) + 0.3 * bump(h, 2) : 0.3 * bump(h, 14) + bump(h, 2)),
  },
} satisfies Record<string, Design>

const hoursIn = ({ cycle }: Design) => (cycle === 'day' ? 24 : 168)

export function simulate(design: Design, seed: number) {
  const rng = seededRng(seed, 'design')
  const size = hoursIn(design)
  const hours: number[][] = []
  while (hours.length < design.records) {
    const hour = size * rng()
    if (2 * rng() < design.rate(hour))
      hours.push(design.censor(size * drawIndex(rng, (WEEKS * 168) / size) + hour, rng))
  }
  const pairs = hours.map((pair) => pair.map((hour) => START + hour * HOUR))
  const period = [START, START + WEEKS * 7 * DAY].map(toLocalIso)
  return { hours, data: intervalsOf(pairs, 'date-time'), options: { cycle: design.cycle, period } }
}

export function trueShares(design: Design) {
  const rates = Array.from({ length: hoursIn(design) }, (_, hour) =>
    mean(Array.from({ length: 60 }, (_, minute) => design.rate(hour + (minute + 0.5) / 60))),
  )
  return rates.map((rate) => rate / sum(rates))
}

/** Half the summed absolute difference. */
export function errorOf(shares: number[], truth: number[]) {
  return sum(shares.map((share, bin) => Math.abs(share - truth[bin]))) / 2
}

/** Averages over data sets: each method's error, the cover of the 90% band, and how often a peak is claimed. */
export async function study(design: Design, sets: number, run = {}) {
  const truth = trueShares(design)
  const scores = { model: 0, weights: 0, midpoints: 0, cover: 0, peakClaimed: 0, converged: 0 }
  for (let seed = 1; seed <= sets; seed++) {
    const { hours, data, options } = simulate(design, seed)
    const result = await fitHere(aoristicCurve, data, { ...options, level: 0.9 }, { seed, ...run })
    const curve = columnsOf(result, 'share')
    const midpoints = truth.map(() => 0)
    for (const [from, to] of hours) midpoints[Math.floor((from + to) / 2 + 168) % truth.length] += 1 / hours.length
    scores.model += errorOf(curve.mean, truth) / sets
    scores.weights += errorOf(columnsOf(result, 'weights').value, truth) / sets
    scores.midpoints += errorOf(midpoints, truth) / sets
    scores.cover += mean(truth.map((share, bin) => +(curve.lower[bin] <= share && share <= curve.upper[bin]))) / sets
    scores.peakClaimed += +!result.findings[0].startsWith('No ') / sets
    scores.converged += +(result.convergence.status === 'converged') / sets
  }
  return scores
}

/** Numbers from 0 to 1000: a sharp rise and a slow fall, a long empty stretch, and a small late burst. */
export function settlement(records: number, seed = 1) {
  const rng = seededRng(seed, 'settlement')
  return Array.from({ length: records }, () =>
    renewal(rng() < 0.9 ? 100 + 300 * rng() * rng() : between(rng, 850, 900), rng, 20),
  )
}

/**
 * The exact posterior, with no sampling and no code shared with the model. Under the prior the hazard is a Markov jump
 * process in time, so a forward and a backward pass over a grid of log levels integrate it out.
 */
import { sum } from '../../../../src-main/numerics/statistics.ts'

export type Row = [entry: number, exit: number, event: number]
export interface ExactPrior {
  shape?: string
  mu: number
  a0: number
  b0: number
  alpha?: number
  nu?: number
}

const LONGEST_STEP = 0.125

function normalised(weights: Float64Array) {
  const total = sum(weights)
  return weights.map((weight) => weight / total)
}

/** The levels, their prior masses, and the one-jump transition matrix by rows. */
function gridOf({ a0, b0, alpha, nu }: ExactPrior) {
  const [from, spacing, size] = nu ? [-6, 0.06, 140] : [-12, 0.2, 76]
  const levels = Float64Array.from({ length: size }, (_, i) => Math.exp(from + i * spacing))
  const beyond = (edge: number, level: number) => Math.exp(-nu! * Math.max(0, edge - level))
  const half = Math.exp(spacing / 2)
  const move = (level: number, to: number) =>
    nu
      ? beyond(to / half, level) - beyond(to * half, level)
      : Math.exp(alpha! * (Math.log(to / level) - to / level + 1))
  return {
    levels,
    first: normalised(levels.map((level) => level ** a0 * Math.exp(-b0 * level))),
    jump: Array.from(levels, (level) => normalised(levels.map((to) => move(level, to)))),
  }
}

/** Short stretches in the order that the prior meets them, each with the events at its later end in real time. */
function stretchesOf(rows: Row[], at: number[], isReversed: boolean) {
  const marks = [...new Set([...rows.flatMap(([entry, exit]) => [entry, exit]), ...at])].sort((a, b) => a - b)
  const stretches = marks.slice(1).flatMap((to, i) => {
    const count = Math.ceil((to - marks[i]) / LONGEST_STEP)
    const atRisk = rows.filter(([entry, exit]) => entry < to && to <= exit).length
    const events = rows.filter(([, exit, event]) => exit === to && event).length
    const step = { width: (to - marks[i]) / count, atRisk, events: 0, endsAt: NaN }
    return [...Array.from({ length: count - 1 }, () => step), { ...step, events, endsAt: to }]
  })
  return isReversed ? stretches.reverse() : stretches
}

function passes(rows: Row[], prior: ExactPrior, at: number[], { levels, first, jump }: ReturnType<typeof gridOf>) {
  const isReversed = prior.shape === 'decreasing'
  const stretches = stretchesOf(rows, at, isReversed)
  /** exp(mu h (u K - I)), by its series. */
  const diffuse = (vector: Float64Array, mean: number, u: number, isForward: boolean) => {
    let term = vector.map((value) => value * Math.exp(-mean))
    const total = term.slice()
    for (let n = 1, size = mean * u; size > 1e-7; size *= (mean * u) / ++n) {
      const next = new Float64Array(term.length)
      const factor = (mean * u) / n
      for (let i = 0; i < term.length; i++) {
        const row = jump[i]
        if (isForward) for (let j = 0; j < row.length; j++) next[j] += factor * term[i] * row[j]
        else for (let j = 0; j < row.length; j++) next[i] += factor * term[j] * row[j]
      }
      term = next
      for (let i = 0; i < term.length; i++) total[i] += term[i]
    }
    return total
  }
  /** The vector at each of `at`, and at the far end. The pass that runs with real time counts the events at `at`. */
  const pass = (isForward: boolean, u = 1) => {
    const withTime = isForward !== isReversed
    const seen = new Map<number, Float64Array>()
    let vector = isForward ? first : first.map(() => 1)
    for (const { width, atRisk, events, endsAt } of isForward ? stretches : stretches.toReversed()) {
      const decay = (value: number, i: number) => value * Math.exp((-atRisk * levels[i] * width) / 2)
      const fail = (value: number, i: number) => value * levels[i] ** events
      if (!withTime) seen.set(endsAt, vector)
      if (!withTime) vector = vector.map(fail)
      vector = diffuse(vector.map(decay), prior.mu * width, u, isForward).map(decay)
      if (withTime) seen.set(endsAt, (vector = vector.map(fail)))
    }
    return { seen, total: sum(vector) }
  }
  return pass
}

/** The marginal likelihood, and posterior means named as the tests name them. */
export function exactPosterior(rows: Row[], prior: ExactPrior, at: number[], survivalAt: number[] = []) {
  const grid = gridOf(prior)
  const pass = passes(rows, prior, at, grid)
  const [forward, backward] = [pass(true), pass(false)]
  const evidence = forward.total
  const means: Record<string, number> = {
    jumps: Math.log(pass(true, 1.0001).total / evidence) / Math.log(1.0001),
    none: pass(true, 0).total / evidence,
  }
  for (const time of at) {
    const masses = forward.seen.get(time)!.map((value, i) => value * backward.seen.get(time)![i])
    means[`hazard ${time}`] = sum(masses.map((mass, i) => mass * grid.levels[i])) / sum(masses)
  }
  for (const time of survivalAt)
    means[`survival ${time}`] = passes([...rows, [0, time, 0]], prior, at, grid)(true).total / evidence
  return { evidence, means }
}

/** The same with gamma priors of shape c on some parameters, by the trapezium rule in their logarithms. */
export function exactWithHyperpriors(
  rows: Row[],
  prior: ExactPrior,
  [name, ...others]: ('mu' | 'alpha' | 'nu')[],
  c: number,
  at: number[],
): ReturnType<typeof exactPosterior> {
  if (!name) return exactPosterior(rows, prior, at)
  const nodes = Array.from({ length: 9 }, (_, i) => Math.exp(((i - 5.5) * 1.1) / Math.sqrt(c))).map((factor) => {
    const value = prior[name]! * factor
    const { evidence, means } = exactWithHyperpriors(rows, { ...prior, [name]: value }, others, c, at)
    return { weight: evidence * factor ** c * Math.exp(-c * factor), means: { ...means, [name]: value } }
  })
  const evidence = sum(nodes.map(({ weight }) => weight))
  const averageOf = (key: string) => sum(nodes.map(({ weight, means }) => weight * means[key])) / evidence
  return { evidence, means: Object.fromEntries(Object.keys(nodes[0].means).map((key) => [key, averageOf(key)])) }
}

/** The exact posterior under any prior of alpha, as a mixture of recursions over a quadrature in alpha. */
import { drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { logSumExp } from '../../../numerics/special.ts'
import { sum } from '../../../numerics/statistics.ts'
import { alphaAt, drawAlpha, type Moments, momentsFrom, type Problem, type StepMoments } from './problem.ts'
import { logEvidenceAt, Recursion } from './recursion.ts'

/** The quadrature ends where the log weight has fallen this far below its greatest. */
const FALL = 22

interface Node {
  alpha: number
  logWeight: number
}

/**
 * The trapezium rule in log t, where t is the unit exponential of `alphaAt`. The posterior of log alpha has one mode,
 * and is a mixture of log-gamma laws of shape k + 1, so a step well within their sd leaves an error near 1e-8.
 */
function nodesOf(problem: Problem): Node[] {
  const { events, exposure, prior } = problem
  if (prior.kind === 'fixed') return [{ alpha: prior.scale, logWeight: logEvidenceAt(problem, prior.scale) }]
  const step = 0.6 / Math.sqrt(events.length + 1)
  const crudeRate = (sum(events) + 1) / sum(exposure)
  const guess = Math.log(events.length / (1 + prior.scale * crudeRate))
  const nodes: Node[] = []
  let best = -Infinity
  for (const direction of [1, -1]) {
    for (let logT = guess + (direction * step) / 2; ; logT += direction * step) {
      const alpha = alphaAt(prior, Math.exp(logT))
      const logWeight = Math.log(step) + logT - Math.exp(logT) + logEvidenceAt(problem, alpha)
      if (!(logWeight > best - FALL)) break
      best = Math.max(best, logWeight)
      nodes.push({ alpha, logWeight })
    }
  }
  return nodes.filter(({ logWeight }) => logWeight > best - FALL)
}

export function logEvidenceOf(problem: Problem): number {
  return logSumExp(nodesOf(problem).map(({ logWeight }) => logWeight))
}

export class ExactPosterior {
  private readonly problem: Problem
  private readonly weights: number[]
  private readonly parts: Recursion[]

  constructor(problem: Problem) {
    const nodes = nodesOf(problem)
    const logTotal = logSumExp(nodes.map(({ logWeight }) => logWeight))
    this.problem = problem
    this.weights = nodes.map(({ logWeight }) => Math.exp(logWeight - logTotal))
    this.parts = nodes.map(({ alpha }) => new Recursion(problem, alpha))
  }

  moments(): StepMoments {
    const mixed = (of: keyof StepMoments): Moments[] => {
      const parts = this.parts.map((part) => part.moments(of))
      const power = (i: number, q: number): number => this.average(parts.map((part) => part[i][q]))
      return this.problem.events.map((_, i) => momentsFrom(power(i, 0), power(i, 1)))
    }
    return { levels: mixed('levels'), increments: mixed('increments') }
  }

  alpha(): Moments {
    const [mean, meanSquare] = [1, 2].map((q) => this.average(this.parts.map(({ alpha }) => alpha ** q)))
    return momentsFrom(mean, meanSquare)
  }

  meanSurvival(lengths: number[]): number {
    if (sum(lengths) === 0) return 1
    return this.average(this.parts.map((part) => part.meanSurvival(lengths)))
  }

  /** Independent draws: a column for each level, and a last for alpha, which is redrawn to take it off the nodes. */
  draws(rng: Rng, count: number): Float64Array[] {
    const k = this.problem.events.length
    const columns = Array.from({ length: k + 1 }, () => new Float64Array(count))
    const levels = new Float64Array(k)
    for (let draw = 0; draw < count; draw++) {
      this.parts[drawWeighted(rng, this.weights)].draw(rng, levels)
      for (let i = 0; i < k; i++) columns[i][draw] = levels[i]
      columns[k][draw] = drawAlpha(rng, this.problem.prior, k, levels[k - 1])
    }
    return columns
  }

  private average(values: number[]): number {
    return sum(values.map((value, node) => value * this.weights[node]))
  }
}

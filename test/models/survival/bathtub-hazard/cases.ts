import { readChains, samplerOf } from '../../../../src-main/models/survival/bathtub-hazard/chain.ts'
import { pathOf } from '../../../../src-main/models/survival/bathtub-hazard/hazard.ts'
import { bathtubHazard } from '../../../../src-main/models/survival/bathtub-hazard/model.ts'
import type { Problem } from '../../../../src-main/models/survival/bathtub-hazard/problem.ts'
import { fitHere } from '../../../support/fit.ts'

export const fit = (data, options = {}, run = {}) => fitHere(bathtubHazard, data, options, run)

export const TINY = '0.1 0.3 0.6 2.2 3.1 3.5 3.8 4+ 4+'
export const AT = [0.2, 1, 2.5, 3.6]
export const PAPER = { tau: 4, c: 1 / 16, b: 1, a0: 0 }
export const FLOORED = { tau: 4, c: 1, b: 2, a0: 1 }

export function problemOf({ theta = undefined, shape = 'bathtub', ...prior }: any, text = TINY): Problem {
  const times = text.split(' ')
  const rows = {
    entry: new Float64Array(times.length),
    exit: Float64Array.from(times, (time) => parseFloat(time)),
    event: Uint8Array.from(times, (time) => Number(!time.endsWith('+'))),
  }
  return { rows, prior: { start: 0, ...prior }, shape, theta }
}

/** From a separate implementation of the recursion, itself checked by enumeration and by weighted prior draws. */
export const CASES = {
  "the paper's prior, known change point": {
    options: { ...PAPER, theta: 1.5 },
    logZ: -18.729123,
    hazard: [0.436705, 0.105327, 0.363354, 0.49719],
    survival: [0.916571, 0.719771, 0.586357, 0.38263],
  },
  "the paper's prior, increasing": {
    options: { ...PAPER, shape: 'increasing' },
    logZ: -20.056586,
    hazard: [0.277577, 0.287783, 0.330814, 0.440675],
  },
  "the paper's prior, unknown change point": {
    options: PAPER,
    logZ: -19.818038,
    hazard: [0.432631, 0.104588, 0.328925, 0.509205],
    theta: [1.580812, 0.686673],
    increasing: 0.440644,
  },
  'a floor, known change point': {
    options: { ...FLOORED, theta: 1.5 },
    logZ: -15.078554,
    hazard: [0.576437, 0.23848, 0.36536, 0.849],
    survival: [0.884491, 0.650794, 0.47978, 0.266],
  },
  'a floor, unknown change point': {
    options: FLOORED,
    logZ: -16.058228,
    hazard: [0.575607, 0.258499, 0.336865, 0.827876],
    theta: [1.631877, 0.637555],
    increasing: 0.115782,
  },
} as Record<string, any>

/** The time at which the first test hazard of Ho (2009, equation 28) has added up to this much. */
function timeOfFirstHazard(cumulative: number): number {
  const atThree = 0.5 + 2.5 * Math.exp(-1)
  if (cumulative <= 0.5) return cumulative
  return cumulative <= atThree ? 0.5 + (cumulative - 0.5) * Math.E : 3 + (cumulative - atThree) * Math.exp(2 / 3)
}

/** Simulated without noise: "time,event" at evenly spaced quantiles of that hazard, censored at 4. */
export function quantileLines(count: number): string[] {
  return Array.from({ length: count }, (_, i) => {
    const time = timeOfFirstHazard(-Math.log(1 - (i + 0.5) / count))
    return time < 4 ? `${time},1` : '4,0'
  })
}

/** Simulated from that hazard, times 2 where x is 1: "time,event,x". */
export function simulatedLines(rng: () => number, count: number): string[] {
  return Array.from({ length: count }, (_, i) => {
    const time = timeOfFirstHazard(-Math.log(rng()) / (1 + (i % 2)))
    return `${time < 4 ? `${time},1` : '4,0'},${i % 2}`
  })
}

/** A chain for the sampler kit. It reports the hazard at each time by that time's index. */
export function chainOf(data, options, times: number[]) {
  const prepared = bathtubHazard.prepare(data, bathtubHazard.options.parse(options))
  return (rng) => {
    const kernel = samplerOf(prepared).init(rng, 0)
    return (adapting) => {
      kernel.step(adapting)
      const [[{ hazards, logOdds }], [[beta]]] = readChains(prepared, [kernel.snapshot!()])
      const path = pathOf(hazards[0])
      const [theta, floor] = hazards[0]
      const rising = Math.exp(logOdds?.increasing ?? 0)
      return { ...times.map((time) => path.hazard(time)), theta, floor, rising, beta, betaSquared: beta ** 2 } as any
    }
  }
}

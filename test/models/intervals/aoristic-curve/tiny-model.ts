/** The curve on a few bins: the product's sampler, and plain versions of its parts that share no code with it. */
import { Hmc, type LogDensity } from '../../../../src-main/inference/hmc.ts'
import { guide } from '../../../../src-main/models/intervals/aoristic-curve/guide.ts'
import {
  type BinnedRecords,
  IntervalLikelihood,
} from '../../../../src-main/models/intervals/aoristic-curve/likelihood.ts'
import type { Likelihood } from '../../../../src-main/models/intervals/aoristic-curve/posterior.ts'
import type { Family } from '../../../../src-main/models/intervals/aoristic-curve/prior.ts'
import { curveSampler } from '../../../../src-main/models/intervals/aoristic-curve/sampler.ts'
import { drawNormal, drawWeighted } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { sum } from '../../../../src-main/numerics/statistics.ts'
import { CALIBRATION_DRAWS, calibration } from '../../../support/sampler-kit.ts'

export function binnedOf(cycle: 'day' | 'none', exposure: number[], records: number[][]): BinnedRecords {
  return {
    bins: { cycle, count: exposure.length },
    from: Float64Array.from(records, ([from]) => from),
    to: Float64Array.from(records, ([from, to]) => to ?? from),
    exposure: Float64Array.from(exposure),
  }
}

export function plainLogLikelihood({ from, to, exposure }: BinnedRecords, rates: number[]) {
  const rateAt = (edge: number) => rates[((edge % rates.length) + rates.length) % rates.length]
  let total = -from.length * Math.log(sum(rates.map((rate, bin) => rate * exposure[bin])))
  from.forEach((start, i) => {
    let mass = start === to[i] ? rateAt(Math.floor(start)) : 0
    for (let edge = Math.floor(start); edge < to[i]; edge++) {
      mass += rateAt(edge) * (Math.min(to[i], edge + 1) - Math.max(start, edge))
    }
    total += Math.log(mass)
  })
  return total
}

export function normalised(logRates: number[]) {
  const rates = logRates.map(Math.exp)
  return rates.map((rate) => rate / sum(rates))
}

/** A planted error: the likelihood raised to a power. */
export function tempered(likelihood: IntervalLikelihood, power: number): IntervalLikelihood {
  const evaluate: Likelihood['evaluate'] = (logRates, gradient) => {
    const value = likelihood.evaluate(logRates, gradient)
    for (let bin = 0; bin < gradient.length; bin++) gradient[bin] *= power
    return power * value
  }
  return Object.assign(Object.create(likelihood), { evaluate })
}

/** The product's chain. Each sweep gives the shares of the bins, then the sigmas. */
export function startChain(likelihood: IntervalLikelihood, prior: Family[], rng: Rng, warmup: number) {
  const shares = Array.from(prior[0].shapes[0], (_, bin) => ({ name: `${bin}`, label: '', bins: [bin] }))
  const sampler = curveSampler(likelihood, guide(likelihood, prior), shares)
  const kernel = sampler.init(rng, warmup)
  const values = new Float64Array(sampler.quantities.length)
  return (adapting: boolean) => {
    kernel.step(adapting)
    kernel.record(values)
    return Array.from(values.subarray(0, -1))
  }
}

/** A chain on all coordinates but the last, which is held at 0: sigma = 1. */
export function chainWithSigmaFixed(logDensity: LogDensity, size: number, rng: Rng, warmup: number) {
  const whole = new Float64Array(size)
  const wholeGradient = new Float64Array(size)
  const held: LogDensity = (position, gradient) => {
    whole.set(position)
    const value = logDensity(whole, wholeGradient)
    gradient.set(wholeGradient.subarray(0, -1))
    return value
  }
  const chain = new Hmc({ logDensity: held, start: new Float64Array(size - 1), rng, warmup })
  return (adapting: boolean) => {
    chain.step(adapting)
    held(chain.position, new Float64Array(size - 1))
  }
}

/** Two days of three bins. One wave is daily (2 turns); 1 and 3 turns are weekly. Gives the shares, then the sigmas. */
export function drawTwoDays(rng: Rng) {
  const sigmas = [1, 0.5].map((scale) => scale * Math.abs(drawNormal(rng)))
  const [v1, v3] = [1, 3].map((k) => (1 + (k / 4) ** 2) ** -2)
  const heights = [sigmas[1] * Math.sqrt(v1 / (v1 + v3)), sigmas[0], sigmas[1] * Math.sqrt(v3 / (v1 + v3))]
  const z = heights.map((height) => [height * drawNormal(rng), height * drawNormal(rng)])
  const logRates = [0, 1, 2, 3, 4, 5].map((bin) =>
    sum(
      z.map(([a, b], k) => a * Math.cos(((k + 1) * Math.PI * bin) / 3) + b * Math.sin(((k + 1) * Math.PI * bin) / 3)),
    ),
  )
  return [...normalised(logRates), ...sigmas]
}

/** A walk over six bins. Gives the shares, then sigma. */
export function drawWalk(rng: Rng) {
  const sigma = 3 * Math.abs(drawNormal(rng))
  let level = 0
  return [...normalised([0, 1, 2, 3, 4, 5].map(() => (level += (sigma / Math.sqrt(5)) * drawNormal(rng)))), sigma]
}

interface Calibrated {
  cycle: 'day' | 'none'
  prior: Family[]
  drawPrior(rng: Rng): number[]
  replicates: number
  power?: number
}

/** Records in six bins, cut to the period: one and a half cycles, or all but half of the last bin. */
export function calibrate({ cycle, prior, drawPrior, replicates, power = 1 }: Calibrated) {
  const end = cycle === 'none' ? 5.5 : 9
  const lengths = Array.from({ length: Math.ceil(end) }, (_, edge) => Math.min(1, end - edge))
  const exposure = [0, 1, 2, 3, 4, 5].map((bin) => lengths[bin] + (lengths[bin + 6] ?? 0))
  return calibration({
    replicates,
    drawPrior,
    drawData(state, rng) {
      const weights = lengths.map((length, edge) => length * state[edge % 6])
      const records = Array.from({ length: 30 }, () => {
        const edge = drawWeighted(rng, weights)
        const time = edge + rng() * lengths[edge]
        const length = rng() < 0.2 ? 0 : 4 * rng()
        const from = time - rng() * length
        return [Math.max(0, from), Math.min(end, from + length)]
      })
      return binnedOf(cycle, exposure, records)
    },
    fit(data, rng) {
      const sweep = startChain(tempered(new IntervalLikelihood(data), power), prior, rng, 100)
      for (let i = 0; i < 100; i++) sweep(true)
      return Array.from({ length: CALIBRATION_DRAWS }, () => [0, 1, 2, 3, 4].map(() => sweep(false))[4])
    },
    statistics: (state, data) => ({
      first: state[0],
      last: state[5],
      sigma: state[6],
      lastSigma: state.at(-1)!,
      logLikelihood: plainLogLikelihood(data, state.slice(0, 6)),
    }),
  })
}

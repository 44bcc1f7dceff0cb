/** Metropolis moves on gamma with the baseline integrated out, then an independent draw of the baseline given gamma. */
import { choleskyOf, dot } from '../../../numerics/cholesky.ts'
import type { Kernel, Sampler } from '../../../inference/sampler.ts'
import { drawExponential, drawGamma, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { estimateName } from '../../estimates.ts'
import { describeTime } from '../follow-up.ts'
import { type Baseline, baselineAt, BaselineDraw } from './baseline.ts'
import { type Likelihoods, likelihoodsOf } from './bridge.ts'
import { Marginal } from './marginal.ts'
import { type Peak, peakOf } from './peak.ts'
import type { PreparedRisk } from './prepare.ts'

/** Of the Student proposal that is centred on the mode. */
const FREEDOM = 4
const WALK_ACCEPTANCE = 0.3

export interface Groundwork extends Likelihoods, Peak {}

export interface JointDraw extends Baseline {
  gamma: Float64Array
}

export function unpack(packed: Float64Array, terms: number): JointDraw {
  const end = (packed.length + terms) / 2
  return { gamma: packed.subarray(0, terms), times: packed.subarray(terms, end), sizes: packed.subarray(end) }
}

function logPosteriorOf({ cohort, grid, prior }: PreparedRisk): (gamma: Float64Array) => number {
  const marginal = new Marginal(cohort, grid)
  return (gamma) => prior.logDensity(gamma) + marginal.logLikelihood(gamma)
}

export function groundworkOf(prepared: PreparedRisk): Groundwork {
  const { cohort, prior, settings } = prepared
  const likelihoods = likelihoodsOf(cohort, settings.level)
  const { gamma, standardErrors } = likelihoods.bounded
  return {
    ...likelihoods,
    ...peakOf(cohort, logPosteriorOf(prepared), standardErrors ? [prior.start, gamma] : [prior.start]),
  }
}

function kernelOf(prepared: PreparedRisk, { mode, precision }: Peak, rng: Rng): Kernel {
  const { cohort, grid, design, quartiles } = prepared
  const p = mode.length
  const factor = choleskyOf(p, (a, b) => precision[a * p + b])
  if (!factor) throw new Error('The precision of the proposals is not positive definite.')
  const logPosterior = logPosteriorOf(prepared)
  const marginal = new Marginal(cohort, grid)
  const around = (centre: Float64Array, scale: number): Float64Array =>
    factor.solveUpper(centre.map(() => scale * drawNormal(rng))).map((offset, a) => centre[a] + offset)
  const logStudent = (at: Float64Array): number => {
    const offset = at.map((value, a) => value - mode[a])
    const distance = offset.reduce(
      (total, value, a) => total + value * dot(precision.subarray(a * p, (a + 1) * p), offset),
      0,
    )
    return (-(FREEDOM + p) / 2) * Math.log1p(distance / FREEDOM)
  }
  const drawBaseline = (): Baseline => {
    const draw = new BaselineDraw(grid, cohort.x.length, rng)
    marginal.logLikelihood(gamma, draw)
    return draw.result()
  }
  const move = (proposal: Float64Array, logCorrection: number): boolean => {
    const there = logPosterior(proposal)
    if (!(there - here + logCorrection > -drawExponential(rng))) return false
    ;[gamma, here] = [proposal, there]
    return true
  }

  const dispersed = around(mode, 2)
  let gamma = Number.isFinite(logPosterior(dispersed)) ? dispersed : mode
  let here = logPosterior(gamma)
  let baseline = drawBaseline()
  let stride = 2.4 / Math.sqrt(p)
  let tunings = 0
  return {
    step(adapting) {
      for (let round = 0; round < Math.ceil(p / 2); round++) {
        const fresh = around(mode, Math.sqrt(FREEDOM / 2 / drawGamma(rng, FREEDOM / 2)))
        move(fresh, logStudent(gamma) - logStudent(fresh))
        const isAccepted = move(around(gamma, stride), 0)
        if (adapting) stride *= Math.exp((Number(isAccepted) - WALK_ACCEPTANCE) / Math.sqrt(++tunings))
      }
      // The risks saturate, so the long tail of the posterior runs straight away from 0.
      const stretch = drawNormal(rng) / Math.sqrt(1 + p)
      move(
        gamma.map((value) => value * Math.exp(stretch)),
        p * stretch,
      )
      if (!adapting) baseline = drawBaseline()
    },
    record(values) {
      design.terms.forEach(({ scale }, a) => (values[a] = gamma[a] / scale))
      values[p] = here
      quartiles.forEach((time, i) => (values[p + 1 + i] = baselineAt(baseline, time)))
    },
    snapshot() {
      const packed = new Float64Array(p + 2 * baseline.times.length)
      packed.set(gamma)
      packed.set(baseline.times, p)
      packed.set(baseline.sizes, p + baseline.times.length)
      return packed
    },
  }
}

export function sampler(prepared: PreparedRisk, [peak]: Peak[]): Sampler {
  const { design, quartiles, settings } = prepared
  return {
    quantities: [
      ...design.terms.map(({ name, label }) => ({
        name: estimateName('gamma', name),
        label: `Coefficient (gamma) of ${label}`,
      })),
      { name: 'logPosterior', label: 'Log marginal posterior' },
      ...quartiles.map((time) => ({
        name: estimateName('baseline', time),
        label: `Baseline (A) at ${describeTime(time, settings.followUp.unit)}`,
      })),
    ],
    warmup: 75,
    draws: 400,
    maxIterations: 32_000,
    init: (rng) => kernelOf(prepared, peak, rng),
  }
}

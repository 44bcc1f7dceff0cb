/** The Markov chain of either sampler, with the change point and any covariates, for all groups side by side. */
import type { Kernel, Quantity, Sampler } from '../../../inference/sampler.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { mean } from '../../../numerics/statistics.ts'
import { estimateName, labelFor } from '../../estimates.ts'
import { describeTime } from '../follow-up.ts'
import { moveBetweenAtoms, moveByRecursion } from './change-point.ts'
import { Effects } from './effects.ts'
import { Exposure } from './exposure.ts'
import { FiniteAtoms } from './finite-atoms.ts'
import { type HazardMoves, PathGibbs } from './gibbs.ts'
import { atomsBefore, type Hazard, levelsOf, pack } from './hazard.ts'
import type { PreparedBathtub } from './prepare.ts'
import { type Fit, type Problem, thetaOf } from './problem.ts'

/** Before each group's hazard in a snapshot: its length, and two Bayes factors. */
const HEADER = 3

class GroupChain {
  readonly effects?: Effects
  private readonly rng: Rng
  private readonly exposure: Exposure
  private readonly moves: HazardMoves
  private readonly isThetaKnown: boolean
  /** Iterations between recursions, which cost about as much as that many sweeps. The approximation has none. */
  private readonly interval?: number
  private iteration = 0
  private factors = [0, 0]

  constructor(rng: Rng, problem: Problem, { covariates, options }: PreparedBathtub) {
    const { rows, prior } = problem
    const known = thetaOf(problem, problem.shape)
    const theta = known ?? prior.start + rng() * (prior.tau - prior.start)
    this.rng = rng
    this.isThetaKnown = known !== undefined
    this.exposure = new Exposure(rows, prior)
    if (options.method === 'gibbs') this.interval = 5 + Math.floor(this.exposure.eventTimes.length / 8)
    this.effects = covariates && new Effects(rng, this.exposure, rows, covariates)
    this.moves =
      options.method === 'approximate'
        ? new FiniteAtoms(rng, this.exposure, theta, options.atoms)
        : new PathGibbs(rng, this.exposure, theta)
  }

  step(adapting: boolean): void {
    const { moves } = this
    moves.step()
    let hazard = this.effects?.update(moves, adapting) ?? moves.hazard
    if (!this.isThetaKnown) hazard = this.moveChangePoint(hazard)
    if (hazard !== moves.hazard) moves.adopt(hazard)
  }

  values(times: number[]): number[] {
    const { hazard, counts } = this.moves
    const levels = levelsOf(hazard)
    return [
      ...(this.isThetaKnown ? [] : [hazard.theta]),
      ...counts,
      ...times.map((time) => levels[atomsBefore(hazard.atoms, time)]),
      ...(this.effects?.beta ?? []),
    ]
  }

  snapshot(): number[] {
    const packed = pack(this.moves.hazard, this.exposure.prior.start)
    return [packed.length, ...this.factors, ...packed, ...(this.effects?.beta ?? [])]
  }

  /** The recursion's Bayes factors are much the steadier, so they stand until the next. */
  private moveChangePoint(from: Hazard): Hazard {
    const isDue = this.interval !== undefined && this.iteration++ % this.interval === 0
    const { hazard, factors } = (isDue ? moveByRecursion : moveBetweenAtoms)(this.rng, this.exposure, from)
    if (isDue || this.interval === undefined) this.factors = factors
    return hazard
  }
}

function quantitiesOf({ settings, problems, design, watched }: PreparedBathtub): Quantity[] {
  const { groups, unit } = settings.followUp
  return groups.flatMap(({ name: group }, g) => {
    const quantity = (name: string, label: string, qualifier: string | number = ''): Quantity => ({
      name: estimateName(name, qualifier, group),
      label: labelFor(label, group),
    })
    return [
      ...(thetaOf(problems[g], problems[g].shape) === undefined
        ? [quantity('changePoint', 'Time of lowest risk')]
        : []),
      quantity('earlySteps', 'Steps down in the hazard'),
      quantity('lateSteps', 'Steps up in the hazard'),
      ...watched.map((time) => quantity('hazard', `Hazard at ${describeTime(time, unit)}`, time)),
      ...(design?.terms ?? []).map(({ name, label }) => quantity('beta', `Scaled effect of ${label}`, name)),
    ]
  })
}

export function samplerOf(prepared: PreparedBathtub): Sampler {
  return {
    quantities: quantitiesOf(prepared),
    warmup: 500,
    draws: 1000,
    maxIterations: 64_000,
    init(rng): Kernel {
      const chains = prepared.problems.map((problem) => new GroupChain(rng, problem, prepared))
      return {
        step: (adapting) => chains.forEach((chain) => chain.step(adapting)),
        record: (values) => values.set(chains.flatMap((chain) => chain.values(prepared.watched))),
        snapshot: () => Float64Array.from(chains.flatMap((chain) => chain.snapshot())),
      }
    },
  }
}

/** Each group's fit, and the coefficients that go with each draw. Covariates come with one group only. */
export function readChains({ problems, options }: PreparedBathtub, snapshots: Float64Array[]): [Fit[], Float64Array[]] {
  let unread = snapshots
  const fits = problems.map((problem): Fit => {
    const hazards = unread.map((numbers) => numbers.subarray(HEADER, HEADER + numbers[0]))
    const [increasing, decreasing] = [1, 2].map((at) => Math.log(mean(unread.map((numbers) => numbers[at]))))
    unread = unread.map((numbers) => numbers.subarray(HEADER + numbers[0]))
    const isThetaKnown = thetaOf(problem, problem.shape) !== undefined
    // With no floor, moves between atoms reach the ends too seldom to weigh them.
    const isBlind = options.method === 'approximate' && options.a0 === 0
    return { hazards, logOdds: isThetaKnown || isBlind ? undefined : { bathtub: 0, increasing, decreasing } }
  })
  return [fits, unread]
}

/** The chain: jumps among the centres, then the parameters (Pavlovičová 2024, Algorithm 3). */
import { InputError } from '../../../contract/errors.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import type { Kernel, Quantity } from '../../../inference/sampler.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { estimateName } from '../../estimates.ts'
import type { Units } from '../pattern.ts'
import type { Covariate } from './covariates.ts'
import { Ellipse } from './ellipse.ts'
import { Jumps } from './jumps.ts'
import { Membership } from './membership.ts'
import { FIRST_SLOPE, SKEW, type Slope, Spread, STRETCH } from './spread.ts'
import { ClusterState, type Problem, type Start } from './state.ts'
import { BIRTH, DEATH, MERGE, MOVE, MOVES, SPLIT, Tally } from './tally.ts'

/** The sweeps over which the warm-up averages. */
const MEMORY = 50
const SINGLE_JUMPS = [BIRTH, DEATH, BIRTH, DEATH, BIRTH, DEATH, BIRTH, DEATH, MOVE]
const PAIRED_JUMPS = [SPLIT, MERGE]
/** Pairs of a centre and an event in its reach. A fit with more would take hours. */
const MOST_PAIRS = 400_000

export interface Parameters {
  /** Per square unit of the plane. */
  kappa: number
  alpha: number
  shape: Float64Array
}

/** A kept state. */
export interface Draw extends Parameters {
  centres: Points
  /** The counts of a `Tally`, for the latest iteration. */
  tally: Float64Array
}

export interface Measure<Of> extends Quantity {
  of(subject: Of): number
}

export const SLOPE_TARGETS: Record<Slope['on'], string> = {
  size: 'spread',
  sigma1: 'spread along the first axis',
  sigma2: 'spread along the second axis',
}

export function slopeName({ covariate, on }: Slope, covariates: Covariate[]): string {
  return estimateName('slope', on, covariates[covariate].name)
}

/** The parameters as they are reported. */
export function parameterMeasures({ spread, covariates }: Problem, units: Units): Measure<Parameters>[] {
  const unrotated = new Spread(spread.form)
  const ellipse = new Ellipse()
  const inAxes = ({ shape }: Parameters): Ellipse => unrotated.ellipse(shape, ellipse)
  const spreadAlong = (axis: string): string =>
    `Spread${spread.form === 'round' ? '' : ` along the ${axis} axis`} (standard deviation, ${units.length})`
  const measures: Measure<Parameters>[] = [
    { name: 'kappa', label: `Clusters per ${units.area}`, of: ({ kappa }) => kappa * units.areaSize },
    { name: 'alpha', label: 'Mean events in a cluster', of: ({ alpha }) => alpha },
    {
      name: 'sigma1',
      label: spreadAlong(spread.form === 'free' ? 'x' : 'first'),
      of: (p) => Math.sqrt(inAxes(p).varianceX),
    },
    {
      name: 'sigma2',
      label: spreadAlong(spread.form === 'free' ? 'y' : 'second'),
      of: (p) => Math.sqrt(inAxes(p).varianceY),
    },
  ]
  if (spread.form === 'free') {
    measures.push(
      { name: 'stretch', label: 'Stretch along x rather than y', of: ({ shape }) => shape[STRETCH] },
      {
        name: 'skew',
        label: 'Stretch along the rising rather than the falling diagonal',
        of: ({ shape }) => shape[SKEW],
      },
    )
  }
  spread.slopes.forEach(({ covariate, on }, slope) => {
    const { name, sd } = covariates[covariate]
    const label = `Change in log ${SLOPE_TARGETS[on]} per unit of "${name}"`
    measures.push({
      name: slopeName({ covariate, on }, covariates),
      label,
      of: ({ shape }) => shape[FIRST_SLOPE + slope] / sd,
    })
  })
  return measures
}

export const STATE_MEASURES: Measure<ClusterState>[] = [
  {
    name: 'clusters',
    label: 'Cluster centres in the study window',
    of: ({ centres, problem }) =>
      centres.reduce((count, { x, y }) => count + Number(problem.events.window.contains(x, y)), 0),
  },
  { name: 'centres', label: 'Cluster centres, with those beyond the window', of: ({ centres }) => centres.length },
  { name: 'logLikelihood', label: 'Log likelihood', of: (state) => state.logLikelihood() },
]

/** It records the `measures`, then STATE_MEASURES. An iteration is `sweeps` passes through all the moves. */
export class ClusterKernel implements Kernel {
  private readonly state: ClusterState
  private readonly measures: Measure<Parameters>[]
  private readonly sweeps: number
  private readonly tally = new Tally()
  private readonly jumps: Jumps
  private readonly membership: Membership
  /** Follows the number of centres in the warm-up only: a sweep whose length depends on the state is biased. */
  private usualCount: number
  private usualPairs = 0

  constructor(problem: Problem, start: Start, measures: Measure<Parameters>[], rng: Rng, sweeps: number = 2) {
    this.sweeps = sweeps
    this.state = new ClusterState(problem, start)
    this.measures = measures
    this.jumps = new Jumps(this.state, rng, this.tally)
    this.membership = new Membership(this.state, rng, this.tally)
    this.usualCount = start.centres.x.length
  }

  step(adapting: boolean): void {
    this.tally.counts.fill(0)
    for (let sweep = 0; sweep < this.sweeps; sweep++) {
      if (adapting) this.adapt()
      this.jumps.run(10 + this.usualCount / 2, SINGLE_JUMPS)
      // Each of these looks at every centre, and they matter most when centres are few.
      this.jumps.run(Math.min(30, 4 + this.usualCount / 9), PAIRED_JUMPS)
      this.membership.run()
    }
  }

  private adapt(): void {
    const { centres } = this.state
    const pairs = centres.reduce((total, { footprint }) => total + footprint.count, 0)
    this.usualCount += (centres.length - this.usualCount) / MEMORY
    this.usualPairs += (pairs - this.usualPairs) / MEMORY
    if (this.usualPairs <= MOST_PAIRS) return
    throw new InputError(
      'With this many events in weak or wide clusters, the fit would take hours. Choose a smaller study window, or ' +
        'lower the greatest spread. The K function of the pattern shows quickly whether it is clustered at all.',
    )
  }

  record(values: Float64Array): void {
    const { state, measures } = this
    const parameters = { kappa: this.membership.kappa, alpha: Math.exp(state.logAlpha), shape: state.shape }
    measures.forEach((measure, at) => (values[at] = measure.of(parameters)))
    STATE_MEASURES.forEach((measure, at) => (values[measures.length + at] = measure.of(state)))
  }

  snapshot(): Float64Array {
    const { centres, shape, logAlpha } = this.state
    const { counts } = this.tally
    const head = 2 + counts.length + shape.length
    const snapshot = new Float64Array(head + 2 * centres.length)
    snapshot[0] = this.membership.kappa
    snapshot[1] = Math.exp(logAlpha)
    snapshot.set(counts, 2)
    snapshot.set(shape, 2 + counts.length)
    centres.forEach(({ x, y }, j) => {
      snapshot[head + j] = x
      snapshot[head + centres.length + j] = y
    })
    return snapshot
  }
}

export function drawOf(snapshot: Float64Array, spread: Spread): Draw {
  const shapeAt = 2 + 2 * MOVES.length
  const head = shapeAt + spread.length
  const middle = (head + snapshot.length) / 2
  return {
    kappa: snapshot[0],
    alpha: snapshot[1],
    tally: snapshot.subarray(2, shapeAt),
    shape: snapshot.subarray(shapeAt, head),
    centres: { x: snapshot.subarray(head, middle), y: snapshot.subarray(middle) },
  }
}

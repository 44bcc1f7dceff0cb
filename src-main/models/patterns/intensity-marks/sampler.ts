/** One sweep: the field with a and b integrated out; a and b; the residual covariance; then the field's level. */
import type { Kernel, Quantity, Sampler } from '../../../inference/sampler.ts'
import { dot } from '../../../numerics/cholesky.ts'
import { drawIndex, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { quantileOfSorted, sorted, sum, variance } from '../../../numerics/statistics.ts'
import type { Units } from '../pattern.ts'
import { correlationAmong } from './correlation.ts'
import { CovarianceMove } from './covariance-move.ts'
import { FieldMove } from './field-move.ts'
import { levelMove } from './level-move.ts'
import { nearestEarlier, nearestFactor } from './nearest-factor.ts'
import { factorCandidates, type Parameters, type Problem } from './problem.ts'
import { Regression } from './regression.ts'
import type { Residuals } from './residuals.ts'
import { spreadMove } from './spread-move.ts'

/** The shares of the warm-up after which the field's move is retuned. */
const RETUNES = [0.05, 0.15, 0.3, 0.6]
const TUNING_PARENTS = 8
/** One snapshot in this many holds the field. It is odd, so that thinning by powers of two keeps the same share. */
const FIELD_EVERY = 3

export interface Draw extends Parameters {
  logProbabilities: Float64Array
  /** By site, per reported unit of area. Empty in most snapshots. */
  intensity: Float64Array
}

export function drawOf(snapshot: Float64Array, { marks, candidates }: Problem): Draw {
  let at = 2
  const next = (length: number): Float64Array => snapshot.subarray(at, (at += length))
  return {
    choice: snapshot[0],
    rho: snapshot[1],
    coefficients: next(2 * marks.length),
    sds: next(marks.length),
    logProbabilities: next(candidates.length),
    intensity: snapshot.subarray(at),
  }
}

/** The name of a quantity or block for mark k: `b` for the first, and `b2` for the second. */
export function forMark(name: string, k: number): string {
  return k === 0 ? name : `${name}2`
}

export function quantitiesOf({ marks, isSpreadFree }: Problem, { length, area }: Units): Quantity[] {
  const ofMarks = marks.flatMap(({ name }, k) =>
    [
      ['b', `b: change in ${name} for one more event per ${area}`],
      ['change', `Change in ${name} from the 10th to the 90th percentile of intensity`],
      ['a', `a: ${name} at zero intensity`],
      ['residualSd', `Residual standard deviation of ${name}`],
      ['tauSquared', `tau²: residual variance of ${name} over phi`],
      ['phi', `phi: range of the residuals of ${name} (${length})`],
    ].map(([quantity, label]) => ({ name: forMark(quantity, k), label })),
  )
  const ofBoth = [
    { name: 'rho', label: "rho: correlation of the two marks' residuals" },
    { name: 'crossPhi', label: `Range of the correlation between the marks (${length})` },
  ]
  return [
    ...ofMarks,
    ...(marks.length === 2 ? ofBoth : []),
    ...(isSpreadFree ? [{ name: 'fieldVariance', label: 'Variance of the log intensity' }] : []),
    { name: 'nugget', label: 'Share of the residual variance that is not spatial' },
    { name: 'total', label: 'Expected events in the window' },
    { name: 'pointsLogLikelihood', label: 'Log likelihood of the places' },
    { name: 'marksLogLikelihood', label: 'Log likelihood of the marks' },
  ]
}

export class MarksKernel implements Kernel {
  readonly state: Parameters
  private readonly problem: Problem
  private readonly residuals: Residuals[]
  private readonly rng: Rng
  private readonly regression: Regression
  private readonly fieldMove: FieldMove
  private readonly covarianceMove: CovarianceMove
  private readonly moveLevel: ReturnType<typeof levelMove>
  private readonly moveSpread?: ReturnType<typeof spreadMove>
  private readonly atEvents: Float64Array
  private readonly retunes: Set<number>
  private adaptingSteps = 0
  /** Since the last retuning: b' S⁻¹ b, with S the marks' residual covariance at one place. */
  private signals: number[] = []
  private snapshots = 0

  constructor(problem: Problem, residuals: Residuals[], rng: Rng, warmup: number) {
    const { marks, field, sites } = problem
    this.problem = problem
    this.residuals = residuals
    this.rng = rng
    this.regression = new Regression(marks)
    this.fieldMove = new FieldMove(field, sites, this.regression, rng)
    this.covarianceMove = new CovarianceMove(problem, residuals, rng)
    this.moveLevel = levelMove(problem, this.fieldMove, rng)
    if (problem.isSpreadFree) this.moveSpread = spreadMove(problem, this.fieldMove, this.regression, rng)
    this.atEvents = new Float64Array(sites.length)
    this.retunes = new Set(RETUNES.map((share) => Math.ceil(share * warmup)))
    const choice = drawIndex(rng, residuals.length)
    this.state = {
      coefficients: new Float64Array(2 * marks.length),
      sds: Float64Array.from(
        marks,
        ({ fixedSd, values }) => fixedSd ?? Math.sqrt(variance(values) || 1) * Math.exp(drawNormal(rng) / 2),
      ),
      rho: marks.length === 2 ? residuals[choice].rhoMax * (rng() - 0.5) : 0,
      choice,
    }
    this.regression.condition(residuals[choice], this.state)
    this.updateParameters(true)
  }

  step(adapting: boolean): void {
    this.fieldMove.step(adapting)
    this.moveSpread?.()
    this.updateParameters(adapting)
    if (adapting) this.adapt()
  }

  record(values: Float64Array): void {
    const { field, marks, candidates } = this.problem
    const { coefficients, sds, rho, choice } = this.state
    const { ranges, crossRange, nugget } = candidates[choice]
    const ascending = sorted(this.atEvents)
    const span = quantileOfSorted(ascending, 0.9) - quantileOfSorted(ascending, 0.1)
    const { position } = this.fieldMove
    const total = this.fieldMove.expectedEvents(position)
    const logHeights = dot(field.counts, position) + field.mean * sum(field.counts)
    values.set([
      ...marks.flatMap((_, k) => {
        const [a, b] = coefficients.subarray(2 * k)
        return [b, b * span, a, sds[k], sds[k] ** 2 / ranges[k], ranges[k]]
      }),
      ...(marks.length === 2 ? [rho, crossRange] : []),
      ...(this.moveSpread ? [field.variance * this.fieldMove.spread ** 2] : []),
      ...[nugget, total, logHeights - total, this.covarianceMove.logLikelihood],
    ])
  }

  snapshot(withField: boolean = this.snapshots++ % FIELD_EVERY === 0): Float64Array {
    const { choice, rho, coefficients, sds } = this.state
    const { position } = this.fieldMove
    const head = [choice, rho, ...coefficients, ...sds, ...this.covarianceMove.logProbabilities]
    const snapshot = new Float64Array(head.length + (withField ? position.length : 0))
    snapshot.set(head)
    for (let at = head.length; at < snapshot.length; at++) {
      snapshot[at] = Math.exp(this.problem.field.mean + position[at - head.length])
    }
    return snapshot
  }

  private updateParameters(adapting: boolean): void {
    const { atEvents, regression, state } = this
    this.readIntensity()
    if (regression.logLikelihood(atEvents) === -Infinity)
      throw new Error('The regression on the intensity is singular.')
    regression.drawCoefficients(this.rng, state.coefficients)
    this.covarianceMove.step(state, atEvents, adapting)
    this.moveLevel(state.coefficients)
    this.readIntensity()
    regression.condition(this.residuals[state.choice], state)
  }

  private readIntensity(): void {
    const { sites, field } = this.problem
    for (let i = 0; i < sites.length; i++) this.atEvents[i] = Math.exp(field.mean + this.fieldMove.position[sites[i]])
  }

  private adapt(): void {
    const { coefficients, sds, rho, choice } = this.state
    const [first, second = 0] = sds.map((sd, k) => coefficients[2 * k + 1] / sd)
    this.signals.push((first ** 2 - 2 * rho * first * second + second ** 2) / (1 - rho ** 2))
    if (!this.retunes.has(++this.adaptingSteps)) return
    const { events, candidates } = this.problem
    const { crossRange, nugget } = candidates[choice]
    this.fieldMove.retune(
      nearestFactor(nearestEarlier(events, TUNING_PARENTS), correlationAmong(events, crossRange, nugget)),
      Math.sqrt(quantileOfSorted(sorted(this.signals), 0.7)),
    )
    this.signals = []
  }
}

export function marksSampler(problem: Problem, units: Units): Sampler {
  let residuals: Residuals[] | undefined
  return {
    quantities: quantitiesOf(problem, units),
    warmup: 150,
    draws: 600,
    maxIterations: 12_800,
    init: (rng, warmup) => new MarksKernel(problem, (residuals ??= factorCandidates(problem)), rng, warmup),
  }
}

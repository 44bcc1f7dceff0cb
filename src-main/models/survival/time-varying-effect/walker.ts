/** What the moves of one chain share: the target, the current state and a trial one. */
import type { Rng } from '../../../numerics/rng.ts'
import { FieldPrior } from './field-prior.ts'
import type { Likelihood } from './likelihood.ts'
import type { Prior } from './prior.ts'
import { MAX_SEGMENTS, State } from './state.ts'

export class Walker {
  readonly prior: Prior
  readonly likelihood: Likelihood
  readonly fields: FieldPrior
  readonly rng: Rng
  current: State
  trial: State
  /** Of the trial's log target, laid out like its levels. */
  readonly gradient: Float64Array

  constructor(prior: Prior, likelihood: Likelihood, rng: Rng) {
    this.prior = prior
    this.likelihood = likelihood
    this.fields = new FieldPrior(prior)
    this.rng = rng
    this.current = new State(prior.fields.length)
    this.trial = new State(prior.fields.length)
    this.gradient = new Float64Array(MAX_SEGMENTS * prior.fields.length)
  }

  /** The trial, as a copy of the current state. */
  begin(): State {
    this.trial.copy(this.current)
    return this.trial
  }

  /** Brings the trial's log target up to date after a change to segments `from` up to `to`. */
  refresh(from: number, to: number): void {
    const { trial, fields } = this
    for (let k = from; k < to; k++) this.likelihood.update(trial, k)
    fields.load(trial)
    trial.logPrior = fields.logDensity(trial)
  }

  /** Fills the gradient, and the log likelihoods, of those segments. */
  differentiate(from: number, to: number): void {
    const { trial, fields, gradient } = this
    for (let k = from; k < to; k++) this.likelihood.update(trial, k, gradient)
    fields.load(trial)
    fields.addGradient(trial, gradient, from, to)
  }

  /** Metropolis-Hastings, given the terms of the log ratio other than the targets. Returns the chance of acceptance. */
  decide(logRest: number): number {
    const logRatio = this.trial.logTarget() - this.current.logTarget() + logRest
    if (Number.isNaN(logRatio)) throw new Error('An acceptance ratio of the time-varying effects is NaN.')
    const chance = Math.min(1, Math.exp(logRatio))
    if (this.rng() < chance) this.accept()
    return chance
  }

  accept(): void {
    const { current } = this
    this.current = this.trial
    this.trial = current
  }
}

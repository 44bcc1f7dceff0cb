/** The state of the latest of a series of calls. Answers to earlier ones are discarded. */
import { type Failure, outcomeOf } from '../../src-main/contract/errors.ts'

export class Request<Value> {
  value = $state.raw<Value>()
  failure = $state.raw<Failure>()
  isBusy = $state(false)
  #latest = 0

  /** The last value stays in view until the new one comes. */
  async run(work: () => Promise<Value>): Promise<void> {
    const ticket = ++this.#latest
    this.isBusy = true
    this.failure = undefined
    const outcome = await outcomeOf(work)
    if (ticket !== this.#latest) return
    this.isBusy = false
    if (outcome.ok) this.value = outcome.value
    else this.failure = outcome
  }
}

/** The rows of one reading of a source that have been fetched so far, with one call at a time. */
import { type Failure, outcomeOf } from '../../src-main/contract/errors.ts'
import type { TablePage } from '../../src-main/contract/preview.ts'
import type { Reading } from '../../src-main/contract/reading.ts'
import { call } from '../service/client.svelte.ts'

const MOST_KEPT = 2000

export class RowCache {
  rows = $state.raw<Record<number, TablePage['rows'][number] | undefined>>({})
  /** The first rows fetched, which set the widths of the columns. */
  sample = $state.raw<TablePage>()
  failure = $state.raw<Failure>()
  #wanted: { shown: number[]; near: number[] } | undefined
  #isFetching = false
  readonly #source: string
  readonly #reading: Reading

  constructor(source: string, reading: Reading) {
    this.#source = source
    this.#reading = reading
  }

  /** Fetches the `near` rows if any `shown` is missing. Rows scrolled past during a call are never fetched. */
  async want(shown: number[], near: number[]): Promise<void> {
    this.#wanted = { shown, near }
    if (this.#isFetching) return
    this.#isFetching = true
    while (this.#wanted) {
      const wanted = this.#wanted
      this.#wanted = undefined
      if (wanted.shown.some((row) => !this.rows[row])) await this.#fetch(wanted.near)
    }
    this.#isFetching = false
  }

  async #fetch(rows: number[]): Promise<void> {
    const outcome = await outcomeOf(() => call('tableRows', { source: this.#source, reading: this.#reading, rows }))
    this.failure = outcome.ok ? undefined : outcome
    if (!outcome.ok) return
    const kept = Object.keys(this.rows).length > MOST_KEPT ? {} : this.rows
    this.rows = { ...kept, ...Object.fromEntries(outcome.value.rows.map((row) => [row.row, row])) }
    this.sample ??= outcome.value
  }
}

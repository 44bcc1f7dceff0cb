/** One source on the import screen: the analyst's choices, and the latest preview of them. */
import { type Failure, outcomeOf } from '../../src-main/contract/errors.ts'
import type { DatasetView } from '../../src-main/contract/preview.ts'
import type { Reading, ReadingSetting } from '../../src-main/contract/reading.ts'
import { call } from '../service/client.svelte.ts'
import { withChange } from './change-reading.ts'

/** A dataset whose reading is to be changed, and the setting to start at. */
interface Saved {
  dataset: number
  reading: Reading
  setting?: ReadingSetting
}

export class ImportSession {
  readonly source: string
  readonly name: string
  readonly saved?: Saved
  /** Only what the analyst has chosen. What was decided from the data is in the preview. */
  reading = $state.raw<Reading>({})
  /** The last answer, with the reading that it answered. It is kept through a failure, for its sheets and columns. */
  view = $state.raw<DatasetView & { reading: Reading }>()
  failure = $state.raw<Failure>()
  isReading = $state(false)
  isDrawing = $state(false)
  /** The setting to bring into view. A new object each time, so that asking twice works. */
  pointedAt = $state.raw<{ setting: ReadingSetting }>()
  #isClosed = false

  preview = $derived(this.view?.preview)
  /** A window is drawn among all the points, not only those that the last one left. */
  #wanted: Reading = $derived(this.isDrawing ? { ...this.reading, window: undefined } : this.reading)
  /** The analyst's choices over what was decided. */
  effective: Reading = $derived({ ...this.preview?.reading, ...this.reading })

  constructor(source: string, name: string, saved?: Saved) {
    this.source = source
    this.name = name
    this.saved = saved
    this.reading = saved?.reading ?? {}
    if (saved?.setting) this.pointAt(saved.setting)
    void this.read()
  }

  change(change: Reading): void {
    this.isDrawing = false
    this.reading = withChange(this.reading, change)
    void this.read()
  }

  setDrawing(isDrawing: boolean): void {
    this.isDrawing = isDrawing
    if (this.reading.window) void this.read()
  }

  pointAt(setting: ReadingSetting): void {
    this.pointedAt = { setting }
  }

  /** Whether a setting must be shown, even if it seems to have no bearing on the file. */
  concerns(setting: ReadingSetting): boolean {
    const { notices = [], questions = [], problem } = this.preview ?? {}
    const mentions = [this.pointedAt, this.failure, problem, ...questions, ...notices]
    return this.reading[setting] !== undefined || mentions.some((mention) => mention?.setting === setting)
  }

  /** One call at a time. An answer to choices that have since changed is dropped, and the newest are read. */
  async read(): Promise<void> {
    if (this.isReading) return
    this.isReading = true
    const { source } = this
    const reading = this.#wanted
    const outcome = await outcomeOf(() => call('read', { source, reading }))
    this.isReading = false
    if (this.#isClosed) return
    const wasStopped = !outcome.ok && outcome.code === 'cancelled'
    if (reading !== this.#wanted && !wasStopped) return this.read()
    this.failure = outcome.ok ? undefined : outcome
    if (outcome.ok) this.view = { ...outcome.value, reading }
  }

  /** Stops any reading that is no longer wanted. */
  async close(): Promise<void> {
    this.#isClosed = true
    if (this.isReading) await outcomeOf(() => call('cancelReading', {}))
  }
}

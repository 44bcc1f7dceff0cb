/** The records that the brushes select, which every view follows. A record must pass them all. */
import { datasetScene } from '../../src-figures/map/scene.ts'
import { datasetRecords, type Records } from '../../src-figures/timeline/records.ts'
import type { Dataset } from '../../src-main/contract/dataset.ts'
import { writeRowList } from '../../src-main/contract/row-list.ts'
import { recordsIn } from './area.ts'
import type { Exploration } from './exploration.svelte.ts'
import { atLeast, inAll, maskOfRows, recordsOfRows, rowsOfRecords, sizeOf } from './masks.ts'
import { slotsOf } from './slots.ts'
import { type EventTimes, type Reach, REACHES, reachesOf, slotCounts } from './time-brush.ts'

/** A subject's time is when their follow-up ended, by the event or by censoring. */
function eventTimesOf({ times, survival }: Dataset, { from, to, axis }: Records): EventTimes {
  return { from: survival?.left ?? from, to, format: axis.format, slots: times && slotsOf(times) }
}

export class Linked {
  readonly dataset: Dataset
  readonly brushes: Exploration
  readonly records?: Records
  readonly times?: EventTimes

  constructor(dataset: Dataset, brushes: Exploration) {
    this.dataset = dataset
    this.brushes = brushes
    this.records = datasetRecords(dataset)
    this.times = this.records && eventTimesOf(dataset, this.records)
  }

  readonly scene = $derived.by(() => datasetScene(this.dataset))
  readonly hasIntervals = $derived.by(() => {
    const { times } = this
    return times?.from.some((from, i) => from < times.to[i]) ?? false
  })

  // Each brush has a step of its own, so that moving one leaves the work of the others as it is.
  readonly #inArea = $derived.by(() => this.brushes.area && recordsIn(this.brushes.area, this.dataset))
  readonly #listedRows = $derived.by(() =>
    inAll(maskOfRows(this.brushes.picked, this.dataset.rows), ...this.brushes.filters.map(({ passes }) => passes)),
  )
  readonly #listed = $derived.by(() =>
    recordsOfRows(inAll(this.#listedRows, maskOfRows(this.brushes.ticked, this.dataset.rows)), this.dataset.rowNumbers),
  )
  readonly #apartFromTime = $derived(inAll(this.#inArea, this.#listed))
  readonly #intoPeriod = $derived.by(
    () => this.times && this.brushes.period && reachesOf(this.times, this.brushes.period),
  )
  readonly #reaches = $derived.by(() =>
    this.times && this.brushes.slots
      ? reachesOf(this.times, this.brushes.period, this.brushes.slots)
      : this.#intoPeriod,
  )
  readonly #inTime = $derived.by(() => atLeast(this.#reaches, REACHES[this.brushes.reach]))

  /** 1 for each selected record. Undefined while nothing is brushed. */
  readonly selection = $derived(inAll(this.#apartFromTime, this.#inTime))
  readonly count = $derived.by(() => (this.selection ? sizeOf(this.selection) : this.dataset.rowNumbers.length))

  /** The rows that the table shows. Those that were set aside have no time or place, but can be picked or filtered. */
  readonly tableRows = $derived.by(() => {
    const { rowNumbers, rows } = this.dataset
    return inAll(this.#listedRows, rowsOfRecords(inAll(this.#inArea, this.#inTime), rowNumbers, rows))
  })

  /** The week grid follows every brush but its own, or the hours outside that could not be seen to be chosen. */
  readonly slotCounts = $derived.by(() => {
    const { times, brushes } = this
    const mask = inAll(this.#apartFromTime, atLeast(this.#intoPeriod, REACHES[brushes.reach]))
    return times?.slots && slotCounts(times, times.slots, brushes.period, mask)
  })

  /** How many records would be selected under this rule for intervals. */
  countWith(reach: Reach): number {
    const selection = inAll(this.#apartFromTime, atLeast(this.#reaches, REACHES[reach]))
    return selection ? sizeOf(selection) : this.count
  }

  /** The selected rows as the service takes them. */
  rowList(): string | undefined {
    const rows = rowsOfRecords(this.selection, this.dataset.rowNumbers, this.dataset.rows)
    return rows && writeRowList(rows)
  }
}

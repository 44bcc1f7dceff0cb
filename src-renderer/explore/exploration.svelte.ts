/** What the analyst has brushed in one dataset. It outlasts a look at an analysis, but not a change of reading. */
import type { Range } from '../../src-figures/timeline/layout.ts'
import type { DatasetEntry } from '../../src-main/contract/api.ts'
import type { HotSpotSettings } from '../../src-main/contract/hot-spots.ts'
import type { RowFilter } from '../../src-main/contract/preview.ts'
import { RowSorter } from '../data/row-sorter.svelte.ts'
import type { Area } from './area.ts'
import type { Reach } from './time-brush.ts'

export interface AppliedFilter {
  filter: RowFilter
  /** 1 at the number of each row that passes. */
  passes: Uint8Array
}

export interface Playback extends Omit<HotSpotSettings, 'rows'> {
  /** The first hour shown. */
  frame: number
  /** The fit to weight by. Left out, the one that suits best. */
  weights?: number | 'classical'
  showsEvents: boolean
}

export class Exploration {
  period = $state.raw<Range>()
  /** 1 for each chosen slot of the week grid. */
  slots = $state.raw<Uint8Array>()
  reach = $state<Reach>('partly')
  area = $state.raw<Area>()
  /** Rows clicked on the map or the timeline, or named by a notice. */
  picked = $state.raw<number[]>([])
  /** Rows ticked in the table, which goes on showing the others. */
  ticked = $state.raw<number[]>([])
  filters = $state.raw<AppliedFilter[]>([])
  playback = $state<Playback>({ cycle: 'day', hours: 3, smoothing: 1, frame: 0, showsEvents: false })
  readonly sorter: RowSorter

  constructor({ source, reading }: DatasetEntry) {
    this.sorter = new RowSorter(source, reading)
  }

  get isBrushed(): boolean {
    const { period, slots, area, picked, ticked, filters } = this
    return Boolean(period ?? slots ?? area) || picked.length + ticked.length + filters.length > 0
  }

  /** A column has one filter at most. */
  setFilter(column: string, applied?: AppliedFilter): void {
    this.filters = [...this.filters.filter(({ filter }) => filter.column !== column), ...(applied ? [applied] : [])]
  }

  clear(): void {
    this.period = this.slots = this.area = undefined
    this.picked = []
    this.ticked = []
    this.filters = []
  }
}

const MOST_REMEMBERED = 8
let remembered: { key: string; exploration: Exploration }[] = []

export function explorationOf(project: number | undefined, entry: DatasetEntry): Exploration {
  const key = JSON.stringify([project, entry.id, entry.source, entry.reading])
  const exploration = remembered.find((each) => each.key === key)?.exploration ?? new Exploration(entry)
  remembered = [{ key, exploration }, ...remembered.filter((each) => each.key !== key)].slice(0, MOST_REMEMBERED)
  return exploration
}

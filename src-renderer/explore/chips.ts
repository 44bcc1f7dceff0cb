/** Each brush in a few words, with the way to clear it. */
import type { RowFilter } from '../../src-main/contract/preview.ts'
import { countOf, listOf } from '../../src-main/contract/wording.ts'
import type { Linked } from './linked.svelte.ts'
import { describePeriod } from './period-text.ts'
import { describeSlots } from './slots.ts'

export interface Chip {
  label: string
  clear(): void
}

function describeFilter(filter: RowFilter): string {
  const { column } = filter
  if (filter.kind === 'text') return `${column} contains “${filter.text}”`
  if (filter.kind === 'values') {
    const values = filter.values.map((value) => value || '(empty)')
    return `${column}: ${listOf(values, 2)}`
  }
  const { from, to } = filter
  return `${column} ${from && to ? `${from} to ${to}` : from ? `from ${from}` : `up to ${to}`}`
}

/** In pixels, near enough: a letter, what a chip adds to its label, and the button that holds the other chips. */
const [LETTER_WIDTH, TRIMMINGS, MENU_WIDTH] = [6.5, 34, 76]

/** How many of the first chips can be read whole in this width. One is shown even if it must be cut short. */
export function chipsThatFit(chips: Chip[], width: number): number {
  let taken = 0
  const ends = chips.map(({ label }) => (taken += LETTER_WIDTH * label.length + TRIMMINGS))
  return taken <= width ? chips.length : Math.max(1, ends.filter((end) => end + MENU_WIDTH <= width).length)
}

export function chipsOf({ brushes, times, dataset }: Linked): Chip[] {
  const { period, slots, area, picked, ticked, filters } = brushes
  const chips: Chip[] = []
  if (period) {
    const ends = describePeriod(period, times?.format)
    chips.push({ label: dataset.survival ? `Ended ${ends}` : ends, clear: () => (brushes.period = undefined) })
  }
  if (slots && times?.slots)
    chips.push({ label: describeSlots(times.slots, slots), clear: () => (brushes.slots = undefined) })
  if (area) chips.push({ label: area.name, clear: () => (brushes.area = undefined) })
  if (picked.length > 0)
    chips.push({ label: `${countOf(new Set(picked).size, 'row')} picked`, clear: () => (brushes.picked = []) })
  if (ticked.length > 0)
    chips.push({ label: `${countOf(ticked.length, 'row')} ticked`, clear: () => (brushes.ticked = []) })
  for (const { filter } of filters)
    chips.push({ label: describeFilter(filter), clear: () => brushes.setFilter(filter.column) })
  return chips
}
